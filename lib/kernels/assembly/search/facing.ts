// Keeps, for every face and each kind of gap, the nearest face that is across such a gap from it.
import { type Faces, placeOf } from "../mesh/triangle";
import { vectorAt } from "../mesh/vector";
import { addFinding, type Finding, keepFindings } from "./findings";
import {
  crosses,
  distance,
  first,
  onFirst,
  onSecond,
  second,
  sharedCorners,
} from "./triangle_pair";

/** What is known of a face: its unit normal, its centre, and its nearest pair of each kind. */
export const NOTE_BYTES: usize = 64;
const CENTER: usize = 24, NEAREST: usize = 48, IS_MEASURED: usize = 56;

const u = vectorAt(memory.data(24)), v = vectorAt(memory.data(24));
const normal = vectorAt(memory.data(24)), across = vectorAt(memory.data(24));

// The search at hand. A body that meets itself or its own continuation has one set of notes.
let firstNotes: usize = 0, secondNotes: usize = 0, notesEnd: usize = 0, areNotesClear = false;
export let frontReach: f64 = 0, backReach: f64 = 0, opposed: f64 = 0;
let facing: f64 = 0;

/**
 * Sets what the next searches look for. Faces are opposed if the cosine between their normals is
 * below `mostCosine`, and the line across a gap has a cosine of over `leastFacing` with them.
 */
export function lookAcross(front: f64, back: f64, mostCosine: f64, leastFacing: f64): void {
  frontReach = front, backReach = back, opposed = mostCosine, facing = leastFacing;
}

/** The notes take `NOTE_BYTES` a face from `address` on. */
export function startFacing(address: usize, own: Faces, other: Faces, isSelf: bool): void {
  firstNotes = address;
  secondNotes = isSelf ? address : address + NOTE_BYTES * <usize> own.count;
  notesEnd = secondNotes + NOTE_BYTES * <usize> other.count;
  areNotesClear = false;
}

// @inline
function noteOn(notes: usize, faces: Faces, face: i32): usize {
  const note = notes + NOTE_BYTES * <usize> face;
  if (!load<bool>(note + IS_MEASURED)) measure(note, faces, face);
  return note;
}

function measure(note: usize, faces: Faces, face: i32): void {
  const a = placeOf(faces, face, 0);
  u.difference(placeOf(faces, face, 1), a);
  v.difference(placeOf(faces, face, 2), a);
  vectorAt(note).cross(u, v).normalize();
  vectorAt(note + CENTER).copy(a).addScaled(u.sum(u, v), 1.0 / 3);
  store<bool>(note + IS_MEASURED, true);
}

// @inline
function nearestOf(note: usize, kind: i32): Finding | null {
  return changetype<Finding | null>(load<usize>(note + NEAREST + 4 * <usize> kind));
}

/** Whether a gap would be within reach, and the least so far for one of two faces. */
// @inline
function isNearest(kind: i32, own: usize, other: usize, gap: f64): bool {
  const a = nearestOf(own, kind), b = nearestOf(other, kind);
  return gap < (kind == 0 ? frontReach : backReach) && (!a || gap <= a.gap || !b || gap <= b.gap);
}

/** The faces settle ties. */
function keepIfNarrower(note: usize, found: Finding): void {
  const kind = <i32> found.kind, old = nearestOf(note, kind);
  const isNarrower = !old || found.gap < old.gap || (found.gap == old.gap &&
    (found.first < old.first || (found.first == old.first && found.second < old.second)));
  if (isNarrower) store<usize>(note + NEAREST + 4 * <usize> kind, changetype<usize>(found));
}

function offer(kind: i32, f: i32, g: i32, gap: f64): void {
  const own = firstNotes + NOTE_BYTES * <usize> f, other = secondNotes + NOTE_BYTES * <usize> g;
  if (!isNearest(kind, own, other, gap)) return;
  const found = addFinding(kind, f, g, gap);
  found.place.sum(onFirst, onSecond).scale(0.5);
  keepIfNarrower(own, found);
  keepIfNarrower(other, found);
}

/** A crossing is noted under both kinds, since two faces alone cannot tell which it is. */
export function meetFacing(own: Faces, f: i32, other: Faces, g: i32, atLeast: f64): void {
  if (firstNotes == secondNotes && sharedCorners(own.glued, f, g) != 0) return;
  if (!areNotesClear) memory.fill(firstNotes, 0, notesEnd - firstNotes), areNotesClear = true;
  const a = noteOn(firstNotes, own, f), b = noteOn(secondNotes, other, g);
  const isOpposed = vectorAt(a).dot(vectorAt(b)) < opposed;
  normal.difference(vectorAt(a), vectorAt(b));
  across.difference(vectorAt(b + CENTER), vectorAt(a + CENTER));
  if (other.shift) across.sum(across, vectorAt(other.shift));
  const kind = normal.dot(across) > 0 ? 0 : 1;
  if (atLeast > 0 && !(isOpposed && isNearest(kind, a, b, atLeast))) return;
  first.load(own, f);
  second.load(other, g);
  const gap: f64 = isOpposed ? distance() : crosses() ? 0 : Infinity;
  if (gap == 0) offer(0, f, g, 0), offer(1, f, g, 0);
  else if (gap < max(frontReach, backReach)) {
    const ahead = across.difference(onSecond, onFirst).dot(normal.normalize()) / gap;
    if ((kind == 0 ? ahead : -ahead) > facing) offer(kind, f, g, gap);
  }
}

function isStillNearest(found: Finding): bool {
  const kind = <i32> found.kind;
  return nearestOf(firstNotes + NOTE_BYTES * <usize> found.first, kind) == found ||
    nearestOf(secondNotes + NOTE_BYTES * <usize> found.second, kind) == found;
}

export function finishFacing(): void {
  keepFindings(isStillNearest);
}
