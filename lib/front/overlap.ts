/** The part of one triangle that another covers, seen along the first one's normal. */
import type { Surface } from "../mesh/surface.ts";
import type { Vec3 } from "../std/vectors.ts";

/** Three cuts leave at most six corners of a triangle. Round-off may add a few. */
const MOST_CORNERS = 24;
/** A corner that both triangles share is this near to a side. */
const ON_SIDE = 1e-12;

/** Works in the coordinates (s, t) of the base triangle abc: x = a + s (b − a) + t (c − a). */
export class Overlap {
  /** The share of the base that the last triangle covers, and that part's centroid. */
  share = 0;
  s = 0;
  t = 0;
  /** The corner a, and the gradients of s and t. */
  readonly #frame = new Float64Array(9);
  #polygon = new Float64Array(2 * MOST_CORNERS);
  #spare = new Float64Array(2 * MOST_CORNERS);

  /** With `periods`, a triangle is taken at its image nearest to the base. */
  constructor(private readonly periods?: Vec3) {}

  /** Returns false if the triangle has no area. */
  setBase({ positions: p, triangles }: Surface, face: number): boolean {
    const a = 3 * triangles[3 * face], b = 3 * triangles[3 * face + 1];
    const c = 3 * triangles[3 * face + 2];
    let uu = 0, uv = 0, vv = 0;
    for (let k = 0; k < 3; k++) {
      const u = p[b + k] - p[a + k], v = p[c + k] - p[a + k];
      uu += u * u, uv += u * v, vv += v * v;
    }
    const determinant = uu * vv - uv * uv;
    for (let k = 0; k < 3; k++) {
      const u = p[b + k] - p[a + k], v = p[c + k] - p[a + k];
      this.#frame[k] = p[a + k];
      this.#frame[3 + k] = (vv * u - uv * v) / determinant;
      this.#frame[6 + k] = (uu * v - uv * u) / determinant;
    }
    return determinant > 0;
  }

  /** Sets and returns `share`. It is negative for a triangle that faces the other way. */
  measure({ positions: p, triangles }: Surface, face: number): number {
    const frame = this.#frame, { periods } = this, first = 3 * triangles[3 * face];
    for (let k = 0; periods && k < 3; k++) {
      if (periods[k]) frame[k] += periods[k] * Math.round((p[first + k] - frame[k]) / periods[k]);
    }
    // A bit for each side of the base that all, or any, of the corners lie beyond.
    let outsideAll = 7, outsideAny = 0;
    for (let corner = 0; corner < 3; corner++) {
      const at = 3 * triangles[3 * face + corner];
      const x = p[at] - frame[0], y = p[at + 1] - frame[1], z = p[at + 2] - frame[2];
      const s = this.#polygon[2 * corner] = x * frame[3] + y * frame[4] + z * frame[5];
      const t = this.#polygon[2 * corner + 1] = x * frame[6] + y * frame[7] + z * frame[8];
      outsideAll &= +(s < ON_SIDE) | +(t < ON_SIDE) << 1 | +(s + t > 1 - ON_SIDE) << 2;
      outsideAny |= +(s < 0) | +(t < 0) << 1 | +(s + t > 1) << 2;
    }
    if (outsideAll) return this.share = 0;
    let count = 3;
    if (outsideAny & 1) count = this.#cut(count, 1, 0, 0);
    if (outsideAny & 2) count = this.#cut(count, 0, 1, 0);
    if (outsideAny & 4) count = this.#cut(count, -1, -1, 1);
    const q = this.#polygon;
    let twiceArea = 0, s = 0, t = 0;
    for (let at = 0, last = 2 * count - 2; at < 2 * count; last = at, at += 2) {
      const wedge = q[last] * q[at + 1] - q[at] * q[last + 1];
      twiceArea += wedge;
      s += wedge * (q[last] + q[at]);
      t += wedge * (q[last + 1] + q[at + 1]);
    }
    this.s = s / (3 * twiceArea);
    this.t = t / (3 * twiceArea);
    return this.share = twiceArea;
  }

  /** Keeps the part where a s + b t + c ≥ 0 (Sutherland and Hodgman 1974). Returns its corners. */
  #cut(count: number, a: number, b: number, c: number): number {
    const from = this.#polygon, to = this.#spare;
    let kept = 0;
    for (let at = 0, last = 2 * count - 2; at < 2 * count; last = at, at += 2) {
      const before = a * from[last] + b * from[last + 1] + c;
      const here = a * from[at] + b * from[at + 1] + c;
      if (before * here < 0) {
        const along = before / (before - here);
        to[kept++] = from[last] + along * (from[at] - from[last]);
        to[kept++] = from[last + 1] + along * (from[at + 1] - from[last + 1]);
      }
      if (here >= 0) to[kept++] = from[at], to[kept++] = from[at + 1];
    }
    this.#polygon = to, this.#spare = from;
    return kept / 2;
  }
}
