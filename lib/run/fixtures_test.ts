/** Folders that earlier releases wrote. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { parseCase } from "../case/case.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertStringIncludes,
} from "../std/assert.ts";
import { exists } from "../std/files.ts";
import { readFronts, readRun } from "./read_run.ts";
import { runCase } from "./run.ts";
import { scratch } from "./testing/cases.ts";

function copyOf(name, folder) {
  cpSync(join(import.meta.dirname, "fixtures", name), folder.path(name), { recursive: true });
  return folder.path(name);
}

async function resume(setup, out) {
  let notice = "";
  await runCase(setup, { out, resume: true, onNotice: (text) => notice += text, onWarning() {} });
  assertStringIncludes(notice, "Resuming from");
}

Deno.test("the first release's checkpoint opens, and its run goes on", async () => {
  using folder = scratch();
  const out = copyOf("format_1", folder);
  const { case: { time, ...rest }, series } = await readRun(out);
  const setup = await parseCase({ ...rest, time: { ...time, end: 1.1 * time.end } });
  await resume(setup, out);

  // A tenth more time changes little, unless the state was misread. Energy is no guide: it
  // depends on how a release smooths the density, which is not part of the state.
  const [before, after] = [series.at(-1)!, (await readRun(out)).series.at(-1)!];
  assertGreater(after.step, before.step);
  assertGreater(after.centroid_x, before.centroid_x);
  for (const column of ["volume", "area", "velocity_x"]) {
    assertAlmostEquals(after[column], before[column], 0.02 * before[column], column);
  }
});

Deno.test("a run that it stopped after a merge goes on, with the columns that it had", async () => {
  using folder = scratch();
  const out = copyOf("format_1_stopped", folder), before = await readRun(out);
  const read = () =>
    ["series", "bodies", "events"].map((name) => Deno.readTextFileSync(`${out}/${name}.csv`));
  const texts = read();
  Deno.writeTextFileSync(`${out}/wall_forces.csv`, "mine");
  assertEquals([before.summary, before.warnings, before.hasUnits], [undefined, [], false]);
  assertAlmostEquals(before.scales.cellsPerDiameter, 5.4, 1e-9);

  // As a script of that release would, with the case just as it is stored.
  await resume(JSON.parse(Deno.readTextFileSync(`${out}/run.json`)).case, out);
  const { series, bodies, events, wallForces, summary } = await readRun(out);
  read().forEach((text, index) => assert(text.startsWith(texts[index])));
  assertEquals(series.map(({ time }) => time), [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]);
  assertEquals(Object.keys(series.at(-1)), Object.keys(before.series[0]));
  assertEquals([events, bodies.at(-1).id], [before.events, 2]);
  // At five cells a diameter. No balance may be upset by the change of release.
  assertEquals(summary.warnings.map(({ kind }) => kind), ["boundary_layer"]);
  assertEquals([wallForces, Deno.readTextFileSync(`${out}/wall_forces.csv`)], [[], "mine"]);
  // What that release came to. The force that the merged drop inherits adds 0.1 of it.
  assertAlmostEquals(series.at(-1).velocity_x, 0.7698, 0.03);
  const fronts = await readFronts(out);
  assertEquals(fronts.map(({ bodies }) => "curvature" in bodies[0]), [false, true, true]);
});

Deno.test("a run that it finished opens, goes further, and can be replaced", async () => {
  using folder = scratch();
  const out = copyOf("format_1_finished", folder), { case: setup, summary } = await readRun(out);
  assertEquals([summary.time, setup], [0.25, await parseCase(summary.case)]);
  await resume(setup, out);
  await resume({ ...setup, time: { ...setup.time, end: 0.4 } }, out);
  assertEquals((await readRun(out)).series.map(({ time }) => time), [0, 0.1, 0.2, 0.3, 0.4]);
  assert(!exists(`${out}/wall_forces.csv`));

  await runCase(setup, { out, overwrite: true });
  const { series, wallForces } = await readRun(out);
  assertEquals([series[0].momentum_x, wallForces.length], [1, 8]);
});

Deno.test("a checkpoint of format 2 opens with its surfactant, and its run goes on", async () => {
  using folder = scratch();
  const out = copyOf("format_2", folder), { case: setup, series: before } = await readRun(out);
  await resume({ ...setup, time: { ...setup.time, end: 0.5 } }, out);
  const last = (await readRun(out)).series.at(-1);
  assertEquals([last.time, Object.keys(last)], [0.5, Object.keys(before[0])]);
  assertAlmostEquals(last.surfactant, before[0].surfactant, 1e-12);
  // What the code that wrote it came to.
  assertAlmostEquals(last.velocity_x, 0.2539, 0.005);
});
