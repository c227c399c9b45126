// The remesher's kernels. Each takes one `Editing` as its only item.
import { canSplit, splitEdge } from "./connectivity";
import { relax, tryFlip } from "./evening";
import { keepSuspects, measureFaces, placeNormals } from "./face_scan";
import { BLOWN_UP, EDITED, type Editing, OUT_OF_ROOM, UNCHANGED } from "./job";
import { POOR } from "./limits";
import {
  type Face,
  faceAt,
  type HalfEdge,
  job,
  listed,
  placeRecords,
  round,
  startRound,
  touched,
} from "./records";
import { squaredLength, tryCollapse, trySplit } from "./sizing";
import { faceNormal, quality, readPeriods, squaredDistance } from "./space";
import { readMesh, writeMesh } from "./transfer";
import { type List, vectorAt } from "../mesh/vector";
import { closeBooks, placeBooks, settle } from "./volume_keeper";
import { smoothWrinkles } from "./wrinkles";

/** After this many rounds of edits only splits go on, and those come to an end. */
const MAX_ROUNDS: u8 = 24;
/** In squared edges: some 50 million triangles. Only a front that has blown up is larger. */
const MAX_AREA: f64 = 2e7;
/** An edge this many times shorter than the longest of its face says nothing about curvature. */
const NEEDLE: f64 = 12;

const normal = vectorAt(memory.data(24));
const suspects = changetype<List<Face>>(memory.data(8));

function open(editing: Editing): void {
  const free = placeBooks(placeNormals(placeRecords(editing)));
  suspects.place(free, job.mostFaces);
  readPeriods();
  readMesh();
}

/** Makes the first edit that the face needs and allows, if any. */
function mend(face: Face): void {
  const ab = squaredLength(face.side(0)), bc = squaredLength(face.side(1));
  const ca = squaredLength(face.side(2)), least = min(min(ab, bc), ca);
  const shortest = face.side(ab <= bc && ab <= ca ? 0 : bc <= ca ? 1 : 2);
  const isNeedle = NEEDLE * NEEDLE * least < max(max(ab, bc), ca);
  if (tryCollapse(shortest, least, isNeedle) || smoothWrinkles(face) || trySplit(face)) return;
  const twiceArea = faceNormal(face.side(0), normal).length() / (job.edge * job.edge);
  if (quality(twiceArea, ab + bc + ca) >= POOR) return;
  if (tryFlip(face.side(ab >= bc && ab >= ca ? 0 : bc >= ca ? 1 : 2))) return;
  for (let corner = 0; corner < 3; corner++) relax(face.side(corner).from);
}

/** Takes the faces that a round has changed as the next one's suspects. */
function takeTouched(): void {
  suspects.length = 0;
  for (let n = 0; n < touched.length; n++) {
    const face = touched.at(n);
    face.isTouched = false;
    if (face.isReal) suspects.push(face);
  }
  touched.length = 0;
}

/** Each round mends the suspect faces; the next looks only at the faces that it changed. */
function editInRounds(): i32 {
  for (let index = 0; index < job.faceCount; index++) {
    if (faceAt(index).isReal) suspects.push(faceAt(index));
  }
  if (!(measureFaces(suspects) < MAX_AREA * job.edge * job.edge)) return BLOWN_UP;
  keepSuspects(suspects);
  do {
    for (let n = 0; n < suspects.length; n++) {
      if (!canSplit()) return OUT_OF_ROOM;
      if (round > MAX_ROUNDS) trySplit(suspects.at(n));
      else if (suspects.at(n).isReal) mend(suspects.at(n));
    }
    settle();
    takeTouched();
    if (round == 1 && suspects.length == 0) return UNCHANGED;
    measureFaces(suspects);
    keepSuspects(suspects);
    startRound();
  } while (suspects.length > 0 && round <= 2 * MAX_ROUNDS + 1);
  closeBooks();
  return EDITED;
}

// @inline
function longer(h: HalfEdge, other: HalfEdge): HalfEdge {
  const own = squaredDistance(h.from.place, h.to.place);
  return squaredDistance(other.from.place, other.to.place) > own ? other : h;
}

function longestSide(h: HalfEdge): HalfEdge {
  return longer(longer(h, h.next), h.previous);
}

function halveLongEdges(): i32 {
  const count = job.faceCount;
  for (let index = 0; index < job.faceCount; index++) {
    for (const face = faceAt(index); face.isReal;) {
      let h = longestSide(face.side(0));
      if (!(squaredDistance(h.from.place, h.to.place) > job.edge * job.edge)) break;
      while (!h.isBoundary && longestSide(h.opposite) != h.opposite) h = longestSide(h.opposite);
      if (!canSplit()) return OUT_OF_ROOM;
      splitEdge(h);
    }
  }
  return job.faceCount == count ? UNCHANGED : EDITED;
}

function close(outcome: i32): void {
  job.outcome = outcome;
  if (outcome == EDITED) writeMesh(listed, suspects);
}

/** Edits a mesh until its edges are near the job's length, and keeps its shape and volume. */
export function evenMesh(start: i32, end: i32, editing: usize): void {
  if (start >= end) return;
  open(changetype<Editing>(editing));
  close(editInRounds());
}

/** Halves longest edges until none is over the job's length (Rivara 1984). */
export function refineMesh(start: i32, end: i32, editing: usize): void {
  if (start >= end) return;
  open(changetype<Editing>(editing));
  close(halveLongEdges());
}
