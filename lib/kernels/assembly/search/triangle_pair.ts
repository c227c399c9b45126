// Two triangles, and the points where they are closest.
import { clampedRatio, cornerOf, type Triangle, TRIANGLE_BYTES } from "../mesh/triangle";
import { type Vector, vectorAt } from "../mesh/vector";

export const first = changetype<Triangle>(memory.data(TRIANGLE_BYTES));
export const second = changetype<Triangle>(memory.data(TRIANGLE_BYTES));
export const onFirst = vectorAt(memory.data(24)), onSecond = vectorAt(memory.data(24));
const candidate = vectorAt(memory.data(24));
let least: f64 = 0;

/** A mask with bit k set if corner k of a face is also a corner of the other. */
export function sharedCorners(triangles: usize, face: i32, other: i32): i32 {
  const a = cornerOf(triangles, other, 0), b = cornerOf(triangles, other, 1);
  const c = cornerOf(triangles, other, 2);
  let mask = 0;
  for (let k = 0; k < 3; k++) {
    const vertex = cornerOf(triangles, face, k);
    mask |= (<i32> (vertex == a) | <i32> (vertex == b) | <i32> (vertex == c)) << k;
  }
  return mask;
}

/** Adds to `onFirst` the points where the sides of `by` pierce a triangle, and counts them. */
function addPiercings(triangle: Triangle, by: Triangle): i32 {
  let count = 0;
  for (let k = 0; k < 3; k++) {
    if (!triangle.isPierced(by, k, candidate)) continue;
    onFirst.sum(onFirst, candidate);
    count++;
  }
  return count;
}

/** Whether triangles with no corner in common cross; if so, both points are midway along it. */
export function crosses(): bool {
  onFirst.set(0, 0, 0);
  const ends = addPiercings(first, second) + addPiercings(second, first);
  if (ends > 0) onSecond.copy(onFirst.scale(1 / <f64> ends));
  return ends > 0;
}

// @inline
function offer(squared: f64, ofFirst: Vector, ofSecond: Vector): void {
  if (squared >= least) return;
  least = squared;
  onFirst.copy(ofFirst);
  onSecond.copy(ofSecond);
}

/** Takes the first side's point nearest to the second's line, then each side's answer to it. */
// @inline
function offerSides(p: Vector, a: Vector, q: Vector, b: Vector): void {
  const wx = q.x - p.x, wy = q.y - p.y, wz = q.z - p.z, ab = a.dot(b);
  const aa = a.squared(), bb = b.squared();
  const aw = a.x * wx + a.y * wy + a.z * wz, bw = b.x * wx + b.y * wy + b.z * wz;
  const t = clampedRatio(clampedRatio(aw * bb - ab * bw, aa * bb - ab * ab) * ab - bw, bb);
  const s = clampedRatio(t * ab + aw, aa);
  const px = p.x + s * a.x, py = p.y + s * a.y, pz = p.z + s * a.z;
  const qx = q.x + t * b.x, qy = q.y + t * b.y, qz = q.z + t * b.z;
  const squared = (qx - px) * (qx - px) + (qy - py) * (qy - py) + (qz - pz) * (qz - pz);
  if (squared >= least) return;
  least = squared;
  onFirst.set(px, py, pz);
  onSecond.set(qx, qy, qz);
}

/** The true distance. Apart from a crossing it is met between two sides, or corner and face. */
export function distance(): f64 {
  if (crosses()) return 0;
  least = Infinity;
  for (let k = 0; k < 3; k++) {
    const a = first.corner(k), b = second.corner(k);
    if (second.covers(a)) offer(second.project(a, candidate), a, candidate);
    if (first.covers(b)) offer(first.project(b, candidate), candidate, b);
    for (let j = 0; j < 3; j++) offerSides(a, first.side(k), second.corner(j), second.side(j));
  }
  return sqrt(least);
}
