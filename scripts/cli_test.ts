import { loadCase } from "../lib/case/case_file.ts";
import { resolutionWarnings } from "../lib/run/describe.ts";
import { exists, listNames } from "../lib/std/files.ts";
import { readRun } from "../lib/run/read_run.ts";
import { runCase } from "../lib/run/run.ts";
import { caseOf, MERGING, scratch, STIRRED } from "../lib/run/testing/cases.ts";
import { planRun } from "../lib/simulation/plan.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../lib/std/assert.ts";
import { InputError } from "../lib/std/errors.ts";
import init, { TEMPLATES } from "./commands/init.ts";
import { killAndResume } from "./kill_and_resume.ts";
import { pinchoff, spawnPinchoff, waitFor } from "./testing/cli.ts";

Deno.test("bad usage and a bad case give exit 2, a message, and no files", async () => {
  using folder = scratch();
  Deno.writeTextFileSync(folder.path("a.toml"), STIRRED);
  assertEquals(await pinchoff(["rnu"]), {
    code: 2,
    stdout: "",
    stderr: 'pinchoff: Unknown command "rnu"; the nearest is "run"\n',
  });
  const { code, stderr } = await pinchoff(
    ["run", "a.toml", "--set=domain.cell=1e-4"],
    folder.path(),
  );
  assertEquals([code, listNames(folder.path("out"))], [2, []]);
  assertStringIncludes(stderr, "domain.cell: ");
});

Deno.test("--dry-run prints the plan, warns of a coarse body, and writes nothing", async () => {
  using folder = scratch();
  Deno.writeTextFileSync(folder.path("a.toml"), MERGING);
  const args = ["run", "a.toml", "--dry-run", "--set", "domain.grid=uniform"];
  const { code, stdout, stderr } = await pinchoff(args, folder.path());
  assertEquals([code, listNames(folder.path())], [0, ["a.toml"]]);
  // We = 20 * 1.5^2 * 1.6 / 1
  for (const line of [/48 x 12 x 12 = 6912/, /memory +\d+ MiB/, /time step/, /Weber.* 72$/m]) {
    assert(line.test(stdout), stdout);
  }
  assertStringIncludes(stderr, "body 1 has too few cells");
});

Deno.test("each template is a case whose bodies are resolved; init overwrites nothing", async () => {
  using folder = scratch();
  for (const name of Object.keys(TEMPLATES)) {
    const args = [name, "--out", folder.path(`${name}.toml`)];
    await init(args);
    const setup = await loadCase(args[2]);
    assertEquals(resolutionWarnings(setup, (await planRun(setup)).bodies), []);
    await assertRejects(() => init(args), InputError, "exists already");
  }
});

Deno.test("a running run holds its folder, and a signal stops it with a checkpoint", async () => {
  using folder = scratch();
  const text = STIRRED.replace("end = 1", "end = 1e5");
  const [out, setup] = [folder.path("out", "a"), await caseOf(text)];
  Deno.writeTextFileSync(folder.path("a.toml"), text);
  for (const [signal, exitCode] of [["SIGTERM", 143], ["SIGINT", 130]] as const) {
    const series = folder.path("out", "a", "series.csv");
    const size = () => exists(series) ? Deno.statSync(series).size : 0;
    const before = size();
    const child = spawnPinchoff(["run", "a.toml", "--threads=1", "--resume"], folder.path());
    const output = child.output();
    try {
      await waitFor(() => size() > before, output);
      await assertRejects(() => runCase(setup, { out, resume: true }), InputError, "still running");
    } finally {
      child.kill(signal);
    }
    const { code, stderr } = await output;
    const step = new TextDecoder().decode(stderr).match(/Stopped at .* step (\d+)/)![1];
    assertEquals(code, exitCode);
    assert(exists(`${out}/checkpoints/step_${step.padStart(9, "0")}.checkpoint`));
  }
  const times = (await readRun(out)).series.map((row) => row.time);
  assertEquals(times, times.map((_, row) => row / 10));
});

Deno.test("runs that are killed at a few moments end with the bytes of an unbroken one", async () => {
  using folder = scratch();
  const text = `${STIRRED.replace("end = 1", "end = 4")}checkpoints = 0.2`;
  Deno.writeTextFileSync(folder.path("a.toml"), text);
  await killAndResume(folder.path("a.toml"), 3, 1);
});
