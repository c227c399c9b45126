import type { Surface } from "../surface.ts";
import type { Vec3 } from "../../std/vectors.ts";
import { Register } from "../vector_register.ts";

// Scratch: nothing is kept in these between calls.
const u = new Register(), v = new Register(), w = new Register();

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
}

/** top / bottom kept within [0, 1], for a bottom that is not negative. */
function clampedRatio(top: number, bottom: number): number {
  return top <= 0 ? 0 : top >= bottom ? 1 : top / bottom;
}
