// The edits that keep edges near their length, splits and collapses: when each is wanted, and valid.
import { between, canCollapse } from "./connectivity";
import { tidy } from "./evening";
import { FROZEN } from "./job";
import { CREASE, CURVED, FINEST_SPLIT, LONG, SHORT } from "./limits";
import { agreement, pointOver, shaped } from "./local_shape";
import { type Face, type HalfEdge, job, listed, round, touch, type Vertex } from "./records";
import { allowsMove, judgeMove, volumeGradient, worstAfter, worstBefore } from "./ring";
import { faceNormal, flatten, span, squaredDistance } from "./space";
import { vectorAt } from "../mesh/vector";
import { collapse, move, split } from "./volume_keeper";

// Lengths are in target edges; angles are given by their cosines.
/** A collapse must leave edges clear of being split again: by this factor in length... */
const LENGTH_MARGIN: f64 = 0.95;
/** ...or with a normal that turns by less than this (26°). */
const GENTLE: f64 = 0.9;
/** An edge shorter than this is collapsed even where the normal turns by up to SHARP (53°). */
const TINY: f64 = 0.12;
const SHARP: f64 = 0.6;

const point = vectorAt(memory.data(24)), mean = vectorAt(memory.data(24));
const u = vectorAt(memory.data(24)), v = vectorAt(memory.data(24));

/** In squared target edges. */
// @inline
export function squaredLength(h: HalfEdge): f64 {
  return squaredDistance(h.from.place, h.to.place) / (job.edge * job.edge);
}

/**
 * Puts in `point` the middle of an edge: on the smooth surface if there is one, which is
 * returned, and else on the edge. Puts in `mean` the normal of its two faces.
 */
function findMiddle(h: HalfEdge): bool {
  const across = h.opposite, a = h.from, b = h.to, bonds = h.bonds;
  mean.sum(faceNormal(h.face.isLid ? across : h, u), faceNormal(across.face.isLid ? h : across, v));
  flatten(mean, bonds & ~job.slanted);
  const isSmooth = mean.isAlong(shaped(a).normal, CREASE) && mean.isAlong(shaped(b).normal, CREASE);
  listed.length = 0;
  listed.push(a);
  listed.push(b);
  if (isSmooth) pointOver(listed, point, bonds);
  else point.copy(a.place).addScaled(span(u, a.place, b.place), 0.5);
  return isSmooth;
}

/**
 * The longest side to split in the face of `first`, if any. If `first` is to be split anyway, it
 * wins ties, and a much longer side goes before it whether it needs a split or not.
 */
function longestToSplit(first: HalfEdge, isDue: bool): HalfEdge | null {
  let found: HalfEdge | null = isDue ? first : null, h = first;
  let longest = isDue ? squaredLength(first) : FINEST_SPLIT * FINEST_SPLIT;
  const tooLong = isDue ? min(LONG * LONG, 2 * longest) : LONG * LONG;
  do {
    const a = h.from, b = h.to, squared = squaredLength(h);
    if (!(squared > longest) || (a.mobility == FROZEN && b.mobility == FROZEN)) continue;
    if (squared > tooLong || ((a.isFree || b.isFree) && agreement(a, b) < CURVED)) {
      found = h;
      longest = squared;
    }
  } while ((h = h.next) != first);
  return found;
}

/** Splits an edge of the face if one needs it. Longer edges nearby go first, to avoid slivers. */
export function trySplit(face: Face): bool {
  const due = longestToSplit(face.side(0), false);
  if (!due) return false;
  let h = changetype<HalfEdge>(longestToSplit(due, true));
  while (!h.isBoundary) {
    const beyond = changetype<HalfEdge>(longestToSplit(h.opposite, true));
    if (beyond == h.opposite) break;
    h = beyond;
  }
  const isSmooth = findMiddle(h), middle = split(h);
  touch(face);
  if (!middle.isFree) return true;
  if (isSmooth && allowsMove(middle, point, mean, CREASE)) move(middle, point);
  tidy(middle);
  return true;
}

/** Whether the vertex that a half-edge leaves may go to its other end. */
// @inline
function mayRunAlong(h: HalfEdge): bool {
  return h.from.isFree && (h.from.bonds & ~h.bonds) == 0;
}

/** Whether joining a to b would lay an inner edge in a face of the box. */
function wouldLieInFace(a: Vertex, b: Vertex): bool {
  if (b.bonds == 0) return false;
  let h = a.leaving;
  do {
    if (h.to.bonds & b.bonds && h.to != b && !h.isBoundary && !between(b, h.to)) return true;
  } while ((h = h.turn) != a.leaving);
  return false;
}

/** Whether an edge of `vertex` would be split once it has joined `partner` at `point`. */
function wouldNeedSplit(vertex: Vertex, partner: Vertex): bool {
  const unit = LENGTH_MARGIN * job.edge;
  mean.sum(shaped(vertex).normal, shaped(partner).normal);
  let h = vertex.leaving;
  do {
    if (h.to.isLid) continue;
    const length = sqrt(squaredDistance(point, h.to.place));
    if (length > LONG * unit) return true;
    if (length <= FINEST_SPLIT * unit) continue;
    if (!mean.isAlong(shaped(h.to).normal, GENTLE)) return true;
  } while ((h = h.turn) != vertex.leaving);
  return false;
}

/** Whether, with a and b at `point`, no face turns far or becomes much worse than the worst. */
function facesSurviveJoining(a: Vertex, b: Vertex): bool {
  mean.sum(volumeGradient(a, u), volumeGradient(b, v));
  if (!judgeMove(a, point, mean, CREASE, b)) return false;
  const before = worstBefore, after = worstAfter;
  return judgeMove(b, point, mean, CREASE, a) &&
    min(after, worstAfter) > min(before, worstBefore) / 2;
}

function freeNeighbour(vertex: Vertex): Vertex | null {
  let h = vertex.leaving;
  do if (h.to.isFree) return h.to; while ((h = h.turn) != vertex.leaving);
  return null;
}

/** Returns whether the edge is dealt with: collapsed, or to be looked at in the next round. */
export function tryCollapse(side: HalfEdge, squared: f64, isNeedle: bool): bool {
  if (squared >= SHORT * SHORT) return false;
  const h = mayRunAlong(side) ? side : side.opposite, a = h.from, b = h.to;
  if (!mayRunAlong(h)) return false;
  if (a.mergedIn == round || b.mergedIn == round) return true;
  const isTiny = isNeedle || squared < TINY * TINY;
  if (!isNeedle && agreement(a, b) < (isTiny ? SHARP : GENTLE)) return false;
  if (wouldLieInFace(a, b)) return false;
  if (b.isFree && a.bonds == b.bonds) findMiddle(h);
  else point.copy(b.place);
  if (!isTiny && (wouldNeedSplit(a, b) || wouldNeedSplit(b, a))) return false;
  const heir = b.isFree ? b : freeNeighbour(a);
  if (!heir || !canCollapse(h) || !facesSurviveJoining(a, b)) return false;
  collapse(h, point, changetype<Vertex>(heir));
  b.mergedIn = round;
  tidy(b);
  return true;
}
