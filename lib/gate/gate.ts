/** The gate: run the cases, judge them, and on request make their runs the goldens. */
import { join } from "node:path";
import { VERSIONS } from "../run/versions.ts";
import { RunError } from "../std/errors.ts";
import { explain, type GateCase, runFolder } from "./cases.ts";
import type { Tier } from "./checks.ts";
import { findFlaws } from "./comparison.ts";
import { checkGoldenFolder, writeGolden } from "./golden.ts";
import { isFinished, type Job } from "./job.ts";
import { claimOutput } from "./output_folder.ts";
import { physicsLines, writeResults } from "./results.ts";
import { performJobs } from "./schedule.ts";
import { type CaseResult, failedCase, judgeCase } from "./verdicts.ts";

export interface GateOptions {
  tier: Tier;
  /** Holds `<tier>/<case>/`. */
  golden: string;
  out: string;
  threads: number;
  resume: boolean;
}

const DEFAULT_SECONDS = 10;

export function goldenFolder({ golden, tier }: GateOptions, name: string): string {
  return join(golden, tier, name);
}

function jobsOf({ name, folder, runs }: GateCase, { tier, out, resume }: GateOptions): Job[] {
  const names = Object.keys(runs);
  return names.map((run) => ({
    label: runFolder(name, run, names),
    caseFolder: folder,
    tier,
    run,
    out: runFolder(join(out, name), run, names),
    resume,
    seconds: runs[run].seconds || DEFAULT_SECONDS,
  }));
}

/** A job that cannot be resumed is left in, to fail with its cause. */
async function unfinished(jobs: Job[]): Promise<Job[]> {
  const left: Job[] = [];
  for (const job of jobs) if (!await isFinished(job).catch(() => false)) left.push(job);
  return left;
}

/** Runs and judges the cases, and writes the runs and the results into `out`. */
export async function validate(cases: GateCase[], options: GateOptions): Promise<CaseResult[]> {
  const { tier, out, threads, resume } = options;
  const jobsByCase = new Map(cases.map((gateCase) => [gateCase, jobsOf(gateCase, options)]));
  const all = [...jobsByCase.values()].flat();
  const release = claimOutput(out, all.map((job) => job.out));
  try {
    const failures = await performJobs(resume ? await unfinished(all) : all, threads);
    const results: CaseResult[] = [];
    for (const [gateCase, jobs] of jobsByCase) {
      const fail = (cause: string): CaseResult => failedCase(gateCase, cause);
      const cause = gateCase.error ?? jobs.filter((job) => failures.has(job))
        .map((job) => (jobs.length > 1 ? `${job.run}: ` : "") + failures.get(job)).join("\n");
      const against = { tier, golden: goldenFolder(options, gateCase.name) };
      results.push(
        cause
          ? fail(cause)
          : await judgeCase(gateCase, jobs, against).catch((error) => fail(explain(error))),
      );
    }
    await writeResults(out, results, tier);
    return results;
  } finally {
    release();
  }
}

function objections(result: CaseResult): string[] {
  const flaws = result.runs.flatMap(({ name, sheets }) => findFlaws(sheets, `the run ${name}`));
  return [...physicsLines(result, "fail"), ...flaws.map(({ message }) => message)]
    .map((line) => `  ${result.name}: ${line}`);
}

/**
 * Validates, then rewrites the goldens of all the cases or of none: a fault that one case's physics
 * shows is in the others' runs too. The results hold the differences from the old goldens.
 */
export async function bless(
  cases: GateCase[],
  options: GateOptions,
  reason: string,
): Promise<CaseResult[]> {
  for (const { name, runs } of cases) {
    checkGoldenFolder(goldenFolder(options, name), Object.keys(runs));
  }
  const results = await validate(cases, options);
  const faults = results.flatMap(objections);
  if (faults.length > 0) {
    throw new RunError(["Refusing to bless, and no golden was changed:", ...faults].join("\n"));
  }
  for (const { name, runs } of results) {
    const versions = runs[0].summary?.versions ?? VERSIONS;
    writeGolden(goldenFolder(options, name), runs, { reason, versions });
  }
  return results;
}
