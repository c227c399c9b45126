/** The runs that each flow has in the paper tier, and the table that sets them side by side. */
import type { FinishedRun, Judge, RunSettings } from "../mod.ts";
import { finalDrops } from "./drops.ts";

export const PAPER_NUMERICS = "numerics.preset=paper";

export interface PaperFlow extends Pick<RunSettings, "set" | "chaoticAfter"> {
  /** Cells a diameter in the paper. */
  cells: number;
  /** The rough CPU time of a run on that grid. */
  seconds: number;
}

/** The flow on the paper's grid, by the default numerics unless `more` overrides say otherwise. */
export function mainRun(flow: PaperFlow, ...more: string[]): RunSettings {
  const { cells, set = [], chaoticAfter, seconds } = flow;
  return { set: [`domain.cell=1/${cells}`, ...set, ...more], chaoticAfter, seconds };
}

/** The flow on the paper's grid by the paper's numerics. */
export function paperRun(flow: PaperFlow, ...more: string[]): RunSettings {
  return mainRun(flow, PAPER_NUMERICS, ...more);
}

export function paperRuns(flow: PaperFlow): Record<string, RunSettings> {
  return { main: mainRun(flow), paper: paperRun(flow) };
}

export type Quantities = Record<string, number | string>;

function outcome(run: FinishedRun): Quantities {
  const { series, summary } = run, start = series[0].volume;
  const largest = finalDrops(run).map(({ volume }) => 100 * volume / start).sort((a, b) => b - a);
  const sizes = largest.slice(0, 4).map((share) => +share.toPrecision(3));
  return {
    "Largest drops, per cent of the volume": sizes.join(", ") || "none",
    "Volume gone, per cent": 100 * (1 - series.at(-1)!.volume / start),
    "Seconds": Number(summary.solve_seconds),
    "Solver's memory, MiB": Number(summary.heap_bytes) / 2 ** 20,
  };
}

export function showRuns(
  judge: Judge,
  runs: Record<string, FinishedRun>,
  quantities: (run: FinishedRun) => Quantities,
): void {
  const columns = Object.values(runs).map((run) => ({ ...quantities(run), ...outcome(run) }));
  judge.table({
    title: "The runs side by side",
    columns: ["", ...Object.keys(runs)],
    rows: Object.keys(columns[0]).map((name) => [name, ...columns.map((values) => values[name])]),
  });
}
