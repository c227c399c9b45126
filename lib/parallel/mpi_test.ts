import { existsSync } from "node:fs";
import { join } from "node:path";
import { assert, assertEquals, assertStringIncludes } from "../std/assert.ts";
import { launch } from "./mpi_launch.ts";
import { CONSTANTS, HANDLES } from "./mpi_library.ts";
import { lacks, outcomeOf, testEachFamily } from "./testing/mpi.ts";

const JOBS = join(import.meta.dirname, "testing/mpi_jobs.ts");

/** Debian's, from `libmpich-dev` and `libopenmpi-dev`. */
const HEADERS = {
  "MPICH": `/usr/include/${Deno.build.arch}-linux-gnu/mpich/mpi.h`,
  "Open MPI": `/usr/lib/${Deno.build.arch}-linux-gnu/openmpi/include/mpi.h`,
};

/** The last word of a definition, which follows any cast; or a name's place in an enumeration. */
function valueIn(header, name) {
  const definition = header.match(new RegExp(`#define ${name}\\s+(.*)`))?.[1];
  if (definition) return definition.split("/*")[0].match(/-?\w+/g).at(-1);
  const names = header.match(new RegExp(`enum {([^}]*\\b${name}\\b[^}]*)}`))[1].match(/MPI_\w+/g);
  return names.indexOf(name);
}

for (const [family, path] of Object.entries(HEADERS)) {
  Deno.test(
    `${family}: handles and constants are the header's`,
    { ignore: !existsSync(path) },
    () => {
      const header = Deno.readTextFileSync(path);
      for (const [name, { [family]: ours }] of Object.entries({ ...HANDLES, ...CONSTANTS })) {
        const theirs = valueIn(header, name);
        assertEquals(typeof ours === "number" ? Number(theirs) : theirs, ours, name);
      }
    },
  );
}

testEachFamily("messages arrive whole, and the ranks share cores and memory", async (family) => {
  const env = { SLURM_MEM_PER_NODE: "600" };
  const { code, stdout, stderr } = await outcomeOf(launch(family, 3, [JOBS, "communicate"], env));
  assertEquals(code, 0, stderr);
  const threads = JSON.parse(stdout).reduce((sum, count) => sum + count);
  assert(threads >= 3 && threads <= Math.max(3, navigator.hardwareConcurrency), stdout);
});

testEachFamily("an error on one rank ends those that wait for it", async (family) => {
  const { code, messages } = await outcomeOf(launch(family, 3, [JOBS, "fail alone"]));
  assertEquals([code, messages], [1, ["pinchoff: rank 1: The disk is on fire"]]);
});

const lacksEither = lacks("MPICH") || lacks("Open MPI");

Deno.test(
  "a library that does not suit the launcher is refused",
  { ignore: lacksEither },
  async () => {
    const env = { PINCHOFF_MPI_LIBRARY: "libmpich.so.12" };
    const { code, stderr } = await outcomeOf(launch("Open MPI", 2, [JOBS, "communicate"], env));
    assert(code !== 0);
    assertStringIncludes(stderr, "2 ranks were launched, but MPICH sees only this one");
  },
);
