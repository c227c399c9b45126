// The three edits of a mesh's connectivity. Half-edge `h` runs from a to b in face abc, and face bad
// lies across it. Removed vertices and faces leave gaps.
import { MOVABLE, PINNED } from "./job";
import { type HalfEdge, job, touch, type Vertex } from "./records";
import { isPeriodic, span } from "./space";
import { blankFace, blankVertex } from "./transfer";

/** The half-edge from one vertex to another, if there is one. */
export function between(from: Vertex, to: Vertex): HalfEdge | null {
  let h = from.leaving;
  do if (h.to == to) return h; while ((h = h.turn) != from.leaving);
  return null;
}

/** The link condition: a and b share no neighbour but c and d, and abcd is no tetrahedron. */
export function canCollapse(h: HalfEdge): bool {
  const last = h.opposite.next;
  if (h.turn.turn == last) return h.next.turn.turn.turn != h.next;
  for (let spoke = h.turn.turn; spoke != last; spoke = spoke.turn) {
    if (between(spoke.to, h.to)) return false;
  }
  return true;
}

export function canFlip(h: HalfEdge): bool {
  return !between(h.apex, h.opposite.apex);
}

/** Whether there is room for one more split. */
// @inline
export function canSplit(): bool {
  return job.vertexCount < job.mostVertices;
}

// @inline
function link(h: HalfEdge, across: HalfEdge): void {
  h.opposite = across;
  across.opposite = h;
}

function setHalfEdge(h: HalfEdge, from: Vertex, across: HalfEdge): void {
  h.from = from;
  from.leaving = h;
  from.isCurrent = false;
  link(h, across);
}

/** Books a change of the faces round a vertex. */
export function touchRing(vertex: Vertex): void {
  let h = vertex.leaving;
  do {
    touch(h.face);
    h.to.isCurrent = false;
  } while ((h = h.turn) != vertex.leaving);
  vertex.isCurrent = false;
}

/** Cuts abc into amc and a new face mbc, whose half-edge mb is returned unlinked. */
function splitFace(h: HalfEdge, middle: Vertex): HalfEdge {
  const added = blankFace(job.faceCount++), side = h.next;
  added.isLid = h.face.isLid;
  added.side(0).from = middle;
  setHalfEdge(added.side(1), side.from, side.opposite);
  setHalfEdge(added.side(2), h.apex, side);
  side.from = middle;
  return added.side(0);
}

/** Adds a vertex at the middle of ab, and returns it. */
export function splitEdge(h: HalfEdge): Vertex {
  const across = h.opposite, a = h.from, b = across.from, middle = blankVertex(job.vertexCount++);
  if (isPeriodic) span(middle.place, a.place, b.place).scale(0.5).addScaled(a.place, 1);
  else middle.place.sum(a.place, b.place).scale(0.5);
  middle.bonds = <u8> h.bonds;
  middle.mobility = <u8> (a.isFree || b.isFree ? MOVABLE : PINNED);
  middle.source = a.source < 0 ? a.source : ~a.source;
  const toB = splitFace(h, middle), toA = splitFace(across, middle);
  link(h, toA);
  link(across, toB);
  middle.leaving = toB;
  touchRing(middle);
  return middle;
}

/** Joins the faces beyond the other two sides of the face of `h`. */
function removeFace(h: HalfEdge): void {
  const fromApex = h.next.opposite;
  h.apex.leaving = fromApex;
  link(fromApex, h.turn);
  h.face.isRemoved = true;
}

/** Removes a and the two faces at ab; b takes over the other edges of a. */
export function collapseEdge(h: HalfEdge): void {
  const across = h.opposite, a = h.from, b = across.from;
  b.leaving = h.turn;
  for (let spoke = h.turn; spoke != h; spoke = spoke.turn) spoke.from = b;
  removeFace(h);
  removeFace(across);
  a.isRemoved = true;
  touchRing(b);
}

/** Replaces ab by cd. Afterwards `h` runs from d to c. */
export function flipEdge(h: HalfEdge): void {
  const across = h.opposite, a = h.from, b = across.from, c = h.apex, d = across.apex;
  const bc = h.next.opposite, ca = h.turn, ad = across.next.opposite, db = across.turn;
  setHalfEdge(h, d, across);
  setHalfEdge(h.next, c, ca);
  setHalfEdge(h.previous, a, ad);
  setHalfEdge(across, c, h);
  setHalfEdge(across.next, d, db);
  setHalfEdge(across.previous, b, bc);
  touch(h.face);
  touch(across.face);
}
