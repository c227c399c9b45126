/** Reading and writing that fail with a clear cause, and never leave half a file. */
import { InputError, RunError } from "./errors.ts";

/** The ending of a file that is still being written. */
export const PARTIAL = ".partial";

export function isSystemError(error: unknown): error is Error {
  if (!(error instanceof Error)) return false;
  const { Busy, NotCapable, PermissionDenied } = Deno.errors;
  return [Busy, NotCapable, PermissionDenied].some((kind) => error instanceof kind) ||
    /\(os error \d+\)/.test(error.message);
}

/** Such as "No space left on device". */
export function causeOf(error: Error): string {
  return error.message.replace(/ \(os error.*/s, "");
}

export function exists(path: string): boolean {
  try {
    Deno.lstatSync(path);
    return true;
  } catch (error) {
    if (isSystemError(error)) return false;
    throw error;
  }
}

/** The names in a folder, or none if it is not there. */
export function listNames(folder: string): string[] {
  return exists(folder) ? [...Deno.readDirSync(folder)].map((entry) => entry.name).sort() : [];
}

export function removeIfThere(path: string): void {
  if (exists(path)) writing(path, () => Deno.removeSync(path, { recursive: true }));
}

/** A file that the user named. */
export function readInput(path: string, mostBytes = Infinity): Uint8Array {
  try {
    const { size, isFile, isDirectory } = Deno.statSync(path);
    if (!isFile) throw new InputError(`${path} is ${isDirectory ? "a folder, " : ""}not a file`);
    if (size > mostBytes) {
      throw new InputError(`${path} has ${size} bytes; the limit is ${mostBytes}`);
    }
    return Deno.readFileSync(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot read ${path}: ${causeOf(error as Error)}`);
  }
}

/** Turns a full disk and the like into an error that names the file. */
export function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new RunError(`Cannot write ${path}: ${causeOf(error)}`, { cause: error });
  }
}

/** Whether `writing` failed because another program, such as Excel, has the file open or locked. */
export function isHeldElsewhere(error: unknown): error is RunError {
  const cause = error instanceof RunError && error.cause;
  // Windows gives 5, 32 or 33; a network share elsewhere EAGAIN, EACCES, EBUSY or ETXTBSY.
  return cause instanceof Deno.errors.PermissionDenied || cause instanceof Deno.errors.Busy ||
    (cause instanceof Error && /\(os error (11|13|16|26|32|33)\)/.test(cause.message));
}

/** For a write that may be left out while another program has the file. */
export function unlessHeld(write: () => void): void {
  try {
    write();
  } catch (error) {
    if (!isHeldElsewhere(error)) throw error;
  }
}

export function writeAll(file: Pick<Deno.FsFile, "writeSync">, chunk: Uint8Array | string): void {
  const bytes = typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk;
  for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
}

/** Whenever the process or the machine dies, `path` holds either the old file or the new. */
export function writeAtomically(path: string, chunks: Iterable<Uint8Array | string>): void {
  const partial = path + PARTIAL;
  try {
    writing(path, () => {
      const file = Deno.openSync(partial, { write: true, create: true, truncate: true });
      try {
        for (const chunk of chunks) writeAll(file, chunk);
        file.syncSync();
      } finally {
        file.close();
      }
      Deno.renameSync(partial, path);
    });
  } finally {
    removeIfThere(partial);
  }
}

export function writeJson(path: string, value: unknown): void {
  writeAtomically(path, [JSON.stringify(value, null, 2), "\n"]);
}

/** One of our JSON files, whose `format` must be no newer than this release's. */
export function readJson<T extends { format: number }>(path: string, format: number): T {
  const text = new TextDecoder().decode(readInput(path));
  let value: T;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path} is damaged: ${(error as Error).message}`);
  }
  if (typeof value?.format === "number" && value.format <= format) return value;
  throw new InputError(`${path} has format ${value?.format}, but this release reads ${format}`);
}
