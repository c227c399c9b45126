import { join, parse } from "node:path";
import { loadCase } from "../../lib/case/case_file.ts";
import { describePlan, resolutionWarnings } from "../../lib/run/describe.ts";
import { startOptions } from "../../lib/run/handle.ts";
import { formatDuration, showProgress } from "../../lib/run/progress.ts";
import { runCase, type RunOptions } from "../../lib/run/run.ts";
import type { Surface } from "../../lib/mesh/surface.ts";
import { ALONE, type Communicator } from "../../lib/parallel/communicator.ts";
import { runOnRanks } from "../../lib/parallel/mpi.ts";
import type { Case } from "../../lib/case/case.ts";
import { planRun } from "../../lib/simulation/plan.ts";
import { describeWarning } from "../../lib/simulation/warnings/audit.ts";
import { parseArgs, parseThreads } from "../../lib/std/cli.ts";
import { InputError } from "../../lib/std/errors.ts";

export const usage = `Usage: pinchoff run CASE.toml [OPTIONS]

Runs one case, and writes its tables, snapshots and checkpoints to a folder.

  --out DIR        The run's folder (default: out/CASE)
  --set KEY=VALUE  Change a key, as in time.end=2 or "body[0].radius=1 mm"; may be repeated
  --threads N      Default: all cores. The results do not depend on it
  --mpi            Share the run among the ranks of mpirun, which then share the cores too
  --resume         Go on from the newest whole checkpoint
  --overwrite      Replace an earlier run's own files in the folder, and no others
  --dry-run        Print cells, memory, time step and dimensionless numbers, and stop`;

function warn(setup: Case, bodies: readonly Surface[]): void {
  for (const warning of resolutionWarnings(setup, bodies)) console.error(warning);
}

async function dryRun(setup: Case, ranks: Communicator): Promise<void> {
  const plan = await planRun(setup, startOptions({}, ranks));
  if (ranks.rank > 0) return;
  console.log(describePlan(setup, plan));
  warn(setup, plan.bodies);
}

async function runAloud(setup: Case, name: string, options: RunOptions): Promise<void> {
  const progress = showProgress(name);
  const tell = (message: string): void => {
    progress.close();
    console.error(message);
  };
  const { steps, solve_seconds, state_hash } = await runCase(setup, {
    ...options,
    onProgress: progress.update,
    onNotice: tell,
    onWarning: (warning) => tell(describeWarning(warning)),
    onOutput: ({ steps, bodies }) => steps === 0 && warn(setup, bodies),
  }).finally(progress.close);
  console.log(`${options.out}: ${steps} steps in ${formatDuration(solve_seconds)}, ${state_hash}`);
}

async function run(args: string[], ranks: Communicator, cores?: number): Promise<void> {
  const flags = parseArgs(args, {
    string: ["out", "threads"],
    boolean: ["resume", "overwrite", "dry-run", "mpi"],
    collect: ["set"],
  });
  if (flags._.length !== 1) throw new InputError(`Expected one case file.\n${usage}`);
  const threads = parseThreads(flags.threads ?? cores?.toString());
  const setup = await loadCase(flags._[0], flags.set);
  if (flags["dry-run"]) return dryRun(setup, ranks);
  const { name } = parse(flags._[0]);
  const { resume, overwrite } = flags;
  const options = { out: flags.out ?? join("out", name), threads, resume, overwrite, ranks };
  await (ranks.rank === 0 ? runAloud(setup, name, options) : runCase(setup, options));
}

/** MPI starts first, so that bad usage too is told once and not by every rank. */
export default async function (args: string[]): Promise<number> {
  if (args.includes("--mpi")) return runOnRanks((ranks, cores) => run(args, ranks, cores));
  await run(args, ALONE);
  return 0;
}
