/** Linear interpolation from a coarse grid to a fine one, and its transpose, wherever values sit. */
import * as kernels from "../kernels/generated/calls.ts";
import { Taps } from "../kernels/generated/layouts.ts";
import { type Axis, cellCount, extent, isPeriodic, reflectionAt, widthOf } from "./axis.ts";
import { Coarsening } from "./coarsening.ts";
import type { Axes, Field, Grid } from "./grid.ts";
import { gapOf } from "./metrics.ts";
import type { Staggering } from "./staggering.ts";

/** Indices of the other grid, which may be ghosts, with their weights. */
type Weights = Map<number, number>;

/** In finest cells. Ghosts lie as the mirror or the period has them. */
function placeOf(axis: Axis, index: number, onFace: boolean): number {
  const own = Math.max(0, Math.min(cellCount(axis), index));
  let face = axis.faces[own];
  for (let cell = own; cell > index; cell--) face -= widthOf(axis, cell - 1);
  for (let cell = own; cell < index; cell++) face += widthOf(axis, cell);
  return onFace ? face : face + widthOf(axis, index) / 2;
}

/** The coarse values that make up a fine one. A velocity obeys its wall; all else is mirrored. */
function interpolant(
  fine: Axis,
  coarse: Axis,
  index: number,
  onFace: boolean,
  isVelocity: boolean,
): Weights {
  const place = placeOf(fine, index, onFace), cells = cellCount(coarse);
  let low = Math.max(-2, Math.floor(index / 2) - 2);
  while (placeOf(coarse, low + 1, onFace) <= place) low++;
  const start = placeOf(coarse, low, onFace),
    share = (place - start) / (placeOf(coarse, low + 1, onFace) - start);
  const weights: Weights = new Map();
  for (let [source, weight] of [[low, 1 - share], [low + 1, share]]) {
    if (!isPeriodic(coarse) && !onFace && (source < 0 || source >= cells)) {
      if (isVelocity) weight *= reflectionAt(coarse, source);
      source = source < 0 ? 0 : cells - 1;
    }
    if (Math.abs(weight) > 1e-9) weights.set(source, (weights.get(source) ?? 0) + weight);
  }
  return weights;
}

/** The fine indices that hold values, and along a periodic axis the ghosts beside them. */
function indicesOf(axis: Axis, onFace: boolean, isVelocity: boolean): number[] {
  const cells = cellCount(axis), first = isPeriodic(axis) ? -1 : 0;
  const end = isPeriodic(axis)
    ? cells + 1
    : !onFace
    ? cells
    : isVelocity
    ? extent(axis)
    : cells + 1;
  return Array.from({ length: end - first }, (_, at) => first + at);
}

function refining(fine: Axis, coarse: Axis, onFace: boolean): Weights[] {
  const count = onFace ? extent(fine) : cellCount(fine);
  return Array.from(
    { length: count },
    (_, index) => interpolant(fine, coarse, index, onFace, true),
  );
}

/** The transpose of the interpolation: sums of forces, or else means of a property. */
function coarsening(fine: Axis, coarse: Axis, onFace: boolean, isVelocity: boolean): Weights[] {
  const all = Array.from(
    { length: onFace ? extent(coarse) : cellCount(coarse) },
    (): Weights => new Map(),
  );
  for (const index of indicesOf(fine, onFace, isVelocity)) {
    const size = isVelocity ? 1 : (onFace ? gapOf : widthOf)(fine, index);
    interpolant(fine, coarse, index, onFace, isVelocity).forEach((weight, source) =>
      all[source]?.set(index, size * weight)
    );
  }
  if (isVelocity) return all;
  return all.map((weights) => {
    const total = weights.values().reduce((sum, weight) => sum + weight, 0);
    return new Map(weights.entries().map(([index, weight]) => [index, weight / total]));
  });
}

/** The kernels' `Taps` of `count` indices, and of the few more that a vector covers. */
function packTaps(all: Weights[], count: number): Uint8Array {
  return Taps.pack(Array.from({ length: count + 3 }, (_, index) => {
    const weights = all[index] ?? new Map(),
      first = Math.min(...(all[index] ?? all.at(-1)!).keys());
    const [w0, w1, w2, w3] = [0, 1, 2, 3].map((tap) => weights.get(first + tap) ?? 0);
    return { first, w0, w1, w2, w3 };
  }));
}

/** The addresses of the taps along each axis, for values in cells and on faces. */
type Tables = [inCells: number, onFaces: number][];

function pick(tables: Tables, staggering: Staggering): Record<"tapsX" | "tapsY" | "tapsZ", number> {
  const [tapsX, tapsY, tapsZ] = tables.map((pair, axis) => pair[+staggering[axis]]);
  return { tapsX, tapsY, tapsZ };
}

export class Resampling {
  readonly coarse: Grid;
  private readonly way: Coarsening;
  private readonly sums: Tables;
  private readonly means: Tables;
  private readonly interpolants: Tables;

  constructor(private readonly fine: Grid, axes: Axes) {
    this.way = new Coarsening(fine, axes, 2);
    this.coarse = this.way.coarse;
    const tables = (
      target: Grid,
      make: (fine: Axis, coarse: Axis, onFace: boolean) => Weights[],
    ): Tables =>
      axes.map((axis, at) =>
        [false, true].map((onFace) =>
          fine.team.heap.store(packTaps(make(fine.axes[at], axis, onFace), target.extents[at]))
        )
      ) as Tables;
    this.sums = tables(this.coarse, (from, to, onFace) => coarsening(from, to, onFace, true));
    this.means = tables(this.coarse, (from, to, onFace) => coarsening(from, to, onFace, false));
    this.interpolants = tables(fine, refining);
  }

  /** Gathers one component of a force, which must have two layers of ghosts. */
  sum(from: Field<4>, to: Field<4>, staggering: Staggering): void {
    this.coarsen(from, to, pick(this.sums, staggering));
  }

  /** Averages a property, which must have two layers of ghosts. */
  average(from: Field<4>, to: Field<4>, staggering: Staggering): void {
    this.coarsen(from, to, pick(this.means, staggering));
  }

  /** Adds one component of a coarse velocity, which must have a layer of ghosts. */
  addRefined(from: Field<4>, to: Field<4>, staggering: Staggering): void {
    kernels.addRefined(this.fine, {
      coarse: this.coarse.address,
      from,
      to,
      ...pick(this.interpolants, staggering),
    });
  }

  private coarsen(from: Field<4>, to: Field<4>, taps: ReturnType<typeof pick>): void {
    this.way.make(
      to,
      (slab) => kernels.coarsen(slab, { fine: this.fine.address, from, to, ...taps }),
    );
  }
}
