/** The choices on which Pinchoff departs from the paper, and the presets that make them. */
import type { z } from "zod";
import { choice, flag, quantity, table } from "./case_parts.ts";

export const PRESETS = {
  default: {
    numerics: { interpolation: "b_spline", sharpening: true, viscosity_mixing: "layered" },
    surfaceTensionModel: "balanced",
    reconstruction: "conservative",
  },
  paper: {
    numerics: { interpolation: "toth_roe", sharpening: false, viscosity_mixing: "linear" },
    surfaceTensionModel: "published",
    reconstruction: "published",
  },
} as const;

export const numericsTable = table({
  preset: choice("default", "paper").default("default").describe(
    "Sets the defaults of the next three keys, of fluid.surface_tension_model and of topology.method",
  ),
  interpolation: choice("b_spline", "toth_roe").optional().describe(
    "Of the velocity, to the fronts",
  ),
  sharpening: flag(true).unwrap().optional().describe(
    "Whether the blur of the coupling is taken out of the velocity and the indicator",
  ),
  viscosity_mixing: choice("layered", "linear").optional().describe("The viscosity at a front"),
  ripple_damping: flag(true).describe("Whether the fronts are smoothed where the grid cannot see"),
  tolerance: quantity("number", [(factor) => factor >= 1e-3 && factor <= 10, "from 0.001 to 10"])
    .default(1).describe("A factor on the tolerance of every iterative solver"),
});

export type Numerics = Required<z.output<typeof numericsTable>>;

export function fillNumerics(given: z.output<typeof numericsTable>): Numerics {
  const preset = PRESETS[given.preset].numerics;
  return {
    ...given,
    interpolation: given.interpolation ?? preset.interpolation,
    sharpening: given.sharpening ?? preset.sharpening,
    viscosity_mixing: given.viscosity_mixing ?? preset.viscosity_mixing,
  };
}
