import { diagonalize } from "./eigen.ts";
import { areaVectors } from "./measures.ts";
import type { Surface } from "./surface.ts";
import { Register } from "./vector_register.ts";
import { normalizeAll } from "./vectors.ts";

/** A box of at most this many faces is fitted to them, and split only when a search needs it. */
const CLUSTER = 48;
/** A box of at most this many faces is never split. */
const LEAF = 4;
/** The axes of a box come from about this many of its faces. */
const SAMPLE = 8;

// Scratch: nothing is kept in these between calls.
const covariance = new Float64Array(9), eigenvectors = new Float64Array(9);
const point = new Register(), low = new Register(), high = new Register();

/** An oriented box round the faces `order[start]` up to `order[end]`, and a cone round their normals. */
export class Box {
  readonly center: Register = new Register();
  /** The axes, with the longest spread along `u`, and half the size along each. */
  readonly u: Register = new Register();
  readonly v: Register = new Register();
  readonly w: Register = new Register();
  readonly half: Register = new Register();
  readonly coneAxis: Register = new Register();
  /** Of the cone's half angle. A cone wider than a half space has the cosine -1. */
  cosine = -0.5;
  sine = 0.5;
  children: [Box, Box] | undefined = undefined;

  constructor(readonly start: number, readonly end: number) {}

  get isLeaf(): boolean {
    return this.end - this.start <= LEAF;
  }

  /** Half the length of the box's shadow on a unit direction. */
  radiusAlong(direction: Register): number {
    const { u, v, w, half } = this;
    return half.x * Math.abs(u.dot(direction)) + half.y * Math.abs(v.dot(direction)) +
      half.z * Math.abs(w.dot(direction));
  }

  setCone(cosine: number): void {
    this.cosine = cosine > 0 ? Math.min(cosine, 1) : -1;
    this.sine = Math.sqrt(1 - this.cosine * this.cosine);
  }

  /** Sets the center and size from the range of coordinates along the axes, measured from `center`. */
  setRange(min: Register, max: Register): void {
    this.half.difference(max, min).scale(0.5);
    this.center.addScaled(this.u, (min.x + max.x) / 2).addScaled(this.v, (min.y + max.y) / 2)
      .addScaled(this.w, (min.z + max.z) / 2);
  }
}

/**
 * The tree of oriented boxes of Gottschalk et al. (1996) over a surface as it is now. Boxes lie
 * along the eigenvectors of their vertices' covariance, and are cut across the longest.
 */
export class BoxTree {
  readonly root: Box;
  readonly order: Int32Array;
  /** The unit normal and the centre of each face. */
  readonly normals: Float64Array;
  readonly centers: Float64Array;

  constructor(readonly surface: Surface) {
    const { positions: p, triangles } = surface;
    const order = this.order = new Int32Array(triangles.length / 3);
    const centers = this.centers = new Float64Array(triangles.length);
    for (let h = 0; h < triangles.length; h += 3) {
      const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2];
      for (let k = 0; k < 3; k++) centers[h + k] = (p[a + k] + p[b + k] + p[c + k]) * (1 / 3);
    }
    for (let face = 0; face < order.length; face++) order[face] = face;
    this.normals = normalizeAll(areaVectors(surface));
    this.root = this.build(0, order.length);
  }

  /** The halves of a box that is no leaf. The two sides of a thin sheet go to different halves. */
  children(box: Box): [Box, Box] {
    if (box.children) return box.children;
    const middle = box.cosine > 0
      ? this.partition(box, this.centers, box.u, box.u.dot(box.center))
      : this.partition(box, this.normals, point.load(this.normals, this.order[box.start]), 0);
    return box.children = [this.build(box.start, middle), this.build(middle, box.end)];
  }

  private build(start: number, end: number): Box {
    const box = new Box(start, end);
    this.orient(box);
    if (end - start <= CLUSTER) {
      this.fitFaces(box);
      this.fitNormals(box);
    } else {
      const middle = this.partition(box, this.centers, box.u, box.u.dot(box.center));
      box.children = [this.build(start, middle), this.build(middle, end)];
      encloseBoxes(box, ...box.children);
      encloseCones(box, ...box.children);
    }
    return box;
  }

  /** Sets the axes, and puts the center at the mean, of a sample of corners. */
  private orient(box: Box): void {
    const { positions: p, triangles } = this.surface, { order } = this;
    const stride = Math.ceil((box.end - box.start) / SAMPLE);
    const origin = box.center.load(this.centers, order[box.start]);
    let count = 0, sx = 0, sy = 0, sz = 0, xx = 0, yy = 0, zz = 0, xy = 0, yz = 0, zx = 0;
    for (let i = box.start; i < box.end; i += stride) {
      for (let h = 3 * order[i]; h < 3 * order[i] + 3; h++, count++) {
        const a = 3 * triangles[h];
        const x = p[a] - origin.x, y = p[a + 1] - origin.y, z = p[a + 2] - origin.z;
        sx += x, sy += y, sz += z;
        xx += x * x, yy += y * y, zz += z * z, xy += x * y, yz += y * z, zx += z * x;
      }
    }
    box.center.addScaled(point.set(sx, sy, sz), 1 / count);
    const c = covariance;
    c[0] = count * xx - sx * sx, c[1] = c[3] = count * xy - sx * sy;
    c[4] = count * yy - sy * sy, c[5] = c[7] = count * yz - sy * sz;
    c[8] = count * zz - sz * sz, c[2] = c[6] = count * zx - sz * sx;
    diagonalize(c, eigenvectors, 0.003);
    const longest = c[0] >= c[4] && c[0] >= c[8] ? 0 : c[4] >= c[8] ? 1 : 2;
    box.u.load(eigenvectors, longest);
    box.v.load(eigenvectors, (longest + 1) % 3);
    box.w.load(eigenvectors, (longest + 2) % 3);
  }

  /** Brings to the front the faces whose vector lies below a plane. Neither part is left empty. */
  private partition(
    { start, end }: Box,
    vectors: Float64Array,
    up: Register,
    level: number,
  ): number {
    const { order } = this, { x, y, z } = up;
    let middle = start;
    for (let i = start; i < end; i++) {
      const face = order[i], j = 3 * face;
      order[i] = order[middle];
      order[middle] = face;
      middle += +(x * vectors[j] + y * vectors[j + 1] + z * vectors[j + 2] < level);
    }
    return middle === start || middle === end ? (start + end) >> 1 : middle;
  }

  private fitFaces(box: Box): void {
    const { positions: p, triangles } = this.surface, { order } = this, { u, v, w, center } = box;
    let u0 = Infinity, v0 = Infinity, w0 = Infinity, u1 = -Infinity, v1 = -Infinity, w1 = -Infinity;
    for (let i = box.start; i < box.end; i++) {
      for (let h = 3 * order[i], last = h + 2; h <= last; h++) {
        const a = 3 * triangles[h];
        const x = p[a] - center.x, y = p[a + 1] - center.y, z = p[a + 2] - center.z;
        const alongU = x * u.x + y * u.y + z * u.z, alongV = x * v.x + y * v.y + z * v.z;
        const alongW = x * w.x + y * w.y + z * w.z;
        if (alongU < u0) u0 = alongU;
        if (alongU > u1) u1 = alongU;
        if (alongV < v0) v0 = alongV;
        if (alongV > v1) v1 = alongV;
        if (alongW < w0) w0 = alongW;
        if (alongW > w1) w1 = alongW;
      }
    }
    box.setRange(low.set(u0, v0, w0), high.set(u1, v1, w1));
  }

  private fitNormals(box: Box): void {
    const { order, normals: n } = this;
    let x = 0, y = 0, z = 0, cosine = 1;
    for (let i = box.start; i < box.end; i++) {
      x += n[3 * order[i]], y += n[3 * order[i] + 1], z += n[3 * order[i] + 2];
    }
    ({ x, y, z } = box.coneAxis.set(x, y, z).normalize());
    for (let i = box.start; i < box.end; i++) {
      const j = 3 * order[i], along = x * n[j] + y * n[j + 1] + z * n[j + 2];
      if (along < cosine) cosine = along;
    }
    box.setCone(cosine);
  }
}

function encloseBoxes(box: Box, a: Box, b: Box): void {
  low.set(lowest(box, box.u, a, b), lowest(box, box.v, a, b), lowest(box, box.w, a, b));
  high.set(highest(box, box.u, a, b), highest(box, box.v, a, b), highest(box, box.w, a, b));
  box.setRange(low, high);
}

function lowest(box: Box, axis: Register, a: Box, b: Box): number {
  const bottom = Math.min(
    axis.dot(a.center) - a.radiusAlong(axis),
    axis.dot(b.center) - b.radiusAlong(axis),
  );
  return bottom - axis.dot(box.center);
}

function highest(box: Box, axis: Register, a: Box, b: Box): number {
  return -lowest(box, point.copy(axis).scale(-1), a, b);
}

function encloseCones(box: Box, a: Box, b: Box): void {
  const axis = box.coneAxis.copy(a.coneAxis).addScaled(b.coneAxis, 1).normalize();
  const cosine = Math.min(1, axis.dot(a.coneAxis)), sine = Math.sqrt(1 - cosine * cosine);
  const wider = a.cosine < b.cosine ? a : b;
  box.setCone(cosine * wider.cosine - sine * wider.sine);
}
