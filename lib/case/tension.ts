/** The keys that let the surface tension vary: its formula, and the table `[surfactant]`. */
import { InputError } from "../std/errors.ts";
import { choice, formula, NOT_NEGATIVE, quantity, quantityOrFormula, table } from "./case_parts.ts";
import { compileFormula } from "./formula.ts";

const XYZ = ["x", "y", "z"];

export const tensionKeys = {
  surface_tension: quantityOrFormula("surface tension", NOT_NEGATIVE).optional()
    .describe("A number, or a formula in x, y and z"),
  surface_tension_formula: formula(XYZ, "surface tension").optional()
    .describe("Where a checked case keeps that formula; it overrides a number"),
};

export const surfactantTable = table({
  coverage: quantityOrFormula("number", [(share) => share >= 0 && share <= 1, "from 0 to 1"])
    .describe("At the start, as a share of saturation: a number, or a formula in x, y and z"),
  equation_of_state: choice("linear", "langmuir").default("linear")
    .describe("The tension is that of a clean front times 1 - β Γ, or times 1 + β ln(1 - Γ)"),
  elasticity: quantity("number", NOT_NEGATIVE).optional().describe("β"),
  diffusivity: quantity("kinematic viscosity", NOT_NEGATIVE).default(0).describe("Along the front"),
}).optional().describe("Insoluble, on every front");

export interface ResolvedTension {
  /** Always a number, which sets the case's scales. Of a formula, the value at the first body's centre. */
  surface_tension: number;
  surface_tension_formula?: string;
}

export async function resolveTension(
  given: { surface_tension?: number | string; surface_tension_formula?: string } | undefined,
  place: number[],
): Promise<ResolvedTension> {
  const { surface_tension: written = 0, surface_tension_formula: kept } = given ?? {};
  const text = typeof written === "string" ? written : kept;
  if (text === undefined) return { surface_tension: Number(written) };
  const value = (await compileFormula(text, XYZ))(...place);
  if (value > 0 && value < Infinity) {
    return { surface_tension: value, surface_tension_formula: text };
  }
  throw new InputError(
    `fluid.surface_tension: must be greater than 0 at (${place.join(", ")}), where the case's ` +
      `scales are taken, but is ${value}`,
  );
}
