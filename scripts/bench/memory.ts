/** Sets the memory that `--dry-run` states beside the peak of a real run, each in a new process. */
import { join } from "node:path";
import process from "node:process";
import { loadCase } from "../../lib/case/case_file.ts";
import { runCase } from "../../lib/run/run.ts";
import { planRun } from "../../lib/simulation/plan.ts";
import { table } from "./table.ts";

/** A template, how many steps to take, and its changes. */
export type Trial = [template: string, steps: number, ...overrides: string[]];

const TRIALS: Trial[] = [
  ["bubble", 20],
  ["swarm", 20],
  ["bubble", 10, "domain.cell=8 mm / 32"],
  ["bubble", 3, "domain.cell=8 mm / 10", "domain.grid=uniform"],
  ["bubble", 3, "domain.cell=8 mm / 16", "domain.grid=uniform", "output={every=1}"],
  ["swarm", 4, "front.edge=0.15"],
  ["bubble", 2, "domain.cell=8 mm / 32", "front.edge=0.1"],
];

const MIB = 2 ** 20;

function load([template, , ...overrides]: Trial, ...more: string[]) {
  const path = join(import.meta.dirname!, `../../templates/${template}.toml`);
  return loadCase(path, [...overrides, ...more]);
}

/** In MiB. */
export async function measureMemory(trial: Trial): Promise<{ planned: number; peak: number }> {
  const { bytes, timeStep } = await planRun(await load(trial));
  const { success, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", import.meta.filename!, JSON.stringify(trial), `${trial[1] * timeStep}`],
    stderr: "inherit",
  }).output();
  if (!success) throw new Error(`The run of ${trial.join(" ")} failed`);
  return { planned: bytes / MIB, peak: Number(new TextDecoder().decode(stdout)) / MIB };
}

async function runAndPrintPeak(trial: Trial, end: string): Promise<void> {
  const folder = Deno.makeTempDirSync();
  try {
    await runCase(await load(trial, `time.end=${end}`), { out: join(folder, "run"), threads: 1 });
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
  console.log(String(1024 * ownPeak()));
}

/** In KiB. On Linux `maxRSS` starts from the parent's, which may be larger. */
function ownPeak(): number {
  if (Deno.build.os !== "linux") return process.resourceUsage().maxRSS;
  return Number(Deno.readTextFileSync("/proc/self/status").match(/VmHWM:\s*(\d+)/)![1]);
}

async function printTable(): Promise<void> {
  const rows = [];
  for (const trial of TRIALS) {
    const { planned, peak } = await measureMemory(trial);
    rows.push([
      trial.toSpliced(1, 1).join(", "),
      Math.round(planned),
      Math.round(peak),
      planned / peak,
    ]);
  }
  console.log(table("Memory", ["Case", "Stated, MiB", "Peak, MiB", "Ratio"], rows));
}

if (import.meta.main) {
  const [trial, end] = Deno.args;
  await (trial ? runAndPrintPeak(JSON.parse(trial), end) : printTable());
}
