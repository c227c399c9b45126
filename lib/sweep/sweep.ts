/** Runs every combination of a sweep into one folder, and keeps its table up to date. */
import { join } from "node:path";
import type { Case } from "../case/case.ts";
import { writeReport } from "../report/write_report.ts";
import { identify } from "../run/identity.ts";
import { checkFolder, lockFolder } from "../run/run_folder.ts";
import { Interrupted } from "../std/errors.ts";
import { performJobs } from "./jobs/schedule.ts";
import type { PlannedRun } from "./plan.ts";
import { type RunJob, RUNNER } from "./run_job.ts";
import { listedRun, readSweep, type Study, type StudyRun, withResults } from "./study.ts";
import { describeStudy, type StudyReport } from "./study_report.ts";
import { checkSweepFolder, type Manifest, SWEEP_FILES, writeTable } from "./sweep_folder.ts";
import { resultCells, sweepTable } from "./sweep_table.ts";

export interface SweepOptions extends Pick<Manifest, "name" | "keys" | "measured" | "references"> {
  out: string;
  resume: boolean;
  cores: number;
  mostAtOnce?: number;
}

/** Halving the cell gives eight times the cells and twice the steps. */
function relativeCost({ domain, time }: Case): number {
  return time.end / domain.cell ** 4;
}

/** What the command does not give again is kept from the sweep that it resumes. */
function newManifest(runs: PlannedRun[], options: SweepOptions, earlier?: Manifest): Manifest {
  const { name, keys, measured = earlier?.measured, references } = options;
  return {
    name,
    keys,
    runs: runs.map(({ folder, texts, values, error }) => ({ folder, texts, values, error })),
    measured,
    references: Object.keys(references).length > 0 ? references : earlier?.references ?? {},
    checksums: earlier?.checksums ?? {},
  };
}

async function runAll(
  runs: PlannedRun[],
  manifest: Manifest,
  options: SweepOptions,
): Promise<void> {
  const { out, cores, mostAtOnce } = options;
  const rowOf = (run: StudyRun) => ({ values: run.values, cells: resultCells(run) });
  const rows: ReturnType<typeof rowOf>[] = [], jobs: RunJob[] = [];
  for (const [index, { label, setup, error }] of runs.entries()) {
    const listed = listedRun(out, manifest, index),
      run = setup ? await withResults(listed) : listed;
    const isDone = run.data?.summary?.time === setup?.time.end;
    if (error) console.error(`${label} cannot run: ${error}`);
    if (setup && !isDone) {
      jobs.push({ index, label, setup, out: run.folder, seconds: relativeCost(setup) });
    }
    rows.push(rowOf(isDone ? run : listed));
  }
  const save = (): void =>
    writeTable(out, manifest, SWEEP_FILES.table, sweepTable(manifest.keys, rows));
  save();
  await performJobs(jobs, RUNNER, {
    cores,
    mostAtOnce,
    async onEnd({ index, label }, failure) {
      if (failure) console.error(`${label} failed: ${failure.message}`);
      manifest.runs[index].error = failure?.message;
      rows[index] = rowOf(await withResults(listedRun(out, manifest, index)));
      save();
    },
  });
}

/** A run that fails is noted, and the others go on. */
export async function sweep(
  runs: PlannedRun[],
  options: SweepOptions,
): Promise<{ study: Study; described: StudyReport }> {
  const { out, keys, resume } = options;
  const unlock = lockFolder(out);
  try {
    const manifest = newManifest(runs, options, checkSweepFolder(out, keys, resume));
    for (const { folder, setup } of runs) {
      if (setup) await checkFolder(join(out, folder), identify(setup), resume);
    }
    await runAll(runs, manifest, options).catch((error) => {
      if (!(error instanceof Interrupted)) throw error;
      throw new Interrupted(`Stopped. Go on with the sweep in ${out} by --resume`, error.exitCode);
    });
    const study = await readSweep(out, manifest), described = describeStudy(study);
    if (described.gridTable) writeTable(out, manifest, SWEEP_FILES.gridStudy, described.gridTable);
    await writeReport(join(out, SWEEP_FILES.report), described.report);
    return { study, described };
  } finally {
    unlock();
  }
}
