/** Each kind of page, as its command writes it, in a real browser. */
import { join } from "node:path";
import { LACKS_BROWSER, TYPED, visit } from "../../lib/report/testing/browser.ts";
import { ball, storeRun, type Story } from "../../lib/report/testing/stored_run.ts";
import { writeReport } from "../../lib/report/write_report.ts";
import { assert, assertEquals, assertStringIncludes } from "../../lib/std/assert.ts";
import { testWith } from "../testing/gate.ts";
import report from "./report.ts";

const CHECKS = `export default {
  runs: { quick: { main: { tabulate: () => [{ error: 2 }] } } },
  check(judge, { main }) {
    const source = ${JSON.stringify(`The paper, section 4 ${TYPED}`)};
    judge.check("Error", main.table[0].error, { below: 3, source });
    const curves = [{ label: source, role: "reference", x: [1, 2], y: [1e-4, 1], error: [0, 0.5] }];
    judge.plot({ title: "Error", x: { label: "h" }, y: { label: "error", log: true }, curves });
  },
};`;

/** Looks for what is cut off or broken, and saves every figure by its buttons. */
const READER = `
if (document.body.innerText.includes("reloads itself")) {
  if (performance.getEntriesByType("navigation")[0].type !== "reload") await new Promise(() => {});
  return { hasReloaded: true };
}
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const faults = [], files = {};
if (document.documentElement.scrollWidth > innerWidth) faults.push("the page is too wide");
if (all(".table").some((box) => box.scrollWidth > box.clientWidth + 1)) faults.push("a wide table");
if (/\\b(NaN|undefined|Infinity)\\b/.test(all("section").map((one) => one.innerText).join())) {
  faults.push("a number is missing");
}
for (const figure of all("figure")) {
  const frame = figure.querySelector("svg").getBoundingClientRect();
  for (const text of all("text", figure)) {
    const { left, right, top, bottom } = text.getBoundingClientRect();
    const out = Math.max(frame.left - left, right - frame.right, frame.top - top, bottom - frame.bottom);
    if (out > 1) faults.push(figure.dataset.name + " cuts off " + text.textContent);
  }
  for (const image of all("image", figure)) {
    await Object.assign(new Image(), { src: image.getAttribute("href") }).decode();
  }
}
let saved;
URL.createObjectURL = ((make) => (file) => make(saved = file))(URL.createObjectURL);
HTMLAnchorElement.prototype.click = function () { files[this.download] = saved; };
for (const button of all("[data-save]")) button.click();
for (const name of Object.keys(files).filter((name) => name.endsWith(".svg"))) {
  const svg = new DOMParser().parseFromString(await files[name].text(), "image/svg+xml");
  const data = await files[name.replace(/svg$/, "csv")]?.text();
  if (svg.querySelector("parsererror") || svg.querySelector("metadata")?.textContent !== data) {
    faults.push(name + " is broken");
  }
}
if (performance.getEntriesByType("resource").some(({ name }) => !/^(blob|data):/.test(name))) {
  faults.push("a request");
}
return { faults, files: Object.keys(files), text: document.body.innerText };
`;

const PAIR = [ball(0, -2), ball(1, 2)];
const MERGER: Story = {
  rows: [PAIR, [ball(2, 0, 1.26)]],
  events: [[0.5, "coalescence", [0, 1], [2]]],
};

async function writePages(path: (name: string) => string): Promise<void> {
  await storeRun(path("run"), {
    setup: { time: { end: "1 ms" } },
    rows: [PAIR, PAIR],
    field: (x, y) => [-y, x, 0, x * y],
    series: (time) => ({ max_speed: 1e-7 * time }),
    warnings: [{ kind: "energy", time: 0, message: TYPED }],
  });
  await report([path("run"), "--out", path("run.html")]);

  const grids = [1, 0.5, 0.25].map((cell) =>
    storeRun(path(`grid ${cell}`), {
      ...MERGER,
      setup: { domain: { min: [-4, -4, -4], max: [4, 4, 4], cell } },
      series: (time) => ({ velocity_y: time * (1 + cell ** 2) }),
    })
  );
  const reference = ["--reference", "velocity_y=1"];
  await report([...await Promise.all(grids), ...reference, "--out", path("grids.html")]);

  const corners = [[1, 0], [1, 1], [2, 0], [2, 1]].map(([weber, offset]) =>
    storeRun(path(`<i>${weber}${offset}`), {
      ...weber > offset ? MERGER : { rows: [PAIR, PAIR] },
      setup: { parameters: { weber, offset }, topology: { cell: "$weber + $offset / 2" } },
    })
  );
  const source = `"${TYPED.replaceAll('"', '""')}"`;
  Deno.writeTextFileSync(path("m.csv"), `weber,offset,outcome,source\n2,0.5,merged,${source}`);
  const measured = ["--measured", path("m.csv")];
  await report([...await Promise.all(corners), ...measured, "--out", path("map.html")]);
  await writeReport(path("live.html"), { title: "", cases: [] }, { isLive: true });
}

if (!LACKS_BROWSER) {
  testWith(
    "in a browser, each kind of page fits a laptop, saves its figures and keeps text as text",
    { "order/checks.ts": CHECKS },
    async ({ path, validate }) => {
      await writePages(path);
      await validate();
      const names = ["run.html", "grids.html", "map.html", join("out", "report.html"), "live.html"];
      const [run, grids, map, suite, live] = await visit(names.map(path), READER, path("."));
      const expected = [
        [run, ["velocity.svg", "pressure.svg", "drop_sizes_at_t_1_ms.csv"], ["Set-up", TYPED]],
        [grids, ["velocity_y.svg", "last_shapes.svg"], ["Grid study", "1: inside the band"]],
        [map, ["outcomes.svg", "outcomes.csv", "bodies.csv"], ["agrees", "<i>21", TYPED]],
        [suite, ["error.svg"], ["physics: pass", "Journal of Computational Physics", TYPED]],
      ];
      for (const [page, files, parts] of expected) {
        assertEquals(page.faults, []);
        for (const file of files) assert(page.files.includes(file), `${file}: ${page.files}`);
        for (const part of parts) assertStringIncludes(page.text, part);
      }
      assert(live.hasReloaded);
    },
  );
}
