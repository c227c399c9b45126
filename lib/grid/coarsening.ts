/** The coarser grids of a multigrid cycle, and how the ranks share them. */
import type { Slab } from "../kernels/binding.ts";
import { type Axis, cellCount, coarsenAxis, extent, hasFriction } from "./axis.ts";
import { type Axes, type Field, Grid } from "./grid.ts";

/** Cells merge while they stay under this times 2^level, so that long cells wait for short ones. */
const MERGE_LIMIT = 1.3;
/** A box is thin along an axis if it is over this many times as long along another. */
const THIN = 4;
/** A grid with fewer cells, or one that a single rank would own, is whole on every rank. */
export const LEAST_SHARED_CELLS = 10_000;

/** The axes of each coarser grid, down to two cells a side. */
export function coarserAxes(finest: Axes): Axes[] {
  const levels = [finest], unit = Math.min(...finest.map((axis) => axis.cell));
  for (
    let limit = 2 * MERGE_LIMIT;
    levels.at(-1)!.some((axis) => cellCount(axis) > 2);
    limit *= 2
  ) {
    const fine = levels.at(-1)!;
    const coarse = fine.map((axis) => coarsenAxis(axis, limit * unit / axis.cell)) as Axes;
    if (coarse.some((axis, index) => cellCount(axis) < cellCount(fine[index]))) levels.push(coarse);
  }
  return levels.slice(1);
}

/**
 * For each axis of a coarse grid, whether it is one cell that nothing varies across, in a box that
 * is thin along it. A smoother must not count that cell's coupling to its own image, which would
 * outweigh the true ones fourfold more on each level.
 */
export function flatAxes(axes: Axes): boolean[] {
  const longest = Math.max(...axes.map(({ cell, count }) => cell * count));
  return axes.map((axis) =>
    cellCount(axis) === 1 && THIN * axis.cell * axis.count < longest &&
    !axis.sides.some((side) => side.type === "open" || hasFriction(side))
  );
}

/** The fine index of each coarse face. */
export function firstChildren(fine: Axis, coarse: Axis): number[] {
  let child = 0;
  return coarse.faces.map((face) => child = fine.faces.indexOf(face, child));
}

export class Coarsening {
  readonly coarse: Grid;
  /** The coarse planes whose first child this rank owns. */
  private readonly made: Slab;

  /** The coarse grid is shared only if that leaves each rank `leastPlanes`. */
  constructor(private readonly fine: Grid, axes: Axes, leastPlanes = 0) {
    const firsts = firstChildren(fine.axes[2], axes[2]).slice(0, extent(axes[2]));
    const cuts = fine.cuts.map((cut) => firsts.filter((first) => first < cut).length);
    const shared = axes.reduce((all, axis) => all * cellCount(axis), 1) >= LEAST_SHARED_CELLS &&
      new Set(cuts).size > 2 && cuts.slice(1).every((end, rank) => end - cuts[rank] >= leastPlanes);
    this.coarse = new Grid(fine.team, axes, shared ? cuts : [0, firsts.length], flatAxes(axes));
    const [start, end] = cuts.slice(fine.ranks.rank);
    this.made = this.coarse.over({ start, end, cost: fine.planes.cost });
  }

  /** Runs a kernel that sets a coarse field from the fine grid, each rank on the planes that it can. */
  make(field: Field, kernel: (slab: Slab) => void): void {
    const { fine, coarse } = this, gathers = coarse.ranks.size < fine.ranks.size;
    if (gathers) coarse.clear(field);
    kernel(this.made);
    if (gathers) fine.ranks.merge(coarse.planeBytes(field, 0, coarse.extents[2]));
  }
}
