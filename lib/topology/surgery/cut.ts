/** Cuts an opening in a surface, along a contour of the distance from some of its vertices. */
import { faceOf, next, opposites, previous, vertexStars } from "../../mesh/connectivity.ts";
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

/**
 * The distance from the nearest seed, less `radius`. It is negative only for vertices that are
 * linked to a seed within that radius, so another part that passes by stays whole.
 */
function depthsAround(surface: Surface, seeds: Set<number>, radius: number): Float64Array {
  const { positions, triangles } = surface, { start, halfEdges } = vertexStars(surface);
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

/** Groups the vertices that edges link without crossing the cut. */
function groupSides({ triangles }: Surface, depths: Float64Array): Groups {
  const sides = new Groups(depths.length);
  for (let h = 0; h < triangles.length; h++) {
    const from = triangles[h], to = triangles[next(h)];
    if (from < to && depths[from] < 0 === depths[to] < 0) sides.join(from, to);
  }
  return sides;
}

/** Also cuts away the islands that are tiny, or whose first triangle `isBuried`. */
function sinkIslands(
  surface: Surface,
  depths: Float64Array,
  isBuried: (face: number) => boolean,
): void {
  const sides = groupSides(surface, depths);
  const sizes = new Int32Array(depths.length);
  depths.forEach((depth, vertex) => sizes[sides.find(vertex)] += +(depth >= 0));
  const { triangles } = surface, opposite = opposites(surface);
  const isUsed = new Uint8Array(depths.length);
  for (let h = 0; h < triangles.length; h++) {
    isUsed[triangles[h]] = 1;
    // What reaches the surface's own edge is no island.
    if (opposite[h] < 0) sizes[sides.find(triangles[h])] = 0;
  }
  const sunk = sizes.map((size, root) =>
    +(size > 0 && isUsed[root] &&
      (size < LEAST_ISLAND || isBuried(faceOf(triangles.indexOf(root)))))
  );
  depths.forEach((_, vertex) => sunk[sides.find(vertex)] && (depths[vertex] = -Infinity));
}

/** Clips triangles to where the depth is not negative, and collects the rims that this leaves. */
class Clipper {
  readonly #normals: Float64Array;
  readonly #patches: Groups;
  readonly #points = new Map<number, RimPoint>();
  readonly #following = new Map<RimPoint, RimPoint>();
  /** Has room for a new vertex on every edge. */
  readonly #positions: Float64Array;
  readonly #triangles: number[] = [];

  constructor(readonly surface: Surface, readonly depths: Float64Array) {
    this.#normals = vertexNormals(surface);
    this.#patches = groupSides(surface, depths);
    this.#positions = new Float64Array(surface.positions.length + 1.5 * surface.triangles.length);
    this.#positions.set(surface.positions);
  }

  /** Keeps what is left of a triangle; false if nothing is. */
  clip(face: number): boolean {
    const { triangles } = this.surface;
    const isKept = (h: number): boolean => this.depths[triangles[h]] >= 0;
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      if (!isKept(h) || isKept(next(h))) continue;
      const hasTwoCorners = isKept(previous(h));
      const leaving = this.#rimPoint(h);
      const entering = this.#rimPoint(
        opposites(this.surface)[hasTwoCorners ? next(h) : previous(h)],
      );
      this.#following.set(entering, leaving);
      const [a, b, c, d] = [triangles[h], leaving.vertex, entering.vertex, triangles[previous(h)]];
      if (!hasTwoCorners) this.#triangles.push(a, b, c);
      else if (squaredDistance(this.#positions, a, c) < squaredDistance(this.#positions, b, d)) {
        this.#triangles.push(a, b, c, a, c, d);
      } else this.#triangles.push(a, b, d, b, c, d);
      return true;
    }
    if (!isKept(3 * face)) return false;
    this.#triangles.push(triangles[3 * face], triangles[3 * face + 1], triangles[3 * face + 2]);
    return true;
  }

  /** The cut of a half-edge that runs from a kept vertex to a lost one. */
  #rimPoint(halfEdge: number): RimPoint {
    if (this.#points.has(halfEdge)) return this.#points.get(halfEdge)!;
    const kept = this.surface.triangles[halfEdge], lost = this.surface.triangles[next(halfEdge)];
    const exact = this.depths[kept] / (this.depths[kept] - this.depths[lost]);
    const t = Math.min(Math.max(exact, CUT_MARGIN), 1 - CUT_MARGIN);
    const between = (values: Float64Array): Vec3 =>
      add(scale(vectorAt(values, kept), 1 - t), scale(vectorAt(values, lost), t));
    const vertex = this.depths.length + this.#points.size;
    this.#positions.set(between(this.#positions), 3 * vertex);
    const point = { vertex, normal: between(this.#normals), patch: this.#patches.find(lost) };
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
    const positions = this.#positions.slice(0, 3 * (this.depths.length + this.#points.size));
    return { positions, triangles: new Int32Array(this.#triangles), rims };
  }
}

/** The surface without what lies within `radius` of the seeds. Its rims never touch each other. */
export function cutAround(
  surface: Surface,
  seeds: Set<number>,
  radius: number,
  isBuried: (face: number) => boolean,
): OpenSurface {
  const depths = depthsAround(surface, seeds, radius);
  sinkIslands(surface, depths, isBuried);
  const clipper = new Clipper(surface, depths), areas = areaVectors(surface);
  const scraps: OpenSurface["scraps"] = [];
  for (let face = 0; 3 * face < surface.triangles.length; face++) {
    if (clipper.clip(face)) continue;
    const corners = vectorAt(surface.triangles, face).map((v) => vectorAt(surface.positions, v));
    scraps.push({ center: scale(corners.reduce(add), 1 / 3), area: norm(vectorAt(areas, face)) });
  }
  return { ...clipper.finish(), scraps };
}
