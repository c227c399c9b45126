import type { Vec3 } from "../std/vectors.ts";

/**
 * A triangle surface in flat arrays of exact length, closed unless it has `ends`. Triangles wind
 * counter-clockwise seen from the continuous phase, so a cavity has negative volume.
 *
 * `triangles` is never written to once a surface is made: what is derived from it may be cached.
 */
export interface Surface {
  /** x, y, z of each vertex. A closed surface is never wrapped into a periodic box. */
  positions: Float64Array;
  /** Three vertex indices a triangle. */
  triangles: Int32Array;
  ends?: Ends;
}

/** How a surface that is not closed meets the box. Like `triangles`, it is never written to. */
export interface Ends {
  box: Box;
  /** For each vertex, bit f is set if it slides in face f: −x, +x, −y, +y, −z, +z. */
  faces: Uint8Array;
  /**
   * Along these periodic axes the surface is joined to its own image. It is cut open along edges
   * near the box's faces, so that each triangle's corners lie side by side.
   */
  wraps: AxisFlags;
  /** With `wraps`, the vertex that each is an image of, or itself. The images come last. */
  twins?: Int32Array;
  /** Whether its volume is minus that of the continuous side, in place of the disperse side's. */
  isCavity: boolean;
}

export type AxisFlags = [boolean, boolean, boolean];

/** What a face of the box is to a front. */
export interface Side {
  kind: "mirror" | "wall" | "inflow" | "open" | "periodic";
  /** Of the contact angles, on a wall that has them. */
  cosines?: { advancing: number; receding: number };
}

/** The box that fronts may end on. */
export interface Box {
  min: Vec3;
  max: Vec3;
  periodic: AxisFlags;
  sides: Side[];
}

/** One connected front. */
export interface Body extends Surface {
  id: number;
}

/** The box that fronts live in. They cross its periodic faces and stay inside the others. */
export interface Space {
  min: Vec3;
  max: Vec3;
  periodic: AxisFlags;
  /** Without one, all fronts stay closed. */
  box?: Box;
}
