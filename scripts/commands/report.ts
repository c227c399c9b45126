import { basename, join, resolve } from "node:path";
import { parseStripOptions, STRIP_OPTIONS } from "../../lib/report/runs/options.ts";
import { describeRun } from "../../lib/report/runs/run_report.ts";
import { writeReport } from "../../lib/report/write_report.ts";
import { readRun } from "../../lib/run/read_run.ts";
import { parseArgs } from "../../lib/std/cli.ts";
import { InputError } from "../../lib/std/errors.ts";

export const usage = `Usage: pinchoff report RUN [--times T,T,...] [--normal x|y|z]

Writes report.html into a run's folder: shapes, a 3D view, plots and events, in one offline file.
The run may be unfinished. Shapes come from its snapshots (output.snapshots in the case file).

${STRIP_OPTIONS}`;

export default async function (args: string[]): Promise<number> {
  const { _: folders, ...options } = parseArgs(args, { string: ["times", "normal"] });
  if (folders.length !== 1) throw new InputError(`Expected one run's folder.\n${usage}`);
  const [source] = folders;
  const run = await readRun(source);
  const runs = [{ source, ...parseStripOptions(options, run) }];
  const path = join(source, "report.html");
  const cases = [{ ...describeRun(basename(resolve(source)), run), runs }];
  await writeReport(path, { title: "Pinchoff run", cases });
  console.log(`Wrote ${path}`);
  return 0;
}
