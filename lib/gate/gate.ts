/** The gate: run the cases, judge them, and on request make their runs the goldens. */
import { join } from "node:path";
import { hasFronts } from "../case/has_fronts.ts";
import { VERSIONS } from "../run/versions.ts";
import { RunError } from "../std/errors.ts";
import { performJobs } from "../sweep/jobs/schedule.ts";
import type { GateCase } from "./cases/cases.ts";
import { explain } from "./cases/users_code.ts";
import type { Tier } from "./checks.ts";
import { findFlaws } from "./golden/comparison.ts";
import { checkGoldenFolder, listGoldens, writeGolden } from "./golden/golden.ts";
import { type Job, PERFORMER } from "./jobs/job.ts";
import { jobsOf, planWork } from "./jobs/planning.ts";
import { topologySample } from "./jobs/topology_sample.ts";
import { claimOutput } from "./output_folder.ts";
import { physicsLines, writeResults } from "./results.ts";
import { lateKeysOf } from "./stored_run.ts";
import { type CaseResult, failedCase, judgeCase } from "./verdicts.ts";

export interface GateOptions {
  tier: Tier;
  /** Holds `<tier>/<case>/`. */
  golden: string;
  out: string;
  threads: number;
  resume: boolean;
  /** Whether the cases are all that the tier has, so that every golden must have its case. */
  isWholeTier: boolean;
}

export function goldenFolder({ golden, tier }: GateOptions, name: string): string {
  return join(golden, tier, name);
}

/** The goldens whose case is gone, each with a sentence that says so. */
export function findOrphans(cases: GateCase[], options: GateOptions): [string, string][] {
  if (!options.isWholeTier) return [];
  return listGoldens(join(options.golden, options.tier))
    .filter((name) => !cases.some((gateCase) => gateCase.name === name))
    .map((name) => [
      name,
      `${goldenFolder(options, name)} is the golden of a case that the ${options.tier} tier no ` +
      "longer has. Restore the case, or delete the golden",
    ]);
}

function judgeOrFail(
  gateCase: GateCase,
  jobs: Job[],
  failures: Map<Job, string>,
  options: GateOptions,
): CaseResult | Promise<CaseResult> {
  const causes = jobs.filter((job) => failures.has(job))
    .map((job) => (jobs.length > 1 ? `${job.run}: ` : "") + failures.get(job));
  if (gateCase.error !== undefined) causes.push(gateCase.error);
  if (causes.length > 0) return failedCase(gateCase, causes.join("\n"));
  const against = { tier: options.tier, golden: goldenFolder(options, gateCase.name) };
  return judgeCase(gateCase, jobs, against).catch((error) => failedCase(gateCase, explain(error)));
}

/** Runs and judges the cases, and writes the runs and the results into `out`. */
export async function validate(cases: GateCase[], options: GateOptions): Promise<CaseResult[]> {
  const { tier, out, threads } = options, sample = await topologySample();
  const jobsByCase = new Map(cases.map((each) => [each, jobsOf(each, { ...options, sample })]));
  const release = claimOutput(out, [...jobsByCase.values()].flat().map((job) => job.out));
  try {
    const work: Job[] = [];
    for (const [gateCase, jobs] of jobsByCase) work.push(...await planWork(gateCase, jobs));
    const failures = await performJobs(work, PERFORMER, { cores: threads });
    const results: CaseResult[] = [];
    for (const [gateCase, jobs] of jobsByCase) {
      results.push(await judgeOrFail(gateCase, jobs, failures, options));
    }
    for (const [name, cause] of findOrphans(cases, options)) {
      const differences = [{ message: "it has no case", fails: true }];
      results.push({ ...failedCase({ name, readme: "" }, cause), differences });
    }
    await writeResults(out, results, tier);
    return results;
  } finally {
    release();
  }
}

function objections(result: CaseResult): string[] {
  const flaws = result.runs.flatMap(({ name, tables }) => findFlaws(tables, `the run ${name}`));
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
  const results = await validate(cases, { ...options, isWholeTier: false });
  const faults = results.flatMap(objections);
  if (faults.length > 0) {
    throw new RunError(["Refusing to bless, and no golden was changed:", ...faults].join("\n"));
  }
  const { lines } = await topologySample();
  for (const { name, runs } of results) {
    const usesFronts = runs.some(({ summary }) => summary && hasFronts(summary.case));
    const blessed = runs.map(({ summary, ...run }) => (
      { ...run, reached: summary?.time, lateKeys: summary && lateKeysOf(summary.case) }
    ));
    writeGolden(goldenFolder(options, name), blessed, {
      reason,
      versions: runs[0].summary?.versions ?? VERSIONS,
      topologySample: usesFronts ? lines : undefined,
    });
  }
  return results;
}
