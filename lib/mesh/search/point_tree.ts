import type { Vec3 } from "../../std/vectors.ts";

export interface Nearest {
  /** Of the point; −1 if none is near enough. */
  index: number;
  distance: number;
}

const LEAF = 8;

/** A k-d tree: the middle point of each range splits it along the axis where it is longest. */
export class PointTree {
  readonly #points: Float64Array;
  readonly #order: Int32Array;
  readonly #axes: Uint8Array;

  /** `points` has x, y, z of each. If `chosen` is given, the tree holds only those. */
  constructor(points: Float64Array, chosen?: Iterable<number>) {
    this.#points = points;
    this.#order = Int32Array.from(chosen ?? new Array(points.length / 3).keys());
    this.#axes = new Uint8Array(this.#order.length);
    this.#split(0, this.#order.length);
  }

  #split(start: number, end: number): void {
    if (end - start <= LEAF) return;
    const points = this.#points, range = this.#order.subarray(start, end);
    const extents = [0, 1, 2].map((axis) => {
      let low = Infinity, high = -Infinity;
      for (const index of range) {
        low = Math.min(low, points[3 * index + axis]);
        high = Math.max(high, points[3 * index + axis]);
      }
      return high - low;
    });
    const middle = start + end >> 1;
    const axis = this.#axes[middle] = extents.indexOf(Math.max(...extents));
    range.sort((a, b) => points[3 * a + axis] - points[3 * b + axis]);
    this.#split(start, middle);
    this.#split(middle + 1, end);
  }

  /** The nearest point that `accepts` allows, if it is nearer than `limit`; else −1 and `limit`. */
  nearest(place: Vec3, limit: number, accepts?: (index: number) => boolean): Nearest {
    const points = this.#points, order = this.#order;
    let best = -1, least = limit * limit;
    const consider = (index: number): void => {
      const x = points[3 * index] - place[0], y = points[3 * index + 1] - place[1];
      const z = points[3 * index + 2] - place[2], squared = x * x + y * y + z * z;
      if (squared < least && (accepts?.(index) ?? true)) best = index, least = squared;
    };
    const search = (start: number, end: number): void => {
      if (end - start <= LEAF) {
        for (let n = start; n < end; n++) consider(order[n]);
        return;
      }
      const middle = start + end >> 1, axis = this.#axes[middle];
      const past = place[axis] - points[3 * order[middle] + axis];
      consider(order[middle]);
      if (past < 0) search(start, middle);
      if (past >= 0 || past * past < least) search(middle + 1, end);
      if (past >= 0 && past * past < least) search(start, middle);
    };
    search(0, order.length);
    return { index: best, distance: best < 0 ? limit : Math.sqrt(least) };
  }
}
