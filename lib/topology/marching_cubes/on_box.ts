/** Marching cubes on a lattice that has points in the faces of the box, so that the surface ends there. */
import { lengthsOf } from "../../mesh/ends/faces.ts";
import type { Bounds } from "../../mesh/measures.ts";
import type { AxisFlags, Box, Surface } from "../../mesh/surface.ts";
import type { Vec3 } from "../../std/vectors.ts";

/** An edge of a cube must be well under half a period. */
const LEAST_PERIODIC_CELLS = 4;

/** Part of the lattice that divides the box into `counts` cells. */
export class BoxLattice {
  readonly counts: Vec3;
  readonly cell: Vec3;
  /** The index of its first point, and how many it has. */
  readonly first: Vec3 = [0, 0, 0];
  readonly size: Vec3 = [0, 0, 0];
  /** Along these it spans the period, and its last point is an image of its first. */
  readonly wraps: AxisFlags = [false, false, false];

  /** Covers `region` and `margin` cells round it, and the whole of any axis that `mustWrap`. */
  constructor(
    readonly box: Box,
    region: Bounds,
    cell: number,
    margin: number,
    mustWrap: boolean[] = [],
  ) {
    const lengths = lengthsOf(box);
    this.counts = lengths.map((length, axis) =>
      Math.max(box.periodic[axis] ? LEAST_PERIODIC_CELLS : 1, Math.round(length / cell))
    ) as Vec3;
    this.cell = lengths.map((length, axis) => length / this.counts[axis]) as Vec3;
    this.counts.forEach((count, axis) => {
      let low = Math.floor((region.min[axis] - box.min[axis]) / this.cell[axis]) - margin;
      let high = Math.ceil((region.max[axis] - box.min[axis]) / this.cell[axis]) + margin;
      this.wraps[axis] = box.periodic[axis] && (mustWrap[axis] || high - low >= count);
      if (this.wraps[axis]) [low, high] = [0, count];
      else if (!box.periodic[axis]) [low, high] = [Math.max(low, 0), Math.min(high, count)];
      [this.first[axis], this.size[axis]] = [low, high - low + 1];
    });
  }

  /** The coordinate of a place, in points from the first. It is exact in the box's faces. */
  placeAt(axis: number, index: number): number {
    const { box, first, cell, counts } = this, whole = first[axis] + index;
    return whole === counts[axis] ? box.max[axis] : box.min[axis] + whole * cell[axis];
  }

  pointAt(indices: Vec3): Vec3 {
    return indices.map((index, axis) => this.placeAt(axis, index)) as Vec3;
  }

  /** The index of the points that lie in a face of the box, if any do. */
  layerIn(face: number): number | undefined {
    const axis = face >> 1, index = (face & 1) * this.counts[axis] - this.first[axis];
    return !this.box.periodic[axis] && index >= 0 && index < this.size[axis] ? index : undefined;
  }

  /** A surface that was marched in points from the first, moved into the box and glued. */
  placed({ positions, triangles }: Surface): Surface {
    const { wraps, counts } = this, seam = new Map<string, number>();
    const joined = Int32Array.from({ length: positions.length / 3 }, (_, vertex) => {
      const point = [0, 1, 2].map((axis) => positions[3 * vertex + axis]);
      if (!point.some((index, axis) => wraps[axis] && index % counts[axis] === 0)) return vertex;
      const key = point.map((index, axis) => wraps[axis] ? index % counts[axis] : index).join();
      return seam.get(key) ?? seam.set(key, vertex).get(key)!;
    });
    return {
      positions: positions.map((index, at) => this.placeAt(at % 3, index)),
      triangles: triangles.map((vertex) => joined[vertex]),
    };
  }
}
