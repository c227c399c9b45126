/** The memory that a run takes, and the grids that its ranks cannot share or hold. */
import type { Case } from "../case/case.ts";
import { PATCH_BYTES_PER_CELL } from "../coupling/patch.ts";
import { cellsAround, tilingOf } from "../coupling/tiling.ts";
import { flowBytes } from "../flow/fields.ts";
import { cellCount, extent } from "../grid/axis.ts";
import { countCells, type Layout } from "../grid/layout.ts";
import type { Surface } from "../mesh/surface.ts";
import type { Communicator } from "../parallel/communicator.ts";
import { HEAP_LIMIT } from "../parallel/heap.ts";
import { InputError } from "../std/errors.ts";
import { sum } from "../std/sum.ts";
import { formulaPoints } from "./limits.ts";

export interface Resources {
  ranks?: Communicator;
  /** The bytes that this process may use. */
  memoryLimit?: number;
}

type Fault = new (message: string) => Error;

const MIB = 2 ** 20;

/** Bytes outside the solver's heap, garbage included. Fitted to the peaks of `bench/memory.ts`. */
const OUTSIDE_HEAP = {
  runtime: 92 * MIB,
  /** The compiled code of the fronts, and the collector's room for their short-lived objects. */
  fronts: 45 * MIB,
  snapshots: 20 * MIB,
  triangle: 900,
  /** More for each of the largest body, as bodies are searched and remeshed one at a time. */
  triangleOfLargest: 650,
  /** Copies of the fields, for a checkpoint and for a snapshot. */
  cell: 38,
  snapshotCell: 48,
  formulaPoint: 8,
};

/** A rank sends two planes each way, and at a wall mirrors the two beyond the wall's own face. */
const LEAST_PLANES = 3;
/** Of a patch, beyond a rank's own. */
const SPARE_PLANES = 24;

function largest(values: number[]): number {
  return values.reduce((a, b) => Math.max(a, b), 0);
}

function gibibytes(bytes: number): string {
  return `${(bytes / 2 ** 30).toPrecision(3)} GiB`;
}

function describeNeed(what: string, bytes: number, limit: number): string {
  return `${what} needs ${gibibytes(bytes)}, and the limit is ${gibibytes(limit)} a process`;
}

function describeGrid(layout: Layout): string {
  const { axes, boxes } = layout;
  if (boxes.length > 0) {
    return `a grid of ${countCells(layout)} cells in ${boxes.length} nested boxes`;
  }
  return `a grid of ${axes.map(cellCount).join(" × ")} cells`;
}

/** Refuses a grid that a rank cannot hold. Returns the bytes of each one's heap. */
export function checkHeap(
  layout: Layout,
  surfaces: readonly Surface[],
  resources: Resources,
  Fault: Fault = InputError,
): number {
  const { axes, boxes } = layout, ranks = resources.ranks?.size ?? 1, tiling = tilingOf(axes);
  const planes = boxes.length > 0 ? Infinity : extent(axes[2]);
  const largestPatch = surfaces.reduce((most, surface) => {
    const { low, high } = cellsAround(surface, tiling);
    const depth = Math.min(high[2] - low[2], planes / ranks + SPARE_PLANES);
    return Math.max(most, (high[0] - low[0]) * (high[1] - low[1]) * depth);
  }, 0);
  const bytes = flowBytes(layout, ranks) + PATCH_BYTES_PER_CELL * largestPatch;
  const limit = Math.min(HEAP_LIMIT, resources.memoryLimit ?? Infinity);
  if (bytes <= limit) return bytes;
  throw new Fault(
    `domain.cell: ${describeNeed(describeGrid(layout), bytes, limit)}. ` +
      'Use a larger cell, domain.grid = "adaptive", or more ranks with --mpi.',
  );
}

/** As `checkHeap`, but also refuses a grid that the ranks cannot share. */
export function checkGrid(
  layout: Layout,
  surfaces: readonly Surface[],
  resources: Resources,
  Fault: Fault = InputError,
): number {
  const ranks = resources.ranks?.size ?? 1, planes = extent(layout.axes[2]);
  if (ranks > 1 && layout.boxes.length === 0 && planes < LEAST_PLANES * ranks) {
    throw new Fault(
      `${ranks} ranks are too many: the grid has ${planes} planes of z and each rank needs ` +
        `${LEAST_PLANES}. Use at most ${Math.max(1, Math.floor(planes / LEAST_PLANES))}.`,
    );
  }
  return checkHeap(layout, surfaces, resources, Fault);
}

/** Refuses a run that the machine cannot hold. Returns the peak of each rank's process. */
export function checkPeak(
  setup: Case,
  layout: Layout,
  heapBytes: number,
  trianglesOfBodies: number[],
  { ranks, memoryLimit = Infinity }: Resources,
): number {
  const { runtime, fronts, snapshots, cell, snapshotCell, formulaPoint } = OUTSIDE_HEAP;
  const triangles = sum(trianglesOfBodies);
  const forFronts = fronts + OUTSIDE_HEAP.triangle * triangles +
    OUTSIDE_HEAP.triangleOfLargest * largest(trianglesOfBodies);
  const cells = countCells(layout) / (ranks?.size ?? 1);
  const forSnapshots = snapshots + (setup.output.fields ? snapshotCell * cells : 0);
  const running = heapBytes + cell * cells + (setup.output.snapshots ? forSnapshots : 0);
  const starting = formulaPoint * largest(formulaPoints(setup));
  const bytes = runtime + (triangles > 0 ? forFronts : 0) +
    Math.max(running, starting);
  if (bytes <= memoryLimit) return bytes;
  const what = `${describeGrid(layout)}, with ${Math.round(triangles)} triangles,`;
  throw new InputError(
    `domain.cell: ${describeNeed(what, bytes, memoryLimit)}. ` +
      "Use a larger cell or front.edge, or give each process more memory.",
  );
}
