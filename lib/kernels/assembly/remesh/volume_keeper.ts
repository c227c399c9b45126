// Makes the edits that change a mesh's shape, and keeps two accounts of them at each vertex: the
// volume that it owes, and a bound on how far the surface there has moved. `settle` has the
// vertices round each edit pay the volume back, so that it is conserved on the spot.
import { collapseEdge, flipEdge, splitEdge, touchRing } from "./connectivity";
import { forgetShape } from "./local_shape";
import { type HalfEdge, job, type Vertex, vertexAt } from "./records";
import { allowsMove, volumeGradient } from "./ring";
import { span, squaredDistance } from "./space";
import { type List, type Vector, vectorAt } from "../mesh/vector";

/** How often, at the end, volume that is still owed is passed on to neighbours. */
const MAX_PASSES = 20;
/** The cosine of the most that a payment may turn a face. */
const PAYMENT: f64 = 0.95;

const gradient = vectorAt(memory.data(24)), step = vectorAt(memory.data(24));
const target = vectorAt(memory.data(24));
const u = vectorAt(memory.data(24)), v = vectorAt(memory.data(24));
const debtors = changetype<List<Vertex>>(memory.data(8));
/** The debtors that are being dealt with. */
const called = changetype<List<Vertex>>(memory.data(8));

/** Opens empty books at an address, and returns the address after them. */
export function placeBooks(address: usize): usize {
  return called.place(debtors.place(address, job.mostVertices), job.mostVertices);
}

// @inline
function enter(vertex: Vertex): void {
  if (vertex.isDebtor) return;
  vertex.isDebtor = true;
  debtors.push(vertex);
}

// @inline
function owe(vertex: Vertex, volume: f64): void {
  vertex.debt += volume;
  enter(vertex);
}

function place(vertex: Vertex, to: Vector): void {
  vertex.drift += sqrt(squaredDistance(to, vertex.place));
  job.travel = max(job.travel, vertex.drift);
  vertex.place.copy(to);
  touchRing(vertex);
}

/** Volume is linear in the position of one vertex, so the debt is exact. */
export function move(vertex: Vertex, to: Vector): void {
  owe(vertex, volumeGradient(vertex, gradient).dot(span(step, to, vertex.place)));
  place(vertex, to);
  forgetShape(vertex);
}

/** Returns the new vertex, which is on the edge. */
export function split(h: HalfEdge): Vertex {
  const drift = (h.from.drift + h.to.drift) / 2, middle = splitEdge(h);
  middle.drift = drift;
  return middle;
}

/** Joins both ends of `h` at a point. `heir`, a free vertex that remains, takes on the debt. */
export function collapse(h: HalfEdge, at: Vector, heir: Vertex): void {
  const a = h.from, b = h.to;
  move(a, at);
  if (b.isFree) move(b, at);
  collapseEdge(h);
  b.drift = max(a.drift, b.drift);
  owe(heir, a.debt);
  a.debt = 0;
}

/** A flip adds or removes the tetrahedron abcd. One of a and b must be free. */
export function flip(h: HalfEdge): void {
  const a = h.from, b = h.to, c = h.apex, d = h.opposite.apex;
  gradient.cross(span(u, a.place, c.place), span(v, a.place, d.place));
  const gain = gradient.dot(span(step, a.place, b.place)) / 6;
  owe(a.isFree ? a : b, -gain / 2);
  owe(b.isFree ? b : a, -gain / 2);
  // Seen along ab × cd the new faces lie over the old, no higher than cd passes over ab.
  const apart = 6 * abs(gain) / gradient.cross(step, span(v, c.place, d.place)).length();
  const drift = apart + max(max(a.drift, b.drift), max(c.drift, d.drift));
  a.drift = drift, b.drift = drift, c.drift = drift, d.drift = drift;
  job.travel = max(job.travel, drift);
  flipEdge(h);
}

/** The volume that a vertex sweeps when it moves by a unit length. */
// @inline
function sweptArea(vertex: Vertex): f64 {
  if (vertex.area == 0) vertex.area = volumeGradient(vertex, gradient).length();
  return vertex.area;
}

/** Shares by area, so that a vertex and its free neighbours will all move equally far. */
function shareOut(vertex: Vertex, volume: f64): void {
  let total = sweptArea(vertex), left = volume, h = vertex.leaving;
  do if (h.to.isFree) total += sweptArea(h.to); while ((h = h.turn) != vertex.leaving);
  do {
    if (!h.to.isFree || total == 0) continue;
    const share = volume * h.to.area / total;
    owe(h.to, share);
    left -= share;
  } while ((h = h.turn) != vertex.leaving);
  owe(vertex, left);
}

function pay(vertex: Vertex): void {
  vertex.area = 0;
  const squared = volumeGradient(vertex, gradient).squared();
  target.copy(vertex.place).addScaled(gradient, vertex.debt / squared);
  if (allowsMove(vertex, target, gradient, PAYMENT)) {
    vertex.debt = 0;
    place(vertex, target);
  } else enter(vertex);
}

/** Takes the debtors off the books, and calls all of them or only those that owe something. */
function call(isAll: bool): void {
  called.length = 0;
  for (let n = 0; n < debtors.length; n++) {
    const vertex = debtors.at(n);
    vertex.isDebtor = false;
    if (isAll || vertex.debt != 0) called.push(vertex);
  }
  debtors.length = 0;
}

/**
 * Shares each debt out among the neighbours, who pay by moving. One that cannot without turning
 * a face still owes its share. Returns whether all is paid, and the volume right to round-off.
 */
export function settle(): bool {
  call(false);
  for (let n = 0; n < called.length; n++) {
    const vertex = called.at(n);
    vertex.due = vertex.debt;
    vertex.debt = 0;
  }
  for (let n = 0; n < called.length; n++) shareOut(called.at(n), called.at(n).due);
  call(true);
  for (let n = 0; n < called.length; n++) pay(called.at(n));
  return debtors.length == 0;
}

function settleFully(): bool {
  for (let pass = 0; pass < MAX_PASSES; pass++) if (settle()) return true;
  return false;
}

/**
 * Settles for the last time. What a corner hemmed in by slivers or fixed vertices cannot pay falls
 * to all free vertices. Those that still owe something are the job's `unpaid`.
 */
export function closeBooks(): void {
  if (settleFully()) return;
  let owed: f64 = 0, area: f64 = 0;
  for (let index = 0; index < job.vertexCount; index++) {
    const vertex = vertexAt(index);
    owed += vertex.debt;
    vertex.debt = 0;
    if (vertex.isFree && !vertex.isRemoved) area += sweptArea(vertex);
  }
  for (let index = 0; index < job.vertexCount; index++) {
    const vertex = vertexAt(index);
    if (vertex.isFree && !vertex.isRemoved) owe(vertex, owed * vertex.area / area);
  }
  if (settleFully()) return;
  call(false);
  job.unpaidCount = called.length;
  for (let n = 0; n < called.length; n++) {
    store<i32>(job.unpaid + 4 * <usize> n, called.at(n).source);
  }
}
