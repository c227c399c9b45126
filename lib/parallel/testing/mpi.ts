/** For tests that need MPI. On Debian it is in `mpich` and `openmpi-bin`. */
import { FAMILIES, launcherOf } from "../mpi_launch.ts";
import type { Family } from "../mpi_search.ts";

/** Whether tests that need this family are to be ignored. In CI they never are. */
export function lacks(family: Family): boolean {
  return !Deno.env.has("CI") && !launcherOf(family);
}

export function testEachFamily(name: string, test: (family: Family) => Promise<void>): void {
  for (const family of FAMILIES) {
    Deno.test(`${family}: ${name}`, { ignore: lacks(family) }, () => test(family));
  }
}

/** `messages` are our own lines of standard error, without the launcher's. */
export async function outcomeOf(child: Deno.ChildProcess) {
  const output = await child.output();
  const [stdout, stderr] = [output.stdout, output.stderr].map((b) => new TextDecoder().decode(b));
  return { code: output.code, stdout, stderr, messages: stderr.match(/^pinchoff: .*/gm) ?? [] };
}
