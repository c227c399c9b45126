/** One run of one case, from its settings to the files in its folder. */
import { join } from "node:path";
import type { Case } from "../../case/case.ts";
import { eventsIn, numbersIn } from "../../formats/csv_table.ts";
import type { SimulationView } from "../../run/handle.ts";
import { identify } from "../../run/identity.ts";
import { runCase, type RunOptions, type RunSummary } from "../../run/run.ts";
import { checkFolder, NAMES, RUN_FORMAT, writeIdentity } from "../../run/run_folder.ts";
import { Interrupted } from "../../std/errors.ts";
import { exists, readJson, removeIfThere } from "../../std/files.ts";
import type { Task } from "../../sweep/jobs/schedule.ts";
import { type JobFailure, type JobOptions, performer } from "../../sweep/jobs/worker.ts";
import { loadChecks, setupOf } from "../cases/cases.ts";
import { answerSchema, conform, rowSchema, rowsSchema } from "../cases/schema.ts";
import { explain, withoutExit } from "../cases/users_code.ts";
import type { Row, RunSettings, Tier } from "../checks.ts";
import { readRunTables, readTable, tablePath, writeTable } from "../golden/tables.ts";
import { refuseUnknownColumns } from "../golden/tolerances.ts";
import { clearRun } from "../output_folder.ts";
import { branch, Parting, trunkOf, watchTrunk } from "./branching.ts";
import { checkSameSolver, hasSample, writeSample } from "./same_solver.ts";
import type { TopologySample } from "./topology_sample.ts";

/** One with `branches` is their trunk. */
export interface Job extends Task {
  caseFolder: string;
  tier: Tier;
  run: string;
  out: string;
  resume: boolean;
  sample: TopologySample;
}

/** Warnings are told with the verdicts. */
const QUIET = { onWarning: (): void => {} };

async function settingsOf({ caseFolder, tier, run }: Job): Promise<RunSettings> {
  return (await loadChecks(caseFolder, tier)).runs[run];
}

export function readSummary(folder: string): RunSummary | undefined {
  const path = join(folder, NAMES.summary);
  return exists(path) ? readJson<RunSummary>(path, RUN_FORMAT) : undefined;
}

export async function makeTable(settings: RunSettings): Promise<Row[]> {
  return conform(rowsSchema, await settings.tabulate!(), "What tabulate returns");
}

async function checkResumable({ out, sample }: Job, setup: Case): Promise<void> {
  await checkFolder(out, identify(setup), true);
  await checkSameSolver(out, sample, setup);
}

/** Whether the job's folder holds a finished run. Throws if another case or solver made it. */
export async function isFinished(job: Job): Promise<boolean> {
  const settings = await settingsOf(job);
  if (settings.tabulate) {
    await checkSameSolver(job.out, job.sample);
    return exists(tablePath(job.out, "table")) && hasSample(job.out);
  }
  const setup = await setupOf(job.caseFolder, settings), summary = readSummary(job.out);
  const isStopped = settings.stop && summary && summary.time < summary.case.time.end;
  if (summary?.time !== setup.time.end && !isStopped) return false;
  await checkResumable(job, setup);
  return true;
}

/** Keeps `observed.csv` up to date. A resumed run replaces the rows from its own time on. */
function observer(out: string, setup: Case, settings: RunSettings): RunOptions["onOutput"] {
  const { observe, tolerances } = settings;
  let rows = numbersIn(readTable(out, "observed"));
  return (simulation) => {
    const { time } = simulation;
    if (observe) {
      const row = conform(rowSchema, observe(simulation, setup), "What observe returns");
      rows = [...rows.filter((row) => row.time < time), { time, ...row }];
      writeTable(out, "observed", rows);
    }
    // An observer may yet bring more columns.
    if (time === 0 && !observe) refuseUnknownColumns(tolerances, readRunTables(out));
  };
}

function isToStop({ stop }: RunSettings, simulation: SimulationView, out: string): boolean {
  if (!stop) return false;
  const answer = stop(simulation, eventsIn(readTable(out, "events")));
  return conform(answerSchema, answer, "What stop returns");
}

/** The folder is the gate's, so what a user left among the snapshots must not bar the run. */
function begin({ out, sample }: Job, setup: Case): void {
  writeSample(out, sample);
  if (!exists(join(out, NAMES.run))) writeIdentity(out, identify(setup));
}

async function performRun(job: Job, options: JobOptions): Promise<void> {
  const { out, resume } = job, settings = await settingsOf(job);
  if (!resume) clearRun(out);
  if (settings.tabulate) {
    await checkSameSolver(out, job.sample);
    writeTable(out, "table", await makeTable(settings));
    return writeSample(out, job.sample);
  }
  const setup = await setupOf(job.caseFolder, settings);
  if (exists(join(out, NAMES.run))) await checkResumable(job, setup);
  begin(job, setup);
  await runCase(setup, {
    ...options,
    ...QUIET,
    out,
    resume: true,
    onOutput: observer(out, setup, settings),
    stopWhen: (simulation) => isToStop(settings, simulation, out),
  });
}

/** However a trunk ends, its branches get what it has reached. They meet a failure again. */
async function performTrunk(job: Job, branches: Job[], options: JobOptions): Promise<void> {
  const { out, caseFolder } = job;
  const all = await Promise.all(branches.map(settingsOf));
  const setups = await Promise.all(all.map((settings) => setupOf(caseFolder, settings)));
  const watch = watchTrunk(out, setups, (trunk) => all.some((run) => isToStop(run, trunk, out)));
  const onProgress: JobOptions["onProgress"] = (progress) => {
    options.onProgress?.(progress);
    watch.onProgress!(progress);
  };
  removeIfThere(out);
  try {
    await runCase(trunkOf(setups), { ...options, ...QUIET, ...watch, onProgress, out });
  } catch (error) {
    if (!(error instanceof Parting)) throw error;
  } finally {
    for (const [index, each] of branches.entries()) {
      begin(each, setups[index]);
      await branch(out, each.out, setups[index]);
    }
    removeIfThere(out);
  }
}

async function performJob(job: Job, options: JobOptions): Promise<JobFailure | undefined> {
  const { branches } = job;
  try {
    await withoutExit(() =>
      branches ? performTrunk(job, branches, options) : performRun(job, options)
    );
  } catch (error) {
    const exitCode = error instanceof Interrupted ? error.exitCode : undefined;
    return { message: explain(error), exitCode };
  }
}

export const PERFORMER = performer<Job>(import.meta.url, performJob);
