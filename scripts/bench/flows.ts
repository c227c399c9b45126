/** Whole flows: their speed, where the time goes, and their memory. */
import process from "node:process";
import { RunError } from "../../lib/std/errors.ts";
import { KernelClock, streamBandwidth } from "./bandwidth.ts";
import { caseOf, meanStep, runWhole, type WholeRun } from "./runs.ts";
import { table } from "./table.ts";

const SPEED_COLUMNS = ["Threads", "Steps", "Seconds", "Cell-steps a second", "Speed-up"];

function speedRows(runs: WholeRun[]): number[][] {
  return runs.map(({ steps, seconds, cellSteps }, at) => [
    at + 1,
    steps,
    seconds,
    +(cellSteps / seconds).toPrecision(3),
    runs[0].seconds / seconds,
  ]);
}

function stageTable(runs: WholeRun[]): string {
  const rows = Object.keys(runs[0].stageSeconds).map((stage) => [
    stage,
    ...runs.map(({ stageSeconds, steps }) => 1e3 * stageSeconds[stage] / steps),
  ]);
  return table(
    "Milliseconds a step",
    ["Stage", ...runs.map((_, at) => `Threads: ${at + 1}`)],
    rows,
  );
}

function answerTable({ series }: WholeRun): string {
  const { velocity_y, centroid_y, volume, area } = series.at(-1)!;
  const peak = Math.max(...series.map((row) => row.velocity_y));
  const sphericity = Math.cbrt(36 * Math.PI * volume * volume) / area;
  const values = [peak, velocity_y, centroid_y, sphericity].map((value) => value.toFixed(4));
  return table("The answer", ["Peak speed", "Speed", "Centroid", "Sphericity"], [values]);
}

export async function benchBubble(): Promise<string> {
  const setup = await caseOf("bubble_benchmark", "domain.cell=1/64"), kernels = new KernelClock();
  const runs = [
    await runWhole(setup, 1, (simulation) => kernels.watch(simulation.team)),
    await runWhole(setup, 2),
  ];
  if (runs[0].hash !== runs[1].hash) throw new RunError("One thread and two gave different bits");
  return [
    table("Benchmark case 1, 64 cells across, to t = 3", SPEED_COLUMNS, speedRows(runs)),
    answerTable(runs[0]),
    stageTable(runs),
    kernels.describe(await streamBandwidth()),
  ].join("\n\n");
}

export async function benchCentral(): Promise<string> {
  const runs = [await runWhole(await caseOf("bubble_central", "domain.cell=1/32"), 1)];
  const title = "bubble_central at D/32, to t = 1.5";
  return [table(title, SPEED_COLUMNS, speedRows(runs)), stageTable(runs)].join("\n\n");
}

/** The peak is the whole process's, so this runs before any other benchmark. */
export async function benchMemory(): Promise<string> {
  const setup = await caseOf("bubble_benchmark", `domain.cell=${1 / 128}`, "domain.max=[1, 1, 1]");
  const { cells } = await meanStep(setup, 2, 6), bytes = 1024 * process.resourceUsage().maxRSS;
  const row = [cells, bytes / 2 ** 20, bytes / cells];
  return table("Peak memory at 128³, with the runtime", ["Cells", "MiB", "Bytes a cell"], [row]);
}
