import { faceOf } from "../connectivity.ts";
import { enlarged } from "../enlarged.ts";
import type { Surface } from "../surface.ts";
import { Register } from "../vector_register.ts";
import { type EditableMesh, shortest } from "./editable_mesh.ts";
import { quality } from "./ring.ts";

/** Edges longer than this many target edges are split. */
export const LONG = 1.4;
/** Edges shorter than this many target edges are collapsed, where the surface is flat enough. */
export const SHORT = 0.55;
/** A face of lower quality is improved if it can be. Angles of 30°, 30° and 120° score 0.6. */
export const POOR = 0.65;
/** Where faces meet at an angle with a lower cosine (14°), curvature gets a closer look. */
const BENT = 0.97;

const NO_PERIOD = new Register().set(0, 0, 0);

/** The cheap look that every face gets at every step, to find the few that may need work. */
export class FaceScan {
  /** Of the faces measured so far. */
  area = 0;
  private normals = new Float32Array(0);
  private misshapen = new Uint8Array(0);

  constructor(private readonly edge: number) {}

  /** The suspects of a whole surface. */
  all(surface: Surface, opposite: Int32Array): number[] {
    const count = surface.triangles.length / 3;
    this.reserve(count + (count >> 3));
    this.measure(surface, NO_PERIOD, count);
    return this.suspects(opposite, count);
  }

  /** The suspects among `changed`, which must hold every face changed since the last scan. */
  some(mesh: EditableMesh, changed: number[]): number[] {
    this.reserve(mesh.faceCount);
    this.measure(mesh, mesh.period, changed.length, changed);
    return this.suspects(mesh.opposite, changed.length, changed, mesh.ends && mesh);
  }

  private reserve(count: number): void {
    if (count <= this.misshapen.length) return;
    this.normals = enlarged(this.normals, 3 * count);
    this.misshapen = enlarged(this.misshapen, count);
  }

  /** The first `count` of `faces`, or of all. */
  private measure(surface: Surface, period: Register, count: number, faces?: number[]): void {
    const { positions: p, triangles } = surface, { normals, misshapen, edge } = this;
    const { x: px, y: py, z: pz } = period;
    const long = LONG * LONG * edge * edge, short = SHORT * SHORT * edge * edge;
    let { area } = this;
    for (let n = 0; n < count; n++) {
      const face = faces ? faces[n] : n, h = 3 * face;
      const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2];
      const ux = shortest(p[b] - p[a], px), vx = shortest(p[c] - p[a], px);
      const uy = shortest(p[b + 1] - p[a + 1], py), vy = shortest(p[c + 1] - p[a + 1], py);
      const uz = shortest(p[b + 2] - p[a + 2], pz), vz = shortest(p[c + 2] - p[a + 2], pz);
      const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
      const ab = ux * ux + uy * uy + uz * uz, ac = vx * vx + vy * vy + vz * vz;
      const bc = ab + ac - 2 * (ux * vx + uy * vy + uz * vz);
      const twiceArea = Math.sqrt(x * x + y * y + z * z), inverse = 1 / twiceArea;
      area += twiceArea / 2;
      normals[h] = x * inverse, normals[h + 1] = y * inverse, normals[h + 2] = z * inverse;
      const isGood = ab <= long && ac <= long && bc <= long &&
        ab >= short && ac >= short && bc >= short && quality(twiceArea, ab + ac + bc) >= POOR;
      misshapen[face] = isGood ? 0 : 1;
    }
    this.area = area;
  }

  private suspects(
    opposite: Int32Array,
    count: number,
    faces?: number[],
    lidded?: EditableMesh,
  ): number[] {
    const { normals, misshapen } = this, found: number[] = [];
    for (let n = 0; n < count; n++) {
      const face = faces ? faces[n] : n, first = 3 * face;
      const x = normals[first], y = normals[first + 1], z = normals[first + 2];
      let isSuspect = misshapen[face] !== 0;
      for (let h = first; h < first + 3 && !isSuspect; h++) {
        if (opposite[h] < 0 || lidded?.isOnLid(opposite[h])) continue;
        const other = 3 * faceOf(opposite[h]);
        isSuspect = x * normals[other] + y * normals[other + 1] + z * normals[other + 2] < BENT;
      }
      if (isSuspect) found.push(face);
    }
    return found;
  }
}
