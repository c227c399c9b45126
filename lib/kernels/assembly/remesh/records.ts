// The vertices, half-edges and faces of the mesh that is being edited.
import { type Editing, LID, MOVABLE } from "./job";
import { type List, type Vector, vectorAt } from "../mesh/vector";

const VERTEX_BYTES: usize = 128, FACE_BYTES: usize = 32;

/** What most edits read lies in its first cache line. */
@unmanaged
@final
export class Vertex {
  private x: f64;
  private y: f64;
  private z: f64;
  private normalX: f64;
  private normalY: f64;
  private normalZ: f64;
  curvature: f64;
  /** One half-edge that leaves it. */
  leaving!: HalfEdge;
  mobility: u8;
  bonds: u8;
  /** The round in which its shape was first asked for, and whether its ring is still as it was. */
  askedIn: u8;
  isCurrent: bool;

  compliance: f64;
  /** The volume that it owes, and that it is about to share out. */
  debt: f64;
  due: f64;
  /** A bound on how far the surface here has moved. */
  drift: f64;
  /** While settling: the volume that it sweeps in a unit move, or 0 if that is not yet known. */
  area: f64;
  source: i32;
  /** Its index in the result. */
  number: i32;
  /** The last round in which it had its turn at each. Taking turns keeps the mesh even. */
  mergedIn: u8;
  relaxedIn: u8;
  examinedIn: u8;
  bentIn: u8;
  isRemoved: bool;
  isDebtor: bool;
  isListed: bool;

  @inline
  get place(): Vector {
    return changetype<Vector>(this);
  }

  @inline
  get normal(): Vector {
    return vectorAt(changetype<usize>(this) + offsetof<Vertex>("normalX"));
  }

  @inline
  get isFree(): bool {
    return this.mobility == MOVABLE;
  }

  @inline
  get isLid(): bool {
    return this.bonds == LID;
  }
}

/** Three of them start each face's record. */
@unmanaged
@final
export class HalfEdge {
  from!: Vertex;
  opposite!: HalfEdge;

  @inline
  get face(): Face {
    return changetype<Face>(changetype<usize>(this) & ~(FACE_BYTES - 1));
  }

  @inline
  get next(): HalfEdge {
    const at = changetype<usize>(this);
    return changetype<HalfEdge>(at + 8 - (at >> 4 & 1) * 24);
  }

  @inline
  get previous(): HalfEdge {
    const at = changetype<usize>(this);
    return changetype<HalfEdge>(select<usize>(at - 8, at + 16, at & 24));
  }

  @inline
  get to(): Vertex {
    return this.next.from;
  }

  /** The vertex of its face that is not on it. */
  @inline
  get apex(): Vertex {
    return this.previous.from;
  }

  /** The next half-edge, counter-clockwise, that leaves the same vertex. */
  @inline
  get turn(): HalfEdge {
    return this.previous.opposite;
  }

  @inline
  get isBoundary(): bool {
    return hasLids && (this.face.isLid || this.opposite.face.isLid);
  }

  /** The faces of the box that it lies in. */
  @inline
  get bonds(): i32 {
    return this.isBoundary ? this.from.bonds & this.to.bonds : 0;
  }
}

@unmanaged
@final
export class Face {
  private firstSide: u64;
  private secondSide: u64;
  private thirdSide: u64;
  /** Its index in the result. */
  number: i32;
  isLid: bool;
  isRemoved: bool;
  isTouched: bool;
  isMisshapen: bool;

  @inline
  side(corner: i32): HalfEdge {
    return changetype<HalfEdge>(changetype<usize>(this) + 8 * <usize> corner);
  }

  /** Whether it is part of the surface. */
  @inline
  get isReal(): bool {
    return !this.isLid && !this.isRemoved;
  }
}

export let job = changetype<Editing>(0);
export let hasLids = false;
/** Counted from 1, so that a new vertex has had no turn. */
export let round: u8 = 1;
/** The faces that were made or reshaped in this round. */
export const touched = changetype<List<Face>>(memory.data(8));
/** Scratch: some vertices that an edit looks at. */
export const listed = changetype<List<Vertex>>(memory.data(8));
let vertices: usize = 0, faces: usize = 0;

/** Lays the records of a job out in its room, and returns the address after them. */
export function placeRecords(editing: Editing): usize {
  job = editing;
  hasLids = false;
  round = 1;
  vertices = job.room;
  faces = vertices + VERTEX_BYTES * <usize> job.mostVertices;
  const lists = faces + FACE_BYTES * <usize> job.mostFaces;
  return listed.place(touched.place(lists, job.mostFaces), job.mostVertices);
}

export function startRound(): void {
  round++;
}

export function markLid(face: Face): void {
  face.isLid = hasLids = true;
}

// @inline
export function vertexAt(index: i32): Vertex {
  return changetype<Vertex>(vertices + VERTEX_BYTES * <usize> index);
}

// @inline
export function faceAt(index: i32): Face {
  return changetype<Face>(faces + FACE_BYTES * <usize> index);
}

// @inline
export function indexOf(face: Face): usize {
  return (changetype<usize>(face) - faces) / FACE_BYTES;
}

// @inline
export function touch(face: Face): void {
  if (face.isTouched) return;
  face.isTouched = true;
  touched.push(face);
}
