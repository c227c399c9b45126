import { cpSync } from "node:fs";
import type { Case } from "../case/case.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../std/assert.ts";
import { InputError, Interrupted, RunError } from "../std/errors.ts";
import { exists, listNames } from "../std/files.ts";
import { readNote } from "./checkpoints/checkpoint_file.ts";
import { simulate } from "./handle.ts";
import { readRun } from "./read_run.ts";
import { runCase } from "./run.ts";
import { caseOf, MERGING, resultsOf, scratch, STIRRED } from "./testing/cases.ts";

const OFTEN = ["output.snapshots=0.3", "output.checkpoints=0.1"];

/** Goes on with a run, and returns what it was told. */
async function resume(setup: Case, out: string, threads = 1): Promise<string> {
  const notices: string[] = [];
  await runCase(setup, { out, threads, resume: true, onNotice: (text) => notices.push(text) });
  return notices.join("\n");
}

async function runUntilStep(setup: Case, out: string, last: number): Promise<void> {
  const stop = new AbortController();
  const onProgress = ({ steps }: { steps: number }) => steps === last && stop.abort();
  const options = {
    out,
    resume: true,
    signal: stop.signal,
    onProgress,
    onNotice() {},
    onWarning() {},
  };
  await assertRejects(() => runCase(setup, options), Interrupted, `step ${last}.`);
}

async function unbroken(setup: Case): Promise<Record<string, string>> {
  using folder = scratch();
  await runCase(setup, { out: folder.path() });
  return resultsOf(folder.path());
}

/** The first step with a merge, and the first with a refit of the grid. */
async function findLandmarks(setup: Case): Promise<{ merge: number; refit: number }> {
  using simulation = await simulate(setup);
  const faces = () => `${simulation.fields().faces}`;
  const firstFaces = faces();
  let [merge, refit] = [0, 0];
  while (!merge || !refit) {
    if (simulation.step().some(({ kind }) => kind === "coalescence")) merge ||= simulation.steps;
    if (faces() !== firstFaces) refit ||= simulation.steps;
  }
  return { merge, refit };
}

Deno.test("restarts just before and after a merge, and after a refit, change no byte", async () => {
  using folder = scratch();
  const setup = await caseOf(MERGING, "output.snapshots=0.5");
  const { merge, refit } = await findLandmarks(setup);
  for (const step of [...new Set([merge - 1, merge, refit])].sort((a, b) => a - b)) {
    await runUntilStep(setup, folder.path(), step);
  }
  await resume(setup, folder.path(), 2);
  assertEquals(resultsOf(folder.path()), await unbroken(setup));
});

Deno.test("of twelve checkpoints the newest whole one is used; no time appears twice", async () => {
  using folder = scratch();
  const [out, kept] = [folder.path("run"), folder.path("kept")];
  const setup = await caseOf(STIRRED, ...OFTEN, "time.end=1.2");
  const keep = () =>
    exists(`${out}/checkpoints`) && cpSync(`${out}/checkpoints`, kept, { recursive: true });
  await runCase(setup, { out, onOutput: keep });
  keep();
  const [expected, names] = [resultsOf(out), listNames(kept)];
  assertEquals([names.length, listNames(`${out}/checkpoints`)], [12, names.slice(-3)]);

  cpSync(kept, `${out}/checkpoints`, { recursive: true });
  assertEquals(await resume(setup, out), `Resuming from ${out}/checkpoints/${names[11]}`);
  assertEquals(resultsOf(out), expected);

  for (const name of names.slice(-4)) Deno.truncateSync(`${out}/checkpoints/${name}`, 1000);
  const notices = await resume(setup, out);
  assertStringIncludes(notices, `${names[11]} is damaged: it is cut short`);
  assertStringIncludes(notices, `Resuming from ${out}/checkpoints/${names[7]}`);
  assertEquals(resultsOf(out), expected);
});

Deno.test("later ends, on a row or between two, give the bytes of one long run", async () => {
  using folder = scratch();
  for (const end of [0.05, 0.25, 0.25, 0.27, 0.4, 0.4, 0.6, 0.65]) {
    const setup = await caseOf(STIRRED, "output.snapshots=0.3", `time.end=${end}`);
    const notices = await resume(setup, folder.path());
    if (end > 0.25) assertStringIncludes(notices, "Resuming from");
    assertEquals(resultsOf(folder.path()), await unbroken(setup), `to ${end}`);
  }
});

Deno.test("a changed case is refused, naming the key, and nothing is touched", async () => {
  using folder = scratch();
  await runCase(await caseOf(STIRRED), { out: folder.path() });
  const before = resultsOf(folder.path());
  const changes = [
    ["fluid.continuous.viscosity=0.02", "fluid.continuous.viscosity was 0.01 and is now 0.02"],
    ["initial.velocity[2]=x", 'initial.velocity[2] was "0" and is now "x"'],
    ["output.snapshots=1", "output.snapshots was not set"],
    ["time.end=0.5", "time.end was 1"],
  ];
  for (const [change, message] of changes) {
    const setup = await caseOf(STIRRED, change);
    await assertRejects(() => resume(setup, folder.path()), InputError, message);
  }
  assertEquals(resultsOf(folder.path()), before);
});

Deno.test("a mesh file may move between runs, but not change", async () => {
  using folder = scratch();
  const out = folder.path("run");
  const withMesh = (name: string, height: number): Promise<Case> => {
    const faces = "f 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";
    Deno.writeTextFileSync(
      folder.path(name),
      `v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 ${height}\n${faces}`,
    );
    const body = `body=[{ shape = "mesh", file = '${folder.path(name)}' }]`;
    return caseOf(MERGING, body, "time.end=0.01", "output.every=0.01");
  };
  await runCase(await withMesh("a.obj", 1), { out });
  assertStringIncludes(await resume(await withMesh("b.obj", 1), out), "Resuming from");
  const changed = await withMesh("b.obj", 1.1);
  await assertRejects(() => resume(changed, out), InputError, "body[0].file has other contents");
});

Deno.test("a table that was edited is not written on", async () => {
  using folder = scratch();
  const [setup, path] = [await caseOf(STIRRED), folder.path("series.csv")];
  await runUntilStep(setup, folder.path(), 5);
  const edited = Deno.readTextFileSync(path).replaceAll(",", ";");
  Deno.writeTextFileSync(path, edited);
  await assertRejects(() => resume(setup, folder.path()), InputError, "series.csv no longer holds");
  assertEquals(Deno.readTextFileSync(path), edited);
});

Deno.test("a full disk is a clear error, and the last checkpoint stays whole", async () => {
  const setup = await caseOf(STIRRED, ...OFTEN, "time.end=0.4");
  const expected = await unbroken(setup);
  const { writeSync } = Deno.FsFile.prototype;
  for (const room of [10, 300, 5000, 15_000]) {
    using folder = scratch();
    await runUntilStep(setup, folder.path(), 4);
    let left = room;
    const fillDisk = () => {
      Deno.FsFile.prototype.writeSync = function (bytes) {
        if (left === 0) throw new Error("No space left on device (os error 28)");
        const written = writeSync.call(this, bytes.subarray(0, left));
        left -= written;
        return written;
      };
    };
    const options = { out: folder.path(), resume: true, onProgress: fillDisk, onNotice: () => {} };
    await assertRejects(() => runCase(setup, options), RunError, "No space left on device")
      .finally(() => Deno.FsFile.prototype.writeSync = writeSync);
    assert(Deno.readTextFileSync(folder.path("series.csv")).endsWith("\n"));
    assert((await resume(setup, folder.path())).startsWith("Resuming from"));
    assertEquals(resultsOf(folder.path()), expected);
  }
});

Deno.test("a run, a resumed one on more threads and a script give the same warnings", async () => {
  using folder = scratch();
  const small = 'body=[{ shape = "sphere", center = [0.5, 0.25, 0.5], radius = 0.15 }]';
  const drop = ["fluid.disperse={ density = 2, viscosity = 0.01 }", "fluid.surface_tension=0.01"];
  const line = 'probe=[{ name = "line", from = [0, 0, 0], to = [1, 0.5, 1], count = 4 }]';
  const setup = await caseOf(STIRRED, small, ...drop, line, "time.end=0.3", "output.every=0.1");
  const [out, whole] = [folder.path("run"), folder.path("whole")], told = [];
  const { warnings } = await runCase(setup, { out: whole, onWarning() {} });
  assertEquals(warnings.map(({ kind, time }) => [kind, time])[0], ["resolution", 0]);

  await runUntilStep(setup, out, 4);
  assertEquals((await readRun(out)).warnings[0], warnings[0]);
  const onWarning = (warning) => told.push(warning);
  await runCase(setup, { out, resume: true, threads: 2, onWarning, onNotice() {} });
  assertEquals([told, resultsOf(out)], [warnings, resultsOf(whole)]);
  const [ours, theirs] = [out, whole].map((run) =>
    readNote(`${run}/checkpoints/${listNames(`${run}/checkpoints`).at(-1)}`).audit
  );
  assertEquals(ours, theirs);

  using simulation = await simulate(setup);
  while (!simulation.done) simulation.step();
  assertEquals(simulation.warnings, warnings);
});
