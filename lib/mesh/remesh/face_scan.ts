import { faceOf } from "../connectivity.ts";
import { enlarged } from "../enlarged.ts";
import type { Surface } from "../surface.ts";
import { Register } from "../vector_register.ts";
import type { EditableMesh } from "./editable_mesh.ts";
import { quality } from "./local_shape.ts";

/** Edges longer than this many target edges are split. */
export const LONG = 1.4;
/** Edges shorter than this many target edges are collapsed, where the surface is flat enough. */
export const SHORT = 0.55;
/** A face of lower quality is improved if it can be. Angles of 30°, 30° and 120° score 0.6. */
export const POOR = 0.65;
/** Where faces meet at an angle with a lower cosine (14°), curvature gets a closer look. */
const BENT = 0.97;

// Scratch: nothing is kept in these between calls.
const u = new Register(), v = new Register();

/** The cheap look that every face gets at every step, to find the few that may need work. */
export class FaceScan {
  /** Of the faces measured so far. */
  area = 0;
  private normals = new Float32Array(0);
  private misshapen = new Uint8Array(0);

  constructor(private readonly edge: number) {}

  /** The suspects of a whole surface. */
  all({ positions, triangles }: Surface, opposite: Int32Array): number[] {
    const count = triangles.length / 3, suspects: number[] = [];
    this.reserve(count + (count >> 3));
    for (let face = 0, h = 0; face < count; face++, h += 3) {
      u.edge(positions, triangles[h], triangles[h + 1]);
      this.measure(face, u, v.edge(positions, triangles[h], triangles[h + 2]));
    }
    for (let face = 0; face < count; face++) {
      if (this.isSuspect(opposite, face)) suspects.push(face);
    }
    return suspects;
  }

  /** The suspects among `changed`, which must hold every face changed since the last scan. */
  some(mesh: EditableMesh, changed: number[]): number[] {
    this.reserve(changed.reduce((most, face) => Math.max(most, face + 1), 0));
    for (const face of changed) {
      const h = 3 * face, from = mesh.triangles[h];
      this.measure(face, mesh.edge(u, from, mesh.head(h)), mesh.edge(v, from, mesh.apex(h)));
    }
    return changed.filter((face) => this.isSuspect(mesh.opposite, face, mesh));
  }

  private reserve(count: number): void {
    if (count <= this.misshapen.length) return;
    this.normals = enlarged(this.normals, 3 * count);
    this.misshapen = enlarged(this.misshapen, count);
  }

  /** From the two sides that leave its first corner. */
  private measure(face: number, first: Register, second: Register): void {
    const h = 3 * face, { x: ux, y: uy, z: uz } = first, { x: vx, y: vy, z: vz } = second;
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

  private isSuspect(opposite: Int32Array, face: number, mesh?: EditableMesh): boolean {
    if (this.misshapen[face]) return true;
    const n = this.normals, h = 3 * face, x = n[h], y = n[h + 1], z = n[h + 2];
    for (let k = 0; k < 3; k++) {
      if (opposite[h + k] < 0 || mesh?.isOnLid(opposite[h + k])) continue;
      const other = 3 * faceOf(opposite[h + k]);
      if (x * n[other] + y * n[other + 1] + z * n[other + 2] < BENT) return true;
    }
    return false;
  }
}
