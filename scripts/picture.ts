/** `deno task picture`: the strip of shapes that a report has, as a file of its own. */
import { choosePanels } from "../lib/report/history.ts";
import { parseStripOptions, STRIP_OPTIONS } from "../lib/report/runs/options.ts";
import { drawStrip } from "../lib/report/pictures/strip.ts";
import { exists, readInput, writeAtomically } from "../lib/std/files.ts";
import { readFronts, readRun } from "../lib/run/read_run.ts";
import { parseArgs } from "../lib/std/cli.ts";
import { InputError, RunError } from "../lib/std/errors.ts";

const USAGE = `Usage: deno task picture RUN --out FILE.svg [--times T,T,...] [--normal x|y|z]

${STRIP_OPTIONS}`;

function isEarlierPicture(path: string): boolean {
  return /^<svg [^>]*class="strip"/.test(new TextDecoder().decode(readInput(path)));
}

async function main(args: string[]): Promise<void> {
  const { _: folders, out, ...options } = parseArgs(args, { string: ["out", "times", "normal"] });
  if (folders.length !== 1 || !out?.toLowerCase().endsWith(".svg")) throw new InputError(USAGE);
  if (exists(out) && !isEarlierPicture(out)) throw new InputError(`${out} exists already`);
  const { keyTimes, normal } = parseStripOptions(options, await readRun(folders[0]));
  const frames = await readFronts(folders[0]);
  if (frames.length === 0) throw new InputError("The run has no fronts: set output.snapshots");
  writeAtomically(out, [drawStrip(choosePanels(frames, keyTimes), normal).source]);
  console.log(`Wrote ${out}`);
}

await main(Deno.args).catch((error) => {
  if (!(error instanceof InputError || error instanceof RunError)) throw error;
  console.error(error.message);
  Deno.exit(error instanceof InputError ? 2 : 1);
});
