/** A run's folder: what it holds, and who may write to it. */
import { join } from "node:path";
import type { Case } from "../case/case.ts";
import { hasWallForces } from "../simulation/probes.ts";
import type { Warning } from "../simulation/warnings/audit.ts";
import { InputError } from "../std/errors.ts";
import { causeOf, exists, isSystemError, listNames, readJson, writeJson } from "../std/files.ts";
import { checkSameCase, type Identity } from "./identity.ts";

/** Of the folder as a whole: the names in it, the columns, and the keys of its JSON files. */
export const RUN_FORMAT = 1;

export const NAMES = {
  run: "run.json",
  summary: "summary.json",
  series: "series.csv",
  bodies: "bodies.csv",
  events: "events.csv",
  probes: "probes.csv",
  wallForces: "wall_forces.csv",
  front: "front.pvd",
  fields: "fields.pvd",
  cells: "cells.pvd",
  snapshots: "snapshots",
  checkpoints: "checkpoints",
  brokenFront: "broken_front.vtp",
} as const;

const LOCK = ".lock";

/** Every run has these. */
const BASIC_TABLES = ["series", "bodies", "events"] as const;
const MORE_TABLES = ["probes", "wallForces"] as const;

export type TableName = typeof BASIC_TABLES[number] | typeof MORE_TABLES[number];

/** What `run.json` holds. */
export interface RunFile extends Identity {
  format: number;
  /** The CSV files that are the run's own. */
  tables: string[];
  /** Those so far. */
  warnings: Warning[];
}

export function tablesOf(setup: Case): TableName[] {
  const isWanted = { probes: !!setup.probe?.length, wallForces: hasWallForces(setup) };
  return [...BASIC_TABLES, ...MORE_TABLES.filter((name) => isWanted[name])];
}

export function readRunFile(out: string): RunFile {
  const path = join(out, NAMES.run);
  const stored = readJson<Identity & Partial<RunFile> & { format: number }>(path, RUN_FORMAT);
  if (!stored.case?.domain) throw new InputError(`${path} is damaged: it holds no case`);
  return { tables: BASIC_TABLES.map((name) => NAMES[name]), warnings: [], ...stored };
}

export function writeIdentity(
  out: string,
  identity: Identity,
  tables: TableName[] = tablesOf(identity.case),
  warnings: Warning[] = [],
): void {
  const names = tables.map((name) => NAMES[name]);
  writeJson(join(out, NAMES.run), { format: RUN_FORMAT, ...identity, tables: names, warnings });
}

/** The files of `MORE_TABLES` that the run in a folder wrote. Others of those names are the user's. */
export function ownExtraTables(out: string): string[] {
  const listed = exists(join(out, NAMES.run)) ? readRunFile(out).tables : [];
  return MORE_TABLES.map((name) => NAMES[name]).filter((file) => listed.includes(file));
}

/** Some network file systems have no locks. There a second run is still refused by `run.json`. */
function tryLock(file: Deno.FsFile): boolean {
  try {
    return file.tryLockSync(true);
  } catch (error) {
    if (isSystemError(error)) return true;
    throw error;
  }
}

/**
 * Makes the folder and locks it. The lock is the system's, so it ends with the process, however
 * that ends. Returns what unlocks it, and removes a new folder that stayed empty.
 */
export function lockFolder(out: string): () => void {
  if (out === "") throw new InputError("The name of the run's folder is empty");
  const [isNew, path] = [!exists(out), join(out, LOCK)];
  const hadLock = exists(path);
  let file: Deno.FsFile;
  try {
    Deno.mkdirSync(out, { recursive: true });
    file = Deno.openSync(path, { write: true, create: true });
  } catch (error) {
    throw new InputError(`Cannot write a run to "${out}": ${causeOf(error as Error)}`);
  }
  if (!tryLock(file)) {
    file.close();
    throw new InputError(`${out} is in use by a run that is still running`);
  }
  return () => {
    if (!hadLock && exists(path) && !exists(join(out, NAMES.run))) {
      Deno.removeSync(path);
      if (isNew && listNames(out).length === 0) Deno.removeSync(out);
    }
    file.close();
  };
}

function refuseTaken(out: string, files: string[]): void {
  const taken = files.find((file) => exists(join(out, file)));
  if (taken) throw new InputError(`${out} already holds ${taken}. Choose another folder by --out`);
}

/** Refuses a folder in which a run from the start would overwrite a file that no run wrote. */
export function checkNothingForeign(out: string, setup: Case): void {
  const own = ownExtraTables(out), wanted = tablesOf(setup);
  const extra = MORE_TABLES.filter((name) => wanted.includes(name)).map((name) => NAMES[name]);
  refuseTaken(out, extra.filter((file) => !own.includes(file)));
  if (exists(join(out, NAMES.run))) return;
  const { probes: _, wallForces: __, ...reserved } = NAMES;
  refuseTaken(out, Object.values(reserved));
}

/** Refuses a folder in which this run would overwrite anything but its own earlier part. */
export async function checkFolder(out: string, identity: Identity, resume: boolean): Promise<void> {
  if (!exists(join(out, NAMES.run))) return checkNothingForeign(out, identity.case);
  if (resume) return await checkSameCase(readRunFile(out), identity, out);
  throw new InputError(
    `${out} already holds a run. Go on with it by --resume, replace it by --overwrite, ` +
      "or choose another folder by --out",
  );
}
