/** Where a run's volume goes. */
import type { FinishedRun, Judge } from "../mod.ts";
import { peak } from "./rows.ts";

/** A judge that adds the run's name to each figure's. */
export function judgeOf(judge: Judge, run: string): Judge {
  return {
    ...judge,
    check: (name, value, bound) => judge.check(`${name} (${run})`, value, bound),
    report: (name, value, against) => judge.report(`${name} (${run})`, value, against),
  };
}

/** The correction gives each body its volume back, and so would hide a leak of any size. */
export function checkCorrection(judge: Judge, runs: Record<string, FinishedRun>): void {
  const all = Object.entries(runs);
  for (const [name, { series }] of all) {
    const share = series.at(-1)!.volume_correction / series[0].volume;
    const bound = { below: 5, source: "Exact advection needs none" };
    (all.length > 1 ? judgeOf(judge, name) : judge)
      .check("Volume corrected after advection, per cent", 100 * share, bound);
  }
}

export function checkConserved(judge: Judge, { series }: FinishedRun): void {
  const start = series[0].volume;
  const drift = peak(series, (row) => Math.abs((row.volume + row.lost_volume) / start - 1)).value;
  const exact = { reference: 0, source: "Exact, for the conservative method" };
  judge.check("Drift of volume plus lost volume", drift, { ...exact, below: 1e-4 });
  judge.report("Volume lost, per cent", 100 * series.at(-1)!.lost_volume / start, exact);
}

/** What reconstructions have taken or added up to `until`, in per cent of the first volume. */
export function erasedVolume({ series, events }: FinishedRun, until = Infinity): number {
  const changes = events.filter(({ time }) => time <= until).map((event) => event.volume_change);
  return 100 * changes.reduce((sum, change) => sum + Math.abs(change), 0) / series[0].volume;
}
