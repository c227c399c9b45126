import { join } from "node:path";
import { parseCase } from "../case/case.ts";
import { readFronts, readRun } from "../run/read_run.ts";
import { runCase } from "../run/run.ts";
import {
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertStringIncludes,
} from "../std/assert.ts";
import { LACKS_BROWSER, visit } from "./testing/browser.ts";
import { inTempFolder } from "./testing/stored_run.ts";
import { writeReport } from "./write_report.ts";

/** Runs a resting sphere whose coverage rises along x. Gives the path of its report. */
async function reportOnSphere(folder) {
  const out = join(folder, "run"), page = join(folder, "report.html");
  const setup = await parseCase({
    domain: { min: [-2, -2, -2], max: [2, 2, 2], cell: 0.25 },
    prescribed: { velocity: [0, 0, 0] },
    surfactant: { coverage: "0.5 + 0.25 * x" },
    body: [{ shape: "sphere", center: [0, 0, 0], radius: 1 }],
    time: { end: 1 },
    output: { every: 1, snapshots: 1, fields: false },
  });
  await runCase(setup, { out });
  await writeReport(page, {
    title: "Sphere",
    cases: [{ name: "sphere", runs: [{ source: out }] }],
  });
  return { out, page };
}

Deno.test("a run's tables, snapshots and report hold its surfactant", () =>
  inTempFolder(async (folder) => {
    const { out, page } = await reportOnSphere(folder);
    const { bodies: [row] } = await readRun(out);
    assertAlmostEquals(row.surfactant / row.area, 0.5, 1e-12);
    const [{ bodies: [{ positions, coverage }] }] = await Array.fromAsync(await readFronts(out));
    coverage.forEach((share, v) => assertAlmostEquals(share, 0.5 + 0.25 * positions[3 * v], 0.01));
    assertStringIncludes(Deno.readTextFileSync(page), "The colour is the surfactant");
  }));

/** Finds the mean column of the pixels at each end of the ramp. */
const USER = `
const get = (id) => document.getElementById(id);
await until(() => get("time").textContent);
get("colour").value = "coverage";
get("colour").dispatchEvent(new Event("input"));
const source = document.querySelector("canvas");
const copy = new OffscreenCanvas(source.width, source.height).getContext("2d");
copy.drawImage(source, 0, 0);
const { data } = copy.getImageData(0, 0, source.width, source.height), blue = [], yellow = [];
for (let i = 0; i < data.length; i += 4) {
  if (Math.abs(data[i] - data[i + 2]) < 40) continue;
  (data[i] > data[i + 2] ? yellow : blue).push(i / 4 % source.width);
}
const mean = (columns) => columns.reduce((a, b) => a + b, 0) / columns.length;
return { blue: mean(blue), yellow: mean(yellow), key: get("key").innerText.split(/\\s+/) };
`;

Deno.test({
  name: "in a browser, the 3D view colours by coverage, with its key",
  ignore: LACKS_BROWSER,
  fn: () =>
    inTempFolder(async (folder) => {
      const { page } = await reportOnSphere(folder);
      const [{ blue, yellow, key }] = await visit([page], USER, folder);
      assertGreater(yellow, blue + 30);
      assertEquals(key, ["coverage", "0.24", "0.76"]);
    }),
});
