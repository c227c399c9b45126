/** The files in `lib/gate/fixtures/format_1` are those that release 0.1.0 wrote for these cases. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../../lib/std/assert.ts";
import { InputError } from "../../lib/std/errors.ts";
import { RELEASED_CASES, testWith } from "../testing/gate.ts";

const FIXTURES = join(import.meta.dirname, "../../lib/gate/fixtures/format_1");

testWith("what the first release wrote is judged on what it has", RELEASED_CASES, async (gate) => {
  cpSync(join(FIXTURES, "golden"), gate.path("cases/golden"), { recursive: true });
  const { code, text } = await gate.validate();
  assertEquals(code, 0, text);
  assertStringIncludes(
    text,
    "channel, note: the golden is older than these, not compared: momentum_x",
  );
  assertStringIncludes(text, "wall_forces.csv");
  assertEquals((await gate.validate("--freshness")).code, 0);
  const [before, now] = [join(FIXTURES, "run"), gate.path("out/channel")];
  for (
    const pair of [[before, now], [now, before], [now, gate.path("cases/golden/quick/channel")]]
  ) {
    assertEquals((await gate.compare(...pair)).code, 0);
  }

  cpSync(join(FIXTURES, "run"), gate.path("old/channel"), { recursive: true });
  const resumed = await gate.validate("channel", "--out", gate.path("old"), "--resume");
  assert(resumed.code === 0 || resumed.text.includes("another version of the solver"));

  gate.write(
    "cases/drift/case.toml",
    gate.read("cases/drift/case.toml").replace("[1, 0,", "[1.02, 0,"),
  );
  assertStringIncludes((await gate.validate("drift")).text, "golden: series.csv, centroid_x");
});

testWith("compare refuses what is unfinished or not CSV", {}, async (gate) => {
  const copy = (name) => cpSync(join(FIXTURES, "run"), gate.path(name), { recursive: true });
  const edit = (name, change) =>
    gate.write(`${name}/series.csv`, change(gate.read(`${name}/series.csv`)));
  const firstRow = (text) => text.split("\n").slice(0, 2).join("\n");
  for (const lacking of [[], ["summary.json"], ["summary.json", "run.json"]]) {
    copy("cut");
    edit("cut", firstRow);
    for (const name of lacking) Deno.removeSync(gate.path(`cut/${name}`));
    const { code, text } = await gate.compare(gate.path("cut"), gate.path("cut"));
    assertEquals(code, 1);
    assertStringIncludes(text, "cut is unfinished: its series reaches t = 0");
  }

  const savings = [
    [(text) => text.replaceAll(",", ";"), "saved with semicolons"],
    [(text) => text.replaceAll(",", ";").replaceAll(".", ","), "saved with semicolons"],
    [(text) => text.replaceAll(",", "\t"), "saved with tabs"],
    [(text) => text.replace("time", "Time"), 'no column "time"'],
  ];
  for (const [save, part] of savings) {
    copy("saved");
    edit("saved", save);
    const compare = () => gate.compare(gate.path("saved"), join(FIXTURES, "run"));
    await assertRejects(compare, InputError, part);
  }
});
