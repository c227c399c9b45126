/** The single numbers that a grid study follows from grid to grid, and their references. */
import { greatest } from "d3-array";
import { MARKED_KINDS } from "../../report/events.ts";
import { type Magnitudes, quantityOfColumn } from "../../report/magnitudes.ts";
import { comparedColumns, isIdleComponent } from "../../report/runs/overlay.ts";
import { columnsOf } from "../../report/runs/series_plots.ts";
import { copiesOf, isCompact } from "../../run/body_sizes.ts";
import type { RunData } from "../../run/read_run.ts";
import { InputError } from "../../std/errors.ts";
import { numberIn } from "../variation.ts";

/** Counts, and errors of the method, are not results that tend to a limit. */
const NOT_RESULTS = ["bodies", "lost_volume", "volume_correction"];
/** These only repeat the area. */
const REPEATS = ["surface_energy", "sauter_diameter"];
/** A peak is worth following if it is this many times both ends of its curve. */
const LEAST_PEAK = 1.01;

/** The value of largest size. */
function peakOf({ series }: RunData, column: string): number {
  return greatest(series.map((row) => row[column]), Math.abs) ?? NaN;
}

function hasPeak(run: RunData, column: string): boolean {
  const ends = [run.series[0], run.series.at(-1)!].map((row) => Math.abs(row[column]));
  return Math.abs(peakOf(run, column)) > LEAST_PEAK * Math.max(...ends);
}

/** By name: a column at the end, its peak, a lone body's shape, or the time of a first event. */
export function resultsOf(run: RunData): Map<string, number> {
  const last = run.series.at(-1)!, results = new Map<string, number>();
  for (const column of columnsOf(run.series)) {
    results.set(column, last[column]).set(`peak_${column}`, peakOf(run, column));
  }
  const bodies = run.bodies.filter(({ time }) => time === last.time);
  if (bodies.length === 1 && isCompact(run.case, bodies[0]) && !bodies[0].wetted_area) {
    const [{ volume, area, deformation }] = bodies;
    results.set(
      "sphericity",
      Math.cbrt(36 * Math.PI * volume * volume / copiesOf(bodies[0])) / area,
    );
    results.set("deformation", deformation);
  }
  for (const kind of MARKED_KINDS) {
    const first = run.events.find((event) => event.kind === kind);
    if (first) results.set(`first_${kind}`, first.time);
  }
  return results;
}

export function quantityOfResult(name: string): ReturnType<typeof quantityOfColumn> {
  return name.startsWith("first_") ? "time" : quantityOfColumn(name);
}

/** Those that are shown without being asked for: what changes in the finest run. */
export function notableResults(finest: RunData, magnitudes: Magnitudes): string[] {
  const columns = comparedColumns([finest], magnitudes)
    .filter((column) =>
      ![...NOT_RESULTS, ...REPEATS].includes(column) && !isIdleComponent(column, [finest])
    );
  return [
    ...columns.flatMap((name) => hasPeak(finest, name) ? [name, `peak_${name}`] : name),
    ...["sphericity", "deformation", ...MARKED_KINDS.map((kind) => `first_${kind}`)],
  ];
}

/** From `--reference NAME=VALUE`. */
export async function parseReferences(options: string[]): Promise<Record<string, number>> {
  const references = new Map<string, number>();
  for (const option of options) {
    const [, name, text = ""] = option.match(/^\s*([a-z]\w*)\s*=(.*)$/is) ?? [];
    const value = await numberIn(text);
    if (!Number.isFinite(value)) {
      throw new InputError(`--reference ${option}: expected NAME=NUMBER, such as velocity_y=0.349`);
    }
    if (references.has(name)) throw new InputError(`--reference names ${name} twice`);
    references.set(name, value);
  }
  return Object.fromEntries(references);
}
