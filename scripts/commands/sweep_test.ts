import { join } from "node:path";
import { loadCase } from "../../lib/case/case_file.ts";
import { inTempFolder } from "../../lib/report/testing/stored_run.ts";
import { runCase } from "../../lib/run/run.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../../lib/std/assert.ts";
import { parse } from "../../lib/std/csv.ts";
import { InputError } from "../../lib/std/errors.ts";
import { exists, listNames } from "../../lib/std/files.ts";
import { pinchoff, spawnPinchoff } from "../testing/cli.ts";
import report from "./report.ts";
import sweep from "./sweep.ts";

/** Two drops that merge at once if they are near. */
const CASE = `
[parameters]
gap = 2.04
spare = 0

[domain]
min = [-3, -2, -2]
max = [3, 2, 2]
cell = 0.34

[fluid]
continuous = { density = 1, viscosity = 0.1 }
disperse = { density = 1, viscosity = 0.1 }
surface_tension = 1

[[body]]
shape = "sphere"
center = [-1.5, 0, 0]
radius = 1

[[body]]
shape = "sphere"
center = ["$gap - 1.5", 0, 0]
radius = 1

[time]
end = 0.02

[output]
every = 0.01
`;

function withCase(test: (file: string, out: string) => Promise<void>) {
  return inTempFolder(async (folder) => {
    await Deno.writeTextFile(join(folder, "pair.toml"), CASE);
    await test(join(folder, "pair.toml"), join(folder, "out"));
  });
}

const rowsOf = (out: string) =>
  parse(Deno.readTextFileSync(join(out, "sweep.csv")), { skipFirstRow: true });

Deno.test("a sweep runs side by side, goes on past a failure, and resumes with more values", () =>
  withCase(async (file, out) => {
    // The second velocity is not a number, which shows only when its run starts.
    const args = [file, "--out", out, "--vary", "initial.velocity=[0, 0, 0],[0, 0, 'sqrt(x - 9)']"];
    assertEquals(await sweep([...args, "--vary", "parameters.gap=2.04", "--threads", "2"]), 1);
    const [merged, failed] = rowsOf(out);
    assertEquals([merged.time, merged.coalescences, merged.bodies], ["0.02", "1", "1"]);
    assertEquals([merged.outcome, merged["parameters.gap"]], ["merged", "2.04"]);
    assertEquals([failed.status, failed.state_hash], ["failed", ""]);
    assert(failed.error !== "");
    const alone = await runCase(await loadCase(file), { out: `${out}-alone`, threads: 1 });
    assertEquals(merged.state_hash, alone.state_hash);

    const more = [...args, "--vary", "parameters.gap=2.04,2.9", "--threads", "1"];
    await assertRejects(() => sweep(more), InputError, "--resume");
    await assertRejects(() => sweep([...args, "--resume"]), InputError, "the same keys");
    const changed = [...more, "--resume", "--set", "fluid.surface_tension=2"];
    await assertRejects(() => sweep(changed), InputError, "surface_tension was 1");
    const written = () => Deno.statSync(join(out, merged.run, "summary.json")).mtime;
    const before = written();
    assertEquals(await sweep([...more, "--resume"]), 1);
    assertEquals(rowsOf(out).map(({ outcome }) => outcome), ["merged", "intact", "", ""]);
    assertEquals([written(), rowsOf(out)[0]], [before, merged]);

    const page = Deno.readTextFileSync(join(out, "report.html"));
    for (const part of ["Map of outcomes", ">failed<", "intact, 2 drops"]) {
      assertStringIncludes(page, part);
    }
    assertEquals(await report([out]), 0);
    assertEquals(Deno.readTextFileSync(join(out, "report.html")), page);

    await Deno.writeTextFile(join(out, "sweep.csv"), "my notes", { append: true });
    await assertRejects(() => sweep([...more, "--resume"]), InputError, "has been changed");
  }));

Deno.test("a sweep refuses bad values and the user's files before it runs anything", () =>
  withCase(async (file, out) => {
    for (
      const [args, message] of [
        [[], "Expected --vary"],
        [["--vary", "time.ende=1,2"], 'nearest known key is "end"'],
        [["--vary", "time.end=1,-2"], "--vary time.end=-2"],
        [["--vary", "parameters.gab=1,2"], 'the nearest is "gap"'],
        [["--vary", "parameters.spare=1,2"], "one and the same case"],
        [["--vary", "time.end=1,2", "--set", "time.end=3"], "both --set and --vary"],
        [["--vary", "time.end=1,2", "--reference", "area=1"], "needs a grid study"],
        [["--vary", "domain.cell=0.3,0.2", "--reference", "area"], "expected NAME=NUMBER"],
        [["--vary", "time.end=1,2", "--measured", file], "two keys"],
        [["--vary", "time.end=1,2", "--jobs", "0"], "--jobs"],
      ] as const
    ) await assertRejects(() => sweep([file, "--out", out, ...args]), InputError, message);
    assertEquals(await sweep([file, "--out", out, "--vary", "time.end=1,2", "--dry-run"]), 0);
    assert(!exists(out));

    for (const name of ["sweep.csv", "report.html", "sweep.json", "time.end=2/series.csv"]) {
      await Deno.mkdir(join(out, "time.end=2"), { recursive: true });
      await Deno.writeTextFile(join(out, name), "mine");
      const before = listNames(out);
      const args = [file, "--out", out, "--vary", "time.end=1,2", "--resume"];
      await assertRejects(() => sweep(args), InputError, name.split("/")[0]);
      assertEquals([listNames(out), Deno.readTextFileSync(join(out, name))], [before, "mine"]);
      await Deno.remove(out, { recursive: true });
    }
  }));

Deno.test("Ctrl-C stops all of a sweep's runs, each with a checkpoint", () =>
  withCase(async (file, out) => {
    const args = [
      "sweep",
      file,
      "--out",
      out,
      "--vary",
      "time.end=1000,2000,3000",
      "--threads",
      "2",
    ];
    const child = spawnPinchoff(args), ended = child.output();
    let isOver = false;
    ended.finally(() => isOver = true);
    const running = ["time.end=2000", "time.end=3000"].map((name) => join(out, name));
    const hasBegun = (folder: string) =>
      exists(join(folder, "series.csv")) && Deno.statSync(join(folder, "series.csv")).size > 0;
    while (!isOver && !running.every(hasBegun)) await new Promise((go) => setTimeout(go, 50));
    child.kill("SIGINT");
    const { code, stderr } = await ended;
    assertEquals(code, 130, new TextDecoder().decode(stderr));
    assert(running.every((folder) => listNames(join(folder, "checkpoints")).length > 0));
    assertEquals([exists(join(out, "time.end=1000")), rowsOf(out)[0].status], [
      false,
      "unfinished",
    ]);
    assertStringIncludes((await pinchoff(["report", out])).stdout, "unfinished");
  }));
