/** The words that started this process, so that a hint can be pasted into the same shell. */
import { basename, delimiter, dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { readInput } from "../lib/std/files.ts";

export interface Invocation {
  command: string;
  /** A path as the user must type it. */
  path(path: string): string;
}

const ROOT = resolve(import.meta.dirname!, "..");
const PERMISSIONS = "--allow-read --allow-write --allow-env --allow-sys";
const MOST_LAUNCHER_BYTES = 10_000;

/** For a POSIX shell. */
export function quoted(word: string): string {
  return /^[\p{L}\p{N}_@+=:,./-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Whether this is the small script that `deno install` wrote for us. */
function isLauncher(path: string): boolean {
  try {
    return new TextDecoder().decode(readInput(path, MOST_LAUNCHER_BYTES)).includes(Deno.mainModule);
  } catch {
    return false;
  }
}

/** Most shells put the command's path in `_`. */
function installedName({ _: called = "", PATH = "" }: Record<string, string>): string | undefined {
  const folders = PATH.split(delimiter);
  if (isLauncher(called)) return folders.includes(dirname(called)) ? basename(called) : called;
  if (["deno", "npx"].includes(basename(called))) return undefined;
  return folders.some((folder) => isLauncher(join(folder, "pinchoff"))) ? "pinchoff" : undefined;
}

export function findInvocation(): Invocation {
  const variables = Deno.env.toObject(), { INIT_CWD: startedIn, npm_command } = variables;
  const deno = npm_command === "exec" ? `npx --yes deno@${Deno.version.deno}` : "deno";
  const name = installedName(variables);
  if (name) return { command: quoted(name), path: quoted };
  if (startedIn === undefined || Deno.cwd() !== ROOT) {
    const script = relative(".", fileURLToPath(Deno.mainModule));
    return { command: `${deno} run ${PERMISSIONS} ${quoted(script)}`, path: quoted };
  }
  // A task runs in the checkout's root, wherever it was started.
  const config = relative(ROOT, startedIn).startsWith("..")
    ? ` --config ${quoted(join(ROOT, "deno.json"))}`
    : "";
  return {
    command: `${deno} task${config} pinchoff`,
    path: (path) => quoted(startedIn === ROOT ? path : resolve(path)),
  };
}
