/**
 * Kills runs of a case by SIGKILL at seeded moments, resumes them, and compares each finished run
 * with an unbroken one, byte by byte. Resumed runs are killed too.
 *
 *     deno task kills CASE.toml [MOMENTS] [SEED]
 */
import fc from "fast-check";
import { join } from "node:path";
import { exists } from "../lib/std/files.ts";
import { resultsOf, scratch } from "../lib/run/testing/cases.ts";
import { assertEquals } from "../lib/std/assert.ts";
import { pinchoff, spawnPinchoff, waitFor } from "./testing/cli.ts";

/** Milliseconds until the first file, and from then to the end. */
async function timeRun(args: string[], out: string): Promise<[number, number]> {
  const began = performance.now();
  const child = spawnPinchoff([...args, "--out", out]);
  const output = child.output();
  await waitFor(() => exists(join(out, "run.json")), output);
  const startUp = performance.now() - began;
  assertEquals((await output).code, 0, new TextDecoder().decode((await output).stderr));
  return [startUp, performance.now() - began - startUp];
}

/** Whether the run was killed before it had finished. */
async function killAfter(args: string[], milliseconds: number): Promise<boolean> {
  const child = spawnPinchoff(args);
  const timer = setTimeout(() => child.kill("SIGKILL"), milliseconds);
  const { code, signal, stderr } = await child.output();
  clearTimeout(timer);
  if (!signal) assertEquals(code, 0, new TextDecoder().decode(stderr));
  return signal !== null;
}

/** Returns the number of finished runs that were compared. */
export async function killAndResume(file: string, moments: number, seed: number): Promise<number> {
  using folder = scratch();
  const run = (threads: number): string[] => ["run", file, "--resume", "--threads", `${threads}`];
  const [startUp, duration] = await timeRun(run(1), folder.path("unbroken"));
  const expected = resultsOf(folder.path("unbroken"));
  const out = ["--out", folder.path("killed")];
  let [kills, compared] = [0, 0];
  const compare = (): void => {
    assertEquals(resultsOf(out[1]), expected, `The results differ after ${kills} kills`);
    Deno.removeSync(out[1], { recursive: true });
    compared++;
  };
  const percents = fc.sample(fc.noBias(fc.integer({ min: -5, max: 70 })), { seed, numRuns: 1000 });
  for (let draw = 0; kills < moments; draw++) {
    const args = [...run(1 + draw % 2), ...out];
    if (await killAfter(args, startUp + duration * percents[draw % percents.length] / 100)) kills++;
    else compare();
  }
  assertEquals((await pinchoff([...run(1), ...out])).code, 0);
  compare();
  return compared;
}

if (import.meta.main) {
  const [file, moments = "50", seed = "1"] = Deno.args;
  const compared = await killAndResume(file, Number(moments), Number(seed));
  console.log(
    `${moments} kills in ${compared} runs: each ended with the bytes of the unbroken run`,
  );
}
