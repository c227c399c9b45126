// The faces round a vertex. Most of the remesher's time goes here, so vectors are spelt out.
import type { Vertex } from "./records";
import { flatten, quality, shortest, squaredDistance } from "./space";
import { type Vector, vectorAt } from "../mesh/vector";

const turned = vectorAt(memory.data(24));

/** After `judgeMove`: the worst quality of a face before the move, and after it. */
export let worstBefore: f64 = 1, worstAfter: f64 = 1;

/** The volume's gradient along the ways that the vertex may move: a third of the area vector. */
export function volumeGradient(vertex: Vertex, out: Vector): Vector {
  const p = vertex.place, first = vertex.leaving, start = first.to.place;
  let ux = shortest(start.x - p.x, 0), uy = shortest(start.y - p.y, 1);
  let uz = shortest(start.z - p.z, 2), x: f64 = 0, y: f64 = 0, z: f64 = 0, h = first;
  do {
    const c = h.apex.place;
    const vx = shortest(c.x - p.x, 0), vy = shortest(c.y - p.y, 1), vz = shortest(c.z - p.z, 2);
    if (!h.face.isLid) x += uy * vz - uz * vy, y += uz * vx - ux * vz, z += ux * vy - uy * vx;
    ux = vx, uy = vy, uz = vz;
  } while ((h = h.turn) != first);
  return flatten(out.set(x, y, z).scale(1.0 / 6), vertex.bonds);
}

// @inline
function tryMove(
  vertex: Vertex,
  to: Vector,
  mean: Vector,
  cosine: f64,
  partner: Vertex | null,
  judges: bool,
): bool {
  const p = vertex.place, first = vertex.leaving;
  let before: f64 = 1, after: f64 = 1, h = first;
  do {
    if (h.face.isLid) continue;
    const b = h.to.place, c = h.apex.place;
    const wx = shortest(c.x - b.x, 0), wy = shortest(c.y - b.y, 1), wz = shortest(c.z - b.z, 2);
    // The side u and the normal o before the move, and s and f after it.
    const ux = shortest(b.x - p.x, 0), uy = shortest(b.y - p.y, 1), uz = shortest(b.z - p.z, 2);
    const ox = uy * wz - uz * wy, oy = uz * wx - ux * wz, oz = ux * wy - uy * wx;
    const oo = ox * ox + oy * oy + oz * oz, ww = wx * wx + wy * wy + wz * wz;
    if (judges) {
      const squares = ww + (ux * ux + uy * uy + uz * uz) + squaredDistance(p, c);
      before = min(before, quality(sqrt(oo), squares));
    }
    if (h.to == partner || h.apex == partner) continue;
    const sx = shortest(b.x - to.x, 0), sy = shortest(b.y - to.y, 1), sz = shortest(b.z - to.z, 2);
    const fx = sy * wz - sz * wy, fy = sz * wx - sx * wz, fz = sx * wy - sy * wx;
    const ff = fx * fx + fy * fy + fz * fz, along = fx * ox + fy * oy + fz * oz;
    const isKept = along > 0 && along * along > cosine * cosine * ff * oo;
    if (!isKept && !turned.set(fx, fy, fz).isAlong(mean, cosine)) return false;
    if (judges) {
      const squares = ww + (sx * sx + sy * sy + sz * sz) + squaredDistance(to, c);
      after = min(after, quality(sqrt(ff), squares));
    }
  } while ((h = h.turn) != first);
  worstBefore = before, worstAfter = after;
  return true;
}

/**
 * Whether a vertex may move to a point. Each face must turn by less than the angle of `cosine`, or
 * else end that close to the `mean` normal.
 */
export function allowsMove(vertex: Vertex, to: Vector, mean: Vector, cosine: f64): bool {
  return tryMove(vertex, to, mean, cosine, null, false);
}

/** The same, and finds the worst faces. Those at `partner` are about to vanish. */
export function judgeMove(
  vertex: Vertex,
  to: Vector,
  mean: Vector,
  cosine: f64,
  partner: Vertex | null = null,
): bool {
  return tryMove(vertex, to, mean, cosine, partner, true);
}
