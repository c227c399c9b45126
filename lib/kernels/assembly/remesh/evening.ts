// The edits that make faces more nearly equilateral, and keep their number: flips and relaxation.
import { between, canFlip } from "./connectivity";
import { CREASE, LONG } from "./limits";
import { agreement, pointOver, shaped } from "./local_shape";
import { type HalfEdge, job, listed, round, type Vertex } from "./records";
import { judgeMove, worstAfter, worstBefore } from "./ring";
import { isPeriodic, quality, span, squaredDistance } from "./space";
import { vectorAt } from "../mesh/vector";
import { flip, move } from "./volume_keeper";

/** A flip or a relaxation must improve the worst face by this factor, so that none is undone. */
const GAIN: f64 = 1.05;
/** The cosine of the most that a relaxation may turn a face. */
const SLIDING: f64 = 0.95;

const point = vectorAt(memory.data(24)), mean = vectorAt(memory.data(24));
const u = vectorAt(memory.data(24)), v = vectorAt(memory.data(24)), w = vectorAt(memory.data(24));
const firstFace = vectorAt(memory.data(24)), secondFace = vectorAt(memory.data(24));

/** Flips an edge if that makes its faces better, and they are nearly flat both ways. */
export function tryFlip(h: HalfEdge): bool {
  if (h.isBoundary || h.apex.bonds & h.opposite.apex.bonds) return false;
  const a = h.from.place, b = h.to.place, c = h.apex.place, d = h.opposite.apex.place;
  const ac = span(u, a, c).squared(), bc = squaredDistance(b, c);
  const ad = span(v, a, d).squared(), bd = squaredDistance(b, d), ab = span(w, a, b).squared();
  if (ac + bc >= ab && ad + bd >= ab) return false; // With no obtuse angle, ab is Delaunay.
  if (!h.from.isFree && !h.to.isFree) return false;
  const cd = isPeriodic ? firstFace.difference(v, u).squared() : squaredDistance(c, d);
  const abc = firstFace.cross(w, u).length(), bad = secondFace.cross(v, w).length();
  mean.sum(firstFace, secondFace);
  const adc = firstFace.cross(v, u).length(), bcd = secondFace.difference(mean, firstFace).length();
  const before = min(quality(abc, ab + ac + bc), quality(bad, ab + ad + bd));
  const after = min(quality(adc, cd + ac + ad), quality(bcd, cd + bc + bd));
  const isFlat = mean.length() > 0.95 * max(abc + bad, adc + bcd) &&
    firstFace.isAlong(mean, CREASE) && secondFace.isAlong(mean, CREASE);
  if (!(after > GAIN * before) || !isFlat || !canFlip(h)) return false;
  if (cd > ab && cd > LONG * LONG * job.edge * job.edge) return false;
  flip(h);
  return true;
}

/** On the boundary only the neighbours along it count. A vertex on an edge of the box has none. */
function listNeighbours(vertex: Vertex): void {
  let h = vertex.leaving;
  listed.length = 0;
  do {
    if (!vertex.bonds || h.bonds == vertex.bonds) listed.push(h.to);
  } while ((h = h.turn) != vertex.leaving);
}

/** Slides a vertex along the smooth surface to the middle of its ring, if its faces gain by it. */
export function relax(vertex: Vertex): void {
  if (!vertex.isFree || vertex.relaxedIn == round) return;
  vertex.relaxedIn = round;
  listNeighbours(vertex);
  if (listed.length < 2) return;
  for (let n = 0; n < listed.length; n++) if (agreement(vertex, listed.at(n)) < CREASE) return;
  pointOver(listed, point, vertex.bonds);
  if (!judgeMove(vertex, point, shaped(vertex).normal, SLIDING)) return;
  if (worstAfter > GAIN * worstBefore) move(vertex, point);
}

/** Evens out the faces round a vertex that has just been made. */
export function tidy(vertex: Vertex): void {
  let left = 0, h = vertex.leaving;
  do left++; while ((h = h.turn) != vertex.leaving);
  for (let spoke: HalfEdge | null = h; spoke && left > 0; left--) {
    const following = spoke.turn, neighbour = following.to;
    spoke = tryFlip(spoke.next) || tryFlip(spoke.previous) ? between(vertex, neighbour) : following;
  }
  relax(vertex);
}
