/** The jobs that a case needs. */
import { join } from "node:path";
import { NAMES } from "../../run/run_folder.ts";
import { exists } from "../../std/files.ts";
import { type GateCase, runFolder, setupOf } from "../cases/cases.ts";
import { clearRun } from "../output_folder.ts";
import { historyOf } from "./branching.ts";
import { isFinished, type Job } from "./job.ts";

const DEFAULT_SECONDS = 10;
/** While it runs, a trunk lies in the folder of its first branch. */
const TRUNK = ".trunk";

export function jobsOf(
  { name, folder, runs }: GateCase,
  { tier, out, resume, sample }: Pick<Job, "tier" | "out" | "resume" | "sample">,
): Job[] {
  const names = Object.keys(runs);
  return names.map((run) => ({
    label: runFolder(name, run, names),
    caseFolder: folder,
    tier,
    run,
    out: runFolder(join(out, name), run, names),
    resume,
    seconds: runs[run].seconds || DEFAULT_SECONDS,
    sample,
  }));
}

/** Undefined for a job that cannot branch. An observer has to see every row of its own run. */
async function historyOfJob(job: Job, { folder, runs }: GateCase): Promise<string | undefined> {
  const settings = runs[job.run], hasBegun = job.resume && exists(join(job.out, NAMES.run));
  if (settings.tabulate || settings.observe || hasBegun) return undefined;
  return await setupOf(folder, settings).then(historyOf, () => undefined);
}

/** The branches resume what the trunk leaves them. It is taken to be half of the shortest. */
function addTrunk(branches: Job[], caseName: string): Job {
  const [first] = branches, names = branches.map(({ run }) => run).join(", ");
  const seconds = Math.min(...branches.map(({ seconds }) => seconds)) / 2;
  for (const job of branches) {
    clearRun(job.out);
    Object.assign(job, { resume: true, seconds: job.seconds - seconds });
  }
  const label = `${caseName}, the shared start of ${names}`;
  return { ...first, label, out: join(first.out, TRUNK), seconds, branches };
}

/**
 * The jobs that are still to be done, and a trunk for each set of them that share a history. A job
 * that cannot be resumed is left in, to fail with its cause.
 */
export async function planWork(gateCase: GateCase, jobs: Job[]): Promise<Job[]> {
  const work: Job[] = [], families = new Map<string, Job[]>();
  for (const job of jobs) {
    if (job.resume && await isFinished(job).catch(() => false)) continue;
    work.push(job);
    const history = jobs.length > 1 ? await historyOfJob(job, gateCase) : undefined;
    if (history) families.set(history, [...families.get(history) ?? [], job]);
  }
  const shared = [...families.values()].filter((family) => family.length > 1);
  return [...shared.map((family) => addTrunk(family, gateCase.name)), ...work];
}
