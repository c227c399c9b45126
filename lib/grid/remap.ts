/** Carries fields from one fit of the axes to another. Cells that are in both keep their bits. */
import { remapPlanes } from "../kernels/generated/calls.ts";
import { Ingredient } from "../kernels/generated/layouts.ts";
import type { Message } from "../parallel/communicator.ts";
import type { Heap } from "../parallel/heap.ts";
import { type Axis, cellCount, extent, isPeriodic, modulo } from "./axis.ts";
import type { Field, Grid } from "./grid.ts";

/** For each new index, the old indices that it is made of, and their weights. */
type Recipe = Map<number, number>[];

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

/**
 * Brings to each rank the old planes that its new planes are made of. Returns the address of the
 * first cell of a plane.
 */
function fetchPlanes(
  old: Grid,
  field: Field,
  recipe: Recipe,
  { ranks, cuts }: Grid,
): (plane: number) => number {
  const { heap } = old.team, length = field.bytes * old.strideY * old.extents[1];
  const fetched = new Map<number, number>(), sends: Message[] = [], receives: Message[] = [];
  const addressOf = (plane: number): number =>
    fetched.get(plane) ?? field.address + field.bytes * plane * old.strideZ;
  for (let rank = 0; rank < ranks.size; rank++) {
    const needed = recipe.slice(cuts[rank], cuts[rank + 1]).flatMap((parts) => [...parts.keys()]);
    for (const plane of new Set(needed)) {
      const owner = old.cuts.findLastIndex((cut) => cut <= plane);
      if (owner === rank) continue;
      if (owner === ranks.rank) {
        sends.push({ peer: rank, bytes: heap.bytes(addressOf(plane), length) });
      }
      if (rank !== ranks.rank) continue;
      fetched.set(plane, heap.reserve(length));
      receives.push({ peer: owner, bytes: heap.bytes(addressOf(plane), length) });
    }
  }
  ranks.exchange(sends, receives);
  return addressOf;
}

/** Returns the address of the kernel's table. */
function storeRecipe(
  heap: Heap,
  recipe: Recipe,
  sourceOf = (index: number): number => index,
): number {
  const parts = recipe.flatMap((weights) =>
    [...weights].map(([index, weight]) => ({ source: sourceOf(index), weight }))
  );
  const starts = [heap.store(Ingredient.pack(parts))];
  for (const { size } of recipe) starts.push(starts.at(-1)! + size * Ingredient.bytes);
  return heap.store(Uint32Array.from(starts));
}

/** Fills a one-component field from one on the old grid; both sit on faces across `faceAxis`, if any. */
export function remapField(old: Grid, from: Field, grid: Grid, to: Field, faceAxis?: number): void {
  const { heap } = grid.team,
    [x, y, z] = grid.axes.map((axis, index) =>
      (index === faceAxis ? faceRecipe : cellRecipe)(old.axes[index], axis)
    );
  heap.scoped(() => {
    const planeAt = fetchPlanes(old, from, z, grid), { start, end } = grid.planes;
    const own = z.map((parts, plane) => plane >= start && plane < end ? parts : new Map());
    remapPlanes(grid, {
      ...{ old: old.address, to, bytes: to.bytes },
      alongX: storeRecipe(heap, x),
      alongY: storeRecipe(heap, y),
      alongZ: storeRecipe(heap, own, planeAt),
    });
  });
}
