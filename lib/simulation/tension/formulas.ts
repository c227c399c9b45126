/** The case's formulas of position, on the fronts. */
import type { Case } from "../../case/case.ts";
import { compileFormula } from "../../case/formula.ts";
import { faceAreas, faceMeans } from "../../front/densities.ts";
import type { Values } from "../../front/front.ts";
import type { Surface } from "../../mesh/surface.ts";
import { InputError } from "../../std/errors.ts";

/** The values at a surface's vertices. */
export type VertexField = (surface: Surface) => Float64Array;

/** Of saturation: a formula that just reaches 0 or 1 may pass it by round-off. */
const ROUND_OFF = 1e-12;

/** A formula holds in the box, so a front that has crossed a periodic face is wrapped back into it. */
async function fieldOf(
  { domain: { min, max }, boundary }: Case,
  text: string,
  key: string,
  [holds, range]: [(value: number) => boolean, string],
): Promise<VertexField> {
  const formula = await compileFormula(text, ["x", "y", "z"]);
  const periods = [boundary.x, boundary.y, boundary.z]
    .map(([{ type }], axis) => type === "periodic" ? max[axis] - min[axis] : 0);
  const wrapped = (place: number, axis: number): number =>
    periods[axis] ? place - periods[axis] * Math.floor((place - min[axis]) / periods[axis]) : place;
  return ({ positions }) => {
    const values = new Float64Array(positions.length / 3);
    for (let v = 0, at = 0; v < values.length; v++, at += 3) {
      const x = wrapped(positions[at], 0), y = wrapped(positions[at + 1], 1);
      const z = wrapped(positions[at + 2], 2);
      if (holds(values[v] = formula(x, y, z))) continue;
      const [value, ...place] = [values[v], x, y, z].map((part) => +part.toPrecision(4));
      throw new InputError(
        `${key}: must be ${range} on the fronts, but is ${value} at (${place.join(", ")})`,
      );
    }
    return values;
  };
}

/** The tension of a clean front, if it is a formula. */
export async function cleanTensionOf(setup: Case): Promise<VertexField | undefined> {
  const text = setup.fluid.surface_tension_formula;
  if (text === undefined) return undefined;
  const isValid = (tension: number): boolean => tension >= 0 && tension < Infinity;
  return await fieldOf(setup, text, "fluid.surface_tension", [isValid, "0 or more"]);
}

/** What each front carries at the start. */
export async function firstValues(setup: Case, surfaces: Surface[]): Promise<Values[]> {
  if (!setup.surfactant) return [];
  const isValid = (share: number): boolean => share >= -ROUND_OFF && share <= 1 + ROUND_OFF;
  const text = String(setup.surfactant.coverage);
  const coverageOf = await fieldOf(setup, text, "surfactant.coverage", [isValid, "from 0 to 1"]);
  return surfaces.map((surface) => {
    const coverage = faceMeans(surface, coverageOf(surface));
    const covered = (area: number, face: number): number =>
      area * Math.max(0, Math.min(1, coverage[face]));
    return { surfactant: faceAreas(surface).map(covered) };
  });
}
