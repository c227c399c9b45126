/**
 * How far each quantity may move from its golden. Every absolute part is a share of one of the
 * flow's own scales, so that units do not matter and round-off about zero is not gated.
 */
import type { Case } from "../case/case.ts";
import type { Tolerance } from "./checks.ts";
import { peakOf, type SheetName, type Sheets } from "./tables.ts";

export type Tolerances = (sheet: SheetName, column: string) => Tolerance;

/** A fluid slower than this share of the speed that its forces could give it is at rest. */
const AT_REST = 1e-3;
const EXACT: Tolerance = {};

/** The speed that surface tension or gravity could give a body, against inertia and viscosity. */
function naturalSpeed({ fluid }: Case, length: number, density: number): number {
  const viscosity = Math.max(fluid.continuous.viscosity, fluid.disperse.viscosity);
  const stress = fluid.surface_tension / length + density * Math.hypot(...fluid.gravity) * length;
  return stress > 0 ? Math.min(Math.sqrt(stress / density), stress * length / viscosity) : 0;
}

function flowTolerances(setup: Case, golden: Sheets): Record<string, Tolerance> {
  const { domain, fluid } = setup;
  const peak = (column: string): number => peakOf(golden.series?.rows ?? [], column);
  const box = domain.max.reduce((product, max, axis) => product * (max - domain.min[axis]), 1);
  const volume = peak("volume") || box;
  const length = Math.cbrt(volume);
  const density = Math.max(fluid.continuous.density, fluid.disperse.density);
  const rest = AT_REST * naturalSpeed(setup, length, density);
  const speed = Math.max(peak("max_speed"), rest);
  const energy = Math.max(peak("kinetic_energy"), density * volume * rest * rest);
  const leak = { rtol: 1e-2, atol: 1e-6 * volume };
  return {
    volume: { rtol: 1e-4, atol: 1e-6 * volume },
    area: { rtol: 5e-4, atol: 1e-5 * length * length },
    surface_energy: { rtol: 5e-4 },
    centroid: { atol: 1e-3 * length },
    extent: { rtol: 1e-3, atol: 1e-3 * length },
    deformation: { rtol: 2e-3, atol: 2e-5 },
    velocity: { rtol: 1e-3, atol: 5e-4 * speed },
    max_speed: { rtol: 5e-3, atol: 1e-3 * speed },
    kinetic_energy: { rtol: 2e-3, atol: 1e-4 * energy },
    lost_volume: leak,
    volume_change: leak,
    volume_correction: leak,
  };
}

/** `own` goes by column and comes first. A table has no `setup`. */
export function chooseTolerances(
  golden: Sheets,
  setup?: Case,
  own: Record<string, Tolerance> = {},
): Tolerances {
  const flow = setup ? flowTolerances(setup, golden) : {};
  return (sheet, column) => {
    if (Object.hasOwn(own, column)) return own[column];
    if (["step", "bodies", "id", "genus"].includes(column)) return EXACT;
    if (column === "time" && sheet !== "table") return { rtol: sheet === "events" ? 2e-3 : 1e-8 };
    const quantity = column.replace(/_[xyz]$/, "");
    if (sheet !== "observed" && Object.hasOwn(flow, quantity)) return flow[quantity];
    return { rtol: 1e-3, atol: 1e-6 * peakOf(golden[sheet]?.rows ?? [], column) };
  };
}

/** The share of the tolerance that a value uses: over 1 is a failure, as NaN on either side is. */
export function shareUsed(
  value: number | string,
  golden: number | string,
  { atol = 0, rtol = 0 }: Tolerance,
): number {
  if (typeof value === "string" || typeof golden === "string") {
    return value === golden ? 0 : Infinity;
  }
  const gap = Math.abs(value - golden);
  const share = gap === 0 ? 0 : gap / (atol + rtol * Math.abs(golden));
  return share >= 0 ? share : Infinity;
}
