/** Which files are the gate's own, to be replaced on the next call. It leaves all others alone. */
import { join } from "node:path";
import { causeOf, exists, removeIfThere, writeJson } from "../std/files.ts";
import { removeCheckpoints } from "../run/checkpoints/checkpoints.ts";
import { lockFolder, NAMES, ownExtraTables } from "../run/run_folder.ts";
import { rewindSnapshots } from "../run/snapshots.ts";
import { InputError } from "../std/errors.ts";
import { ownTables } from "./golden/tables.ts";

export const RESULTS = { summary: "summary.json", junit: "junit.xml", report: "report.html" };

/** In a folder with this file, the files with the names below were written by the gate. */
const MARK = ".validate.json";
/** In a run's folder: the topology sample of the solver that began the run. */
export const SAMPLE_FILE = ".topology_sample.json";
const RUN_FILES = [
  ...[NAMES.summary, NAMES.brokenFront, NAMES.run, SAMPLE_FILE],
  ...ownTables().map((name) => `${name}.csv`),
];

function refuseForeign(folder: string, names: string[]): void {
  const taken = !exists(join(folder, MARK)) && names.find((name) => exists(join(folder, name)));
  if (!taken) return;
  throw new InputError(
    `${join(folder, taken)} was not written by validate. Choose another folder by --out`,
  );
}

function mark(folder: string): void {
  try {
    Deno.mkdirSync(folder, { recursive: true });
    writeJson(join(folder, MARK), { format: 1 });
  } catch (error) {
    throw new InputError(`Cannot write to ${folder}: ${causeOf(error as Error)}`);
  }
}

/** Takes the output folder and the runs' folders in it, or none. Returns what gives them back. */
export function claimOutput(out: string, runFolders: string[]): () => void {
  refuseForeign(out, Object.values(RESULTS));
  for (const folder of runFolders) refuseForeign(folder, [...Object.values(NAMES), ...RUN_FILES]);
  const unlock = lockFolder(out);
  try {
    [out, ...runFolders].forEach(mark);
    // A call that is cut short must not leave the verdicts of an earlier one.
    for (const name of Object.values(RESULTS)) removeIfThere(join(out, name));
    return unlock;
  } catch (error) {
    unlock();
    throw error;
  }
}

/** A damaged `run.json` vouches for none. */
function extraTables(folder: string): string[] {
  try {
    return ownExtraTables(folder);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Empties a claimed folder of an earlier run. */
export function clearRun(folder: string): void {
  const unlock = lockFolder(folder);
  try {
    removeIfThere(join(folder, NAMES.summary));
    removeCheckpoints(folder);
    rewindSnapshots(folder, []);
    for (const name of [...extraTables(folder), ...RUN_FILES]) removeIfThere(join(folder, name));
  } finally {
    unlock();
  }
}
