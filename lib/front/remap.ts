/**
 * How amounts pass to the triangles that remeshing makes. The density is taken as linear on each
 * old triangle, and each new one takes the integral over the part that it covers. That keeps the
 * total, is of second order, and makes no new highs or lows on a flat surface.
 */
import { faceOf, next } from "../mesh/connectivity.ts";
import { oppositesOrSelf, periodsOf } from "../mesh/ends/seams.ts";
import type { Remeshed } from "../mesh/remesh/remesh.ts";
import type { Surface } from "../mesh/surface.ts";
import { faceAreas, vertexDensities } from "./densities.ts";
import { Overlap } from "./overlap.ts";

/** A smaller share of a triangle is round-off along an edge. */
const LEAST_SHARE = 1e-9;
/** The search goes on until this share of an old triangle is covered, or so many have missed it. */
const COVERED = 0.9999, MOST_MISSES = 100;

/** Marks the triangles that have the same number and the same corners in both surfaces. */
function keptFaces(before: Surface, after: Surface): Uint8Array {
  const { positions: p, triangles: old } = before, { positions: q, triangles } = after;
  const isKept = new Uint8Array(Math.max(old.length, triangles.length) / 3);
  const shared = Math.min(old.length, triangles.length);
  isKept.fill(1, 0, shared / 3);
  for (let h = 0; h < shared; h++) {
    const a = 3 * old[h], b = 3 * triangles[h];
    if (p[a] !== q[b] || p[a + 1] !== q[b + 1] || p[a + 2] !== q[b + 2]) isKept[faceOf(h)] = 0;
  }
  return isKept;
}

/** For each old vertex, a new triangle near it. */
function facesNear({ positions, triangles: old }: Surface, remeshed: Remeshed): Int32Array {
  const { surface: { triangles }, origins } = remeshed;
  const near = new Int32Array(positions.length / 3).fill(-1);
  for (let h = 0; h < triangles.length; h++) {
    const origin = origins[triangles[h]];
    if (origin >= 0) near[origin] = faceOf(h);
    else if (near[~origin] < 0) near[~origin] = faceOf(h);
  }
  for (let isGrowing = true; isGrowing && near.includes(-1);) {
    const known = near.slice();
    isGrowing = false;
    for (let h = 0; h < old.length; h++) {
      if (near[old[h]] >= 0 || known[old[next(h)]] < 0) continue;
      near[old[h]] = known[old[next(h)]];
      isGrowing = true;
    }
  }
  return near;
}

/** A linear density on each triangle, which stays within the range of those round each corner. */
class Slopes {
  /** The density at each corner of the triangle that was last loaded, over its mean. */
  readonly corners = new Float64Array(3);
  readonly #areas: Float64Array;
  readonly #atVertices: Float64Array;
  readonly #least: Float64Array;
  readonly #most: Float64Array;

  constructor(private readonly surface: Surface, private readonly amounts: Float64Array) {
    const { triangles } = surface, areas = this.#areas = faceAreas(surface);
    this.#atVertices = vertexDensities(surface, amounts, areas);
    const least = this.#least = this.#atVertices.slice(), most = this.#most = least.slice();
    for (let face = 0, h = 0; face < areas.length; face++) {
      const density = amounts[face] / areas[face];
      for (const end = h + 3; h < end; h++) {
        if (density < least[triangles[h]]) least[triangles[h]] = density;
        if (density > most[triangles[h]]) most[triangles[h]] = density;
      }
    }
  }

  /** With the limiter of Barth and Jespersen (1989). */
  load(face: number): void {
    const { corners, surface: { triangles } } = this;
    const density = this.amounts[face] / this.#areas[face];
    for (let k = 0; k < 3; k++) corners[k] = this.#atVertices[triangles[3 * face + k]];
    const mean = (corners[0] + corners[1] + corners[2]) / 3;
    let limit = 1;
    for (let k = 0; k < 3; k++) {
      const vertex = triangles[3 * face + k], rise = corners[k] - mean;
      const room = (rise > 0 ? this.#most[vertex] : this.#least[vertex]) - density;
      if (room / rise < limit && rise !== 0) limit = room / rise;
    }
    for (let k = 0; k < 3; k++) corners[k] = 1 + limit * (corners[k] - mean) / density;
  }
}

/** Finds the changed triangles that cover an old one. It walks the mesh, so never crosses a sheet. */
class Heirs {
  count = 0;
  readonly faces: number[] = [];
  /** The part of the old amount that each covers. */
  readonly weights: number[] = [];
  readonly #overlap: Overlap;
  readonly #opposite: Int32Array;
  readonly #queue: Int32Array;
  readonly #missed = new Int32Array(MOST_MISSES);
  /** The last old triangle for which each new one was looked at. */
  readonly #seenFor: Int32Array;

  constructor(
    private readonly before: Surface,
    private readonly after: Surface,
    private readonly isKept: Uint8Array,
  ) {
    this.#overlap = new Overlap(periodsOf(after));
    this.#opposite = oppositesOrSelf(after);
    this.#queue = new Int32Array(after.triangles.length / 3);
    this.#seenFor = this.#queue.slice().fill(-1);
  }

  /** `corners` is the old density's shape. If nothing covers it, the nearest triangle is the heir. */
  find(old: number, start: number, corners: Float64Array): void {
    const overlap = this.#overlap, hasArea = overlap.setBase(this.before, old);
    let nearest = -1, covered = 0, misses = 0, widened = 0;
    this.count = 0;
    this.#seenFor[this.#queue[0] = start] = old;
    for (let at = 0, end = 1; at < end && covered < 1 - LEAST_SHARE; at++) {
      const face = this.#queue[at], isChanged = !this.isKept[face];
      if (isChanged && nearest < 0) nearest = face;
      if (hasArea && overlap.measure(this.after, face) > LEAST_SHARE) {
        const { share, s, t } = overlap;
        const density = (1 - s - t) * corners[0] + s * corners[1] + t * corners[2];
        if (isChanged) this.#add(face, share * Math.max(density, LEAST_SHARE));
        covered += share;
        end = this.#queueNeighbours(face, old, end);
      } else if (misses < MOST_MISSES) this.#missed[misses++] = face;
      while (at + 1 === end && covered < COVERED && widened < misses) {
        end = this.#queueNeighbours(this.#missed[widened++], old, end);
      }
    }
    if (this.count === 0) this.#add(nearest < 0 ? start : nearest, 1);
  }

  /** Returns the queue's new end. */
  #queueNeighbours(face: number, old: number, end: number): number {
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      const across = faceOf(this.#opposite[h]);
      if (this.#seenFor[across] !== old) this.#seenFor[this.#queue[end++] = across] = old;
    }
    return end;
  }

  #add(face: number, weight: number): void {
    this.faces[this.count] = face;
    this.weights[this.count++] = weight;
  }
}

/** The amounts on the remeshed surface. A triangle that has not changed keeps its bits. */
export function remap(before: Surface, amounts: Float64Array, remeshed: Remeshed): Float64Array {
  const after = remeshed.surface, taken = new Float64Array(after.triangles.length / 3);
  const isKept = keptFaces(before, after), near = facesNear(before, remeshed);
  const slopes = new Slopes(before, amounts), heirs = new Heirs(before, after, isKept);
  for (let old = 0; old < amounts.length; old++) {
    if (isKept[old]) taken[old] += amounts[old];
    if (isKept[old] || amounts[old] === 0) continue;
    slopes.load(old);
    const corner = before.triangles[3 * old];
    // Most changed triangles have only moved a little, and still have their number.
    const isInPlace = remeshed.origins[after.triangles[3 * old] ?? 0] === corner &&
      old < taken.length;
    heirs.find(old, isInPlace ? old : Math.max(0, near[corner]), slopes.corners);
    const { count, faces, weights } = heirs;
    let whole = 0;
    for (let n = 0; n < count; n++) whole += weights[n];
    for (let n = 0; n < count; n++) taken[faces[n]] += amounts[old] * (weights[n] / whole);
  }
  return taken;
}
