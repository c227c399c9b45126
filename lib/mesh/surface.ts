import type { Vec3 } from "../std/vectors.ts";

/**
 * A closed triangle surface in flat arrays of exact length. Triangles wind counter-clockwise seen
 * from the continuous phase, so a cavity has negative volume.
 *
 * `triangles` is never written to once a surface is made: what is derived from it may be cached.
 */
export interface Surface {
  /** x, y, z of each vertex; never wrapped into a periodic box. */
  positions: Float64Array;
  /** Three vertex indices a triangle. */
  triangles: Int32Array;
}

/** One connected front. */
export interface Body extends Surface {
  id: number;
}

/** The box that fronts live in. They cross its periodic faces and stay inside the others. */
export interface Space {
  min: Vec3;
  max: Vec3;
  periodic: [boolean, boolean, boolean];
}
