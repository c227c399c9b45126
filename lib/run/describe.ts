/** What a case amounts to, in words and numbers, before it is run. */
import { EquationOfState } from "../front/surfactant/equation_of_state.ts";
import { countCells, type Layout } from "../grid/layout.ts";
import { mirroredCopies } from "../mesh/ends/faces.ts";
import { periodsOf } from "../mesh/ends/seams.ts";
import { area, bounds, centroid, volume } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { insideDomain } from "../simulation/box/in_box.ts";
import { type Row, vectorColumns } from "../simulation/diagnostics.ts";
import type { Vec3 } from "../std/vectors.ts";
import type { Case } from "../case/case.ts";
import { isPool, kindOf, nozzleDiameter, wholeDiameter } from "./body_sizes.ts";

/** Below this, the smoothed faces of a body overlap, and curvature is poor. */
const FEWEST_CELLS = 8;
const MOST_WARNINGS = 5;

type Line = [name: string, value: number];

function short(value: number): string {
  const rounded = Number(value.toPrecision(4));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return isPlain ? String(rounded) : rounded.toExponential();
}

function distance(a: Vec3, b: Vec3 = [0, 0, 0]): number {
  return Math.hypot(...a.map((part, axis) => part - b[axis]));
}

/** The greatest difference in velocity among the bodies and uniform inflows, or from fluid at rest. */
function relativeSpeed({ body, boundary }: Case): number {
  const inflows = Object.values(boundary).flat().filter(({ type, velocity_formula }) =>
    type === "inflow" && !velocity_formula
  );
  const velocities = [...body, ...inflows].map(({ velocity }): Vec3 => velocity ?? [0, 0, 0]);
  const fastest = velocities.reduce((a, b) => distance(b) > distance(a) ? b : a, [0, 0, 0]);
  return velocities.reduce((most, v) => Math.max(most, distance(v, fastest)), distance(fastest));
}

function shearRate({ boundary, domain }: Case): number {
  const rates = [boundary.x, boundary.y, boundary.z].map(([low, high], axis) =>
    [low, high].some(({ type }) => type === "inflow")
      ? 0
      : distance(low.velocity, high.velocity) / (domain.max[axis] - domain.min[axis])
  );
  return Math.max(...rates);
}

/** A coverage that is a formula has no one Gibbs elasticity E = −Γ dσ/dΓ. */
function surfactantNumbers(
  { surfactant, fluid }: Case,
  d: number,
  { u, shear, g }: Record<string, number>,
): Line[] {
  if (!surfactant) return [];
  const { coverage, equation_of_state, elasticity = 0, diffusivity } = surfactant;
  const law = new EquationOfState(equation_of_state, elasticity);
  const gibbs = typeof coverage === "number" ? law.elasticity(coverage) : 0;
  const capillarySpeed = fluid.surface_tension / fluid.continuous.viscosity;
  return [
    ["elasticity, β", elasticity],
    ["Gibbs elasticity, E/σ", gibbs],
    ["Marangoni, E R/(μc Ds)", gibbs * capillarySpeed * d / 2 / diffusivity],
    ["surface Péclet, σ R/(μc Ds)", capillarySpeed * d / 2 / diffusivity],
    ["surface Péclet, U D/Ds", u * d / diffusivity],
    ["surface Péclet, γ R²/Ds", shear * d * d / 4 / diffusivity],
    ["surface Péclet, √(g D³)/Ds", Math.sqrt(g * d ** 3) / diffusivity],
  ];
}

/** Those that the case defines, for a body of diameter `d`. */
export function dimensionlessNumbers(setup: Case, d: number): Line[] {
  const { continuous: outer, disperse: inner, surface_tension: sigma, gravity } = setup.fluid;
  const [g, u, shear] = [distance(gravity), relativeSpeed(setup), shearRate(setup)];
  const weight = g * Math.abs(outer.density - inner.density);
  const lines: Line[] = [
    ["density ratio, ρd/ρc", inner.density / outer.density],
    ["viscosity ratio, μd/μc", inner.viscosity / outer.viscosity],
    ["Ohnesorge, μd/√(ρd σ D)", inner.viscosity / Math.sqrt(inner.density * sigma * d)],
    ["Laplace, ρc σ D/μc²", outer.density * sigma * d / outer.viscosity ** 2],
    ["Eötvös (Bond), Δρ g D²/σ", weight * d * d / sigma],
    ["Morton, Δρ g μc⁴/(ρc² σ³)", weight * outer.viscosity ** 4 / outer.density ** 2 / sigma ** 3],
    ["Galilei, ρc √(g D³)/μc", outer.density * Math.sqrt(g * d ** 3) / outer.viscosity],
    ["Reynolds, ρc U D/μc", outer.density * u * d / outer.viscosity],
    [
      "drop Reynolds, ρd U D/μd",
      +(inner.density > outer.density) * inner.density * u * d / inner.viscosity,
    ],
    ["Weber, ρd U² D/σ", inner.density * u * u * d / sigma],
    ["shear Reynolds, ρc γ R²/μc", outer.density * shear * d * d / 4 / outer.viscosity],
    ["capillary, μc γ R/σ", outer.viscosity * shear * d / 2 / sigma],
    ...surfactantNumbers(setup, d, { u, shear, g }),
  ];
  return lines.filter(([, value]) => value > 0 && value < Infinity);
}

/** The columns of `bodies.csv` that tell a body's size. */
function sizeRow(setup: Case, front: Surface): Row {
  const body = insideDomain(setup, front), { min, max } = bounds(body), periods = periodsOf(front);
  return {
    volume: volume(body),
    area: area(body),
    copies: mirroredCopies(front),
    ...vectorColumns("centroid", centroid(body)),
    ...vectorColumns("extent", max.map((high, axis) => periods?.[axis] || high - min[axis])),
  };
}

/** A warning for each body that is too few cells thick. For a sphere, 6 V/A is the diameter. */
export function resolutionWarnings(setup: Case, bodies: readonly Surface[]): string[] {
  const warnings = bodies.flatMap((body, id) => {
    const row = sizeRow(setup, body);
    const thickness = nozzleDiameter(setup, row) ?? 6 * Math.abs(row.volume) / row.area;
    const cells = Number((thickness / setup.domain.cell).toFixed(1));
    if (cells >= FEWEST_CELLS) return [];
    return `Warning: body ${id} has too few cells: ${cells} across, where ${FEWEST_CELLS} is the ` +
      `least and 16 is good. For 16, set domain.cell to ${short(thickness / 16)}`;
  });
  const more = warnings.splice(MOST_WARNINGS).length;
  return more > 0 ? [...warnings, `Warning: so have ${more} more bodies`] : warnings;
}

/** What a run is measured by. */
export interface Scales {
  /** Of the largest drop, cavity, thread or nozzle at the start, with its mirror images. */
  diameter: number;
  cellsPerDiameter: number;
  /** Each with its definition, such as "Weber, ρd U² D/σ". A prescribed flow has none. */
  dimensionless: [name: string, value: number][];
}

/** Of a sphere or an ellipsoid, which may have become part of a pool; 0 for another shape. */
function givenDiameter(body: Case["body"][number]): number {
  if (body.shape === "sphere") return 2 * body.radius;
  return body.shape === "ellipsoid" ? 2 * Math.cbrt(body.radii.reduce((a, b) => a * b)) : 0;
}

/** From the first rows of `bodies.csv`. A case without bodies has none, nor has a bare pool. */
export function scalesOf(setup: Case, bodies: Row[]): Scales | undefined {
  const sized = bodies.filter((body) => !isPool(setup, body));
  const diameters = sized.length > 0 || bodies.length === 0
    ? sized.map((body) => nozzleDiameter(setup, body) ?? wholeDiameter(setup, body))
    : setup.body.map(givenDiameter);
  const diameter = diameters.reduce((most, one) => Math.max(most, one), 0);
  if (!(diameter > 0)) return undefined;
  const dimensionless = setup.prescribed ? [] : dimensionlessNumbers(setup, diameter);
  return { diameter, cellsPerDiameter: diameter / setup.domain.cell, dimensionless };
}

function describeBodies(setup: Case, bodies: Surface[]): [string, string][] {
  const scales = scalesOf(setup, bodies.map((body) => sizeRow(setup, body)));
  if (!scales) return [];
  return [
    ["largest diameter, D", `${short(scales.diameter)} m, ${short(scales.cellsPerDiameter)} cells`],
    ...scales.dimensionless.map(([name, value]): [string, string] => [name, short(value)]),
  ];
}

/** Of the bodies, those that are not plain closed drops. */
function describeKinds(setup: Case, bodies: Surface[]): string {
  const kinds = bodies.map((body) => kindOf(setup, sizeRow(setup, body))).filter((kind) =>
    kind !== "a body"
  );
  return [...Map.groupBy(kinds, String)]
    .map(([kind, { length }]) => `; ${length > 1 ? `${length} x ` : ""}${kind}`).join("");
}

/** The text of `--dry-run`. */
export function describePlan(
  setup: Case,
  { cells, layout, bytes, timeStep, bodies }: {
    cells: Vec3;
    layout?: Layout;
    bytes: number;
    timeStep: number;
    bodies: Surface[];
  },
): string {
  const steps = Math.ceil(setup.time.end / Math.min(timeStep, setup.output.every));
  const triangles = bodies.reduce((sum, body) => sum + body.triangles.length / 3, 0);
  const lines = [
    ["cells", `${cells.join(" x ")} = ${cells[0] * cells[1] * cells[2]}, ${setup.domain.grid}`],
    ...layout?.boxes.length
      ? [["nested boxes", `${layout.boxes.length}; ${countCells(layout)} cells in all`]]
      : [],
    ["memory", `${Math.ceil(bytes / 2 ** 20)} MiB`],
    ["time step", `${short(timeStep)} s at the start; at that, ${steps} steps`],
    ["bodies", `${bodies.length}, with ${triangles} triangles${describeKinds(setup, bodies)}`],
    ...describeBodies(setup, bodies),
  ];
  return lines.map(([name, value]) => name.padEnd(29) + value).join("\n");
}
