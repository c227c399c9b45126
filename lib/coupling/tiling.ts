/** The lattice of finest cells, and the part of it that a front reaches. */
import type { Axis } from "../grid/axis.ts";
import type { CellBox } from "../grid/regions.ts";
import { bounds } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import type { Vec3 } from "../std/vectors.ts";

/** Uniform cells without end: cell i of an axis spans origin + [i, i + 1] · cell. */
export interface Tiling {
  origin: Vec3;
  cell: Vec3;
}

/** The planes [start, end) of z. */
export type Planes = [start: number, end: number];

/** Peskin's weights reach two cells; one more holds the indicator's boundary value. */
export const REACH = 3;
/** They act on a smooth field as about 1 + ∇²/4, in cells. */
export const PESKIN_BLUR = 1 / 4;

export function tilingOf(axes: readonly Pick<Axis, "origin" | "cell">[]): Tiling {
  return {
    origin: axes.map((axis) => axis.origin) as Vec3,
    cell: axes.map((axis) => axis.cell) as Vec3,
  };
}

/** The cells that a surface's patch covers. Along an axis that it wraps round, that is all. */
export function cellsAround(surface: Surface, { origin, cell }: Tiling): CellBox {
  const { min, max } = bounds(surface), { ends } = surface;
  ends?.wraps.forEach((wraps, axis) => {
    if (!wraps) return;
    min[axis] = Math.min(min[axis], ends.box.min[axis]);
    max[axis] = Math.max(max[axis], ends.box.max[axis]);
  });
  const index = (place: number, axis: number): number =>
    Math.floor((place - origin[axis]) / cell[axis]);
  return {
    low: min.map((place, axis) => index(place, axis) - REACH) as Vec3,
    high: max.map((place, axis) => index(place, axis) + 1 + REACH) as Vec3,
  };
}
