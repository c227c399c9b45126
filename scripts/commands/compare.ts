import {
  compareOutcomes,
  type Difference,
  goldenVerdict,
} from "../../lib/gate/golden/comparison.ts";
import { findUnfinished, readOutcome } from "../../lib/gate/stored_run.ts";
import { parseArgs } from "../../lib/std/cli.ts";
import { InputError } from "../../lib/std/errors.ts";

export const usage = `Usage: pinchoff compare RUN_A RUN_B [--chaotic-after TIME]

Holds RUN_A against RUN_B as validate holds a run against its golden, and prints the verdict:
identical, close or fail. A run that has not reached its end fails.

  --chaotic-after TIME  From then on compare volume, events and peaks, not each value`;

function readFolder(folder: string): ReturnType<typeof readOutcome> {
  const run = readOutcome(folder);
  if (run.tables.series || run.tables.table) return run;
  throw new InputError(`${folder} is not a run's folder: it has no series.csv`);
}

function readTime(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (text.trim() !== "" && Number(text) >= 0) return Number(text);
  throw new InputError(`--chaotic-after must be a time in seconds, not "${text}"`);
}

function compare(words: string[]): number {
  const { _: folders, ...options } = parseArgs(words, { string: ["chaotic-after"] });
  if (folders.length !== 2) throw new InputError(`compare needs two folders.\n${usage}`);
  const chaoticAfter = readTime(options["chaotic-after"]);
  const [a, b] = folders.map(readFolder);
  const setup = (b.summary ?? a.summary)?.case;
  const unfinished = [...new Set([a, b].flatMap((run) => findUnfinished(run) ?? []))];
  const differences: Difference[] = [
    ...unfinished.map((message) => ({ message, fails: true })),
    ...compareOutcomes(a, b, {
      setup,
      chaoticAfter,
      names: [a.folder, b.folder],
      mayBeOlder: true,
    }),
  ];
  const verdict = goldenVerdict(differences);
  console.log(verdict);
  for (const { message, fails, isRemark } of differences) {
    if (fails || isRemark || verdict === "close") console.log(`  ${message}`);
  }
  return verdict === "fail" ? 1 : 0;
}

export default function (words: string[]): Promise<number> {
  return Promise.try(compare, words);
}
