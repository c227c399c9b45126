/** One run of one case, from its settings to the files in its folder. */
import { join, resolve } from "node:path";
import { loadCase } from "../case/case_file.ts";
import { exists, readJson } from "../std/files.ts";
import { identify } from "../run/identity.ts";
import type { RunOptions, RunSummary } from "../run/run.ts";
import { checkFolder, NAMES, RUN_FORMAT, writeIdentity } from "../run/run_folder.ts";
import { numbersIn } from "../formats/csv_table.ts";
import type { Case } from "../case/case.ts";
import { Interrupted } from "../std/errors.ts";
import { CASE_FILE, explain, loadChecks } from "./cases.ts";
import type { RunSettings, Tier } from "./checks.ts";
import { checkSameSolver } from "./first_rows.ts";
import { clearRun } from "./output_folder.ts";
import { readSheet, sheetPath, writeSheet } from "./tables.ts";

/** Plain data, so that it can be sent to a worker. */
export interface Job {
  label: string;
  caseFolder: string;
  tier: Tier;
  run: string;
  out: string;
  resume: boolean;
  seconds: number;
}

export interface JobFailure {
  message: string;
  /** Set if a signal stopped the job. */
  exitCode?: number;
}

export type JobOptions = Pick<RunOptions, "threads" | "signal" | "onProgress">;

async function settingsOf({ caseFolder, tier, run }: Job): Promise<RunSettings> {
  return (await loadChecks(caseFolder, tier)).runs[run];
}

export function setupOf(caseFolder: string, { file = CASE_FILE, set }: RunSettings): Promise<Case> {
  return loadCase(resolve(caseFolder, file), set);
}

export function readSummary(folder: string): RunSummary | undefined {
  const path = join(folder, NAMES.summary);
  return exists(path) ? readJson<RunSummary>(path, RUN_FORMAT) : undefined;
}

async function checkResumable(out: string, setup: Case): Promise<void> {
  await checkFolder(out, identify(setup), true);
  await checkSameSolver(out, setup);
}

/** Whether the job's folder holds a finished run. Throws if another case or solver made it. */
export async function isFinished(job: Job): Promise<boolean> {
  const settings = await settingsOf(job);
  if (settings.tabulate) return exists(sheetPath(job.out, "table"));
  const setup = await setupOf(job.caseFolder, settings);
  if (readSummary(job.out)?.time !== setup.time.end) return false;
  await checkResumable(job.out, setup);
  return true;
}

/** Keeps `observed.csv` up to date. A resumed run replaces the rows from its own time on. */
function observer(out: string, setup: Case, { observe }: RunSettings): RunOptions["onOutput"] {
  if (!observe) return undefined;
  let rows = numbersIn(readSheet(out, "observed"));
  return (simulation) => {
    const { time } = simulation;
    rows = [...rows.filter((row) => row.time < time), { time, ...observe(simulation, setup) }];
    writeSheet(out, "observed", rows);
  };
}

async function perform(job: Job, options: JobOptions): Promise<void> {
  const { out, resume } = job;
  if (!resume) clearRun(out);
  const settings = await settingsOf(job);
  if (settings.tabulate) return writeSheet(out, "table", await settings.tabulate());
  const setup = await setupOf(job.caseFolder, settings);
  // The folder is the gate's, so what a user left among the snapshots must not bar the run.
  if (!exists(join(out, NAMES.run))) writeIdentity(out, identify(setup));
  if (resume) await checkResumable(out, setup);
  const { runCase } = await import("../run/run.ts");
  await runCase(setup, { ...options, out, resume: true, onOutput: observer(out, setup, settings) });
}

/** Never throws: whatever goes wrong with one job is no reason to stop the others. */
export async function performJob(job: Job, options: JobOptions): Promise<JobFailure | undefined> {
  try {
    await perform(job, options);
  } catch (error) {
    const exitCode = error instanceof Interrupted ? error.exitCode : undefined;
    return { message: explain(error), exitCode };
  }
}
