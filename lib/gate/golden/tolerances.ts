/**
 * How far each quantity may move from its golden. Every absolute part is a share of one of the
 * flow's own scales, so that units do not matter and round-off about zero is not gated.
 */
import type { Case } from "../../case/case.ts";
import type { CsvTable } from "../../formats/csv_table.ts";
import { InputError } from "../../std/errors.ts";
import { nearest } from "../../std/nearest.ts";
import type { Tolerance } from "../checks.ts";
import { peakOf, type TableName, type Tables } from "./tables.ts";

export type Tolerances = (table: TableName, column: string) => Tolerance;

/** A fluid slower than this share of the speed that its forces could give it is at rest. */
const AT_REST = 1e-3;
const EXACT: Tolerance = {};

/** The speed that surface tension or gravity could give a body, against inertia and viscosity. */
function naturalSpeed({ fluid }: Case, length: number, density: number): number {
  const viscosity = Math.max(fluid.continuous.viscosity, fluid.disperse.viscosity);
  const stress = fluid.surface_tension / length + density * Math.hypot(...fluid.gravity) * length;
  return stress > 0 ? Math.min(Math.sqrt(stress / density), stress * length / viscosity) : 0;
}

/** The largest size of any component of a vector, or of a scalar. */
function peakOfAll(table: CsvTable | undefined, quantity: string): number {
  const columns = table?.columns.filter((column) => quantityOf(column) === quantity) ?? [];
  return Math.max(0, ...columns.map((column) => peakOf(table!.rows, column)));
}

function quantityOf(column: string): string {
  return column.replace(/_[xyz]$/, "");
}

function flowTolerances(setup: Case, golden: Tables): Record<string, Tolerance> {
  const { domain, fluid } = setup;
  const peak = (column: string): number => peakOf(golden.series?.rows ?? [], column);
  const box = domain.max.reduce((product, max, axis) => product * (max - domain.min[axis]), 1);
  const volume = peak("volume") || box;
  const length = Math.cbrt(volume);
  const density = Math.max(fluid.continuous.density, fluid.disperse.density);
  const rest = AT_REST * naturalSpeed(setup, length, density);
  const speed = Math.max(peak("max_speed"), rest);
  const energy = Math.max(peak("kinetic_energy"), density * volume * rest * rest);
  const viscosity = Math.max(fluid.continuous.viscosity, fluid.disperse.viscosity);
  const stress = density * speed * speed + (viscosity * speed + fluid.surface_tension) / length;
  const mass = fluid.continuous.density * (box - volume) + fluid.disperse.density * volume;
  const momentum = Math.sqrt(2 * energy * Math.min(Math.abs(mass), density * volume));
  const force = stress * length * length + 1e-3 * peakOfAll(golden.wall_forces, "force");
  const leak = { rtol: 1e-2, atol: 1e-6 * volume };
  return {
    volume: { rtol: 1e-4, atol: 1e-6 * volume },
    area: { rtol: 5e-4, atol: 1e-5 * length * length },
    wetted_area: { rtol: 2e-3, atol: 1e-4 * length * length },
    entered_volume: { rtol: 1e-3, atol: 1e-6 * volume },
    surface_energy: { rtol: 5e-4 },
    centroid: { atol: 1e-3 * length },
    extent: { rtol: 1e-3, atol: 1e-3 * length },
    deformation: { rtol: 2e-3, atol: 2e-5 },
    velocity: { rtol: 1e-3, atol: 5e-4 * speed },
    max_speed: { rtol: 5e-3, atol: 1e-3 * speed },
    kinetic_energy: { rtol: 2e-3, atol: 1e-4 * energy },
    momentum: { rtol: 1e-3, atol: 1e-3 * momentum },
    diameter: { rtol: 1e-4, atol: 5e-4 * length },
    sauter_diameter: { rtol: 1e-3 },
    pressure: { rtol: 5e-3, atol: 1e-3 * Math.max(stress, peakOfAll(golden.probes, "pressure")) },
    indicator: { atol: 1e-2 },
    force: { rtol: 5e-3, atol: 1e-3 * force },
    surfactant: { rtol: 1e-3, atol: 1e-6 * peak("surfactant") },
    lost_surfactant: { rtol: 1e-2, atol: 1e-6 * peak("surfactant") },
    lost_volume: leak,
    volume_change: leak,
    volume_correction: leak,
  };
}

/** A tolerance for a column that the run does not have would be passed over in silence. */
export function refuseUnknownColumns(own: Record<string, Tolerance> = {}, tables: Tables): void {
  const known = Object.values(tables).flatMap((table) => table?.columns ?? []);
  const column = Object.keys(own).find((column) => !known.includes(column));
  if (column === undefined) return;
  throw new InputError(
    `tolerances: the run has no column "${column}"; the nearest is "${nearest(column, known)}"`,
  );
}

/** `own` goes by column and comes first. A table has no `setup`. */
export function chooseTolerances(
  golden: Tables,
  setup?: Case,
  own: Record<string, Tolerance> = {},
): Tolerances {
  const flow = setup ? flowTolerances(setup, golden) : {};
  return (table, column) => {
    if (Object.hasOwn(own, column)) return own[column];
    if (["step", "bodies", "id", "genus"].includes(column)) return EXACT;
    if (column === "time" && table !== "table") return { rtol: table === "events" ? 2e-3 : 1e-8 };
    const quantity = quantityOf(column);
    if (table !== "observed" && Object.hasOwn(flow, quantity)) return flow[quantity];
    return { rtol: 1e-3, atol: 1e-6 * peakOf(golden[table]?.rows ?? [], column) };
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
