// What the remesher is given, and what it gives back (see mesh/remesh/editing.ts).

/** A vertex that edits may move or remove. */
export const MOVABLE: i32 = 0;
/** A vertex that stays where it is. Its edges may still be split, without bending them. */
export const PINNED: i32 = 1;
/** A vertex that stays where it is. An edge between two of them is left alone. */
export const FROZEN: i32 = 2;
/** In place of a vertex's bonds, marks the middle of a lid. */
export const LID: i32 = 128;

/** How the work ended. The arrays are written to only if the mesh was EDITED. */
export const UNCHANGED: i32 = 0;
export const EDITED: i32 = 1;
export const OUT_OF_ROOM: i32 = 2;
export const BLOWN_UP: i32 = 3;

/** Bytes of `room` for each vertex and each face that there may be: a record, and places in lists. */
export const VERTEX_ROOM: usize = 140;
export const FACE_ROOM: usize = 56;

/** A mesh with no boundary. Each array has room for the most vertices or faces. */
@unmanaged
export class Editing {
  positions: usize;
  triangles: usize;
  opposites: usize;
  /** A byte a vertex: MOVABLE, PINNED or FROZEN. */
  mobility: usize;
  /** A byte a vertex: the faces of the box that it slides in, or LID. */
  bonds: usize;
  vertexCount: i32;
  faceCount: i32;
  mostVertices: i32;
  mostFaces: i32;
  room: usize;
  /** The length that edges should have. */
  edge: f64;
  /** Three f64: the period of each axis that the surface wraps round, else 0. */
  periods: usize;
  /** Six f64: where the faces of the box are. */
  walls: usize;
  /** The faces of the box that are no mirrors to the surface. */
  slanted: i32;
  outcome: i32;
  /** An i32 a vertex: for an old one its old index i, and for a new one ~i of an old one close by. */
  sources: usize;
  /** The sources of the vertices near which the volume could not be restored. */
  unpaid: usize;
  unpaidCount: i32;
  /** No point of the new surface is farther than this from the old one. */
  travel: f64;
}
