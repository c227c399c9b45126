/** The open faces of a grid, and the layers of values next to them. */
import type { Field, Grid } from "./grid.ts";
import type { Vec3 } from "../std/vectors.ts";

export interface OpenFace {
  axis: number;
  /** The sign of the outward normal. */
  outward: 1 | -1;
  /** The indices, along the axis, of the face and of the cell inside it. */
  face: number;
  cell: number;
}

export function openFacesOf({ axes, cells }: Grid): OpenFace[] {
  return axes.flatMap(({ sides }, axis) => {
    const low: OpenFace = { axis, outward: -1, face: 0, cell: 0 };
    const high: OpenFace = { axis, outward: 1, face: cells[axis], cell: cells[axis] - 1 };
    return [low, high].filter((_, side) => sides[side].type === "open");
  });
}

/** The boxes that reach one of the grid's open faces, each with its own indices of that face. */
export function boxesAt({ boxes }: Grid, { axis, outward }: OpenFace): [Grid, OpenFace][] {
  return boxes.flatMap((box) =>
    openFacesOf(box).filter((own) => own.axis === axis && own.outward === outward)
      .map((own): [Grid, OpenFace] => [box, own])
  );
}

export function stridesOf(grid: Grid): Vec3 {
  return [1, grid.strideY, grid.strideZ];
}

/** Along each axis, the cells of a box, and the faces on a seam after them. */
export function reachOf({ axes, cells }: Grid): Vec3 {
  return cells.map((count, axis) => count + +(axes[axis].sides[1].type === "seam")) as Vec3;
}

/**
 * Visits this rank's part of the layer with `index` along `axis`, z slowest. `at` is the offset in
 * a `FieldView`. The visitor may not keep `place`. Along the layer, the faces on seams are included.
 */
export function visitLayer(
  grid: Grid,
  axis: number,
  index: number,
  visit: (at: number, place: Vec3) => void,
): void {
  const low = [0, 0, 0].with(axis, index), high = reachOf(grid).with(axis, index + 1);
  const end = Math.min(high[2], grid.planes.end), place: Vec3 = [0, 0, 0];
  for (let k = Math.max(low[2], grid.planes.start); k < end; k++) {
    for (let j = low[1]; j < high[1]; j++) {
      for (let i = low[0]; i < high[0]; i++) {
        place[0] = i;
        place[1] = j;
        place[2] = k;
        visit(grid.first + i + j * grid.strideY + k * grid.strideZ, place);
      }
    }
  }
}

/** Single values of a field, until the heap next grows. */
export class FieldView {
  private readonly values: Float32Array | Float64Array;
  private readonly first: number;
  private readonly stride: number;

  constructor(grid: Grid, { address, bytes }: Field) {
    const { buffer } = grid.team.heap.memory;
    this.values = bytes === 4 ? new Float32Array(buffer) : new Float64Array(buffer);
    this.first = address / bytes;
    this.stride = grid.strideComponent;
  }

  get(at: number, component = 0): number {
    return this.values[this.first + component * this.stride + at];
  }

  set(at: number, component: number, value: number): void {
    this.values[this.first + component * this.stride + at] = value;
  }

  add(at: number, component: number, value: number): void {
    this.values[this.first + component * this.stride + at] += value;
  }
}
