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
  /** The corners of the box round the points. */
  readonly #low = new Float64Array(3);
  readonly #high = new Float64Array(3);

  /** The search at hand. */
  readonly #place = new Float64Array(3);
  #best = -1;
  #least = 0.5;

  /** `points` has x, y, z of each. If `chosen` is given, the tree holds only those. */
  constructor(points: Float64Array, chosen?: Iterable<number>) {
    this.#points = points;
    const order = this.#order = chosen
      ? Int32Array.from(chosen)
      : new Int32Array(points.length / 3);
    for (let n = 0; !chosen && n < order.length; n++) order[n] = n;
    this.#axes = new Uint8Array(order.length);
    for (let axis = 0; axis < 3; axis++) {
      [this.#low[axis], this.#high[axis]] = this.#range(0, order.length, axis);
    }
    this.#split(0, order.length);
  }

  /**
   * The nearest point that `accepts` allows, if it is nearer than `limit`; else −1 and `limit`.
   * `accepts` may not search this tree.
   */
  nearest(place: Vec3, limit: number, accepts?: (index: number) => boolean): Nearest {
    this.#place[0] = place[0], this.#place[1] = place[1], this.#place[2] = place[2];
    this.#best = -1;
    this.#least = limit * limit;
    if (!this.#isOutOfReach()) this.#search(0, this.#order.length, accepts);
    return { index: this.#best, distance: this.#best < 0 ? limit : Math.sqrt(this.#least) };
  }

  #isOutOfReach(): boolean {
    for (let axis = 0; axis < 3; axis++) {
      const place = this.#place[axis];
      const gap = Math.max(this.#low[axis] - place, place - this.#high[axis], 0);
      if (gap * gap >= this.#least) return true;
    }
    return false;
  }

  #range(start: number, end: number, axis: number): [number, number] {
    const points = this.#points, order = this.#order;
    let low = Infinity, high = -Infinity;
    for (let n = start; n < end; n++) {
      const place = points[3 * order[n] + axis];
      if (place < low) low = place;
      if (place > high) high = place;
    }
    return [low, high];
  }

  #split(start: number, end: number): void {
    if (end - start <= LEAF) return;
    const middle = start + end >> 1;
    let longest = -1;
    for (let axis = 0; axis < 3; axis++) {
      const [low, high] = this.#range(start, end, axis);
      if (high - low > longest) longest = high - low, this.#axes[middle] = axis;
    }
    this.#select(start, end - 1, middle, this.#axes[middle]);
    this.#split(start, middle);
    this.#split(middle + 1, end);
  }

  /** Puts the point of this rank in its place, with none higher before it and none lower after (Hoare 1961). */
  #select(first: number, last: number, rank: number, axis: number): void {
    const points = this.#points, order = this.#order;
    while (first < last) {
      const pivot = points[3 * order[rank] + axis];
      let up = first, down = last;
      while (up <= down) {
        while (points[3 * order[up] + axis] < pivot) up++;
        while (points[3 * order[down] + axis] > pivot) down--;
        if (up > down) break;
        const index = order[up];
        order[up++] = order[down];
        order[down--] = index;
      }
      if (down < rank) first = up;
      if (rank < up) last = down;
    }
  }

  #search(start: number, end: number, accepts?: (index: number) => boolean): void {
    const points = this.#points, order = this.#order, place = this.#place;
    const isLeaf = end - start <= LEAF, middle = start + end >> 1;
    for (let n = isLeaf ? start : middle; n < (isLeaf ? end : middle + 1); n++) {
      const index = order[n],
        x = points[3 * index] - place[0],
        y = points[3 * index + 1] - place[1];
      const z = points[3 * index + 2] - place[2], squared = x * x + y * y + z * z;
      if (squared < this.#least && (!accepts || accepts(index))) {
        this.#best = index, this.#least = squared;
      }
    }
    if (isLeaf) return;
    const axis = this.#axes[middle], past = place[axis] - points[3 * order[middle] + axis];
    if (past < 0) this.#search(start, middle, accepts);
    if (past >= 0 || past * past < this.#least) this.#search(middle + 1, end, accepts);
    if (past >= 0 && past * past < this.#least) this.#search(start, middle, accepts);
  }
}
