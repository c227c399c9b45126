import { join } from "node:path";
import { ALONE } from "../parallel/communicator.ts";
import { launch } from "../parallel/mpi_launch.ts";
import { lacks, outcomeOf, testEachFamily } from "../parallel/testing/mpi.ts";
import { assert, assertEquals, assertStringIncludes } from "../std/assert.ts";
import { exists } from "../std/files.ts";
import { runCase } from "./run.ts";
import { caseOf, resultsOf, scratch } from "./testing/cases.ts";
import { solveCases, STREAM } from "./testing/mpi_cases.ts";
import { lacksVtk, readWithVtk } from "../formats/testing/vtk.ts";

const JOBS = join(import.meta.dirname, "testing/mpi_cases.ts");
const CLI = join(import.meta.dirname, "../../scripts/cli.ts");

/** The arguments that run the stream into the folder's `out`. */
function streamIn(folder, ...more) {
  Deno.writeTextFileSync(folder.path("stream.toml"), STREAM);
  return [CLI, "run", folder.path("stream.toml"), "--mpi", "--out", folder.path("out"), ...more];
}

async function succeed(child) {
  const { code, stdout, stderr } = await outcomeOf(child);
  assertEquals(code, 0, stderr);
  return { stdout, stderr };
}

Deno.test("threads that share the bodies of a swarm give the bits of one", async () => {
  const one = await solveCases(ALONE, ["swarm"]);
  assert(one.swarm.events.includes("coalescence"));
  assertEquals(await solveCases(ALONE, ["swarm"], 3), one);
});

let alone;

testEachFamily("2, 3 and 4 ranks give the bits of a run without MPI", async (family) => {
  alone ??= await solveCases(ALONE);
  const { stream, periodic } = alone;
  assert(stream.events.includes("breakup") && stream.events.includes("coalescence"), stream.events);
  assert(stream.refits > 0);
  assertEquals(periodic.events, ["coalescence"]);
  assert(periodic.cubeClasses.some((count) => count > 0));
  for (const ranks of [2, 3, 4]) {
    const expected = ranks === 4 ? alone : { stream, periodic };
    const { stdout } = await succeed(
      launch(family, ranks, [JOBS, "solve", ...Object.keys(expected)]),
    );
    assertEquals(JSON.parse(stdout), expected, `on ${ranks} ranks`);
  }
});

testEachFamily(
  "after a killed rank, --resume gives the bytes of an unbroken run",
  async (family) => {
    using folder = scratch();
    await runCase(await caseOf(STREAM, "output.fields=false"), { out: folder.path("unbroken") });
    const { code } = await outcomeOf(launch(family, 2, [JOBS, "die", folder.path("out")]));
    assert(code !== 0 && !exists(folder.path("out", "summary.json")));
    const args = streamIn(folder, "--resume", "--set", "output.fields=false");
    assertStringIncludes((await succeed(launch(family, 2, args))).stderr, "Resuming from");
    assertEquals(resultsOf(folder.path("out")), resultsOf(folder.path("unbroken")));
  },
);

testEachFamily("too many ranks are refused once, and nothing is written", async (family) => {
  using folder = scratch();
  const thin = ["--set", "body=[]", "--set", "domain.max=[1.5, 1.5, -4.2]"];
  const { code, messages } = await outcomeOf(launch(family, 2, streamIn(folder, ...thin)));
  assertEquals([code, messages.length, exists(folder.path("out"))], [2, 1, false]);
  assertStringIncludes(messages[0], "pinchoff: 2 ranks are too many: the grid has 5 planes");
});

Deno.test("a run passes between rank counts, and VTK reads each time as one data set", {
  ignore: lacks("MPICH") || lacks("Open MPI") || lacksVtk(),
}, async () => {
  using folder = scratch();
  const [out, unbroken] = [folder.path("out"), folder.path("unbroken")], notices = [];
  await runCase(await caseOf(STREAM), { out: unbroken });

  await succeed(launch("MPICH", 3, streamIn(folder, "--set", "time.end=0.2")));
  const onNotice = (notice) => notices.push(notice);
  await runCase(await caseOf(STREAM, "time.end=0.3"), { out, resume: true, onNotice });
  const last = await succeed(launch("Open MPI", 2, streamIn(folder, "--resume", "--threads", "2")));
  for (const told of [notices.join(), last.stderr]) assertStringIncludes(told, "Resuming from");
  assertEquals(last.stdout.trim().split("\n").length, 1);

  const withoutFields = (run) =>
    Object.entries(resultsOf(run)).filter(([name]) => !name.includes("fields")).sort();
  assertEquals(withoutFields(out), withoutFields(unbroken));
  assert(exists(join(out, "snapshots", "fields_00000_2.vtr")));
  const [joined, whole] = [out, unbroken].map((run) => readWithVtk([join(run, "fields.pvd")]));
  assertEquals(whole.length, 6);
  assertEquals(joined, whole);
});

Deno.test("without a library, or leave to load one, --mpi says what is missing", async () => {
  using folder = scratch();
  const env = { PINCHOFF_MPI_LIBRARY: folder.path("libmpi.so") };
  for (
    const [flag, advice] of [["--allow-ffi", "apt install mpich"], ["--deny-ffi", "--allow-ffi"]]
  ) {
    const args = ["run", "--allow-read", "--allow-env", flag, ...streamIn(folder)];
    const options = { args, env, stdout: "piped", stderr: "piped" };
    const { code, messages } = await outcomeOf(new Deno.Command(Deno.execPath(), options).spawn());
    assertEquals(code, 2);
    assertStringIncludes(messages[0], advice);
  }
});
