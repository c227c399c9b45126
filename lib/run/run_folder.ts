/** A run's folder: what it holds, and who may write to it. */
import { join } from "node:path";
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
  front: "front.pvd",
  fields: "fields.pvd",
  snapshots: "snapshots",
  checkpoints: "checkpoints",
  brokenFront: "broken_front.vtp",
} as const;

const LOCK = ".lock";

export function readIdentity(out: string): Identity {
  return readJson<Identity & { format: number }>(join(out, NAMES.run), RUN_FORMAT);
}

export function writeIdentity(out: string, identity: Identity): void {
  writeJson(join(out, NAMES.run), { format: RUN_FORMAT, ...identity });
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

/** Refuses a folder in which this run would overwrite anything but its own earlier part. */
export async function checkFolder(out: string, identity: Identity, resume: boolean): Promise<void> {
  if (exists(join(out, NAMES.run))) {
    if (resume) return await checkSameCase(readIdentity(out), identity, out);
    throw new InputError(
      `${out} already holds a run. Go on with it by --resume, or choose another folder by --out`,
    );
  }
  const taken = Object.values(NAMES).find((name) => exists(join(out, name)));
  if (taken) {
    throw new InputError(`${out} already holds ${taken}. Choose another folder by --out`);
  }
}
