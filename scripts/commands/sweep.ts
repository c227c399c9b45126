import { join, parse } from "node:path";
import { parseArgs, parseThreads } from "../../lib/std/cli.ts";
import { InputError } from "../../lib/std/errors.ts";
import { problemOf } from "../../lib/sweep/convergence/grid_study.ts";
import { parseReferences } from "../../lib/sweep/convergence/results.ts";
import { readMeasured } from "../../lib/sweep/outcomes/measured.ts";
import { type PlannedRun, planSweep } from "../../lib/sweep/plan.ts";
import { isFinished } from "../../lib/sweep/study.ts";
import { sweep } from "../../lib/sweep/sweep.ts";
import { SWEEP_FILES } from "../../lib/sweep/sweep_folder.ts";
import { parseVariations } from "../../lib/sweep/variation.ts";

export const usage = `Usage: pinchoff sweep CASE.toml --vary KEY=V1,V2,... [--vary ...] [OPTIONS]

Runs every combination of the values, side by side, and writes sweep.csv and report.html.
Over two keys the report has a map of outcomes. Over domain.cell it has a grid study.

  --vary KEY=V1,V2,...    A key as for --set, and its values; may be repeated
  --set KEY=VALUE         Change a key in every run; may be repeated
  --out DIR               The sweep's folder (default: out/CASE-sweep)
  --resume                Keep the finished runs in --out, and go on with the others
  --threads N             The cores to share among the runs (default: all)
  --jobs N                At most this many runs at a time, to save memory
  --measured FILE.csv     Measured outcomes, to draw on the map
  --reference NAME=VALUE  A known result, to hold against the grid study; may be repeated
  --dry-run               Check the cases, list the runs, and stop`;

function parseJobs(text: string | undefined): number | undefined {
  if (text === undefined || /^[1-9]\d*$/.test(text)) return text ? Number(text) : undefined;
  throw new InputError(`--jobs must be a whole number, 1 or more, not "${text}"`);
}

function refuseIdleReferences(runs: PlannedRun[]): void {
  const problems = runs.flatMap(({ setup }) => setup ? problemOf(setup) : []);
  if (new Set(problems).size < problems.length) return;
  throw new InputError("--reference needs a grid study: runs that differ only in domain.cell");
}

/** A validation case is named by its folder. */
function nameOf(path: string): string {
  const { name, dir } = parse(path);
  return name === "case" && /\w/.test(parse(dir).name) ? parse(dir).name : name;
}

export default async function (args: string[]): Promise<number> {
  const flags = parseArgs(args, {
    string: ["out", "threads", "jobs", "measured"],
    boolean: ["resume", "dry-run"],
    collect: ["vary", "set", "reference"],
  });
  if (flags._.length !== 1) throw new InputError(`Expected one case file.\n${usage}`);
  if (flags.vary.length === 0) throw new InputError(`Expected --vary.\n${usage}`);
  const [cores, mostAtOnce] = [parseThreads(flags.threads), parseJobs(flags.jobs)];
  const variations = parseVariations(flags.vary), keys = variations.map(({ key }) => key);
  const references = await parseReferences(flags.reference);
  const runs = await planSweep(flags._[0], variations, flags.set);
  if (flags.reference.length > 0) refuseIdleReferences(runs);
  const measured = flags.measured ? await readMeasured(flags.measured, { keys, runs }) : undefined;
  const name = nameOf(flags._[0]), out = flags.out ?? join("out", `${name}-sweep`);
  if (flags["dry-run"]) {
    for (const { folder, error } of runs) {
      console.log(join(out, folder) + (error ? `: ${error}` : ""));
    }
    return 0;
  }
  const options = {
    name,
    keys,
    measured,
    references,
    out,
    resume: flags.resume,
    cores,
    mostAtOnce,
  };
  const { study, described } = await sweep(runs, options);
  const written = [SWEEP_FILES.table, SWEEP_FILES.report].map((file) => join(out, file));
  console.log([...described.lines, "", `Wrote ${written.join(" and ")}`].join("\n"));
  return study.runs.every(isFinished) ? 0 : 1;
}
