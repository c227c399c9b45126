/** Cuts an opening in a surface, along a contour of the distance from some of its vertices. */
import {
  faceOf,
  next,
  opposites,
  previous,
  type Stars,
  vertexStars,
} from "../../mesh/connectivity.ts";
import { enlarged } from "../../mesh/enlarged.ts";
import { areaVectors, vertexNormals } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { add, norm, scale, squaredDistance, type Vec3, vectorAt } from "../../std/vectors.ts";
import { Groups } from "../../std/union_find.ts";
import { PointTree } from "../../mesh/search/point_tree.ts";

/** A vertex on the edge of an opening. */
export interface RimPoint {
  vertex: number;
  normal: Vec3;
  /** Equal for points that border the same connected part of what was cut away. */
  patch: number;
}

/** `positions` starts with all the old vertices, used or not. */
export interface OpenSurface extends Surface {
  /** Each runs the way that the triangles which close it must. */
  rims: RimPoint[][];
  /** The centres and areas of the triangles that were cut away. */
  scraps: { center: Vec3; area: number }[];
}

/** An island of fewer vertices has no shape of its own, and is cut away too. */
const LEAST_ISLAND = 6;
/** A cut keeps this share of an edge's length from its ends, so that it makes no slivers. */
const CUT_MARGIN = 0.2;
/** The coordinates and corners that a cut may add before its arrays must grow. */
const ROOM = 3 * 256;

/** What every cut of one surface needs. */
export class Cuttable {
  readonly stars: Stars;
  readonly opposite: Int32Array;
  readonly normals: Float64Array;
  readonly areas: Float64Array;

  constructor(readonly surface: Surface) {
    this.stars = vertexStars(surface);
    this.opposite = opposites(surface);
    this.normals = vertexNormals(surface);
    this.areas = areaVectors(surface);
  }
}

/**
 * The distance from the nearest seed, less `radius`. It is negative only for vertices that are
 * linked to a seed within that radius, so another part that passes by stays whole.
 */
function depthsAround({ surface, stars }: Cuttable, seeds: Set<number>, radius: number) {
  const { positions, triangles } = surface, { start, halfEdges } = stars;
  const tree = new PointTree(positions, seeds);
  const depths = new Float64Array(positions.length / 3).fill(Infinity), queue = [...seeds];
  for (const seed of seeds) depths[seed] = -radius;
  for (const vertex of queue) {
    for (let n = start[vertex]; n < start[vertex + 1]; n++) {
      const other = triangles[next(halfEdges[n])];
      if (depths[other] < Infinity) continue;
      depths[other] = tree.nearest(vectorAt(positions, other), Infinity).distance - radius;
      if (depths[other] < 0) queue.push(other);
    }
  }
  return depths;
}

/** Groups the vertices on one side of the cut that edges link. */
function groupSide({ surface, stars }: Cuttable, depths: Float64Array, isLost: boolean): Groups {
  const { triangles } = surface, { start, halfEdges } = stars, groups = new Groups(depths.length);
  for (let from = 0; from < depths.length; from++) {
    if (depths[from] < 0 !== isLost) continue;
    for (let n = start[from]; n < start[from + 1]; n++) {
      const to = triangles[next(halfEdges[n])];
      if (from < to && depths[to] < 0 === isLost) groups.join(from, to);
    }
  }
  return groups;
}

/** Also cuts away the islands that are tiny, or whose first triangle `isBuried`. */
function sinkIslands(whole: Cuttable, depths: Float64Array, isBuried: (face: number) => boolean) {
  const { surface: { triangles }, stars: { start, halfEdges }, opposite } = whole;
  const islands = groupSide(whole, depths, false), sizes = new Int32Array(depths.length);
  for (let v = 0; v < depths.length; v++) if (depths[v] >= 0) sizes[islands.find(v)]++;
  // What reaches the surface's own edge is no island.
  for (let h = opposite.indexOf(-1); h >= 0; h = opposite.indexOf(-1, h + 1)) {
    sizes[islands.find(triangles[h])] = 0;
  }
  // An island's root is its lowest vertex, so it is judged before the others.
  for (let v = 0; v < depths.length; v++) {
    const isSunk = sizes[v] > 0
      ? start[v] < start[v + 1] &&
        (sizes[v] < LEAST_ISLAND || isBuried(faceOf(halfEdges[start[v]])))
      : depths[islands.find(v)] === -Infinity;
    if (isSunk) depths[v] = -Infinity;
  }
}

/** Clips triangles to where the depth is not negative, and collects the rims that this leaves. */
class Clipper {
  readonly #patches: Groups;
  readonly #points = new Map<number, RimPoint>();
  readonly #following = new Map<RimPoint, RimPoint>();
  /** These two have room for more. */
  #positions: Float64Array;
  #triangles: Int32Array;
  #corners = 0;

  constructor(readonly whole: Cuttable, readonly depths: Float64Array) {
    const { positions, triangles } = whole.surface;
    this.#patches = groupSide(whole, depths, true);
    this.#positions = enlarged(positions, positions.length + ROOM);
    this.#triangles = new Int32Array(triangles.length + ROOM);
  }

  /** Keeps what is left of a triangle; false if nothing is. */
  clip(face: number): boolean {
    const { triangles } = this.whole.surface, { depths } = this, first = 3 * face;
    const a = triangles[first], b = triangles[first + 1], c = triangles[first + 2];
    const kept = +(depths[a] >= 0) + +(depths[b] >= 0) + +(depths[c] >= 0);
    if (kept === 3) this.#add(a, b, c);
    if (kept === 3 || kept === 0) return kept === 3;
    let h = first;
    while (!(depths[triangles[h]] >= 0) || depths[triangles[next(h)]] >= 0) h++;
    this.#clipFrom(h, kept === 2);
    return true;
  }

  /** Half-edge `h` runs from a kept vertex to a lost one. */
  #clipFrom(h: number, hasTwoCorners: boolean): void {
    const { triangles } = this.whole.surface, leaving = this.#rimPoint(h);
    const entering = this.#rimPoint(this.whole.opposite[hasTwoCorners ? next(h) : previous(h)]);
    this.#following.set(entering, leaving);
    const [a, b, c, d] = [triangles[h], leaving.vertex, entering.vertex, triangles[previous(h)]];
    if (!hasTwoCorners) this.#add(a, b, c);
    else if (squaredDistance(this.#positions, a, c) < squaredDistance(this.#positions, b, d)) {
      this.#add(a, b, c), this.#add(a, c, d);
    } else this.#add(a, b, d), this.#add(b, c, d);
  }

  #add(a: number, b: number, c: number): void {
    const at = this.#corners;
    if (at === this.#triangles.length) this.#triangles = enlarged(this.#triangles, 2 * at);
    this.#triangles[at] = a, this.#triangles[at + 1] = b, this.#triangles[at + 2] = c;
    this.#corners = at + 3;
  }

  /** The cut of a half-edge that runs from a kept vertex to a lost one. */
  #rimPoint(halfEdge: number): RimPoint {
    if (this.#points.has(halfEdge)) return this.#points.get(halfEdge)!;
    const kept = this.whole.surface.triangles[halfEdge],
      lost = this.whole.surface.triangles[next(halfEdge)];
    const exact = this.depths[kept] / (this.depths[kept] - this.depths[lost]);
    const t = Math.min(Math.max(exact, CUT_MARGIN), 1 - CUT_MARGIN);
    const between = (values: Float64Array): Vec3 =>
      add(scale(vectorAt(values, kept), 1 - t), scale(vectorAt(values, lost), t));
    const vertex = this.depths.length + this.#points.size;
    if (3 * vertex === this.#positions.length) {
      this.#positions = enlarged(this.#positions, 6 * vertex);
    }
    this.#positions.set(between(this.#positions), 3 * vertex);
    const point = { vertex, normal: between(this.whole.normals), patch: this.#patches.find(lost) };
    this.#points.set(halfEdge, point);
    return point;
  }

  finish(): Surface & { rims: RimPoint[][] } {
    const rims: RimPoint[][] = [], unseen = new Set(this.#following.keys());
    for (const first of unseen) {
      const rim: RimPoint[] = [];
      for (let point = first; unseen.delete(point); point = this.#following.get(point)!) {
        rim.push(point);
      }
      rims.push(rim);
    }
    const positions = this.#positions.subarray(0, 3 * (this.depths.length + this.#points.size));
    return { positions, triangles: this.#triangles.subarray(0, this.#corners), rims };
  }
}

/** The surface without what lies within `radius` of the seeds. Its rims never touch each other. */
export function cutAround(
  whole: Cuttable,
  seeds: Set<number>,
  radius: number,
  isBuried: (face: number) => boolean,
): OpenSurface {
  const depths = depthsAround(whole, seeds, radius);
  sinkIslands(whole, depths, isBuried);
  const clipper = new Clipper(whole, depths), { surface, areas } = whole;
  const scraps: OpenSurface["scraps"] = [];
  for (let face = 0; 3 * face < surface.triangles.length; face++) {
    if (clipper.clip(face)) continue;
    const corners = vectorAt(surface.triangles, face).map((v) => vectorAt(surface.positions, v));
    scraps.push({ center: scale(corners.reduce(add), 1 / 3), area: norm(vectorAt(areas, face)) });
  }
  return { ...clipper.finish(), scraps };
}
