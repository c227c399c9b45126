/** `deno task picture`: the strip of shapes that a report has, as a file of its own. */
import { choosePanels, readHistory } from "../lib/report/history.ts";
import { checkReplaceable, seal, writeOwnFile } from "../lib/report/own_files.ts";
import { drawCoverageStrip } from "../lib/report/pictures/coverage_strip.ts";
import { drawStrip } from "../lib/report/pictures/strip.ts";
import { parsePictureOptions, PICTURE_OPTIONS, viewOf } from "../lib/report/runs/options.ts";
import { readRun } from "../lib/run/read_run.ts";
import { parseArgs } from "../lib/std/cli.ts";
import { InputError, RunError } from "../lib/std/errors.ts";

const USAGE =
  `Usage: deno task picture RUN --out FILE.svg [--times T,T,...] [--normal x|y|z] [--coverage]

${PICTURE_OPTIONS}
  --coverage          Colour the fronts by their surfactant`;

async function main(args: string[]): Promise<void> {
  const { _: folders, out, coverage, ...options } = parseArgs(args, {
    string: ["out", "times", "normal"],
    boolean: ["coverage"],
  });
  if (folders.length !== 1 || !out?.toLowerCase().endsWith(".svg")) throw new InputError(USAGE);
  checkReplaceable(out);
  const run = await readRun(folders[0]);
  const view = viewOf(folders[0], run.case, await parsePictureOptions(options));
  const history = await readHistory(view), { frames, display } = history;
  if (frames.length === 0) throw new InputError("The run has no fronts: set output.snapshots");
  const panels = (await choosePanels(history, view.keyTimes)).map((one) => ({ ...one, display }));
  const strip = (coverage ? drawCoverageStrip : drawStrip)(panels, view.normal);
  if (!strip) throw new InputError("--coverage: the run's fronts carry no surfactant");
  writeOwnFile(out, seal(strip.source));
  console.log(`Wrote ${out}`);
}

await main(Deno.args).catch((error) => {
  if (!(error instanceof InputError || error instanceof RunError)) throw error;
  console.error(error.message);
  Deno.exit(error instanceof InputError ? 2 : 1);
});
