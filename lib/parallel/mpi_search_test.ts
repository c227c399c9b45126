import { dirname } from "node:path";
import { assertEquals } from "../std/assert.ts";
import { scratch } from "../std/testing/scratch.ts";
import { type Family, libraryCandidates } from "./mpi_search.ts";

Deno.test("a module's library comes before the system's, whatever its name", () => {
  using root = scratch();
  const sites: [file: string, variable: string, value: string, families: Family[]][] = [
    ["intel/lib/libmpi.so.12", "LD_LIBRARY_PATH", "intel/lib", ["MPICH"]],
    ["intel/lib/libmpi.so.12", "LD_LIBRARY_PATH", "intel/lib", ["Open MPI", "MPICH"]],
    ["oneapi/lib/release/libmpi.so.12", "I_MPI_ROOT", "oneapi", ["MPICH"]],
    ["cray/lib/libmpi_gnu_123.so.12", "CRAY_MPICH_DIR", "cray", ["Open MPI", "MPICH"]],
    ["cce/libmpi_cray.so.12", "CRAY_LD_LIBRARY_PATH", "cce", ["MPICH"]],
    ["brew/lib/libmpi.40.dylib", "PATH", "brew/bin", ["Open MPI"]],
  ];
  const others = ["brew/bin/mpiexec", "brew/lib/libmpi.12.dylib", "cce/libmpi_amd_gtl.so.12"];
  for (const file of [...sites.map(([file]) => file), ...others]) {
    Deno.mkdirSync(dirname(root.path(file)), { recursive: true });
    Deno.writeTextFileSync(root.path(file), "");
  }
  for (const [file, variable, value, families] of sites) {
    const environment = {
      [variable]: `${root.path("gone")}:${root.path(file)}:${root.path(value)}`,
    };
    assertEquals(libraryCandidates(families, environment)[0], root.path(file));
  }
  const found = libraryCandidates(["MPICH"], { HOMEBREW_PREFIX: root.path("brew") });
  assertEquals([found[0], found[3]], ["libmpich.so.12", root.path("brew/lib/libmpi.12.dylib")]);
});
