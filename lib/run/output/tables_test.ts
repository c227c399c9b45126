/** Files that another program holds open, as Excel does on Windows. */
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../../std/assert.ts";
import { RunError } from "../../std/errors.ts";
import { exists } from "../../std/files.ts";
import { runCase } from "../run.ts";
import { caseOf, resultsOf, scratch, STIRRED } from "../testing/cases.ts";

const setup = await caseOf(STIRRED, "time.end=0.5", "output.snapshots=0.1");

/** While `held` is set, a file with one of these endings can be read, but not written or replaced. */
function mockLock(...endings) {
  const { openSync, renameSync } = Deno;
  const lock = {
    held: false,
    [Symbol.dispose]: () => Object.assign(Deno, { openSync, renameSync }),
  };
  const refuse = (path) => {
    if (!lock.held || !endings.some((ending) => path.endsWith(ending))) return;
    throw new Error("The file is being used by another process. (os error 32)");
  };
  Deno.openSync = (path, options) => (options?.write && refuse(path), openSync(path, options));
  Deno.renameSync = (from, to) => (refuse(to), renameSync(from, to));
  return lock;
}

async function unbroken() {
  using folder = scratch();
  await runCase(setup, { out: folder.path() });
  return resultsOf(folder.path());
}

Deno.test("rows wait for a file that is held for a while, and the run says so once", async () => {
  using folder = scratch();
  using lock = mockLock("series.csv", "front.pvd");
  const notices = [], onNotice = (text) => notices.push(text);
  const onOutput = ({ time }) => lock.held = time < 0.35;
  await runCase(setup, { out: folder.path(), onOutput, onNotice });
  assertEquals(resultsOf(folder.path()), await unbroken());
  assertEquals(notices.length, 1);
  assertStringIncludes(notices[0], "series.csv: The file is being used by another process");
});

Deno.test("if it is held to the end, the checkpoint keeps its rows", async () => {
  using folder = scratch();
  using lock = mockLock(".csv");
  const options = { out: folder.path(), resume: true, onNotice() {} };
  const onOutput = ({ time }) => lock.held = time > 0.15;
  await assertRejects(() => runCase(setup, { ...options, onOutput }), RunError, "by --resume");
  assert(!exists(folder.path("summary.json")));
  await assertRejects(() => runCase(setup, options), RunError, "series.csv");

  lock.held = false;
  let steps = 0;
  await runCase(setup, { ...options, onProgress: () => steps++ });
  assertEquals([steps, resultsOf(folder.path())], [0, await unbroken()]);
});

Deno.test("a table that is saved anew during the run is set aside, and the run goes on", async () => {
  using folder = scratch();
  const path = folder.path("series.csv"), notices = [];
  const onOutput = ({ time }) => time === 0.2 && Deno.writeTextFileSync(path, "time;step\n");
  await runCase(setup, { out: folder.path(), onOutput, onNotice: (text) => notices.push(text) });
  assertStringIncludes(notices.join(), "series.edited_1.csv");
  assertEquals(Deno.readTextFileSync(folder.path("series.edited_1.csv")), "time;step\n");
  const lines = (await unbroken())["series.csv"].split("\n");
  assertEquals(Deno.readTextFileSync(path).split("\n"), lines.toSpliced(1, 3));
});
