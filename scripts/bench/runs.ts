/** Timed runs of the validation cases, with some keys changed. */
import { fileURLToPath } from "node:url";
import { loadCase } from "../../lib/case/case_file.ts";
import { rowTime } from "../../lib/run/schedule.ts";
import type { Surface } from "../../lib/mesh/surface.ts";
import type { Case } from "../../lib/case/case.ts";
import type { Row } from "../../lib/simulation/diagnostics.ts";
import { Simulation } from "../../lib/simulation/simulation.ts";

export function caseOf(name: string, ...overrides: string[]): Promise<Case> {
  const path = fileURLToPath(new URL(`../../validation/${name}/case.toml`, import.meta.url));
  return loadCase(path, overrides);
}

/** Between the centres of drops of radius 6, in cells. */
const PITCH = 20;

/** Bubbles rising in a periodic box, each a little off its place on a lattice. */
export function swarm(counts: number[]): Promise<Case> {
  const bodies = Array.from({ length: counts[0] * counts[1] * counts[2] }, (_, index) => {
    const place = [index, index / counts[0], index / (counts[0] * counts[1])];
    const center = place.map((at, axis) =>
      (Math.floor(at) % counts[axis] + 0.5) * PITCH + 2 * Math.sin(index * (axis + 2))
    );
    return `{ shape = "sphere", center = [${center.map((x) => x / 24)}], radius = 0.25 }`;
  });
  return caseOf(
    "bubble_benchmark",
    "domain.cell=1/24",
    `domain.max=[${counts.map((count) => count * PITCH / 24)}]`,
    'boundary={ x = "periodic", y = "periodic", z = "periodic" }',
    `body=[${bodies}]`,
  );
}

export function countTriangles(surfaces: readonly Surface[]): number {
  return surfaces.reduce((sum, { triangles }) => sum + triangles.length / 3, 0);
}

export interface WholeRun {
  /** With the set-up, and the measuring of every row. */
  seconds: number;
  steps: number;
  cellSteps: number;
  series: Row[];
  stageSeconds: Record<string, number>;
  hash: string;
}

export async function runWhole(
  setup: Case,
  threads: number,
  prepare?: (simulation: Simulation) => void,
): Promise<WholeRun> {
  const began = performance.now(), simulation = await Simulation.create(setup, { threads });
  prepare?.(simulation);
  const series: Row[] = [];
  while (simulation.time < setup.time.end) {
    const until = rowTime(series.length, setup);
    while (simulation.time < until) simulation.step(until);
    series.push(simulation.measure().series);
  }
  const { steps, cellSteps } = simulation, hash = simulation.stateHash();
  const { stageSeconds } = simulation.statistics(), seconds = (performance.now() - began) / 1000;
  simulation.close();
  return { seconds, steps, cellSteps, series, stageSeconds, hash };
}

/** Each stage's seconds a step, between two readings that are `steps` apart. */
export function stagesPerStep(
  before: Record<string, number>,
  after: Record<string, number>,
  steps: number,
): Record<string, number> {
  return Object.fromEntries(
    Object.keys(before).map((name) => [name, (after[name] - before[name]) / steps]),
  );
}

/** The means of a step, once the first steps have compiled the code and set the flow going. */
export interface MeanStep {
  cells: number;
  triangles: number;
  bodies: number;
  pressureIterations: number;
  stageSeconds: Record<string, number>;
}

export async function meanStep(setup: Case, warmUp: number, steps: number): Promise<MeanStep> {
  const simulation = await Simulation.create(setup);
  const [before, after] = [warmUp, steps].map((count) => {
    for (let step = 0; step < count; step++) simulation.step(setup.time.end);
    return simulation.statistics();
  });
  simulation.close();
  const iterations = Number(after.pressure_iterations) - Number(before.pressure_iterations);
  return {
    cells: (after.cells as number[]).reduce((all, count) => all * count),
    triangles: countTriangles(simulation.bodies),
    bodies: simulation.bodies.length,
    pressureIterations: iterations / steps,
    stageSeconds: stagesPerStep(before.stageSeconds, after.stageSeconds, steps),
  };
}
