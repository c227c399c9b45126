import { sphere } from "../mesh/remesh/shapes.ts";
import { assert, assertGreater, assertStringIncludes } from "../std/assert.ts";
import type { Report } from "./content.ts";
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
    warnings: [s],
    cards: [{ title: s, entries: [[s, s]] as [string, string][] }],
    checks: [{ name: s, value: s, reference: s, bound: s, source: s, note: s }],
    plots: [{
      title: s,
      note: s,
      x: { label: s, categories: [s] },
      y: { label: s },
      curves: [{ label: s, role: "ours" as const, x: [0], y: [0], tags: [s], colour: s }],
      legend: [{ label: s, role: "ours" as const }],
    }],
    tables: [{ title: s, columns: [s], rows: [[s]], note: s, colours: [s] }],
    runs: [{ label: s, source: frames, keyTimes: [{ time: 0, label: s }] }],
  };
  const page = await pageOf({ title: s, facts: { [s]: s }, cases: [item, item] });
  assert(!page.includes("<typed"));
  const escaped = page.split("&#34;&#39;&#62;&#60;typed&#62;&#38;amp;").length - 1;
  assertGreater(escaped, 4 + 2 * 35);
});

Deno.test("a run that cannot be read leaves its verdicts in the report", async () => {
  const runs = [{ source: "no such run" }];
  const page = await pageOf({ title: "", cases: [{ name: "a", physics: "fail", runs }] });
  assertStringIncludes(page, "physics: fail");
  assertStringIncludes(page, "no such run is not a run");
});

Deno.test("a report that speaks of the paper cites it in full", async () => {
  const page = (await pageOf({ title: "", citesPaper: true, cases: [] })).replace(/\s+/g, " ");
  for (
    const part of ["B. van Wachem", "with front tracking”", "(2025)", "10.1016/j.jcp.2025.114284"]
  ) {
    assertStringIncludes(page, part);
  }
});
