/** Starts the command line as a process of its own, for tests. */
import { join } from "node:path";

const PERMISSIONS = ["--allow-read", "--allow-write", "--allow-env", "--allow-sys"];
const CLI = join(import.meta.dirname!, "../cli.ts");

export function spawnPinchoff(args: string[], cwd?: string): Deno.ChildProcess {
  const options = { cwd, stdout: "piped", stderr: "piped" } as const;
  return new Deno.Command(Deno.execPath(), {
    args: ["run", ...PERMISSIONS, CLI, ...args],
    ...options,
  })
    .spawn();
}

export async function pinchoff(
  args: string[],
  cwd?: string,
): Promise<{ code: number; stdout: string; stderr: string }> {
  const { code, stdout, stderr } = await spawnPinchoff(args, cwd).output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** Waits until `condition` holds, or until the process that should bring it about has `ended`. */
export async function waitFor(condition: () => boolean, ended: Promise<unknown>): Promise<void> {
  let waiting = true;
  ended.finally(() => waiting = false);
  while (waiting && !condition()) await new Promise((resolve) => setTimeout(resolve, 5));
}
