/** The runs that each flow has in the paper tier, and the table that sets them side by side. */
import type { FinishedRun, Judge, RunSettings } from "../mod.ts";
import { finalDrops } from "./drops.ts";
import { ambiguousShare, classShares } from "./paper.ts";

export interface PaperFlow extends Pick<RunSettings, "set" | "chaoticAfter"> {
  /** Cells a diameter in the paper. */
  cells: number;
  /** The rough CPU time of the main run. */
  seconds: number;
  /** The same by the conservative method, where that tears sheets that the other erases. */
  conservativeSeconds?: number;
}

/** The flow by the published method, unless `more` overrides say otherwise. */
export function paperRun(flow: PaperFlow, cells: number, ...more: string[]): RunSettings {
  const set = [`domain.cell=1/${cells}`, "topology.method=published", ...flow.set ?? [], ...more];
  const seconds = flow.seconds * (cells / flow.cells) ** 3.5;
  return { set, chaoticAfter: flow.chaoticAfter, seconds };
}

/** The paper's run, the same by the conservative method, and on two coarser grids. */
export function paperRuns(flow: PaperFlow): Record<string, RunSettings> {
  return {
    main: paperRun(flow, flow.cells),
    conservative: {
      ...paperRun(flow, flow.cells, "topology.method=conservative"),
      seconds: flow.conservativeSeconds ?? flow.seconds,
    },
    cells_24: paperRun(flow, 24),
    cells_16: paperRun(flow, 16),
  };
}

export type Quantities = Record<string, number | string>;

function outcome(run: FinishedRun): Quantities {
  const { series, summary } = run, start = series[0].volume;
  const largest = finalDrops(run).map(({ volume }) => 100 * volume / start).sort((a, b) => b - a);
  const sizes = largest.slice(0, 4).map((share) => +share.toPrecision(3));
  return {
    "Largest drops, per cent of the volume": sizes.join(", ") || "none",
    "Ambiguous cubes, per cent": ambiguousShare(classShares(summary.cube_classes as number[])),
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
