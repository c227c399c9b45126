import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { exists } from "../../std/files.ts";
import { encodePvd } from "../../formats/pvd.ts";
import { encodeVtp } from "../../formats/vtp.ts";
import { ellipsoid } from "../../mesh/remesh/shapes.ts";
import {
  assert,
  assertEquals,
  assertGreater,
  assertLess,
  assertStringIncludes,
} from "../../std/assert.ts";
import { writeReport } from "../write_report.ts";

const CHROMIUM = (Deno.env.get("PATH") ?? "").split(delimiter)
  .map((folder) => join(folder, "chromium")).find(exists);
const TYPED = `</script><img src=x onerror="console.log('RESULT {}')">`;

/** A blue drop, 30 µm in SI units, that turns into an orange one at t = 2. */
async function writeRun(folder: string) {
  const frames = [0, 1, 2].map((time) => ({ time, file: `${time}.vtp` }));
  for (const { time, file } of frames) {
    const drop = { id: time >> 1, ...ellipsoid([1e-3, 0, 0], [3e-5, 1e-5, 1e-5], 4e-6) };
    const velocity = drop.positions.map(() => time);
    await Deno.writeTextFile(join(folder, file), await encodeVtp([drop], [velocity]));
  }
  const files = {
    "front.pvd": encodePvd(frames),
    "series.csv": "time\n0\n",
    "bodies.csv": "time\n0\n",
    "events.csv": `time,kind\n1.5,"${TYPED.replaceAll('"', '""')}"\n`,
    "summary.json": '{"format": 1}',
  };
  for (const [name, text] of Object.entries(files)) {
    await Deno.writeTextFile(join(folder, name), text);
  }
}

/** Runs in the page: works each control, and counts the pixels of each colour. */
const USER = `
const get = (id) => document.getElementById(id);
const until = async (done) => { while (!done()) await new Promise((go) => setTimeout(go, 20)); };
function set(id, value) {
  get(id).value = value;
  get(id).dispatchEvent(new Event("input"));
  const source = document.querySelector("canvas");
  const copy = new OffscreenCanvas(source.width, source.height).getContext("2d");
  copy.drawImage(source, 0, 0);
  const { data } = copy.getImageData(0, 0, source.width, source.height);
  const counts = { blue: 0, orange: 0, yellow: 0, time: get("time").textContent };
  for (let i = 0; i < data.length; i += 4) {
    const [r, g, b] = data.subarray(i, i + 3);
    if (b > r + 30) counts.blue++;
    if (r > b + 30) counts[g > 0.8 * r ? "yellow" : "orange"]++;
  }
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
seen.event = set("event", "1.5");
seen.speed = set("colour", "speed");
set("colour", "body");
set("frame", 0);
seen.cut = set("axis", "x");
set("axis", "nothing");
await drag(100, 340);
seen.turned = set("frame", 0);
get("play").click();
await until(() => get("time").textContent === "t = 1");
document.querySelectorAll(".stage > button")[1].click();
await until(() => document.querySelectorAll(".stage")[1].contains(get("viewer")));
seen.second = set("frame", 0);
seen.heading = document.querySelector("h1").textContent;
seen.requests = performance.getEntriesByType("resource").filter((r) => !/^(blob|data):/.test(r.name));
console.log("RESULT " + JSON.stringify(seen));
`;

async function visit(page: string, profile: string) {
  assert(CHROMIUM, "chromium is not on the PATH");
  const args = ["--headless", "--enable-unsafe-swiftshader", "--enable-logging=stderr"];
  args.push("--disable-background-networking", "--disable-component-update", "--no-first-run");
  args.push(`--user-data-dir=${profile}`, "--window-size=800,600", pathToFileURL(page).href);
  if (Deno.uid() === 0) args.push("--no-sandbox");
  const browser = new Deno.Command(CHROMIUM, { args, stdout: "null", stderr: "piped" }).spawn();
  const giveUp = setTimeout(() => browser.kill(), 180_000);
  let log = "", isOver = false;
  for await (const text of browser.stderr.pipeThrough(new TextDecoderStream())) {
    log += text;
    if (isOver || !/"(RESULT|Uncaught).*source:/.test(log)) continue;
    isOver = true;
    browser.kill();
  }
  clearTimeout(giveUp);
  await browser.status;
  const result = /"RESULT (.*)", source:/.exec(log);
  assert(result, log);
  return JSON.parse(result[1]);
}

Deno.test({
  name: "in a browser, the 3D view turns, plays, colours, cuts and jumps, all offline",
  ignore: !CHROMIUM && !Deno.env.has("CI"),
  async fn() {
    const folder = await Deno.makeTempDir();
    try {
      await writeRun(folder);
      const page = join(folder, "report.html");
      const runs = [{ source: folder }, { source: folder }];
      await writeReport(page, { title: TYPED, cases: [{ name: TYPED, runs }] });
      await Deno.writeTextFile(page, `<script type="module">${USER}</script>`, { append: true });
      const seen = await visit(page, join(folder, "profile"));

      assertGreater(seen.first.blue, 10_000);
      assertEquals([seen.event.time, seen.event.blue], ["t = 2", 0]);
      assertGreater(seen.event.orange, 0.8 * seen.first.blue);
      assertGreater(seen.speed.yellow, 0.8 * seen.first.blue);
      assertLess(seen.cut.blue, 0.7 * seen.first.blue);
      assertGreater(seen.cut.blue, 0.3 * seen.first.blue);
      assertLess(seen.turned.blue, 0.8 * seen.first.blue);
      assertEquals(seen.second, seen.first);
      assertStringIncludes(seen.eventName, TYPED);
      assertEquals([seen.heading, seen.requests], [TYPED, []]);
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  },
});
