import { enlarged } from "../enlarged.ts";
import { diagonalize } from "../eigen.ts";
import type { Surface } from "../surface.ts";

/** A box of at most this many faces is fitted to them, and split only when a search needs it. */
const CLUSTER = 64;
/** A box of at most this many faces is never split. */
const LEAF = 4;
/** The axes of a box come from about this many of its faces. */
const SAMPLE = 6;

// A box is the index at which its numbers start in `BoxTree.boxes`. From there:
export const CENTER = 0;
/** Three unit vectors, the first along the longest spread, and half the size along each. */
export const AXES = 3, HALF = 12;
/** The axis of a cone round the normals, and its half angle: the cosine is -1 from 90° up. */
export const CONE = 15, COSINE = 18, SINE = 19;
/** Its faces are `order[start]` up to `order[end]`. */
export const START = 20, END = 21;
/** The first of its two halves, which lie `BOX` apart; 0 until they are made. */
const HALVES = 22;
/** 1 if it holds a marked face. */
export const MARKED = 23;
export const BOX = 24;
export const ROOT = 0;

// Scratch: nothing is kept in these between calls.
const covariance = new Float64Array(9), eigenvectors = new Float64Array(9);
const low = new Float64Array(3), high = new Float64Array(3);

/** The product of the vectors that start at `a[i]` and `b[j]`. */
export function dotAt(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];
}

/**
 * The tree of oriented boxes of Gottschalk et al. (1996) over a surface as it is now. Boxes lie
 * along the eigenvectors of their vertices' covariance, and are cut across the longest.
 */
export class BoxTree {
  /** Replaced as it grows. */
  boxes: Float64Array;
  readonly order: Int32Array;
  /** The unit normal and the centre of each face. */
  readonly normals: Float64Array;
  readonly centers: Float64Array;
  private used = BOX;

  /** With `marks`, one a face, searches pass over the pairs in which neither face is marked. */
  constructor(readonly surface: Surface, readonly marks?: Uint8Array) {
    const { length } = surface.triangles;
    this.order = new Int32Array(length / 3);
    this.centers = new Float64Array(length);
    this.normals = new Float64Array(length);
    this.boxes = new Float64Array(BOX * (3 + (length >> 5)));
    this.measureFaces();
    this.build(ROOT, 0, length / 3);
  }

  isLeaf(box: number): boolean {
    return this.boxes[box + END] - this.boxes[box + START] <= LEAF;
  }

  /** The first half of a box that is no leaf. The second follows it. */
  halves(box: number): number {
    return (this.boxes[box + HALVES] | 0) || this.split(box, this.cutAcross(box));
  }

  private measureFaces(): void {
    const { positions: p, triangles } = this.surface, { order, centers, normals } = this;
    for (let face = 0, h = 0; face < order.length; face++, h += 3) {
      const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2];
      const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
      const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
      centers[h] = p[a] + (ux + vx) * (1 / 3);
      centers[h + 1] = p[a + 1] + (uy + vy) * (1 / 3);
      centers[h + 2] = p[a + 2] + (uz + vz) * (1 / 3);
      storeUnit(normals, h, uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx);
      order[face] = face;
    }
  }

  private build(box: number, start: number, end: number): void {
    this.boxes[box + START] = start;
    this.boxes[box + END] = end;
    this.boxes[box + MARKED] = this.holdsMark(start, end) ? 1 : 0;
    if (end - start > CLUSTER) {
      this.orient(box, start, end);
      const halves = this.split(box, this.cutAcross(box));
      encloseBoxes(this.boxes, box, halves);
      encloseCones(this.boxes, box, halves);
    } else if (this.fitNormals(box, start, end) > 0 || this.isLeaf(box)) {
      this.orient(box, start, end);
      this.fitFaces(box, start, end);
    } else {
      // The two sides of a thin sheet get a box each.
      const { normals } = this;
      const halves = this.split(
        box,
        this.partition(box, normals, normals, 3 * this.order[start], 0),
      );
      this.boxes.copyWithin(box + CENTER, halves + CENTER, halves + HALF);
      encloseBoxes(this.boxes, box, halves);
    }
  }

  private holdsMark(start: number, end: number): boolean {
    const { marks, order } = this;
    for (let i = start; i < end; i++) if (!marks || marks[order[i]]) return true;
    return false;
  }

  /** Makes the halves, cut at `cut` unless that would leave one empty. */
  private split(box: number, cut: number): number {
    const start = this.boxes[box + START] | 0, end = this.boxes[box + END] | 0;
    const middle = cut === start || cut === end ? (start + end) >> 1 : cut;
    const halves = this.used;
    this.used += 2 * BOX;
    if (this.used > this.boxes.length) this.boxes = enlarged(this.boxes, 2 * this.used);
    this.boxes[box + HALVES] = halves;
    this.build(halves, start, middle);
    this.build(halves + BOX, middle, end);
    return halves;
  }

  private cutAcross(box: number): number {
    const { boxes } = this, level = dotAt(boxes, box + AXES, boxes, box + CENTER);
    return this.partition(box, this.centers, boxes, box + AXES, level);
  }

  /**
   * Brings to the front the faces whose vector is below `level` along the direction at `up[at]`.
   * Returns where the rest start.
   */
  private partition(
    box: number,
    vectors: Float64Array,
    up: Float64Array,
    at: number,
    level: number,
  ): number {
    const { order, boxes } = this, start = boxes[box + START] | 0, end = boxes[box + END] | 0;
    const x = up[at], y = up[at + 1], z = up[at + 2];
    let middle = start;
    for (let i = start; i < end; i++) {
      const face = order[i], j = 3 * face;
      order[i] = order[middle];
      order[middle] = face;
      middle += +(x * vectors[j] + y * vectors[j + 1] + z * vectors[j + 2] < level);
    }
    return middle;
  }

  /** Sets the axes, and puts the centre at the mean, of a sample of corners. */
  private orient(box: number, start: number, end: number): void {
    const { positions: p, triangles } = this.surface, { order, boxes } = this;
    const stride = ((end - start + SAMPLE - 1) / SAMPLE) | 0,
      origin = 3 * triangles[3 * order[start]];
    const x0 = p[origin], y0 = p[origin + 1], z0 = p[origin + 2];
    let count = 0, sx = 0, sy = 0, sz = 0, xx = 0, yy = 0, zz = 0, xy = 0, yz = 0, zx = 0;
    for (let i = start; i < end; i += stride) {
      for (let h = 3 * order[i], last = h + 2; h <= last; h++, count++) {
        const a = 3 * triangles[h], x = p[a] - x0, y = p[a + 1] - y0, z = p[a + 2] - z0;
        sx += x, sy += y, sz += z;
        xx += x * x, yy += y * y, zz += z * z, xy += x * y, yz += y * z, zx += z * x;
      }
    }
    boxes[box + CENTER] = x0 + sx / count;
    boxes[box + CENTER + 1] = y0 + sy / count;
    boxes[box + CENTER + 2] = z0 + sz / count;
    const c = covariance;
    c[0] = count * xx - sx * sx, c[1] = c[3] = count * xy - sx * sy;
    c[4] = count * yy - sy * sy, c[5] = c[7] = count * yz - sy * sz;
    c[8] = count * zz - sz * sz, c[2] = c[6] = count * zx - sz * sx;
    diagonalize(c, eigenvectors, 0.01);
    const longest = c[0] >= c[4] && c[0] >= c[8] ? 0 : c[4] >= c[8] ? 3 : 6;
    for (let i = 0; i < 9; i++) boxes[box + AXES + i] = eigenvectors[(longest + i) % 9];
  }

  private fitFaces(box: number, start: number, end: number): void {
    const { positions: p, triangles } = this.surface, { order, boxes: b } = this, axes = box + AXES;
    const ux = b[axes], uy = b[axes + 1], uz = b[axes + 2];
    const vx = b[axes + 3], vy = b[axes + 4], vz = b[axes + 5];
    const wx = b[axes + 6], wy = b[axes + 7], wz = b[axes + 8];
    let u0 = Infinity, v0 = Infinity, w0 = Infinity, u1 = -Infinity, v1 = -Infinity, w1 = -Infinity;
    for (let i = start; i < end; i++) {
      for (let h = 3 * order[i], last = h + 2; h <= last; h++) {
        const a = 3 * triangles[h], x = p[a], y = p[a + 1], z = p[a + 2];
        const u = x * ux + y * uy + z * uz, v = x * vx + y * vy + z * vz;
        const w = x * wx + y * wy + z * wz;
        if (u < u0) u0 = u;
        if (u > u1) u1 = u;
        if (v < v0) v0 = v;
        if (v > v1) v1 = v;
        if (w < w0) w0 = w;
        if (w > w1) w1 = w;
      }
    }
    low[0] = u0, low[1] = v0, low[2] = w0, high[0] = u1, high[1] = v1, high[2] = w1;
    setRange(b, box);
  }

  /** Returns the cosine of the cone. */
  private fitNormals(box: number, start: number, end: number): number {
    const { order, normals: n, boxes } = this;
    let x = 0, y = 0, z = 0, cosine = 1;
    for (let i = start; i < end; i++) {
      const j = 3 * order[i];
      x += n[j], y += n[j + 1], z += n[j + 2];
    }
    storeUnit(boxes, box + CONE, x, y, z);
    for (let i = start; i < end; i++) {
      const along = dotAt(boxes, box + CONE, n, 3 * order[i]);
      if (along < cosine) cosine = along;
    }
    setCone(boxes, box, cosine);
    return cosine;
  }
}

function storeUnit(values: Float64Array, at: number, x: number, y: number, z: number): void {
  const length = Math.sqrt(x * x + y * y + z * z), inverse = length > 0 ? 1 / length : 0;
  values[at] = x * inverse, values[at + 1] = y * inverse, values[at + 2] = z * inverse;
}

/** Sets the centre and size of a box from `low` and `high`, its range along its axes. */
function setRange(boxes: Float64Array, box: number): void {
  const u = (low[0] + high[0]) / 2, v = (low[1] + high[1]) / 2, w = (low[2] + high[2]) / 2;
  for (let k = 0, at = box + AXES; k < 3; k++, at++) {
    boxes[box + CENTER + k] = u * boxes[at] + v * boxes[at + 3] + w * boxes[at + 6];
    boxes[box + HALF + k] = (high[k] - low[k]) / 2;
  }
}

function setCone(boxes: Float64Array, box: number, cosine: number): void {
  boxes[box + COSINE] = cosine > 0 ? cosine : -1;
  boxes[box + SINE] = Math.sqrt(Math.abs(1 - cosine * cosine));
}

function encloseBoxes(boxes: Float64Array, box: number, halves: number): void {
  for (let k = 0, axis = box + AXES; k < 3; k++, axis += 3) {
    low[k] = Infinity, high[k] = -Infinity;
    for (let half = halves; half <= halves + BOX; half += BOX) {
      let radius = 0;
      for (let j = 0; j < 3; j++) {
        radius += boxes[half + HALF + j] * Math.abs(dotAt(boxes, axis, boxes, half + AXES + 3 * j));
      }
      const middle = dotAt(boxes, axis, boxes, half + CENTER);
      low[k] = Math.min(low[k], middle - radius);
      high[k] = Math.max(high[k], middle + radius);
    }
  }
  setRange(boxes, box);
}

/** The axis lies midway between those of the halves. */
function encloseCones(boxes: Float64Array, box: number, halves: number): void {
  const a = halves + CONE, b = a + BOX;
  const x = boxes[a] + boxes[b], y = boxes[a + 1] + boxes[b + 1], z = boxes[a + 2] + boxes[b + 2];
  storeUnit(boxes, box + CONE, x, y, z);
  const cosine = dotAt(boxes, box + CONE, boxes, a),
    sine = Math.sqrt(Math.abs(1 - cosine * cosine));
  const wider = boxes[halves + COSINE] < boxes[halves + BOX + COSINE] ? halves : halves + BOX;
  setCone(boxes, box, cosine * boxes[wider + COSINE] - sine * boxes[wider + SINE]);
}
