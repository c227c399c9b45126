import { assert, assertEquals, assertRejects, assertStringIncludes } from "../std/assert.ts";
import { InputError, RunError } from "../std/errors.ts";
import { BrokenFrontError } from "../topology/fronts.ts";
import { exists, listNames } from "../std/files.ts";
import { simulate } from "./handle.ts";
import { readFronts, readRun } from "./read_run.ts";
import { runCase } from "./run.ts";
import { caseOf, MERGING, resultsOf, scratch, STIRRED } from "./testing/cases.ts";
import { lacksVtk, readWithVtk } from "../formats/testing/vtk.ts";
import { decodeVtp } from "../formats/vtp.ts";

const SHORT = ["time.end=0.05", "output.every=0.02"];

Deno.test("a run's folder holds what a script sees, whatever else is written", async () => {
  using folder = scratch();
  const out = folder.path("run");
  const setup = await caseOf(MERGING, ...SHORT);
  const busy = ["output.snapshots=0.03", "output.checkpoints=0.007", "output.fields=false"];
  const summary = await runCase(await caseOf(MERGING, ...SHORT, ...busy), { out });
  using simulation = await simulate(setup);
  while (!simulation.done) simulation.step();

  const [run, fronts] = [await readRun(out), await readFronts(out)];
  const { series, bodies } = JSON.parse(JSON.stringify(simulation.measure()));
  assertEquals([summary.state_hash, summary.steps], [simulation.stateHash(), simulation.steps]);
  assertEquals(run.summary, JSON.parse(JSON.stringify(summary)));
  assertEquals(run.series.map((row) => row.time), [0, 0.02, 0.04, 0.05]);
  assertEquals([run.series.at(-1), run.bodies.slice(-2)], [series, bodies]);
  assertEquals(fronts.map((front) => front.time), [0, 0.04, 0.05]);
  assertEquals(
    fronts[2].bodies.map(({ id, positions, triangles }) => ({ id, positions, triangles })),
    simulation.bodies,
  );
  assert(!exists(`${out}/fields.pvd`));
});

Deno.test("a table saved again with semicolons is refused, and not read as gaps", async () => {
  using folder = scratch();
  const out = folder.path("run");
  await runCase(await caseOf(STIRRED, "time.end=0.1"), { out });
  for (const name of ["events.csv", "bodies.csv", "series.csv"]) {
    const path = folder.path("run", name);
    Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replaceAll(",", ";"));
    await assertRejects(() => readRun(out), InputError, `${name} has no column "time"`);
  }
});

Deno.test("VTK loads every file of a case with no bodies", { ignore: lacksVtk() }, async () => {
  using folder = scratch();
  const out = folder.path("run");
  await runCase(await caseOf(STIRRED, "time.end=0.1", "output.snapshots=0.1"), { out });
  const data = readWithVtk([`${out}/front.pvd`, `${out}/fields.pvd`]);
  assertEquals(data.map(({ cells }) => cells), [0, 0, 256, 256]);
  assertEquals(data[2].arrays.velocity.slice(0, 3), [1, 0, 0]);
  assertStringIncludes(Deno.readTextFileSync(`${out}/bodies.csv`), "time,id,volume,");
});

Deno.test("neither another run nor a user's file is overwritten", async () => {
  using folder = scratch();
  const [out, setup] = [folder.path("run"), await caseOf(STIRRED, "time.end=0.1")];
  await runCase(setup, { out });
  const before = resultsOf(out);
  await assertRejects(() => runCase(setup, { out }), InputError, "already holds a run");
  assertEquals(resultsOf(out), before);

  const mine = folder.path("series.csv");
  Deno.writeTextFileSync(mine, "mine");
  await assertRejects(
    () => runCase(setup, { out: folder.path(), resume: true }),
    InputError,
    "holds",
  );
  await assertRejects(() => runCase(setup, { out: mine }), InputError, "Cannot write a run");
  assertEquals([Deno.readTextFileSync(mine), listNames(folder.path())], ["mine", [
    "run",
    "series.csv",
  ]]);
});

Deno.test("a run that diverges says when, and keeps what it wrote", async () => {
  using folder = scratch();
  const out = folder.path("run");
  const setup = await caseOf(STIRRED, "boundary.y=periodic", "fluid.gravity=[0, 1e300, 0]");
  await assertRejects(() => runCase(setup, { out }), RunError, "diverged at t = ");
  const { series, summary } = await readRun(out);
  assertEquals([series.map((row) => row.time), summary], [[0], undefined]);
});

Deno.test("a broken front goes to disk", async () => {
  using folder = scratch();
  const out = folder.path("run");
  const open = {
    positions: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0),
    triangles: Int32Array.of(0, 1, 2),
  };
  const onOutput = () => {
    throw new BrokenFrontError("A front is open", open);
  };
  const setup = await caseOf(STIRRED);
  await assertRejects(() => runCase(setup, { out, onOutput }), RunError, "broken_front.vtp");
  const [{ positions, triangles }] = await decodeVtp(Deno.readFileSync(`${out}/broken_front.vtp`));
  assertEquals({ positions, triangles }, open);
});
