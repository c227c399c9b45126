/** A case's golden: the CSV files of its runs, and `golden.json`. */
import { join } from "node:path";
import {
  exists,
  readInput,
  readJson,
  removeIfThere,
  writeAtomically,
  writeJson,
  writing,
} from "../std/files.ts";
import { InputError } from "../std/errors.ts";
import { isRunName, runFolder } from "./cases.ts";
import type { Outcome } from "./comparison.ts";
import { readSheets, SHEET_NAMES, sheetPath } from "./tables.ts";

const GOLDEN_FORMAT = 1;
const MANIFEST = "golden.json";

interface Manifest {
  format: number;
  reason: string;
  versions: Record<string, string>;
  /** By run. A table has an empty one. */
  state_hashes: Record<string, string>;
}

export interface Golden extends Pick<Manifest, "reason" | "versions"> {
  runs: Map<string, Outcome>;
}

/** Throws an `InputError` if it is missing or damaged. */
export function readGolden(folder: string): Golden {
  const path = join(folder, MANIFEST);
  if (!exists(path)) throw new InputError(`${path} is missing. Make the golden with bless`);
  const { reason, versions, state_hashes } = readJson<Manifest>(path, GOLDEN_FORMAT);
  const names = Object.keys(state_hashes ?? {});
  if (typeof reason !== "string" || !versions || names.length === 0 || !names.every(isRunName)) {
    throw new InputError(`${path} is damaged: it needs reason, versions and state_hashes`);
  }
  const runs = names.map((name): [string, Outcome] => [
    name,
    { sheets: readSheets(runFolder(folder, name, names)), stateHash: state_hashes[name] },
  ]);
  return { reason, versions, runs: new Map(runs) };
}

function sheetsOf(folder: string, names: string[]): string[] {
  const places = names.map((name) => runFolder(folder, name, names));
  return places.flatMap((place) => SHEET_NAMES.map((sheet) => sheetPath(place, sheet)));
}

/** The files of the golden that is there. One that cannot be read vouches for none. */
function previousSheets(folder: string): string[] {
  try {
    return sheetsOf(folder, [...readGolden(folder).runs.keys()]);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Refuses a folder in which a golden of these runs would replace files that are no golden's. */
export function checkGoldenFolder(folder: string, names: string[]): void {
  const taken = !exists(join(folder, MANIFEST)) && sheetsOf(folder, names).find(exists);
  if (taken) throw new InputError(`Will not replace ${taken}: ${folder} has no ${MANIFEST}`);
}

export interface BlessedRun {
  name: string;
  folder: string;
  stateHash: string;
}

/** Replaces a golden by copies of the runs' files. */
export function writeGolden(
  folder: string,
  runs: BlessedRun[],
  { reason, versions }: Pick<Manifest, "reason" | "versions">,
): void {
  const names = runs.map(({ name }) => name);
  const stale = new Set([...previousSheets(folder), ...sheetsOf(folder, names)]);
  const places = names.map((name) => runFolder(folder, name, names));
  for (const place of places) writing(place, () => Deno.mkdirSync(place, { recursive: true }));
  const state_hashes = Object.fromEntries(runs.map(({ name, stateHash }) => [name, stateHash]));
  writeJson(join(folder, MANIFEST), { format: GOLDEN_FORMAT, reason, versions, state_hashes });
  runs.forEach((run, index) => {
    for (const sheet of SHEET_NAMES) {
      const [from, to] = [sheetPath(run.folder, sheet), sheetPath(places[index], sheet)];
      if (!exists(from)) continue;
      writeAtomically(to, [readInput(from)]);
      stale.delete(to);
    }
  });
  stale.forEach(removeIfThere);
}
