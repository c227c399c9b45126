/** The cost of a step on many ranks, from figures measured on one and two. See docs/clusters.md. */
import { NODE } from "../../lib/kernels/generated/layouts.ts";
import { flowBytes } from "../../lib/flow/fields.ts";
import { cellCount, fitAxis, type Side } from "../../lib/grid/axis.ts";
import type { Axes } from "../../lib/grid/grid.ts";
import { singleGrid } from "../../lib/grid/layout.ts";
import { coarserAxes, LEAST_SHARED_CELLS } from "../../lib/grid/coarsening.ts";
import type { Vec3 } from "../../lib/std/vectors.ts";
import type { StepFigures } from "./rank_jobs.ts";
import type { Link, Traffic } from "./traffic.ts";

export interface Calibration {
  /** The benchmark on one rank. */
  step: StepFigures;
  /** The same on two, where a rank has one neighbour. */
  traffic: Traffic;
  link: Link;
}

export interface Layout {
  cells: Vec3;
  /** Side by side, each as large in cells as the benchmark's bubble. */
  bodies: number;
  ranks: number;
  threads: number;
}

/** Seconds a step, on the busiest rank. */
export interface StepCost {
  flow: number;
  fronts: number;
  halos: number;
  collectives: number;
}

/** Assumed, for a 100 Gbit/s fabric. */
const NETWORK = { seconds: 2e-6, bytesPerSecond: 10e9 };
/** The stages that every rank does in full for one body, and those that it may. */
const WHOLE_STAGES = ["front advection", "remeshing", "refitting"];
const SEARCH_STAGES = ["interpolation", "topology"];
/** The bubble's patch: its cells a side, and the planes that a rank gets from others. */
const PATCH = { cells: 39, tradedPlanes: 19 };

function product(numbers: number[]): number {
  return numbers.reduce((all, number) => all * number, 1);
}

function uniformAxes(cells: Vec3): Axes {
  const wall: Side = { type: "wall", velocity: [0, 0, 0] };
  return cells.map((count) =>
    fitAxis({ origin: 0, cell: 1, count, sides: [wall, wall] }, [], 1)
  ) as Axes;
}

function sharedLevels(cells: Vec3): number {
  return coarserAxes(uniformAxes(cells))
    .filter((axes) => product(axes.map(cellCount)) >= LEAST_SHARED_CELLS).length;
}

/** A step's CPU time, parted as its stages part the wall time. */
function splitStep(
  step: StepFigures,
): Record<"flow" | "spreading" | "search" | "whole", number> {
  const cpuOf = (stages: string[]): number =>
    stages.reduce((sum, stage) => sum + step.stageSeconds[stage], 0) * step.cpuSeconds /
    step.seconds;
  const spreading = cpuOf(["spreading"]),
    [search, whole] = [SEARCH_STAGES, WHOLE_STAGES].map(cpuOf);
  return { flow: step.cpuSeconds - spreading - search - whole, spreading, search, whole };
}

export function bytesPerRank({ cells, ranks }: Layout): number {
  return flowBytes(singleGrid(uniformAxes(cells)), ranks);
}

/** Rounds and bytes of halo exchange, for a rank with all the neighbours that it can have. */
function haloTraffic({ step, traffic }: Calibration, { cells, ranks }: Layout): [number, number] {
  const moreLevels = sharedLevels(cells) - sharedLevels(step.cells);
  const widening = cells[0] * cells[1] / (step.cells[0] * step.cells[1]);
  const rounds = traffic.exchanges + moreLevels * traffic.coarsestExchanges;
  return [ranks > 1 ? rounds : 0, Math.min(2, ranks - 1) * widening * traffic.bytes];
}

export function modelStep(calibration: Calibration, layout: Layout): StepCost {
  const { step, traffic, link } = calibration, { cells, bodies, ranks, threads } = layout;
  const { flow, spreading, search, whole } = splitStep(step), planes = Math.ceil(cells[2] / ranks);
  const busiestCells = cells[0] * cells[1] * Math.ceil(planes / threads);
  const own = Math.min(1, planes / PATCH.cells);
  const traded = Math.min(PATCH.tradedPlanes, PATCH.cells * (1 - own));
  const tradedBytes = traded * PATCH.cells * PATCH.cells * NODE;
  const patchShare = 1 - (1 - own) * step.dividedSeconds / step.stageSeconds.spreading;
  const bytesPerSecond = Math.min(link.bytesPerSecond, NETWORK.bytesPerSecond);
  const [rounds, bytes] = haloTraffic(calibration, layout);
  const hop = traffic.collectives * (link.collectiveSeconds + NETWORK.seconds) +
    bodies * traffic.collectiveBytes / bytesPerSecond;
  return {
    flow: flow * busiestCells / product(step.cells),
    fronts: bodies *
      (whole + search + spreading * patchShare / threads + tradedBytes / bytesPerSecond),
    halos: rounds * (link.exchangeSeconds + NETWORK.seconds) + bytes / bytesPerSecond,
    collectives: Math.ceil(Math.log2(ranks)) * hop,
  };
}
