/** Where an MPI library may be, in the order in which a user would expect it to be found. */
import { delimiter, join } from "node:path";
import { exists, isSystemError, listNames } from "../std/files.ts";

export type Family = "MPICH" | "Open MPI";

/** Cray names its library after the compiler, as in `libmpi_gnu_123.so.12`. */
const NAMES: Record<Family, RegExp> = {
  "MPICH": /^libmpi(ch)?(_(cray|gnu|intel|nvidia|aocc|amd)(_\d+)?)?\.(so\.12|12\.dylib)$/,
  "Open MPI": /^libmpi\.(so\.40|40\.dylib)$/,
};

/** For the system's loader to find. */
const PLAIN_NAMES: Record<Family, string[]> = {
  "MPICH": ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"],
  "Open MPI": ["libmpi.so.40", "libmpi.40.dylib"],
};

const LIBRARY_PATHS = ["LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "CRAY_LD_LIBRARY_PATH"];
const PREFIXES = ["CRAY_MPICH_DIR", "MPICH_DIR", "I_MPI_ROOT", "MPI_HOME"];
const WITHIN_PREFIX = ["lib", "lib64", "lib/release"];
/** Homebrew's on Apple silicon, Intel and Linux. */
const HOMEBREW = ["/opt/homebrew", "/usr/local", "/home/linuxbrew/.linuxbrew"];

function namesIn(folder: string): string[] {
  try {
    return listNames(folder);
  } catch (error) {
    if (isSystemError(error)) return [];
    throw error;
  }
}

/**
 * Folders come before names. The loader would look everywhere for the first name, and so take the
 * system's `libmpich.so.12` over a module's `libmpi.so.12`.
 */
export function libraryCandidates(
  families: Family[],
  environment: Record<string, string | undefined>,
): string[] {
  const listed = (variable: string): string[] =>
    (environment[variable] ?? "").split(delimiter).filter(Boolean);
  const within = (prefix: string): string[] => WITHIN_PREFIX.map((name) => join(prefix, name));
  const librariesIn = (folder: string): string[] => {
    const names = namesIn(folder);
    return families.flatMap((family) => names.filter((name) => NAMES[family].test(name)))
      .map((name) => join(folder, name));
  };
  const launcherFolder = listed("PATH").find((folder) => exists(join(folder, "mpiexec")));
  const prefixes = [
    ...PREFIXES.flatMap(listed),
    ...launcherFolder ? [join(launcherFolder, "..")] : [],
  ];
  const found = [
    ...[...LIBRARY_PATHS.flatMap(listed), ...prefixes.flatMap(within)].flatMap(librariesIn),
    ...families.flatMap((family) => PLAIN_NAMES[family]),
    ...[...listed("HOMEBREW_PREFIX"), ...HOMEBREW].flatMap(within).flatMap(librariesIn),
  ];
  return [...new Set(found)];
}
