/** The Green's function of Stokes flow between two walls: a Stokeslet, and the walls' flow from a table. */
import { RunError } from "../../../lib/std/errors.ts";
import type { Vec3 } from "../../../lib/std/vectors.ts";
import { wallFlow } from "./wall_flow.ts";

export interface Element {
  position: Vec3;
  normal: Vec3;
}

/** The table's heights reach this share of the way to a wall. */
const HIGHEST = 0.88;
/** In half gaps. */
const FARTHEST = 20;

export class Channel {
  private readonly table: Float64Array;
  private readonly top: number;
  /** Distances are spaced evenly in ρ/(ρ + h), by this step. */
  private readonly step: number;
  private readonly distances: number;

  /** The walls are at y = ±h. The table has `heights` values of y and of y₀. */
  constructor(private readonly h: number, private readonly heights = 65) {
    this.top = HIGHEST * h;
    this.distances = 2 * heights;
    this.step = FARTHEST / (FARTHEST + 1) / (this.distances - 1);
    const distances = Array.from(
      { length: this.distances },
      (_, n) => h / (1 / (n * this.step) - 1),
    );
    const flow = wallFlow(h, distances, this.top);
    const height = (n: number): number => this.top * (2 * n / (heights - 1) - 1);
    this.table = new Float64Array(heights * heights * this.distances * 5);
    for (let n = 0; n < heights * heights; n++) {
      flow(height(Math.floor(n / heights)), height(n % heights))
        .forEach((components, at) => this.table.set(components, 5 * (n * this.distances + at)));
    }
  }

  /** The velocity along the target's normal, from a unit force along the source's, moved by `shift` in z. */
  mobility(target: Element, source: Element, shift = 0): number {
    const { position: p, normal: n } = target, { position: q, normal: m } = source;
    const x = p[0] - q[0], y = p[1] - q[1], z = p[2] - q[2] - shift;
    const ρ = Math.sqrt(x * x + z * z) + 1e-12, perDistance = 1 / Math.sqrt(ρ * ρ + y * y);
    const nρ = (n[0] * x + n[2] * z) / ρ, mρ = (m[0] * x + m[2] * z) / ρ;
    const ρρ = nρ * mρ, φφ = n[0] * m[0] + n[2] * m[2] - ρρ, yy = n[1] * m[1];
    const ρy = nρ * m[1], yρ = n[1] * mρ;
    const radial = (nρ * ρ + n[1] * y) * (mρ * ρ + m[1] * y) * perDistance * perDistance;
    let total = (ρρ + φφ + yy + radial) * perDistance / (8 * Math.PI);

    const { table, heights, distances, top } = this, perHeight = (heights - 1) / (2 * top);
    const a = (p[1] + top) * perHeight, b = (q[1] + top) * perHeight;
    const c = ρ / ((ρ + this.h) * this.step);
    if (!(Math.abs(p[1]) < top && Math.abs(q[1]) < top && c < distances - 1)) {
      throw new RunError(`the walls' table does not reach from (${q}) to (${p})`);
    }
    const i = a | 0, j = b | 0, k = c | 0;
    for (let corner = 0; corner < 8; corner++) {
      const di = corner >> 2, dj = corner >> 1 & 1, dk = corner & 1;
      const weight = (di ? a - i : 1 - a + i) * (dj ? b - j : 1 - b + j) * (dk ? c - k : 1 - c + k);
      const at = 5 * (((i + di) * heights + j + dj) * distances + k + dk);
      total += weight *
        (table[at] * ρρ + table[at + 1] * φφ + table[at + 2] * yy + table[at + 3] * ρy +
          table[at + 4] * yρ);
    }
    return total;
  }
}
