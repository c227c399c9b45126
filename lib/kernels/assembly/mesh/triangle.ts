// A triangle that is loaded for geometric queries. Side k runs from corner k to the next.
import { type Vector, vectorAt } from "./vector";

/** A surface, moved by the three f64 at `shift`. */
@unmanaged
export class Faces {
  positions: usize;
  triangles: usize;
  /** The triangles of the glued form, in which periodic images are one vertex. */
  glued: usize;
  count: i32;
  /** 0 if it is not moved. */
  shift: usize;
}

export const TRIANGLE_BYTES: i32 = 168;

// @inline
export function cornerOf(triangles: usize, face: i32, corner: i32): i32 {
  return load<i32>(triangles + 12 * <usize> face + 4 * <usize> corner);
}

// @inline
export function placeOf(faces: Faces, face: i32, corner: i32): Vector {
  return vectorAt(faces.positions + 24 * <usize> cornerOf(faces.triangles, face, corner));
}

/** top / bottom kept within [0, 1], for a bottom that is not negative. */
// @inline
export function clampedRatio(top: f64, bottom: f64): f64 {
  return top <= 0 ? 0 : top >= bottom ? 1 : top / bottom;
}

@unmanaged
@final
export class Triangle {
  @inline
  corner(k: i32): Vector {
    return vectorAt(changetype<usize>(this) + 24 * <usize> k);
  }

  @inline
  side(k: i32): Vector {
    return this.corner(3 + k);
  }

  /** Twice the area vector. */
  @inline
  get normal(): Vector {
    return this.corner(6);
  }

  load(faces: Faces, face: i32): Triangle {
    const a = this.corner(0).copy(placeOf(faces, face, 0));
    const b = this.corner(1).copy(placeOf(faces, face, 1));
    const c = this.corner(2).copy(placeOf(faces, face, 2)), shift = vectorAt(faces.shift);
    if (faces.shift) a.sum(a, shift), b.sum(b, shift), c.sum(c, shift);
    this.side(2).difference(a, c);
    this.normal.cross(this.side(0).difference(b, a), this.side(1).difference(c, b));
    return this;
  }

  /** The height of a point over the plane, times the length of `normal`. */
  @inline
  height(point: Vector): f64 {
    const a = this.corner(0), normal = this.normal;
    return (point.x - a.x) * normal.x + (point.y - a.y) * normal.y + (point.z - a.z) * normal.z;
  }

  /** Whether the point lies over or under the triangle. */
  covers(point: Vector): bool {
    const n = this.normal;
    for (let k = 0; k < 3; k++) {
      const corner = this.corner(k), s = this.side(k);
      const ux = point.x - corner.x, uy = point.y - corner.y, uz = point.z - corner.z;
      const x = s.y * uz - s.z * uy, y = s.z * ux - s.x * uz, z = s.x * uy - s.y * ux;
      if (x * n.x + y * n.y + z * n.z < 0) return false;
    }
    return n.squared() > 0;
  }

  /** Puts in `out` the foot of a point on the plane; returns the squared distance. */
  @inline
  project(point: Vector, out: Vector): f64 {
    const height = this.height(point), steps = height / this.normal.squared();
    out.copy(point).addScaled(this.normal, -steps);
    return height * steps;
  }

  /** Whether side k of `by` passes through this triangle; if so, at `out`. */
  @inline
  isPierced(by: Triangle, k: i32, out: Vector): bool {
    const start = this.height(by.corner(k)), end = this.height(by.corner(k == 2 ? 0 : k + 1));
    if ((start > 0) == (end > 0)) return false;
    return this.covers(out.copy(by.corner(k)).addScaled(by.side(k), start / (start - end)));
  }
}
