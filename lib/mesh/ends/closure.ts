/**
 * What a front encloses together with the parts of the box that it wets. With χ = 1 behind the front,
 * the divergence theorem, used thrice, gives for any face with axes (a, b, c)
 *
 *     ∫ χ dV = ∮ (a − a₀) nₐ dA + Lₐ W,    W = ∮ (b − b₀) dc + L_b ℓ,    ℓ = Σ ± (c − c₀) + L_c χ₁.
 *
 * W is the wetted area of that face, ℓ the wetted length of one of its edges, and χ₁ the phase at the
 * end of that edge. χ₁ is the whole number that puts the volume between nothing and the box's.
 */
import { type Vec3, vectorAt } from "../../std/vectors.ts";
import { next } from "../connectivity.ts";
import type { Box, Ends, Surface } from "../surface.ts";
import { clip } from "./clip.ts";
import { axisOf, inwardOf, lengthsOf, placeOf, volumeOfBox } from "./faces.ts";

/** A straight piece of a wetted region's outline, counter-clockwise in the face's axes b and c. */
type Segment = [b0: number, c0: number, b1: number, c1: number];

/** A smaller `share` of a face is round-off. */
export const LEAST_SHARE = 1e-9;
/** In periods. A vertex this near a face counts as in it, as round-off may have put its image. */
const ROUND_OFF = 1e-11;

/** The place at which the period numbered `tile` starts. */
function startOf(tile: number, axis: number, box: Box): number {
  return tile === 1 ? box.max[axis] : box.min[axis] + tile * (box.max[axis] - box.min[axis]);
}

/** The parts of some triangles in each period along an axis, all moved into the box. */
function wrapAlong(part: Surface, axis: number, { box }: Ends): Surface[] {
  const low = box.min[axis], period = lengthsOf(box)[axis], parts: Surface[] = [];
  let [first, last] = [Infinity, -Infinity];
  for (const vertex of part.triangles) {
    const tile = Math.floor((part.positions[3 * vertex + axis] - low) / period);
    [first, last] = [Math.min(first, tile - 1), Math.max(last, tile + 1)];
  }
  for (let tile = first; tile <= last; tile++) {
    const start = startOf(tile, axis, box), end = startOf(tile + 1, axis, box);
    const above = clip(part, { axis, place: start, inward: 1 });
    const { positions, triangles } = clip(above, { axis, place: end, inward: -1 });
    for (let at = axis; at < positions.length; at += 3) {
      const place = positions[at];
      positions[at] = place === start ? low : place === end ? box.max[axis] : place - tile * period;
    }
    if (triangles.length > 0) parts.push({ positions, triangles });
  }
  return parts;
}

/** The triangles, cut at the faces that the surface wraps round and moved into the box. */
function partsInBox(surface: Surface, ends: Ends): Surface[] {
  if (!ends.twins) return [surface];
  const { triangles } = surface, positions = surface.positions.slice();
  const { box, box: { min, max }, wraps } = ends;
  const isOutside = new Uint8Array(positions.length / 3);
  for (let axis = 0; axis < 3; axis++) {
    const period = max[axis] - min[axis];
    for (let v = 0; wraps[axis] && v < isOutside.length; v++) {
      const tiles = (positions[3 * v + axis] - min[axis]) / period, nearest = Math.round(tiles);
      const isInFace = Math.abs(tiles - nearest) < ROUND_OFF;
      if (isInFace) positions[3 * v + axis] = startOf(nearest, axis, box);
      if (isInFace || tiles < 0 || tiles > 1) isOutside[v] = 1;
    }
  }
  const inner = new Int32Array(triangles.length), corners: number[] = [];
  let length = 0;
  for (let h = 0; h < triangles.length; h += 3) {
    const a = triangles[h], b = triangles[h + 1], c = triangles[h + 2];
    if (isOutside[a] | isOutside[b] | isOutside[c]) {
      corners.push(...vectorAt(positions, a), ...vectorAt(positions, b), ...vectorAt(positions, c));
    } else inner[length++] = a, inner[length++] = b, inner[length++] = c;
  }
  let border: Surface[] = [{
    positions: Float64Array.from(corners),
    triangles: Int32Array.from({ length: corners.length / 3 }, (_, corner) => corner),
  }];
  for (let axis = 0; axis < 3; axis++) {
    if (wraps[axis]) border = border.flatMap((part) => wrapAlong(part, axis, ends));
  }
  return [{ positions, triangles: inner.subarray(0, length) }, ...border];
}

/** ±1 if a segment passes the point (b, c) on the side of higher b, by the way that it goes. */
export function passes([b0, c0, b1, c1]: Segment, b: number, c: number): number {
  if (c0 > c1) return -passes([b1, c1, b0, c0], b, c);
  return c0 <= c && c < c1 && b0 + (b1 - b0) * (c - c0) / (c1 - c0) > b ? 1 : 0;
}

/** The part of one face of the box that lies behind a front. */
export class Wetted {
  readonly outline: Segment[] = [];
  /** Where the outline meets the face's edge at the highest b, and +1 if it is wetted below that. */
  readonly crossings: [c: number, sign: number][] = [];
  /** χ at the corner of the highest b and c. */
  readonly corner: number;
  readonly area: number;
  /** ∫ (χ − χ₁) dV. */
  readonly volume: number;

  constructor(parts: Surface[], { box, wraps }: Ends, face: number) {
    const a = axisOf(face), b = (a + 1) % 3, c = (a + 2) % 3, lengths = lengthsOf(box);
    const isBounded = (axis: number): boolean => !box.periodic[axis] || wraps[axis];
    let swept = 0, area = 0;
    for (const part of parts) {
      swept += sweptVolume(part, a, placeOf(box, face ^ 1));
      if (isBounded(a)) this.#trace(part, face, placeOf(box, face));
    }
    for (const [b0, c0, b1, c1] of this.outline) {
      area += ((b0 + b1) / 2 - box.min[b]) * (c1 - c0);
      if (b0 === box.max[b] && isBounded(b)) this.crossings.push([c0, 1]);
      if (b1 === box.max[b] && isBounded(b)) this.crossings.push([c1, -1]);
    }
    for (const [place, sign] of this.crossings) area += lengths[b] * sign * (place - box.min[c]);
    const volume = this.volume = swept + lengths[a] * area;
    this.corner = -Math.floor(volume / volumeOfBox(box));
    this.area = area + this.corner * lengths[b] * lengths[c];
  }

  /** χ at a point of the face. */
  at(b: number, c: number): number {
    let phase = this.corner;
    for (const segment of this.outline) phase += passes(segment, b, c);
    for (const [place, sign] of this.crossings) if (c < place) phase += sign;
    return phase;
  }

  /** An edge that lies in the face with a triangle on both sides is met twice, and cancels. */
  #trace({ positions: p, triangles }: Surface, face: number, place: number): void {
    const a = axisOf(face), b = (a + 1) % 3, c = (a + 2) % 3;
    for (let h = 0; h < triangles.length; h++) {
      if (p[3 * triangles[h] + a] !== place || p[3 * triangles[next(h)] + a] !== place) continue;
      const ends = [3 * triangles[h], 3 * triangles[next(h)]];
      const [from, to] = inwardOf(face) > 0 ? ends : ends.reverse();
      this.outline.push([p[from + b], p[from + c], p[to + b], p[to + c]]);
    }
  }
}

/** ∮ (a − a₀) nₐ dA. */
function sweptVolume({ positions: p, triangles }: Surface, a: number, from: number): number {
  const b = (a + 1) % 3, c = (a + 2) % 3;
  let sum = 0;
  for (let h = 0; h < triangles.length; h += 3) {
    const i = 3 * triangles[h], j = 3 * triangles[h + 1], k = 3 * triangles[h + 2];
    const shadow = (p[j + b] - p[i + b]) * (p[k + c] - p[i + c]) -
      (p[j + c] - p[i + c]) * (p[k + b] - p[i + b]);
    sum += shadow * (p[i + a] - from + (p[j + a] - from) + (p[k + a] - from));
  }
  return sum / 6;
}

/** Exact for a cubic on a triangle: barycentric coordinates, and the weight. */
const TRIANGLE_RULE = [
  { u: 1 / 3, v: 1 / 3, w: 1 / 3, weight: -27 / 48 },
  { u: 0.6, v: 0.2, w: 0.2, weight: 25 / 48 },
  { u: 0.2, v: 0.6, w: 0.2, weight: 25 / 48 },
  { u: 0.2, v: 0.2, w: 0.6, weight: 25 / 48 },
];
const SIMPSON = [[0, 1 / 6], [1 / 2, 4 / 6], [1, 1 / 6]];

function power(base: number, exponent: number): number {
  let product = 1;
  for (let left = exponent; left > 0; left--) product *= base;
  return product;
}

/** A surface with ends, as it stands. Its indicator is χ, or χ − 1 for a cavity. */
export class Closure {
  readonly #ends: Ends;
  readonly #parts: Surface[];
  readonly #wetted: Wetted[] = [];

  constructor(surface: Surface) {
    this.#ends = surface.ends!;
    this.#parts = partsInBox(surface, this.#ends);
  }

  wetted(face: number): Wetted {
    return this.#wetted[face] ??= new Wetted(this.#parts, this.#ends, face);
  }

  /** The share of a face that lies behind the front. */
  share(face: number): number {
    const { box } = this.#ends;
    return this.wetted(face).area * lengthsOf(box)[axisOf(face)] / volumeOfBox(box);
  }

  get volume(): number {
    const { volume, corner } = this.wetted(1), { box, isCavity } = this.#ends;
    return volume + (corner - +isCavity) * volumeOfBox(box);
  }

  /** The integral of the indicator times Π (x − origin)^powers, up to the second degree. */
  moment([i, j, k]: Vec3, origin: Vec3): number {
    const { box: { min, max }, isCavity } = this.#ends, face = this.wetted(1);
    const term = (axis: number, exponent: number, place: number): number =>
      power(place - origin[axis], exponent);
    const integral = (axis: number, exponent: number, place: number): number =>
      (term(axis, exponent + 1, place) - term(axis, exponent + 1, min[axis])) / (exponent + 1);
    let alongEdge = (face.corner - +isCavity) * integral(2, k, max[2]);
    for (const [z, sign] of face.crossings) alongEdge += sign * integral(2, k, z);
    let overFace = integral(1, j, max[1]) * alongEdge;
    for (const [y0, z0, y1, z1] of face.outline) {
      for (const [t, weight] of SIMPSON) {
        overFace += weight * (z1 - z0) * integral(1, j, y0 + t * (y1 - y0)) *
          term(2, k, z0 + t * (z1 - z0));
      }
    }
    let total = integral(0, i, max[0]) * overFace;
    const [x0, y0, z0] = origin, atLowFace = term(0, i + 1, min[0]);
    for (const { positions: p, triangles } of this.#parts) {
      for (let h = 0; h < triangles.length; h += 3) {
        const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2];
        const shadow = ((p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) -
          (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1])) / 2;
        for (const { u, v, w, weight } of TRIANGLE_RULE) {
          const x = p[a] * u + p[b] * v + p[c] * w - x0;
          const y = p[a + 1] * u + p[b + 1] * v + p[c + 1] * w - y0;
          const z = p[a + 2] * u + p[b + 2] * v + p[c + 2] * w - z0;
          const alongX = (power(x, i + 1) - atLowFace) / (i + 1);
          total += weight * shadow * alongX * power(y, j) * power(z, k);
        }
      }
    }
    return total;
  }

  /** The indicator at a point. */
  at(point: Vec3): number {
    const { box, wraps, isCavity } = this.#ends, lengths = lengthsOf(box);
    const wrapped = point.map((place, k) =>
      wraps[k] ? place - lengths[k] * Math.floor((place - box.min[k]) / lengths[k]) : place
    ) as Vec3;
    let phase = this.wetted(1).at(wrapped[1], wrapped[2]) - +isCavity;
    for (const { positions, triangles } of this.#parts) {
      for (let h = 0; h < triangles.length; h += 3) {
        const p = vectorAt(positions, triangles[h]), q = vectorAt(positions, triangles[h + 1]);
        phase += piercing(p, q, vectorAt(positions, triangles[h + 2]), wrapped);
      }
    }
    return phase;
  }
}

/** The sign of a triangle's normal along x, if the ray along +x from a point goes through it. */
export function piercing(p: Vec3, q: Vec3, r: Vec3, [x, y, z]: Vec3): number {
  if (z < Math.min(p[2], q[2], r[2]) || z > Math.max(p[2], q[2], r[2])) return 0;
  const side = (from: Vec3, to: Vec3): number => passes([from[1], from[2], to[1], to[2]], y, z);
  const turns = side(p, q) + side(q, r) + side(r, p);
  if (turns === 0) return 0;
  const weight = (from: Vec3, to: Vec3): number =>
    turns * ((from[1] - y) * (to[2] - z) - (from[2] - z) * (to[1] - y));
  const ahead = weight(q, r) * (p[0] - x) + weight(r, p) * (q[0] - x) + weight(p, q) * (r[0] - x);
  return ahead > 0 ? turns : 0;
}
