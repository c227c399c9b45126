/** How amounts on the triangles of one mesh pass to another mesh of about the same shape. */
import { areaVectors } from "../mesh/measures.ts";
import { PointTree } from "../mesh/search/point_tree.ts";
import type { Surface } from "../mesh/surface.ts";
import { dot, norm, vectorAt } from "../std/vectors.ts";

/** The part of an old triangle's amount that a new one takes. Each old one's shares add up to 1. */
export interface Share {
  from: number;
  to: number;
  share: number;
}

/** In barycentric coordinates: the centres of the nine equal parts of a triangle. */
const SAMPLES = [[7, 1, 1], [4, 4, 1], [5, 2, 2]].flatMap((weights) =>
  [0, 1, 2].map((turn) => [0, 1, 2].map((corner) => weights[(corner + turn) % 3] / 9))
);
const BALANCING_PASSES = 30;

/** Some triangles of a surface, as a cloud of samples. */
class Region {
  readonly areas: number[];
  readonly #normals: Float64Array;
  readonly #points: Float64Array;
  readonly #tree: PointTree;

  constructor({ positions, triangles }: Surface, readonly faces: number[]) {
    const own = Int32Array.from(faces.flatMap((face) => vectorAt(triangles, face)));
    this.#normals = areaVectors({ positions, triangles: own });
    this.areas = faces.map((_, n) => norm(vectorAt(this.#normals, n)));
    this.#points = Float64Array.from({ length: own.length * SAMPLES.length }, (_, at) => {
      const sample = Math.floor(at / 3), first = 3 * Math.floor(sample / SAMPLES.length);
      return SAMPLES[sample % SAMPLES.length]
        .reduce((sum, weight, k) => sum + weight * positions[3 * own[first + k] + at % 3], 0);
    });
    this.#tree = new PointTree(this.#points);
  }

  /** Pairs the triangle of each sample with the nearest in `other`, on the same side of a sheet. */
  forEachMatch(other: Region, visit: (own: number, nearest: number) => void): void {
    const faceOf = (sample: number): number => Math.floor(sample / SAMPLES.length);
    for (let sample = 0; 3 * sample < this.#points.length; sample++) {
      const point = vectorAt(this.#points, sample), own = faceOf(sample);
      const isAlike = (candidate: number): boolean =>
        dot(vectorAt(this.#normals, own), vectorAt(other.#normals, faceOf(candidate))) > 0;
      const { index, distance } = other.#tree.nearest(point, Infinity);
      const reach = distance + Math.sqrt(this.areas[own]);
      const alike = isAlike(index) ? index : other.#tree.nearest(point, reach, isAlike).index;
      visit(own, faceOf(alike < 0 ? index : alike));
    }
  }
}

/** The coordinate of a triangle with this number, from 0 to 8. */
function coordinate({ positions, triangles }: Surface, face: number, n: number): number {
  return positions[3 * triangles[3 * face + Math.floor(n / 3)] + n % 3];
}

/** The triangles that both surfaces have, to the bit. */
function keptTriangles(before: Surface, after: Surface): Share[] {
  const keyOf = (surface: Surface, face: number): number => {
    let key = 0;
    for (let n = 0; n < 9; n++) key = Math.SQRT2 * key + coordinate(surface, face, n);
    return key;
  };
  const old = new Map<number, number>(), kept: Share[] = [];
  for (let from = 0; 3 * from < before.triangles.length; from++) old.set(keyOf(before, from), from);
  for (let to = 0; 3 * to < after.triangles.length; to++) {
    const key = keyOf(after, to), from = old.get(key);
    if (from === undefined) continue;
    let same = 0;
    while (same < 9 && coordinate(before, from, same) === coordinate(after, to, same)) same++;
    if (same === 9 && old.delete(key)) kept.push({ from, to, share: 1 });
  }
  return kept;
}

/** Scales the shares so that those of each triangle at one end add up to its `total`. */
function scaleTo(shares: Share[], end: "from" | "to", totals: number[]): void {
  const sums = new Float64Array(totals.length);
  for (const link of shares) sums[link[end]] += link.share;
  for (const link of shares) link.share *= totals[link[end]] / sums[link[end]];
}

/**
 * Estimates the area that each old triangle has in common with each new one from the samples, and
 * scales these in turn to both meshes' areas (Sinkhorn 1964), so that an even coat stays even.
 */
function overlaps(before: Region, after: Region): Share[] {
  // A triangle with no area still has an amount to give.
  const least = Number.EPSILON * before.areas.reduce((most, area) => Math.max(most, area), 0) || 1;
  const [given, taken] = [before, after].map(({ areas }) => areas.map((area) => area + least));
  const links = new Map<number, Share>();
  const link = (from: number, to: number, area: number): void => {
    const key = from * taken.length + to;
    links.set(key, { from, to, share: area + (links.get(key)?.share ?? 0) });
  };
  before.forEachMatch(after, (from, to) => link(from, to, given[from]));
  after.forEachMatch(before, (to, from) => link(from, to, taken[to]));
  const shares = [...links.values()];
  for (let pass = 0; pass < BALANCING_PASSES; pass++) {
    scaleTo(shares, "from", given);
    scaleTo(shares, "to", taken);
  }
  scaleTo(shares, "from", given.map(() => 1));
  return shares.map(({ from, to, share }) => (
    { from: before.faces[from], to: after.faces[to], share }
  ));
}

/**
 * A triangle that has not changed keeps its amount. Any other gives all of it to the changed
 * triangles that now lie over it or, where the surface was cut away, nearest to it.
 */
export function sharesBetween(before: Surface, after: Surface): Share[] {
  const kept = keptTriangles(before, after);
  const allOf = ({ triangles }: Surface): number[] => [...Array(triangles.length / 3).keys()];
  const changed = (surface: Surface, end: "from" | "to"): number[] => {
    const isKept = new Uint8Array(surface.triangles.length / 3);
    for (const link of kept) isKept[link[end]] = 1;
    return allOf(surface).filter((face) => !isKept[face]);
  };
  const givers = changed(before, "from"), takers = changed(after, "to");
  if (givers.length === 0) return kept;
  const heirs = new Region(after, takers.length > 0 ? takers : allOf(after));
  return kept.concat(overlaps(new Region(before, givers), heirs));
}
