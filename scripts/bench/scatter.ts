/** Bodies that lie far apart, and a splash that scatters them: what nested boxes save. */
import process from "node:process";
import { type Case, parseCase } from "../../lib/case/case.ts";
import { bounds, volume } from "../../lib/mesh/measures.ts";
import { Simulation } from "../../lib/simulation/simulation.ts";
import { sum } from "../../lib/std/sum.ts";
import { table } from "./table.ts";

/** In diameters: between centres, along at least one axis. */
const SPACING = 3;
const FLOW_STAGES = ["advection", "properties", "forces", "pressure", "viscosity", "refitting"];

function cube(side: number, cell: number): Record<string, unknown> {
  return { min: Array(3).fill(-side / 2), max: Array(3).fill(side / 2), cell };
}

/** Ga 30 and Bo 2, with both ratios 0.01 and 16 cells a diameter. */
function bubbles(centres: number[][], side: number): Promise<Case> {
  return parseCase({
    domain: cube(side, 1 / 16),
    fluid: {
      continuous: { density: 1, viscosity: 1 / 30 },
      disperse: { density: 0.01, viscosity: 0.01 / 30 },
      surface_tension: 1 / 2,
      gravity: [0, -1, 0],
    },
    body: centres.map((center) => ({ shape: "sphere", center, radius: 1 / 2 })),
    time: { end: 0.5 },
    output: { every: 0.5 },
  });
}

/** Seeded places in a cube, from Park and Miller's generator. */
function scattered(count: number, side: number): number[][] {
  let seed = 1;
  const centres: number[][] = [],
    draw = (): number => (seed = seed * 48271 % 2147483647) / 2147483647;
  while (centres.length < count) {
    const centre = [0, 1, 2].map(() => side * (draw() - 1 / 2));
    const isApart = (other: number[]): boolean =>
      other.some((at, axis) => Math.abs(at - centre[axis]) >= SPACING);
    if (centres.every(isApart)) centres.push(centre);
  }
  return centres;
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function cellsOf(simulation: Simulation): number {
  const { all_cells, cells } = simulation.statistics();
  return Number(all_cells ?? (cells as number[]).reduce((all, count) => all * count));
}

async function rise(setup: Case) {
  const began = cpuSeconds(), simulation = await Simulation.create(setup);
  while (simulation.time < setup.time.end) simulation.step(setup.time.end);
  const seconds = cpuSeconds() - began, { heap_bytes, boxes = 0 } = simulation.statistics();
  const speeds = simulation.measure().bodies.map(({ velocity_y }) => velocity_y);
  const counts = [speeds.length, Number(boxes), cellsOf(simulation), simulation.steps];
  simulation.close();
  return { counts, seconds, heap: Number(heap_bytes) / 2 ** 20, speeds };
}

export async function benchScatter(): Promise<string> {
  const diagonal = [0, 1, 2, 3, 4, 5].map((at) => Array(3).fill(SPACING * (at - 2.5)));
  const runs = [
    await rise(await bubbles([[0, 0, 0]], 20)),
    await rise(await bubbles(diagonal, 20)),
    await rise(await bubbles(scattered(60, 27), 32)),
  ];
  const [alone] = runs[0].speeds;
  return table(
    "Bubbles to t = 0.5: one, six on a diagonal, and sixty scattered. Ratios are to the row before",
    [
      "Bubbles",
      "Boxes",
      "Cells",
      "Steps",
      "CPU seconds",
      "Ratio",
      "Heap, MiB",
      "Ratio",
      "Worst speed, % off one's",
    ],
    runs.map(({ counts, seconds, heap, speeds }, at) => {
      const before = runs[Math.max(0, at - 1)];
      const worst = Math.max(...speeds.map((speed) => 100 * Math.abs(speed / alone - 1)));
      return [...counts, seconds, seconds / before.seconds, heap, heap / before.heap, worst];
    }),
  );
}

/** Two drops at We 600, Oh 0.01 and B 0.1, with 20 cells a diameter. Time is in D / U. */
export async function benchSplash(): Promise<string> {
  const viscosity = 0.01 / Math.sqrt(600), rows: number[][] = [];
  const setup = await parseCase({
    domain: cube(20, 1 / 20),
    fluid: {
      continuous: { density: 1.2e-3, viscosity: 0.02 * viscosity },
      disperse: { density: 1, viscosity },
      surface_tension: 1 / 600,
    },
    body: [1, -1].map((sign) => (
      {
        shape: "sphere",
        center: [-0.6 * sign, -0.05 * sign, 0],
        radius: 1 / 2,
        velocity: [sign / 2, 0, 0],
      }
    )),
    time: { end: 7 },
  });
  const began = cpuSeconds(), simulation = await Simulation.create(setup);
  for (let time = 1; time <= setup.time.end; time++) {
    while (simulation.time < time) simulation.step(time);
    const { stageSeconds, boxes = 0 } = simulation.statistics(), { bodies } = simulation;
    const { min, max } = bounds(bodies.reduce((a, b) => volume(a) > volume(b) ? a : b));
    const inFlow = sum(FLOW_STAGES.map((stage) => stageSeconds[stage] ?? 0)) /
      sum(Object.values(stageSeconds));
    const counts = [time, simulation.steps, bodies.length, Number(boxes), cellsOf(simulation)];
    const peak = process.resourceUsage().maxRSS / 1024;
    rows.push([...counts, max[2] - min[2], cpuSeconds() - began, 100 * inFlow, peak]);
  }
  simulation.close();
  return table(
    "A splash. The peak is the whole process's, so run this alone for it",
    [
      "Time",
      "Steps",
      "Bodies",
      "Boxes",
      "Cells",
      "Disc, D",
      "CPU seconds",
      "% in the flow",
      "Peak, MiB",
    ],
    rows,
  );
}
