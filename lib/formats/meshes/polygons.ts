/** What every reader returns, and the limits that all of them keep. */
import { InputError } from "../../std/errors.ts";

export const LIMITS = {
  fileBytes: 256 * 1024 * 1024,
  triangles: 2_000_000,
  /** Before welding, when each triangle may have its own three. */
  vertices: 6_000_000,
  polygonCorners: 10_000,
  shells: 10_000,
  /** Of a line of OBJ or STL, a header of PLY, or a tag of VTP. */
  characters: 1_000_000,
};

export function checkLimit(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  throw new InputError(`more than the limit of ${limit.toLocaleString("en")} ${what}`);
}

/** Vertices and faces as a file has them: not yet welded, split or oriented. */
export class Polygons {
  readonly positions: number[] = [];
  /** The vertex indices of all faces, one face after another. */
  readonly corners: number[] = [];
  readonly sizes: number[] = [];

  get vertexCount(): number {
    return this.positions.length / 3;
  }

  addVertex(x: number, y: number, z: number): void {
    // The squares of areas must not overflow; no length in any unit comes near this.
    if (!(Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) < 1e60)) {
      throw new InputError(`the vertex (${x}, ${y}, ${z}) is not a usable point`);
    }
    this.positions.push(x, y, z);
    checkLimit(this.vertexCount, LIMITS.vertices, "vertices");
  }

  /** The face may name vertices below `available`, which need not have been added yet. */
  addFace(corners: number[], available = this.vertexCount): void {
    if (corners.length < 3) throw new InputError(`a face has only ${corners.length} corners`);
    checkLimit(corners.length, LIMITS.polygonCorners, "corners in a face");
    for (const corner of corners) {
      if (!Number.isInteger(corner) || corner < 0 || corner >= available) {
        throw new InputError(`a face names a vertex that is not among the ${available} there are`);
      }
      this.corners.push(corner);
    }
    this.sizes.push(corners.length);
    checkLimit(this.corners.length - 2 * this.sizes.length, LIMITS.triangles, "triangles");
  }
}
