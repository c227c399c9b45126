/** No way of writing `checks.ts` lets a failure pass. */
import { assertEquals, assertRejects, assertStringIncludes } from "../../lib/std/assert.ts";
import { RunError } from "../../lib/std/errors.ts";
import { DRIFT, table, testWith } from "../testing/gate.ts";

const PASS = 'judge.check("Sound", 1, { below: 2, source: "" });';
const FAIL = 'judge.check("Late", 3, { below: 2, source: "" });';
const TABLE = "tabulate: () => [{ error: 2 }]";

function checks(body, settings = TABLE, top = "") {
  return `${top}
export default { runs: { quick: { main: { ${settings} } } }, check(judge) { ${PASS} ${body} } };`;
}

/** Each case, and a part of the reason for which it fails. */
const FAULTY = {
  unawaited: [checks(`[1].forEach(async () => { await import("node:zlib"); ${FAIL} });`), "Late"],
  timer: [checks(`setTimeout(() => { ${FAIL} }, 100);`), "Late: 3"],
  rejection: [checks('Promise.reject(new Error("Lost"));'), "Lost"],
  empty_throw: [checks('throw "";'), 'threw ""'],
  exit: [checks("Deno.exit(0);"), "tried to exit"],
  late_exit: [
    checks(`setTimeout(() => Deno.exit(0), 20); setTimeout(() => { ${FAIL} }, 40);`),
    "exit",
  ],
  endless: [checks("return new Promise(() => {});"), "never returned"],
  caught: [checks("try { judge.check('Typo', 3, { belwo: 2 }); } catch {}"), "belwo"],
  plot: [checks('judge.plot({ title: "T", curves: 3 });'), "judge.plot: x: missing"],
  throw_on_load: [checks("", TABLE, "throw null;"), "threw null"],
  exit_on_load: [checks("", TABLE, "Deno.exit(0);"), "tried to exit"],
  exit_in_table: [checks("", "tabulate: () => process.exit(0)"), "tried to exit"],
  throw_in_table: [checks("", 'tabulate() { throw ""; }'), 'threw ""'],
  text_in_table: [checks("", 'tabulate: () => [{ error: "small" }]'), "[0].error: expected a"],
  null_time: [checks("", "chaoticAfter: null"), "chaoticAfter: expected a time"],
  text_time: [checks("", 'chaoticAfter: "1"'), "chaoticAfter: expected a time"],
  early_time: [checks("", "chaoticAfter: -1"), "chaoticAfter: expected a time"],
  one_override: [checks("", 'set: "time.end=1"'), "set: expected a list"],
  unknown_key: [checks("", "chaoticafter: 1"), '"chaoticAfter"'],
  bare_tolerance: [checks("", "tolerances: { area: 0.1 }"), "tolerances.area: expected a table"],
  tolerance_key: [checks("", "tolerances: { area: { tol: 0.1 } }"), 'unknown key "tol"'],
  no_tolerance: [checks("", "tolerances: { area: { rtol: 1 / 0 } }"), "a finite number"],
  flow_column: [checks("", "tolerances: { volum: { rtol: 0 } }"), 'nearest is "volume"'],
  table_column: [checks("", `${TABLE}, tolerances: { eror: {} }`), 'nearest is "error"'],
  late_observer: [checks("", "observe: async () => ({ a: 1 })"), "What observe returns"],
  vague_stop: [checks("", "stop: () => 1"), "What stop returns"],
};

const FILES = Object.fromEntries(
  Object.entries(FAULTY).flatMap(([name, [text]]) => [
    [`${name}/checks.ts`, text],
    [`${name}/case.toml`, DRIFT],
  ]),
);

testWith("a faulty case fails with its cause, and the others are judged", {
  ...FILES,
  "sound/checks.ts": checks(`
    const table = { title: "Filled later", columns: ["a"], rows: [] };
    judge.table(table);
    table.rows.push(["a late row"]);
    setTimeout(() => judge.check("True", true, { equals: true, source: "" }), 10);`),
}, async (gate) => {
  const { code, text } = await gate.validate();
  const cases = JSON.parse(gate.read("out/summary.json")).cases;
  for (const [name, [, part]] of Object.entries(FAULTY)) {
    assertEquals(cases.find((each) => each.name === name).physics, "fail", name);
    assertStringIncludes(text.split(`  ${name}, physics: `)[1].split(`${name}, golden`)[0], part);
  }
  const sound = cases.find(({ name }) => name === "sound");
  assertEquals([code, sound.physics, sound.checks.length], [1, "pass", 2]);
  assertStringIncludes(gate.read("out/report.html"), "a late row");
  await assertRejects(() => gate.bless("empty_throw"), RunError, "Refusing to bless");
});

testWith("a golden whose case is gone fails", {
  "kept/checks.ts": table(),
  "moved/checks.ts": table(),
  "removed/checks.ts": table(),
}, async (gate) => {
  await gate.bless();
  Deno.removeSync(gate.path("cases/removed"), { recursive: true });
  Deno.renameSync(gate.path("cases/moved/checks.ts"), gate.path("cases/moved/check.ts"));
  const { code, text } = await gate.validate();
  assertEquals(
    [code, ...gate.verdicts()],
    [1, "kept pass identical", "moved fail fail", "removed fail fail"],
  );
  assertStringIncludes(text, "removed is the golden of a case that the quick tier no longer has");
  assertStringIncludes(
    (await gate.validate("--freshness")).text.replace(/ +/g, " "),
    "moved broken",
  );
  assertEquals((await gate.validate("kept")).code, 0);
  assertStringIncludes((await gate.bless()).text, "Restore the case, or delete the golden");
});

testWith("checks may import the library, and simulate on threads", {
  "drift/case.toml": DRIFT,
  "drift/checks.ts": `
    import { loadCase, simulate } from "${import.meta.resolve("../../mod.ts")}";
    export default {
      async check(judge, { main }) {
        using again = await simulate(await loadCase(import.meta.dirname + "/case.toml"), { threads: 2 });
        while (!again.done) again.step();
        judge.check("Hash", again.stateHash(), { equals: main.summary.state_hash, source: "" });
      },
    };`,
}, async (gate) => {
  await gate.validate();
  assertEquals(gate.verdicts(), ["drift pass fail"]);
});
