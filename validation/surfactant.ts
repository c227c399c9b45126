/** What the cases with variable tension share. */
import type { FinishedRun, Judge, Tier } from "../mod.ts";
import { peak } from "./rows.ts";

/** A bound of the paper tier, and three times that on the quick tier's coarser grid. */
export function boundIn(tier: Tier, bound: number): number {
  return tier === "paper" ? bound : 3 * bound;
}

export function checkSurfactantKept(judge: Judge, runs: Record<string, FinishedRun>): void {
  const drifts = Object.values(runs).map(({ series }) =>
    peak(series, (row) => Math.abs(row.surfactant / series[0].surfactant - 1)).value
  );
  const bound = { reference: 0, below: 1e-12, source: "Exact" };
  judge.check("Drift of the total surfactant", Math.max(...drifts), bound);
}
