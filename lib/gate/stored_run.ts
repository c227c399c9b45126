/** A run's folder, or a golden's, as the gate reads it. */
import { join } from "node:path";
import type { Case } from "../case/case.ts";
import type { RunSummary } from "../run/run.ts";
import { NAMES, readRunFile } from "../run/run_folder.ts";
import { exists } from "../std/files.ts";
import type { Outcome } from "./golden/comparison.ts";
import { readRunTables } from "./golden/tables.ts";
import { readSummary } from "./jobs/job.ts";

export interface StoredRun extends Outcome {
  name: string;
  folder: string;
  /** A table has none. */
  summary?: RunSummary;
}

export function readOutcome(folder: string): Omit<StoredRun, "name"> {
  const summary = readSummary(folder);
  return { folder, summary, tables: readRunTables(folder), stateHash: summary?.state_hash ?? "" };
}

/** Says so if the series stops short. Bare tables, such as a golden's, need only go past t = 0. */
export function findUnfinished(run: Omit<StoredRun, "name">): string | undefined {
  const { folder, summary, tables: { series } } = run;
  if (!series) return undefined;
  const reached = Number(series.rows.at(-1)?.time ?? 0), begun = exists(join(folder, NAMES.run));
  if (summary ? reached === summary.time : !begun && reached > 0) return undefined;
  const end = summary?.time ?? (begun ? readRunFile(folder).case.time?.end : undefined);
  return `${folder} is unfinished: its series reaches t = ${reached}${end ? ` of ${end}` : ""}` +
    (summary ? "" : `, and it has no ${NAMES.summary}`);
}

/** The keys that do not show in a run's first steps. */
export function lateKeysOf({ topology, time }: Case): Record<string, unknown> {
  const keys = Object.entries(topology).map(([key, value]) => [`topology.${key}`, value]);
  return { "time.end": time.end, ...Object.fromEntries(keys) };
}
