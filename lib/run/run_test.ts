import { assert, assertEquals, assertRejects, assertStringIncludes } from "../std/assert.ts";
import { InputError, RunError } from "../std/errors.ts";
import { BrokenFrontError } from "../topology/fronts.ts";
import { exists, listNames } from "../std/files.ts";
import { simulate } from "./handle.ts";
import { describeProgress } from "./progress.ts";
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

const PROBED = 'probe=[{ name = "middle", at = [0.5, 0.25, 0.5] }]';

Deno.test("overwriting replaces a run's own files, and no others", async () => {
  using folder = scratch();
  const [out, fresh] = [folder.path("run"), folder.path("fresh")];
  await runCase(await caseOf(STIRRED, PROBED, "output.snapshots=0.1", "time.end=0.35"), { out });
  const mine = ["notes.txt", "report.html", "snapshots/mine.png", "checkpoints/kept.checkpoint"];
  for (const name of mine) Deno.writeTextFileSync(`${out}/${name}`, "mine");

  const before = resultsOf(out), unfit = await caseOf(STIRRED, "initial.velocity[0]=1/(x-x)");
  await assertRejects(() => runCase(unfit, { out, overwrite: true }), InputError, "velocity");
  const setup = await caseOf(STIRRED, "time.end=0.1");
  await assertRejects(() => runCase(setup, { out, overwrite: true, resume: true }), InputError);
  assertEquals(resultsOf(out), before);

  for (const place of [out, fresh]) await runCase(setup, { out: place, overwrite: true });
  assertEquals(resultsOf(out), resultsOf(fresh));
  assertEquals(listNames(`${out}/checkpoints`), [
    "kept.checkpoint",
    ...listNames(`${fresh}/checkpoints`),
  ]);
  for (const name of mine) assertEquals(Deno.readTextFileSync(`${out}/${name}`), "mine");
});

Deno.test("overwriting spares files that only have a run's names", async () => {
  const [setup, probed] = [await caseOf(STIRRED, "time.end=0.1"), await caseOf(STIRRED, PROBED)];
  for (const name of ["series.csv", "run.json", "probes.csv"]) {
    using folder = scratch();
    const out = folder.path(), mine = '{ "format": 1 }';
    Deno.writeTextFileSync(folder.path(name), mine);
    if (name === "probes.csv") await runCase(setup, { out });
    await assertRejects(() => runCase(probed, { out, overwrite: true }), InputError, name);
    assertEquals(Deno.readTextFileSync(folder.path(name)), mine);
  }
});

Deno.test("a run ends where it is told to, and can go on from there", async () => {
  using folder = scratch();
  const [out, whole, setup] = [folder.path("run"), folder.path("whole"), await caseOf(STIRRED)];
  const options = { out, resume: true, onNotice() {} }, stopWhen = ({ time }) => time > 0.25;
  for (const _ of ["from the start", "again"]) {
    assertEquals((await runCase(setup, { ...options, stopWhen })).time, 0.3);
  }
  await runCase(setup, options);
  await runCase(setup, { out: whole });
  assertEquals(resultsOf(out), resultsOf(whole));
});

Deno.test("a folder tells whether its case was given in units", async () => {
  const given = [
    [["time.end=1/10"], false],
    [["time.end=100 ms"], true],
    [["time.end=0.1", "units=SI"], true],
    [["time.end=100 ms", "units=none"], false],
  ];
  for (const [overrides, hasUnits] of given) {
    using folder = scratch();
    await runCase(await caseOf(STIRRED, "output.every=1", ...overrides), { out: folder.path() });
    assertEquals((await readRun(folder.path())).hasUnits, hasUnits, `${overrides}`);
  }
});

Deno.test("the progress line has the step and the top speed", async () => {
  using folder = scratch();
  let line = "";
  const setup = await caseOf(STIRRED, "boundary.z=slip", "initial.velocity[0]=2.5", "time.end=0.1");
  const onProgress = (progress) => line = describeProgress(progress);
  const { steps } = await runCase(setup, { out: folder.path(), onProgress });
  assertEquals(line, `100%, 0 s left, t = 0.1 of 0.1, step ${steps}, top speed 2.50, 0 bodies`);
});
