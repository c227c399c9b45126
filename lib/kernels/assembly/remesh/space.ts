// Lengths and directions in a box that may be periodic, and whose faces hold some vertices.
import { type HalfEdge, job } from "./records";
import { type Vector, vectorAt } from "../mesh/vector";

const u = vectorAt(memory.data(24)), v = vectorAt(memory.data(24));

export let isPeriodic = false;

export function readPeriods(): void {
  isPeriodic = vectorAt(job.periods).squared() > 0;
}

/** The shortest of a length's images along an axis. */
// @inline
export function shortest(length: f64, axis: i32): f64 {
  if (!isPeriodic) return length;
  const period = vectorAt(job.periods).part(axis);
  if (period == 0) return length;
  // Math.round, spelt out so that the loops round it make no call.
  const turns = length / period, above = ceil(turns);
  return length - period * (above - 0.5 > turns ? above - 1 : above);
}

/** The vector from one point to another. */
// @inline
export function span(out: Vector, from: Vector, to: Vector): Vector {
  return out.set(
    shortest(to.x - from.x, 0),
    shortest(to.y - from.y, 1),
    shortest(to.z - from.z, 2),
  );
}

// @inline
export function squaredDistance(from: Vector, to: Vector): f64 {
  const x = shortest(to.x - from.x, 0), y = shortest(to.y - from.y, 1);
  const z = shortest(to.z - from.z, 2);
  return x * x + y * y + z * z;
}

/** Twice the area vector of the face of a half-edge. */
export function faceNormal(h: HalfEdge, out: Vector): Vector {
  return out.cross(span(u, h.from.place, h.to.place), span(v, h.from.place, h.apex.place));
}

/** Of a triangle: 4√3 area / Σ side², which is 1 if it is equilateral and 0 if it is flat. */
// @inline
export function quality(twiceArea: f64, sumOfSquares: f64): f64 {
  return 2 * sqrt(3.0) * twiceArea / sumOfSquares;
}

/** Takes the part across some faces of the box out of a vector. */
// @inline
export function flatten(vector: Vector, faces: i32): Vector {
  for (let axis = 0; faces >> 2 * axis; axis++) if (faces >> 2 * axis & 3) vector.setPart(axis, 0);
  return vector;
}

/** Moves a point into some faces of the box. */
// @inline
export function bind(point: Vector, faces: i32): Vector {
  for (let face = 0; faces >> face; face++) {
    if (faces >> face & 1) point.setPart(face >> 1, load<f64>(job.walls + 8 * <usize> face));
  }
  return point;
}
