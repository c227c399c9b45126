import type { Surface } from "../surface.ts";
import type { Vec3 } from "../../std/vectors.ts";
import { Register } from "../vector_register.ts";

// Scratch: nothing is kept in these between calls.
const u = new Register(), v = new Register(), w = new Register(), candidate = new Register();
const other = new Register();

/** A triangle loaded for geometric queries. Side i runs from corner i to the next. */
export class Triangle {
  readonly corners: Register[] = [new Register(), new Register(), new Register()];
  readonly sides: Register[] = [new Register(), new Register(), new Register()];
  /** Twice the area vector. */
  readonly normal: Register = new Register();

  load({ positions, triangles }: Surface, face: number, shift?: Vec3): this {
    const { corners, sides } = this, h = 3 * face;
    const a = corners[0].load(positions, triangles[h]);
    const b = corners[1].load(positions, triangles[h + 1]);
    const c = corners[2].load(positions, triangles[h + 2]);
    if (shift) this.move(shift);
    sides[2].difference(a, c);
    this.normal.cross(sides[0].difference(b, a), sides[1].difference(c, b));
    return this;
  }

  /** The height of a point over the plane, times the length of `normal`. */
  height(point: Register): number {
    const { x, y, z } = this.corners[0], { normal } = this;
    return (point.x - x) * normal.x + (point.y - y) * normal.y + (point.z - z) * normal.z;
  }

  /** Whether the point lies over or under the triangle. */
  covers(point: Register): boolean {
    const { x: nx, y: ny, z: nz } = this.normal;
    for (let k = 0; k < 3; k++) {
      const corner = this.corners[k], { x, y, z } = this.sides[k];
      const ux = point.x - corner.x, uy = point.y - corner.y, uz = point.z - corner.z;
      if ((y * uz - z * uy) * nx + (z * ux - x * uz) * ny + (x * uy - y * ux) * nz < 0) {
        return false;
      }
    }
    return this.normal.squared() > 0;
  }

  /** The least barycentric coordinate of the foot of a point: 1/3 at the centre, 0 on a side. */
  inset(point: Register): number {
    const areas = this.sides.map((side, k) =>
      v.cross(side, u.difference(point, this.corners[k])).dot(this.normal)
    );
    return Math.min(...areas) / this.normal.squared();
  }

  /** Puts in `out` the point of side k that is nearest to `point`; returns the squared distance. */
  nearestOnSide(k: number, point: Register, out: Register): number {
    const side = this.sides[k], along = u.difference(point, this.corners[k]).dot(side);
    out.copy(this.corners[k]).addScaled(side, clampedRatio(along, side.squared()));
    return u.difference(point, out).squared();
  }

  /** Puts in `out` the nearest point of the triangle; returns the squared distance. */
  nearest(point: Register, out: Register): number {
    if (this.covers(point)) return this.project(point, out);
    let least = Infinity;
    for (let k = 0; k < 3; k++) {
      const squared = this.nearestOnSide(k, point, w);
      if (squared < least) {
        least = squared;
        out.copy(w);
      }
    }
    return least;
  }

  /** Puts in `out` the foot of a point on the plane; returns the squared distance. */
  project(point: Register, out: Register): number {
    const height = this.height(point), steps = height / this.normal.squared();
    out.copy(point).addScaled(this.normal, -steps);
    return height * steps;
  }

  private move(shift: Vec3): void {
    u.set(shift[0], shift[1], shift[2]);
    for (const corner of this.corners) corner.addScaled(u, 1);
  }

  /** Whether side k of `by` passes through this triangle; if so, at `out`. */
  isPierced(by: Triangle, k: number, out: Register): boolean {
    const start = this.height(by.corners[k]), end = this.height(by.corners[(k + 1) % 3]);
    if (start > 0 === end > 0) return false;
    return this.covers(out.copy(by.corners[k]).addScaled(by.sides[k], start / (start - end)));
  }
}

/** top / bottom kept within [0, 1], for a bottom that is not negative. */
function clampedRatio(top: number, bottom: number): number {
  return top <= 0 ? 0 : top >= bottom ? 1 : top / bottom;
}

/** Two triangles, and the points where they are closest. */
export class TrianglePair {
  readonly first: Triangle = new Triangle();
  readonly second: Triangle = new Triangle();
  readonly onFirst: Register = new Register();
  readonly onSecond: Register = new Register();
  private least = Infinity;

  /** Whether triangles with no corner in common cross; if so, both points are midway along it. */
  crosses(): boolean {
    const { first, second, onFirst } = this;
    let ends = 0;
    onFirst.set(0, 0, 0);
    for (let k = 0; k < 6; k++) {
      const isEnd = k < 3
        ? first.isPierced(second, k, candidate)
        : second.isPierced(first, k - 3, candidate);
      if (!isEnd) continue;
      onFirst.addScaled(candidate, 1);
      ends++;
    }
    if (ends > 0) this.onSecond.copy(onFirst.scale(1 / ends));
    return ends > 0;
  }

  /** The true distance. Apart from a crossing it is met between two sides, or corner and face. */
  distance(): number {
    if (this.crosses()) return 0;
    const { first, second } = this;
    this.least = Infinity;
    for (let k = 0; k < 3; k++) {
      const a = first.corners[k], b = second.corners[k];
      if (second.covers(a)) this.offer(second.project(a, other), a, other);
      if (first.covers(b)) this.offer(first.project(b, other), other, b);
      for (let side = 0; side < 3; side++) this.offerSides(k, side);
    }
    return Math.sqrt(this.least);
  }

  /** Takes the first side's point nearest to the second's line, then each side's answer to it. */
  private offerSides(i: number, j: number): void {
    const { first, second } = this, p = first.corners[i], q = second.corners[j];
    const { x: ax, y: ay, z: az } = first.sides[i], { x: bx, y: by, z: bz } = second.sides[j];
    const wx = q.x - p.x, wy = q.y - p.y, wz = q.z - p.z, ab = ax * bx + ay * by + az * bz;
    const aa = ax * ax + ay * ay + az * az, bb = bx * bx + by * by + bz * bz;
    const aw = ax * wx + ay * wy + az * wz, bw = bx * wx + by * wy + bz * wz;
    const t = clampedRatio(clampedRatio(aw * bb - ab * bw, aa * bb - ab * ab) * ab - bw, bb);
    const s = clampedRatio(t * ab + aw, aa);
    candidate.set(p.x + s * ax, p.y + s * ay, p.z + s * az);
    other.set(q.x + t * bx, q.y + t * by, q.z + t * bz);
    const x = other.x - candidate.x, y = other.y - candidate.y, z = other.z - candidate.z;
    const squared = x * x + y * y + z * z;
    if (!(squared >= this.least)) this.offer(squared, candidate, other);
  }

  private offer(squared: number, onFirst: Register, onSecond: Register): void {
    if (squared >= this.least) return;
    this.least = squared;
    this.onFirst.copy(onFirst);
    this.onSecond.copy(onSecond);
  }
}

/** A mask with bit k set if corner k of `face` is also a corner of `otherFace`. */
export function sharedCorners(triangles: Int32Array, face: number, otherFace: number): number {
  const a = triangles[3 * otherFace], b = triangles[3 * otherFace + 1];
  const c = triangles[3 * otherFace + 2];
  let mask = 0;
  for (let k = 0; k < 3; k++) {
    const vertex = triangles[3 * face + k];
    if (vertex === a || vertex === b || vertex === c) mask |= 1 << k;
  }
  return mask;
}
