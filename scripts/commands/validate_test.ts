import { assert, assertEquals, assertRejects, assertStringIncludes } from "../../lib/std/assert.ts";
import { InputError, RunError } from "../../lib/std/errors.ts";
import { exists } from "../../lib/std/files.ts";
import { DRIFT, DRIFT_CHECKS, table, testWith } from "../testing/gate.ts";

const SQUARES = { "squares/checks.ts": table() };
const GOLDEN = "cases/golden/quick/squares";

testWith("only bless makes a golden, and validate then passes twice", SQUARES, async (gate) => {
  assertEquals((await gate.validate()).code, 1);
  assertEquals(gate.verdicts(), ["squares pass fail"]);
  assert(!exists(gate.path("cases/golden")));
  assertStringIncludes((await gate.bless()).text, "squares: new golden");
  assertEquals(JSON.parse(gate.read(`${GOLDEN}/golden.json`)).reason, "<script>=1,2");
  for (const _ of [1, 2]) assertEquals((await gate.validate()).code, 0);
  assertEquals(gate.verdicts(), ["squares pass identical"]);
  assert(!gate.read("out/report.html").includes("<script>=1"));
  assertEquals((await gate.validate("--golden", gate.path("elsewhere"))).code, 1);
});

testWith("a golden that is moved, damaged or missing fails", SQUARES, async (gate) => {
  const faults = [
    ["table.csv", "size,error\n1,2\n2,8.4\n", "squares, golden: table.csv, error: first at row 2"],
    ["table.csv", "size,error\n1,NaN\n2,8\n", "has NaN at row 1"],
    ["table.csv", "size,error\n1,\n2,8\n", "has NaN at row 1"],
    ["table.csv", "", "table.csv is empty"],
    ["table.csv", "size,error\n", "has no rows"],
    ["table.csv", "size,error\n1,2\n2\n", "table.csv is damaged"],
    ["table.csv", "size,error,error\n1,9,2\n2,9,8\n", "two columns named error"],
    ["table.csv", undefined, "the golden lacks table.csv"],
    ["golden.json", "", "golden.json is damaged"],
    ["golden.json", '{"format": 1}', "golden.json is damaged"],
    ["golden.json", '{"format": 2}', "has format 2"],
    ["golden.json", undefined, "golden.json is missing"],
  ];
  for (const [file, content, part] of faults) {
    assertEquals((await gate.bless()).code, 0);
    if (content === undefined) Deno.removeSync(gate.path(`${GOLDEN}/${file}`));
    else gate.write(`${GOLDEN}/${file}`, content);
    const { code, text } = await gate.validate();
    assertEquals([code, ...gate.verdicts()], [1, "squares pass fail"], part);
    assertStringIncludes(text, part);
  }
  await assertRejects(gate.bless, InputError, "Will not replace");
});

testWith("bless shows what moved, even within the tolerance", SQUARES, async (gate) => {
  await gate.bless();
  gate.write(`${GOLDEN}/table.csv`, "\ufeffsize,error\r\n1,2\r\n2,8.0001\r\n");
  assertEquals([(await gate.validate()).code, ...gate.verdicts()], [0, "squares pass close"]);
  assertStringIncludes((await gate.bless()).text, "worst at row 2 (8 against 8.0001)");
  assertStringIncludes((await gate.bless()).text, "nothing moved");
});

testWith("bad usage is refused before anything is written", SQUARES, async (gate) => {
  const refusals = [
    [["sqaures"], 'Unknown case "sqaures"; the nearest is "squares"'],
    [["squares", ""], 'Unknown case ""'],
    [["--tier", "slow"], "quick or paper"],
    [["--tier", "paper"], "has a paper tier"],
    [["squares", "--tier", "paper"], "has no paper tier"],
    [["--cases", gate.path("nowhere")], "There are no cases"],
    [["--golden", ""], "--golden is empty"],
    [["--out", gate.path("cases/squares/checks.ts")], "Cannot write"],
  ];
  for (const [args, part] of refusals) {
    await assertRejects(() => gate.validate(...args), InputError, part);
  }
  await assertRejects(() => gate.bless("--reason", " "), InputError, "needs --reason");
  assertEquals(await gate.validate("--list"), { code: 0, text: "squares" });
  assert(!exists(gate.path("out")));
});

const MIXED = {
  ...SQUARES,
  "deviant/checks.ts": table('below: 1, deviates: { between: [1, 3], because: "Known" }'),
  "deviant/README.md": 'The check <b> & "error" \u0001 misses.',
  "missed/checks.ts": table("below: 1"),
  "nan/checks.ts": table("below: 3", "[{ error: 2, other: NaN }]"),
  "no_checks/case.toml": DRIFT,
  "silent/checks.ts": table().replace("judge.check", "judge.report"),
  "throws/checks.ts": table("below: 3", "null.rows"),
  "unloadable/checks.ts": "export default {",
};

testWith("each case fails alone, and a failure stops bless", MIXED, async (gate) => {
  await assertRejects(() => gate.bless("squares", "missed"), RunError, "must be below 1");
  await assertRejects(() => gate.bless("nan"), RunError, "has NaN");
  assert(!exists(gate.path("cases/golden")));
  await gate.bless("squares", "deviant");
  assertEquals((await gate.validate("squares", "deviant")).code, 0);
  assertEquals((await gate.validate()).code, 1);
  assertEquals(gate.verdicts(), [
    "deviant deviates identical",
    "missed fail fail",
    "nan pass fail",
    "no_checks fail fail",
    "silent fail fail",
    "squares pass identical",
    "throws fail fail",
    "unloadable fail fail",
  ]);
  const junit = gate.read("out/junit.xml");
  const totals = 'errors="0" time="0.000" tests="16" failures="11"';
  assertStringIncludes(junit, `<testsuites ${totals}>`);
  assertStringIncludes(junit, `<testsuite name="validate quick" ${totals} skipped="1">`);
  assertStringIncludes(junit, '<skipped message="&#60;b&#62; &#38; &#34;error&#34; \ufffd: 2');
});

testWith("files that validate did not write are left alone", SQUARES, async (gate) => {
  for (const file of ["out/summary.json", "out/squares/table.csv"]) {
    gate.write(file, "mine");
    await assertRejects(gate.validate, InputError, "was not written by validate");
    assertEquals(gate.read(file), "mine");
    Deno.removeSync(gate.path(file));
  }
  const notes = ["out", "out/squares", "out/squares/checkpoints", "out/squares/snapshots", GOLDEN]
    .map((folder) => `${folder}/notes.txt`);
  await gate.bless();
  for (const file of notes) gate.write(file, "mine");
  await gate.bless();
  assertEquals(notes.map(gate.read), notes.map(() => "mine"));
});

const FLOWS = { "drift/case.toml": DRIFT, "drift/checks.ts": DRIFT_CHECKS };

testWith("runs resume, are not repeated, and are the same side by side", FLOWS, async (gate) => {
  gate.write("cases/drift/broken", "");
  assertStringIncludes((await gate.validate()).text, "slow: Error: Broken");
  Deno.removeSync(gate.path("cases/drift/broken"));
  assertStringIncludes((await gate.validate("--resume")).text, "[1/1] drift/slow");
  assert(!(await gate.bless("--resume")).text.includes("took"));
  assertEquals(gate.read("cases/golden/quick/drift/slow/observed.csv").split("\n").length, 7);

  assertEquals((await gate.validate("--threads", "2")).code, 0);
  assertEquals(gate.verdicts(), ["drift pass identical"]);

  const [slow, fast] = ["out/drift/slow", "out/drift/fast"].map(gate.path);
  assertEquals(await gate.compare(slow, slow), { code: 0, text: "identical" });
  const { code, text } = await gate.compare(slow, fast);
  assertEquals(code, 1);
  assertStringIncludes(text, "series.csv, centroid_x: first at t = 0.25");
  await assertRejects(() => gate.compare(slow, gate.path("cases")), InputError, "not a run");

  gate.write("cases/drift/case.toml", DRIFT.replace("radius = 1", "radius = 0.9"));
  assertStringIncludes((await gate.validate("--resume")).text, "radius was 1 and is now 0.9");
});

testWith("a run that another solver began is neither resumed nor blessed", FLOWS, async (gate) => {
  await gate.validate();
  const series = "out/drift/fast/series.csv", [, , row] = gate.read(series).split("\n");
  const [time, step, bodies, volume, ...rest] = row.split(",");
  const nudged = [time, step, bodies, volume * (1 + 1e-15), ...rest].join();
  gate.write(series, gate.read(series).replace(row, nudged));
  await assertRejects(() => gate.bless("--resume"), RunError, "another version of the solver");
  Deno.removeSync(gate.path("out/drift/fast/summary.json"));
  assertStringIncludes((await gate.validate("--resume")).text, "at t = 0.25, volume was");
  assertEquals((await gate.bless()).code, 0);
});

testWith("--freshness tells a current golden from a stale and a broken one", {
  "drift/case.toml": DRIFT,
  "drift/checks.ts": DRIFT_CHECKS,
  ...SQUARES,
}, async (gate) => {
  const verdicts = async () => {
    const { code, text } = await gate.validate("--freshness");
    return [code, ...text.match(/current|stale|broken/g)];
  };
  await gate.bless();
  assertEquals(await verdicts(), [0, "current", "current"]);
  gate.write("cases/drift/case.toml", DRIFT.replace("[1, 0, 0]", "[1.05, 0, 0]"));
  assertEquals(await verdicts(), [1, "stale", "current"]);
  const series = "cases/golden/quick/drift/fast/series.csv";
  gate.write(series, gate.read(series).replace(/[^\n]*\n$/, ""));
  assertEquals(await verdicts(), [1, "broken", "current"]);
});
