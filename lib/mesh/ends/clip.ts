/** Cuts a surface with a plane across one axis. */
import type { Vec3 } from "../../std/vectors.ts";
import { next } from "../connectivity.ts";
import type { Surface } from "../surface.ts";

export interface Plane {
  axis: number;
  place: number;
  /** The sign of the way to the side that is kept. */
  inward: number;
}

export interface ClipOptions {
  /** A cut keeps this share of an edge from its ends, and is then moved into the plane. */
  margin?: number;
  /** Edges take the shorter way round these periods; 0 for none. */
  periods?: Vec3;
}

/** The part on the inner side. Its positions start with all the old ones, used or not. */
export function clip(
  { positions, triangles }: Surface,
  { axis, place, inward }: Plane,
  { margin = 0, periods = [0, 0, 0] }: ClipOptions = {},
): Surface {
  const count = positions.length / 3, added: number[] = [], kept: number[] = [];
  const cuts = new Map<number, number>();
  const depth = (vertex: number): number => inward * (positions[3 * vertex + axis] - place);
  const coordinate = (vertex: number, k: number): number =>
    vertex < count ? positions[3 * vertex + k] : added[3 * (vertex - count) + k];
  const along = (from: number, to: number, k: number): number => {
    const length = coordinate(to, k) - coordinate(from, k);
    return periods[k] ? length - periods[k] * Math.round(length / periods[k]) : length;
  };
  const squared = (a: number, b: number): number =>
    [0, 1, 2].reduce((total, k) => total + along(a, b, k) * along(a, b, k), 0);

  /** Reckoned from the lower end, so that the two sides of a plane get the same bits. */
  function cut(a: number, b: number): number {
    if (positions[3 * a + axis] > positions[3 * b + axis]) return cut(b, a);
    const key = a * count + b;
    if (cuts.has(key)) return cuts.get(key)!;
    const share = Math.max(margin, Math.min(1 - margin, depth(a) / (depth(a) - depth(b))));
    added.push(
      ...[0, 1, 2].map((k) => k === axis ? place : coordinate(a, k) + share * along(a, b, k)),
    );
    cuts.set(key, count + cuts.size);
    return cuts.get(key)!;
  }

  for (let first = 0; first < triangles.length; first += 3) {
    const p = depth(triangles[first]), q = depth(triangles[first + 1]);
    const r = depth(triangles[first + 2]);
    if (!(p > 0 || q > 0 || r > 0)) continue;
    const corners: number[] = [];
    for (let h = first; h < first + 3; h++) {
      const from = triangles[h], to = triangles[next(h)];
      if (depth(from) >= 0) corners.push(from);
      if (Math.sign(depth(from)) * Math.sign(depth(to)) < 0) corners.push(cut(from, to));
    }
    const [a, b, c, d] = corners;
    if (corners.length === 3) kept.push(a, b, c);
    else if (squared(a, c) < squared(b, d)) kept.push(a, b, c, a, c, d);
    else kept.push(a, b, d, b, c, d);
  }
  const all = new Float64Array(positions.length + added.length);
  all.set(positions);
  all.set(added, positions.length);
  return { positions: all, triangles: Int32Array.from(kept) };
}
