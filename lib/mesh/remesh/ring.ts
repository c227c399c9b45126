/** The faces round a vertex. The remesher spends most of its time here, so vectors are spelt out. */
import { faceOf, previous } from "../connectivity.ts";
import { enlarged } from "../enlarged.ts";
import { Register } from "../vector_register.ts";
import { type EditableMesh, shortest } from "./editable_mesh.ts";

/** Of a triangle with sides u and v: 4√3 area / Σ side², which is 1 if equilateral and 0 if flat. */
export function quality(twiceArea: number, sumOfSquares: number): number {
  return 2 * Math.sqrt(3) * twiceArea / sumOfSquares;
}

export interface MoveRule {
  /** A face may turn by an angle with this cosine, or else end that close to the mean normal. */
  cosine: number;
  /** Whether the faces' quality is wanted. */
  judges: boolean;
}

// Scratch: nothing is kept in it between calls.
const turned = new Register();

/** Face n lies between neighbours n and n + 1, so the first neighbour is also the last. */
export class Ring {
  count = 0;
  neighbours: Int32Array = new Int32Array(16);
  faces: Int32Array = new Int32Array(16);
  isLid: Uint8Array = new Uint8Array(16);
  /** The vector from the vertex to each neighbour. */
  spokes: Float64Array = new Float64Array(3 * 16);
  /** After `allows`, if it was to judge: the worst quality of a face before the move, and after. */
  before = 0.5;
  after = 0.5;
  private bonds = 0;

  constructor(private readonly mesh: EditableMesh) {}

  load(vertex: number): this {
    const { mesh } = this;
    const { positions: p, triangles, opposite, period } = mesh, first = mesh.leaving[vertex];
    const x = p[3 * vertex], y = p[3 * vertex + 1], z = p[3 * vertex + 2];
    for (let n = 0, h = first, other = mesh.head(h);; n++) {
      if (n === this.faces.length) this.grow();
      const { spokes } = this;
      this.neighbours[n] = other;
      spokes[3 * n] = shortest(p[3 * other] - x, period.x);
      spokes[3 * n + 1] = shortest(p[3 * other + 1] - y, period.y);
      spokes[3 * n + 2] = shortest(p[3 * other + 2] - z, period.z);
      if (n > 0 && h === first) {
        this.bonds = mesh.bonds[vertex];
        this.count = n;
        return this;
      }
      this.faces[n] = faceOf(h);
      this.isLid[n] = mesh.isOnLid(h) ? 1 : 0;
      const back = previous(h);
      other = triangles[back], h = opposite[back];
    }
  }

  /** The volume's gradient along the ways that the vertex may move: a third of the area vector. */
  volumeGradient(out: Register): Register {
    const { spokes, isLid, count, bonds } = this;
    let x = 0, y = 0, z = 0;
    for (let n = 0, at = 0; n < count; n++, at += 3) {
      if (isLid[n]) continue;
      const ux = spokes[at], uy = spokes[at + 1], uz = spokes[at + 2];
      const vx = spokes[at + 3], vy = spokes[at + 4], vz = spokes[at + 5];
      x += uy * vz - uz * vy, y += uz * vx - ux * vz, z += ux * vy - uy * vx;
    }
    out.set(1 / 6 * x, 1 / 6 * y, 1 / 6 * z);
    return bonds ? this.mesh.flatten(out, bonds) : out;
  }

  /** Whether the vertex may move to a point. Faces at `ignored`, a vertex, are about to vanish. */
  allows(rule: MoveRule, to: Register, mean: Register, ignored = -1): boolean {
    const { positions: p, period: { x: px, y: py, z: pz } } = this.mesh;
    const { spokes, neighbours, isLid, count } = this, { x: tx, y: ty, z: tz } = to;
    const least = rule.cosine * rule.cosine;
    let before = 1, after = 1;
    for (let n = 0, at = 0; n < count; n++, at += 3) {
      if (isLid[n]) continue;
      const b = 3 * neighbours[n], c = 3 * neighbours[n + 1];
      const wx = shortest(p[c] - p[b], px), wy = shortest(p[c + 1] - p[b + 1], py);
      const wz = shortest(p[c + 2] - p[b + 2], pz);
      // The side u and the normal o before the move, and s and f after it.
      const ux = spokes[at], uy = spokes[at + 1], uz = spokes[at + 2];
      const ox = uy * wz - uz * wy, oy = uz * wx - ux * wz, oz = ux * wy - uy * wx;
      const oo = ox * ox + oy * oy + oz * oz, ww = wx * wx + wy * wy + wz * wz;
      if (rule.judges) {
        const vx = spokes[at + 3], vy = spokes[at + 4], vz = spokes[at + 5];
        const squares = ww + (ux * ux + uy * uy + uz * uz) + (vx * vx + vy * vy + vz * vz);
        before = Math.min(before, quality(Math.sqrt(oo), squares));
      }
      if (b === 3 * ignored || c === 3 * ignored) continue;
      const sx = shortest(p[b] - tx, px), sy = shortest(p[b + 1] - ty, py);
      const sz = shortest(p[b + 2] - tz, pz);
      const fx = sy * wz - sz * wy, fy = sz * wx - sx * wz, fz = sx * wy - sy * wx;
      const ff = fx * fx + fy * fy + fz * fz, along = fx * ox + fy * oy + fz * oz;
      const isKept = along > 0 && along * along > least * ff * oo;
      if (!isKept && !turned.set(fx, fy, fz).isAlong(mean, rule.cosine)) return false;
      if (rule.judges) {
        const vx = shortest(p[c] - tx, px), vy = shortest(p[c + 1] - ty, py);
        const vz = shortest(p[c + 2] - tz, pz);
        const squares = ww + (sx * sx + sy * sy + sz * sz) + (vx * vx + vy * vy + vz * vz);
        after = Math.min(after, quality(Math.sqrt(ff), squares));
      }
    }
    this.before = before, this.after = after;
    return true;
  }

  private grow(): void {
    const room = 2 * this.faces.length;
    this.neighbours = enlarged(this.neighbours, room);
    this.faces = enlarged(this.faces, room);
    this.isLid = enlarged(this.isLid, room);
    this.spokes = enlarged(this.spokes, 3 * room);
  }
}
