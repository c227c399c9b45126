/** Starts a script on some ranks of this machine, for benchmarks and tests. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { InputError } from "../std/errors.ts";
import type { Family } from "./mpi_search.ts";

/** Debian's name for each launcher, then its own. */
const LAUNCHERS: Record<Family, string[]> = {
  "MPICH": ["mpirun.mpich", "mpiexec.hydra"],
  "Open MPI": ["mpirun.openmpi", "orterun", "prterun"],
};
/** Containers run as root, and may have fewer cores than ranks. */
const OPEN_MPI_OPTIONS = ["--allow-run-as-root", "--oversubscribe"];
const PERMISSIONS = ["read", "write", "env", "sys", "ffi"].map((name) => `--allow-${name}`);

export const FAMILIES = Object.keys(LAUNCHERS) as Family[];

/** The path of a family's `mpirun`, if it is installed. */
export function launcherOf(family: Family): string | undefined {
  const folders = Deno.env.get("PATH")?.split(delimiter) ?? [];
  return LAUNCHERS[family].flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** `args` are a script and its arguments. Its output is piped. */
export function launch(
  family: Family,
  ranks: number,
  args: string[],
  env: Record<string, string> = {},
): Deno.ChildProcess {
  const launcher = launcherOf(family), options = family === "Open MPI" ? OPEN_MPI_OPTIONS : [];
  if (!launcher) throw new InputError(`${family} is not installed`);
  return new Deno.Command(launcher, {
    args: [...options, "-n", `${ranks}`, Deno.execPath(), "run", ...PERMISSIONS, ...args],
    env,
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}
