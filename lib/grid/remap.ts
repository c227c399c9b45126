/** Carries fields from one fit of the axes to another. Cells that are in both keep their bits. */
import { bytesOf, type Communicator, type Message } from "../parallel/communicator.ts";
import { type Axis, cellCount, extent, isPeriodic, modulo } from "./axis.ts";
import type { Axes, Field, Grid } from "./grid.ts";

/** For each new index, the old indices that it is made of, and their weights. */
type Recipe = Map<number, number>[];

/** The planes of a field that a rank owned on the old axes. */
export interface OldPlanes {
  axes: Axes;
  cuts: number[];
  planes: Map<number, Float64Array>;
}

function addWeight(weights: Map<number, number>, index: number, weight: number): void {
  if (weight !== 0) weights.set(index, (weights.get(index) ?? 0) + weight);
}

/** Means over the new cells of a line through each old cell: conservative, and second order. */
function cellRecipe(from: Axis, to: Axis): Recipe {
  const last = cellCount(from) - 1;
  const centre = (cell: number): number => (from.faces[cell] + from.faces[cell + 1]) / 2;
  let first = 0;
  return Array.from({ length: extent(to) }, (_, index) => {
    const weights = new Map<number, number>();
    if (index === cellCount(to)) return weights.set(last, 1);
    const [start, end] = [to.faces[index], to.faces[index + 1]];
    while (from.faces[first + 1] <= start) first++;
    for (let cell = first; from.faces[cell] < end; cell++) {
      const [low, high] = [Math.max(start, from.faces[cell]), Math.min(end, from.faces[cell + 1])];
      const share = (high - low) / (end - start);
      addWeight(weights, cell, share);
      const [before, after] = [Math.max(cell - 1, 0), Math.min(cell + 1, last)];
      if (before === after) continue;
      const tilt = share * ((low + high) / 2 - centre(cell)) / (centre(after) - centre(before));
      addWeight(weights, after, tilt);
      addWeight(weights, before, -tilt);
    }
    return weights;
  });
}

/**
 * Linear interpolation between the old faces. A last face that is not stored is a wall's zero;
 * an inflow's is taken to be like the one before.
 */
function faceRecipe(from: Axis, to: Axis): Recipe {
  let cell = 0;
  return to.faces.slice(0, extent(to)).map((face) => {
    while (cell < cellCount(from) - 1 && from.faces[cell + 1] <= face) cell++;
    const along = (face - from.faces[cell]) / (from.faces[cell + 1] - from.faces[cell]);
    const weights = new Map<number, number>();
    const next = isPeriodic(from) ? modulo(cell + 1, cellCount(from)) : cell + 1;
    addWeight(weights, cell, 1 - along);
    if (next < extent(from)) addWeight(weights, next, along);
    else if (from.sides[1].type === "inflow") addWeight(weights, cell, along);
    return weights;
  });
}

/** Brings to each rank the old planes that its new planes are made of. */
function fetchPlanes(ranks: Communicator, old: OldPlanes, recipe: Recipe, cuts: number[]): void {
  const sends: Message[] = [], receives: Message[] = [];
  for (let rank = 0; rank < ranks.size; rank++) {
    const needed = recipe.slice(cuts[rank], cuts[rank + 1]).flatMap((parts) => [...parts.keys()]);
    for (const plane of new Set(needed)) {
      const owner = old.cuts.findLastIndex((cut) => cut <= plane);
      if (owner === rank) continue;
      if (owner === ranks.rank) sends.push({ peer: rank, bytes: bytesOf(old.planes.get(plane)!) });
      if (rank !== ranks.rank) continue;
      const values = new Float64Array(extent(old.axes[0]) * extent(old.axes[1]));
      old.planes.set(plane, values);
      receives.push({ peer: owner, bytes: bytesOf(values) });
    }
  }
  ranks.exchange(sends, receives);
}

/** A recipe as a list of terms: new[targets[n]] += weights[n] · old[sources[n]]. */
interface Terms {
  targets: Int32Array;
  sources: Int32Array;
  weights: Float64Array;
}

function termsOf(recipe: Recipe): Terms {
  return {
    targets: Int32Array.from(recipe.flatMap((parts, index) => Array(parts.size).fill(index))),
    sources: Int32Array.from(recipe.flatMap((parts) => [...parts.keys()])),
    weights: Float64Array.from(recipe.flatMap((parts) => [...parts.values()])),
  };
}

/** Adds a share of a plane, remapped from row to row. Both have rows of this `length`. */
function addRows(
  to: Float64Array,
  from: Float64Array,
  terms: Terms,
  length: number,
  share: number,
): void {
  const { targets, sources, weights } = terms;
  for (let n = 0; n < weights.length; n++) {
    const at = targets[n] * length, first = sources[n] * length, weight = share * weights[n];
    for (let i = 0; i < length; i++) to[at + i] += weight * from[first + i];
  }
}

/** Adds a plane, remapped along each of its `rows`. */
function addColumns(to: Float64Array, from: Float64Array, terms: Terms, rows: number): void {
  const { targets, sources, weights } = terms,
    length = to.length / rows | 0,
    old = from.length / rows | 0;
  for (let at = 0, first = 0; at < to.length; at += length, first += old) {
    for (let n = 0; n < weights.length; n++) {
      to[at + targets[n]] += weights[n] * from[first + sources[n]];
    }
  }
}

/** Fills a one-component field from its old planes; it sits on faces across `faceAxis`, if any. */
export function remapField(old: OldPlanes, grid: Grid, field: Field, faceAxis?: number): void {
  const [x, y, z] = grid.axes.map((axis, index) =>
    (index === faceAxis ? faceRecipe : cellRecipe)(old.axes[index], axis)
  );
  fetchPlanes(grid.ranks, old, z, grid.cuts);
  const [alongX, alongY] = [x, y].map(termsOf);
  const [columns, rows] = grid.extents, oldColumns = extent(old.axes[0]);
  const rowsDone = new Float64Array(oldColumns * rows), done = new Float64Array(columns * rows);
  for (let plane = grid.planes.start; plane < grid.planes.end; plane++) {
    rowsDone.fill(0);
    done.fill(0);
    for (const [source, share] of z[plane]) {
      addRows(rowsDone, old.planes.get(source)!, alongY, oldColumns, share);
    }
    addColumns(done, rowsDone, alongX, rows);
    grid.writePlane(field, plane, done);
  }
}
