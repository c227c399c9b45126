import { faceOf } from "../connectivity.ts";
import { enlarged } from "../enlarged.ts";
import { quality } from "./local_shape.ts";

/** Edges longer than this many target edges are split. */
export const LONG = 1.4;
/** Edges shorter than this many target edges are collapsed, where the surface is flat enough. */
export const SHORT = 0.55;
/** A face of lower quality is improved if it can be. Angles of 30°, 30° and 120° score 0.6. */
export const POOR = 0.65;
/** Where faces meet at an angle with a lower cosine (14°), curvature gets a closer look. */
const BENT = 0.97;

interface Faces {
  positions: Float64Array;
  triangles: Int32Array;
}

/** The cheap look that every face gets at every step, to find the few that may need work. */
export class FaceScan {
  /** Of the faces measured so far. */
  area = 0;
  private normals = new Float32Array(0);
  private misshapen = new Uint8Array(0);

  constructor(private readonly edge: number) {}

  /** The suspects of a whole surface. */
  all(surface: Faces, opposite: Int32Array): number[] {
    const count = surface.triangles.length / 3, suspects: number[] = [];
    this.reserve(count + (count >> 3));
    for (let face = 0; face < count; face++) this.measure(surface, face);
    for (let face = 0; face < count; face++) {
      if (this.isSuspect(opposite, face)) suspects.push(face);
    }
    return suspects;
  }

  /** The suspects among `changed`, which must hold every face changed since the last scan. */
  some(surface: Faces, opposite: Int32Array, changed: number[]): number[] {
    this.reserve(changed.reduce((most, face) => Math.max(most, face + 1), 0));
    for (const face of changed) this.measure(surface, face);
    return changed.filter((face) => this.isSuspect(opposite, face));
  }

  private reserve(count: number): void {
    if (count <= this.misshapen.length) return;
    this.normals = enlarged(this.normals, 3 * count);
    this.misshapen = enlarged(this.misshapen, count);
  }

  private measure({ positions: p, triangles }: Faces, face: number): void {
    const h = 3 * face, a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2];
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
    const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
    const ab = ux * ux + uy * uy + uz * uz, ac = vx * vx + vy * vy + vz * vz;
    const bc = ab + ac - 2 * (ux * vx + uy * vy + uz * vz);
    const twiceArea = Math.sqrt(x * x + y * y + z * z), inverse = 1 / twiceArea;
    const { normals, edge } = this;
    this.area += twiceArea / 2;
    normals[h] = x * inverse, normals[h + 1] = y * inverse, normals[h + 2] = z * inverse;
    const long = LONG * LONG * edge * edge, short = SHORT * SHORT * edge * edge;
    const isGood = ab <= long && ac <= long && bc <= long &&
      ab >= short && ac >= short && bc >= short && quality(twiceArea, ab + ac + bc) >= POOR;
    this.misshapen[face] = isGood ? 0 : 1;
  }

  private isSuspect(opposite: Int32Array, face: number): boolean {
    if (this.misshapen[face]) return true;
    const n = this.normals, h = 3 * face, x = n[h], y = n[h + 1], z = n[h + 2];
    for (let k = 0; k < 3; k++) {
      const other = 3 * faceOf(opposite[h + k]);
      if (x * n[other] + y * n[other + 1] + z * n[other + 2] < BENT) return true;
    }
    return false;
  }
}
