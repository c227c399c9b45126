import { cpSync } from "node:fs";
import { join } from "node:path";
import { parseCase } from "../case/case.ts";
import { assertAlmostEquals, assertGreater, assertStringIncludes } from "../std/assert.ts";
import { listNames } from "../std/files.ts";
import { readRun } from "./read_run.ts";
import { runCase } from "./run.ts";
import { scratch } from "./testing/cases.ts";

const FIXTURES = join(import.meta.dirname!, "fixtures");

Deno.test("the checkpoints of earlier releases open, and their runs go on", async () => {
  assertGreater(listNames(FIXTURES).length, 0);
  for (const name of listNames(FIXTURES)) {
    using folder = scratch();
    const out = folder.path(name);
    cpSync(join(FIXTURES, name), out, { recursive: true });
    const { case: { time, ...rest }, series } = await readRun(out);
    const setup = await parseCase({ ...rest, time: { ...time, end: 1.1 * time.end } });
    let notice = "";
    await runCase(setup, { out, resume: true, onNotice: (text) => notice += text });
    assertStringIncludes(notice, "Resuming from");

    // A tenth more time changes little, unless the state was misread. Energy is no guide: it
    // depends on how a release smooths the density, which is not part of the state.
    const [before, after] = [series.at(-1)!, (await readRun(out)).series.at(-1)!];
    assertGreater(after.step, before.step);
    assertGreater(after.centroid_x, before.centroid_x);
    for (const column of ["volume", "area", "velocity_x"]) {
      assertAlmostEquals(after[column], before[column], 0.02 * before[column], column);
    }
  }
});
