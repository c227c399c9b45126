import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { area, volume } from "../../mesh/measures.ts";
import { ellipsoid, sphere } from "../../mesh/remesh/shapes.ts";
import { findDefect } from "../../mesh/validity.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertStringIncludes,
} from "../../std/assert.ts";
import { readHistory } from "../history.ts";
import { LACKS_BROWSER, TYPED, visit } from "../testing/browser.ts";
import { ball, inTempFolder, storeRun } from "../testing/stored_run.ts";
import { writeReport } from "../write_report.ts";
import { unpackBody } from "./browser/unpacking.ts";
import { packBody } from "./packing.ts";
import { makeScene } from "./scene.ts";
import { thinOut } from "./thinning.ts";

Deno.test("packing keeps a tiny, distant body and its speeds", () => {
  const drop = sphere([5, 0, 0], 3e-5, 3e-6);
  const speed = drop.positions.filter((_, i) => i % 3 === 1).map((y) => 1 + y / 3e-5);
  const back = unpackBody(packBody({ id: 7, ...drop, speed }, 2));
  assertEquals([back.id, findDefect(back)], [7, undefined]);
  assertAlmostEquals(volume(back) / volume(drop), 1, 2e-3);
  Array.from(
    back.speed,
    (value, v) => assertAlmostEquals(value, 1 + back.positions[3 * v + 1] / 3e-5, 0.02),
  );
});

Deno.test("thinning keeps both sides of a film, and small drops whole", () => {
  const film = { id: 0, ...ellipsoid([0, 0, 0], [1, 1, 0.01], 0.04) };
  const satellite = { id: 1, ...sphere([3, 0, 0], 0.01, 0.012) };
  const thinned = thinOut([film, satellite], 1500);
  assertLess(thinned[0].triangles.length / 3, 1500);
  assertAlmostEquals(area(thinned[0]) / area(film), 1, 0.1);
  assertAlmostEquals(volume(thinned[0]) / volume(film), 1, 0.1);
  assertEquals(thinned[1], satellite);
});

Deno.test("a scene keeps to its bytes, and keeps the ends and the frame after an event", async () => {
  const bodies = [{ id: 0, ...sphere([0, 0, 0], 1, 0.06) }];
  const history = await readHistory({ source: [0, 1].map((time) => ({ time, bodies })) });
  history.frames = Array.from({ length: 200 }, (_, time) => (
    { time, load: () => Promise.resolve({ time, bodies }) }
  ));
  history.events = [{ time: 3.5, kind: "rebuilt" }, { time: 6.5, kind: "breakup" }];
  const scene = await makeScene(history, 1e5);
  const captions = scene.frames.map(({ caption }) => caption);
  assert([0, 7, 199].every((time) => captions.includes(`t = ${time}`)));
  assertEquals(scene.events[0], { caption: "breakup at 6.5", frame: captions.indexOf("t = 7") });
  const bytes = scene.frames.map((frame) =>
    gzipSync(JSON.stringify(frame)).toString("base64").length
  );
  assertLess(bytes.reduce((a, b) => a + b), 1.1e5);
});

/** Works each control, and counts the pixels of each colour. */
const USER = `
const get = (id) => document.getElementById(id);
function set(id, value) {
  get(id).value = value;
  get(id).dispatchEvent(new Event("input"));
  const source = document.querySelector("canvas");
  const copy = new OffscreenCanvas(source.width, source.height).getContext("2d");
  copy.drawImage(source, 0, 0);
  const { data } = copy.getImageData(0, 0, source.width, source.height);
  const counts = { blue: 0, orange: 0, yellow: 0, grey: 0, time: get("time").textContent };
  for (let i = 0; i < data.length; i += 4) {
    const r = data[i], g = data[i + 1], b = data[i + 2];
    if (b > r + 30) counts.blue++;
    if (r > b + 30) counts[g > 0.8 * r ? "yellow" : "orange"]++;
    if (r < 230 && r === g && r === b) counts.grey++;
  }
  const labels = [...get("compass").querySelectorAll("text")];
  counts.axes = Object.fromEntries(labels.map((text) =>
    [text.textContent, ["x", "y"].map((name) => Math.round(text.getAttribute(name)))]));
  return counts;
}
async function drag(from, to) {
  const { left, top } = get("canvas").getBoundingClientRect();
  for (const [type, x] of [["down", from], ["move", from + 1], ["move", to], ["up", to]]) {
    const where = { clientX: left + x, clientY: top + 200, pointerId: 1, pointerType: "mouse" };
    get("canvas").dispatchEvent(new PointerEvent("pointer" + type, { ...where, bubbles: true }));
  }
  await new Promise((go) => setTimeout(go, 500));
}
await until(() => get("time").textContent);
const seen = { first: set("frame", 0), eventName: get("event").options[1].text };
seen.event = set("event", get("event").options[1].value);
seen.speed = set("colour", "speed");
set("colour", "body");
set("frame", 0);
seen.cut = set("axis", "x");
set("axis", "nothing");
seen.box = set("scope", "box");
set("scope", "fronts");
await drag(100, 420);
seen.turned = set("frame", 0);
get("play").click();
await until(() => get("time").textContent === "t = 1 ms");
document.querySelectorAll(".stage > button")[1].click();
await until(() => document.querySelectorAll(".stage")[1].contains(get("viewer")));
seen.second = set("frame", 0);
seen.heading = document.querySelector("h1").textContent;
seen.requests = performance.getEntriesByType("resource").filter((r) => !/^(blob|data):/.test(r.name));
return seen;
`;

Deno.test({
  name: "in a browser, the 3D view turns, plays, colours, cuts, jumps and shows its box, offline",
  ignore: LACKS_BROWSER,
  fn: () =>
    inTempFolder(async (folder) => {
      // A blue drop of 30 µm, far from the origin, that turns into a larger, orange one.
      await storeRun(folder, {
        setup: {
          domain: { min: ["0.8 mm", -2e-4, -2e-4], max: ["1.2 mm", 2e-4, 2e-4], cell: 5e-6 },
          body: [{ shape: "sphere", center: [1e-3, 0, 0], radius: 3e-5 }],
          time: { end: "2 ms" },
        },
        rows: [0, 0, 1].map((id) => [ball(id, 1e-3, id ? 3.3e-5 : 3e-5)]),
        events: [[1.5e-3, TYPED, [0], [1]]],
      });
      const page = join(folder, "report.html");
      const runs = [{ source: folder }, { source: folder }];
      await writeReport(page, { title: TYPED, cases: [{ name: TYPED, runs }] });
      const [seen] = await visit([page], USER, folder), { blue, axes } = seen.first;

      assertGreater(blue, 10_000);
      assertEquals([seen.event.time, seen.event.blue], ["t = 2 ms", 0]);
      assertGreater(seen.event.orange, 0.8 * blue);
      assertGreater(seen.speed.yellow, 0.8 * blue);
      assertEquals(seen.cut.time, "t = 0 ms, x = 1000 µm");
      assertLess(seen.cut.blue, 0.8 * blue);
      assertGreater(seen.cut.blue, 0.3 * blue);
      assertLess(seen.box.blue, 0.1 * blue);
      assertGreater(seen.box.grey, 1500);
      assert(axes.x[0] > axes.y[0] && axes.y[1] < axes.x[1] && axes.z[0] < axes.y[0]);
      assertGreater(Math.abs(seen.turned.axes.x[0] - axes.x[0]), 10);
      assertEquals(seen.second, seen.first);
      assertStringIncludes(seen.eventName, TYPED);
      assertEquals([seen.heading, seen.requests], [TYPED, []]);
    }),
});
