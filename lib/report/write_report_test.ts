import { sphere } from "../mesh/remesh/shapes.ts";
import { assert, assertEquals, assertStringIncludes } from "../std/assert.ts";
import type { Report } from "./content.ts";
import { drawPlot } from "./plots/plot.ts";
import { fitScale } from "./plots/scale.ts";
import { writeReport } from "./write_report.ts";

async function pageOf(report: Report) {
  const path = await Deno.makeTempFile();
  await writeReport(path, report);
  return await Deno.readTextFile(path).finally(() => Deno.remove(path));
}

Deno.test("whatever a user typed stays text", async () => {
  const s = `"'><typed>&amp;`;
  const frames = [{ time: 0, bodies: [{ id: 0, ...sphere([0, 0, 0], 1, 0.5) }] }];
  const item = {
    name: s,
    description: s,
    error: s,
    facts: { [s]: s },
    goldenFailures: [s],
    checks: [{ name: s, value: s, reference: s, bound: s, source: s, note: s }],
    plots: [{
      title: s,
      x: { label: s },
      y: { label: s },
      curves: [{ label: s, role: "ours" as const, x: [0], y: [0] }],
    }],
    tables: [{ title: s, columns: [s], rows: [[s]], note: s }],
    runs: [{ label: s, source: frames, keyTimes: [{ time: 0, label: s }] }],
  };
  const page = await pageOf({ title: s, facts: { [s]: s }, cases: [item, item] });
  assert(!page.includes("<typed"));
  const escaped = page.split("&#34;&#39;&#62;&#60;typed&#62;&#38;amp;").length - 1;
  assertEquals(escaped, 4 + 2 * 24);
});

Deno.test("a run that cannot be read leaves its verdicts in the report", async () => {
  const runs = [{ source: "no such run" }];
  const page = await pageOf({ title: "", cases: [{ name: "a", physics: "fail", runs }] });
  assertStringIncludes(page, "physics: fail");
  assertStringIncludes(page, "no such run is not a run");
});

Deno.test("axes have round ticks, at any size of number", () => {
  const labels = (values: number[], log = false) => fitScale(values, log).ticks.map((t) => t.label);
  assertEquals(labels([0, 0.3]), ["0", "0.1", "0.2", "0.3"]);
  assertEquals(labels([1e-14, 3e-14, NaN]), ["1e-14", "1.5e-14", "2e-14", "2.5e-14", "3e-14"]);
  assertEquals(labels([1, 1000, 0, -1], true), ["1", "10", "100", "1000"]);
  for (const values of [[], [0], [1e-310], [5, 5 + 1e-15], [-1e300, 1e300], [2, 3]]) {
    for (const log of [false, true]) {
      const { ticks, place } = fitScale(values, log);
      assert(ticks.length >= 2 && ticks.length <= 9, `${values}: ${ticks.length} ticks`);
      assert(ticks.every(({ value }) => Math.abs(place(value) - 0.5) < 0.501));
    }
  }
});

Deno.test("a value that is not a number leaves a gap in its curve", () => {
  const curves = [{ label: "", role: "ours" as const, x: [0, 1, 2, 3, 4], y: [0, 1, NaN, 1, 0] }];
  const { source } = drawPlot({ title: "", x: { label: "" }, y: { label: "" }, curves });
  assert(!source.includes("NaN"));
  assert(/<path d="(M[\d.]+ [\d.]+ [\d.]+ [\d.]+){2}"/.test(source));
});
