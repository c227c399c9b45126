import { join } from "node:path";
import { runCase } from "../../lib/run/run.ts";
import { parseCase } from "../../lib/case/case.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../../lib/std/assert.ts";
import { ball, inTempFolder, storeRun } from "../../lib/report/testing/stored_run.ts";
import { exists, listNames } from "../../lib/std/files.ts";
import { InputError } from "../../lib/std/errors.ts";
import report from "./report.ts";

const FLUID = { density: 1, viscosity: 0.1 };
const MERGING_DROPS = {
  domain: { min: [-3, -2, -2], max: [3, 2, 2], cell: 0.25 },
  fluid: { continuous: FLUID, disperse: FLUID, surface_tension: 1, gravity: [0, 0, -1] },
  body: [-1.02, 1.02].map((x) => ({ shape: "sphere", center: [x, 0, 0], radius: 1 })),
  time: { end: 0.02 },
  output: { every: 0.01, snapshots: 0.01, fields: false },
};

Deno.test("report shows a run's shapes, plots and events, finished or not", async () => {
  const folder = await Deno.makeTempDir();
  const out = join(folder, "a & b");
  const pageOf = async (...options: string[]) => {
    assertEquals(await report([out, ...options]), 0);
    return await Deno.readTextFile(join(out, "report.html"));
  };
  try {
    const { state_hash } = await runCase(await parseCase(MERGING_DROPS), { out, threads: 1 });
    const page = await pageOf();
    for (
      const part of ["a &#38; b", state_hash, ">coalescence</td>", "cut across y", "t = 0.01<"]
    ) {
      assertStringIncludes(page, part);
    }

    await Deno.remove(join(out, "summary.json"));
    const unfinished = await pageOf("--times", "0.019", "--normal", "x");
    for (const part of ["not reached its end", "cut across x", "t = 0.02<"]) {
      assertStringIncludes(unfinished, part);
    }
    assert(!unfinished.includes("t = 0.01<"));

    await assertRejects(() => report([out, "--times", "1,,2"]), InputError, "--times");
    await assertRejects(() => report([folder]), InputError, "not a run's folder");
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});

const ROWS = [[ball(0)], [ball(0, 1)]];

/** How release 0.1 began and ended a run's page. */
const RELEASED_PAGE = `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src &#39;none&#39;; img-src data:; style-src &#39;unsafe-inline&#39;; script-src &#39;unsafe-inline&#39; blob:">
<title>Pinchoff run</title><style></style></head>
<body></body></html>\n`;

Deno.test("report replaces its own page, also the last release's, and never the user's", () =>
  inTempFolder(async (run) => {
    const page = join(await storeRun(run, { rows: [[], []] }), "report.html");
    await Deno.writeTextFile(page, RELEASED_PAGE);
    assertEquals([await report([run]), await report([run])], [0, 0]);
    const edited = (await Deno.readTextFile(page)).replace("Pinchoff run</h1>", "My paper</h1>");
    for (const mine of ["<!doctype html>\n<html><body>Mine</body></html>\n", edited]) {
      await Deno.writeTextFile(page, mine);
      await assertRejects(() => report([run]), InputError, "was not written by Pinchoff");
      await assertRejects(() => report([run, "--watch"]), InputError, "report.html");
      assertEquals(await Deno.readTextFile(page), mine);
    }
    assertEquals(await report([run, "--out", join(run, "new", "other.html")]), 0);
  }));

Deno.test("figures come out as SVG with their data, and a run as a GIF; the user's files stay", () =>
  inTempFolder(async (run) => {
    await storeRun(run, { rows: ROWS, series: (time) => ({ max_speed: 1 + time }) });
    const [figures, gif] = [join(run, "figures"), join(run, "talk.gif")];
    const args = [run, "--figures", figures, "--animation", gif];
    assertEquals([await report(args), await report(args)], [0, 0]);
    const [svg, csv] = ["svg", "csv"].map((ending) => join(figures, `greatest_speed.${ending}`));
    const data = "curve,time,speed\nmax_speed,0,1\nmax_speed,1,2\n";
    assertEquals(await Deno.readTextFile(csv), data);
    assertStringIncludes(await Deno.readTextFile(svg), `<metadata>${data}</metadata>`);
    assert(listNames(figures).includes("fronts.svg"));
    for (const file of [csv, svg, gif]) {
      const ours = await Deno.readFile(file), mine = ours.with(20, ours[20] + 1);
      await Deno.writeFile(file, mine);
      await assertRejects(() => report(args), InputError, file);
      assertEquals(await Deno.readFile(file), mine);
      await Deno.writeFile(file, ours);
    }
    for (
      const [more, message] of [
        [["--animation", "a.mp4"], "must end in .gif"],
        [["--out", figures], "must end in .html"],
        [["--fields", "vorticity"], "--fields takes"],
        [["--times", "1 m"], "expected a time"],
        [["--reference", "area=1"], "several runs"],
        [[figures, "--normal", "x"], "for one run"],
        [[run], "named twice"],
      ] as const
    ) await assertRejects(() => report([run, ...more]), InputError, message);
  }));

Deno.test("several runs are laid over each other, with the keys in which they differ", () =>
  inTempFolder(async (folder) => {
    const runs = await Promise.all([1, 2].map((end) =>
      storeRun(join(folder, `to ${end}`), {
        setup: { time: { end } },
        rows: ROWS,
        series: (time) => ({ max_speed: end + time }),
      })
    ));
    const [out, figures] = [join(folder, "both.html"), join(folder, "figures")];
    assertEquals(await report([...runs, "--out", out, "--figures", figures]), 0);
    const data = (name: string) =>
      Deno.readTextFileSync(join(figures, name)).split("\n").slice(1, -1);
    assertEquals(data("greatest_speed.csv"), ["to 1,0,1", "to 1,1,2", "to 2,0,2", "to 2,2,4"]);
    assert(exists(join(figures, "last_shapes.svg")));
    assertStringIncludes(await Deno.readTextFile(out), ">output.every<");
  }));

Deno.test("--watch waits for a run, follows it, and ends with it on a still page", () =>
  inTempFolder(async (folder) => {
    const [run, draft] = ["run", "draft"].map((name) => join(folder, name));
    const page = join(run, "report.html"),
      text = () => exists(page) ? Deno.readTextFileSync(page) : "";
    let isOver = false;
    const watching = report([run, "--watch"]).finally(() => isOver = true);
    const shown = async (part: string) => {
      while (!isOver && !text().includes(part)) await new Promise((go) => setTimeout(go, 50));
      assertStringIncludes(text(), "location.reload");
    };
    await storeRun(draft, { rows: [[], [], []] });
    const series = await Deno.readTextFile(join(draft, "series.csv"));
    await Deno.writeTextFile(join(draft, "series.csv"), series.replace(/^2,.*\n/m, ""));
    await Deno.rename(join(draft, "summary.json"), join(folder, "summary.json"));
    await Deno.rename(draft, run);
    await shown("1 of 2");
    await Deno.writeTextFile(join(run, "series.csv"), series);
    await shown("2 of 2");
    await Deno.rename(join(folder, "summary.json"), join(run, "summary.json"));
    assertEquals(await watching, 0);
    assert(text().includes("State hash") && !text().includes("location.reload"));
  }));
