/**
 * Closes the rims of a cut. Rims that face each other across the gap, as the two sides of a film
 * do, are sewn together; a rim that faces itself, as the end of a neck does, is capped.
 */
import { dot, squaredDistance, subtract, vectorAt } from "../../std/vectors.ts";
import type { RimPoint } from "./cut.ts";
import { Groups } from "../../std/union_find.ts";
import { Register } from "../../mesh/vector_register.ts";
import { PointTree } from "../../mesh/search/point_tree.ts";

export interface Wound {
  positions: Float64Array;
  rims: RimPoint[][];
  /** 1 if the normals point into the gap, −1 if they point away from it. */
  side: number;
  /** The farthest that two facing rims can be apart. */
  reach: number;
}

/** A stitch along a rim counts this many times its length, so that the seam stays open. */
const ALONG_RIM = 3;
/** The cost, in reaches, of a triangle that folds back over its own side of the gap. */
const FOLD = 10;
/** The longest stitch, in reaches, try by try. Short ones are quick, and do for a film. */
const STITCHES = [0.6, 1, 2];

// Scratch: nothing is kept in these between calls.
const u = new Register(), v = new Register(), face = new Register();

function faceEachOther({ positions, side }: Wound, p: RimPoint, q: RimPoint): boolean {
  if (p.patch !== q.patch) return true;
  if (dot(p.normal, q.normal) >= 0) return false;
  const across = subtract(vectorAt(positions, q.vertex), vectorAt(positions, p.vertex));
  return side * dot(across, subtract(p.normal, q.normal)) > 0;
}

/** A stitch between two rims, which makes one polygon of them. */
interface Bridge {
  ends: [RimPoint, RimPoint];
  rims: [number, number];
}

/** From each rim to the other one that most of its points face, where the gap is narrow. */
function findBridges(wound: Wound): Bridge[] {
  const points = wound.rims.flat(), rimOf = wound.rims.flatMap((rim, r) => rim.map(() => r));
  const places = points.map(({ vertex }) => vectorAt(wound.positions, vertex));
  const tree = new PointTree(Float64Array.from(places.flat()));
  const views = points.map((point, from) => {
    const faces = (n: number): boolean => faceEachOther(wound, point, points[n]);
    // Only the nearest point of another rim counts: the far side of a steep neck would face too.
    const seen = tree.nearest(
      places[from],
      wound.reach,
      (n) => rimOf[n] !== rimOf[from] || faces(n),
    );
    return {
      from,
      index: seen.index >= 0 && faces(seen.index) ? seen.index : from,
      gap: seen.distance,
    };
  });
  const bridges: Bridge[] = [];
  for (const [rim, own] of Map.groupBy(views, ({ from }) => rimOf[from])) {
    for (const [other, facing] of Map.groupBy(own, ({ index }) => rimOf[index])) {
      if (other === rim || 2 * facing.length <= own.length) continue;
      const { from, index } = facing.sort((a, b) => a.gap - b.gap)[facing.length >> 2];
      bridges.push({ ends: [points[from], points[index]], rims: [rim, other] });
    }
  }
  return bridges;
}

/** The rims, with those that face each other made one by going over a bridge and back. */
function joinRims(wound: Wound): RimPoint[][] {
  const polygons = [...wound.rims], groups = new Groups(polygons.length);
  for (const { ends, rims } of findBridges(wound)) {
    const tours = rims.flatMap((rim, n) => {
      const polygon = polygons[groups.find(rim)], start = polygon.indexOf(ends[n]);
      return [...polygon.slice(start), ...polygon.slice(0, start + 1)];
    });
    if (groups.join(...rims)) polygons[groups.find(rims[0])] = tours;
  }
  return polygons.filter((_, rim) => groups.find(rim) === rim);
}

function foldsBack(positions: Float64Array, p: RimPoint, q: RimPoint, r: RimPoint): boolean {
  const { x, y, z } = face.cross(
    u.edge(positions, p.vertex, q.vertex),
    v.edge(positions, p.vertex, r.vertex),
  );
  const limit = -0.5 * face.length();
  const isBack = ({ normal }: RimPoint): boolean =>
    normal[0] * x + normal[1] * y + normal[2] * z <= limit;
  return isBack(p) && isBack(q) && isBack(r);
}

/**
 * Which corners of a polygon may be stitched without repeating an edge. The ends of a bridge occur
 * twice, and only the nearer occurrence may be used.
 */
function stitchRule(polygon: RimPoint[]): (i: number, j: number) => boolean {
  const copies = Map.groupBy(polygon.keys(), (i) => polygon[i]);
  const steps = (i: number, j: number): number =>
    Math.min(Math.abs(i - j), polygon.length - Math.abs(i - j));
  const areNeighbours = (i: number, j: number): boolean =>
    copies.get(polygon[i])!.some((a) => copies.get(polygon[j])!.some((b) => steps(a, b) <= 1));
  const isNearestCopy = (i: number, j: number): boolean =>
    copies.get(polygon[i])!.every((copy) => (steps(i, j) - steps(copy, j) || i - copy) <= 0);
  const isSingle = polygon.map((point) => copies.get(point)!.length === 1);
  return (i, j) =>
    isSingle[i] && isSingle[j]
      ? steps(i, j) > 1
      : !areNeighbours(i, j) && isNearestCopy(i, j) && isNearestCopy(j, i);
}

/** The cheapest ways to fill the parts of a polygon that the stitches to one corner cut off. */
interface Fillings {
  /** The stitches' other ends, in falling order. */
  starts: number[];
  costs: number[];
  /** The third corner of the triangle on each stitch; −1 for a side of the polygon. */
  apexes: number[];
}

/** The triangles with the shortest stitches, by dynamic programming; undefined if one is too long. */
function fillPolygon(wound: Wound, polygon: RimPoint[], longest: number): number[] | undefined {
  const { positions, reach } = wound, last = polygon.length - 1;
  const isAllowed = stitchRule(polygon), fromStart = new Float64Array(polygon.length);
  const fillings = polygon.map((_, j): Fillings => ({ starts: [j - 1], costs: [0], apexes: [-1] }));
  for (let i = last - 2; i >= 0; i--) {
    fromStart.fill(Infinity, i)[i + 1] = 0;
    for (let j = i + 2; j <= last; j++) {
      const p = polygon[i],
        q = polygon[j],
        squared = squaredDistance(positions, p.vertex, q.vertex);
      if (j - i < last && (squared > longest * longest || !isAllowed(i, j))) continue;
      const { starts, costs, apexes } = fillings[j];
      let least = Infinity, apex = -1;
      for (let n = starts.length - 1; n >= 0; n--) {
        let cost = fromStart[starts[n]] + costs[n];
        if (cost < least && foldsBack(positions, p, polygon[starts[n]], q)) cost += FOLD * reach;
        if (cost < least) least = cost, apex = starts[n];
      }
      if (apex < 0) continue;
      fromStart[j] = least + Math.sqrt(squared) * (faceEachOther(wound, p, q) ? 1 : ALONG_RIM);
      starts.push(i), costs.push(fromStart[j]), apexes.push(apex);
    }
  }
  if (fillings[last].starts.at(-1) !== 0) return undefined;

  const triangles: number[] = [], stitches = [[0, last]];
  for (const [i, j] of stitches) {
    const apex = fillings[j].apexes[fillings[j].starts.indexOf(i)];
    if (apex < 0) continue;
    triangles.push(polygon[i].vertex, polygon[apex].vertex, polygon[j].vertex);
    stitches.push([i, apex], [apex, j]);
  }
  return triangles;
}

/** The triangles that close all rims; undefined if one is too wide to close. */
export function sew(wound: Wound): number[] | undefined {
  const fills = joinRims(wound).map((polygon) =>
    STITCHES.reduce<number[] | undefined>(
      (fill, longest) => fill ?? fillPolygon(wound, polygon, longest * wound.reach),
      undefined,
    )
  );
  return fills.every((fill) => fill !== undefined) ? fills.flat() : undefined;
}

/** How many pieces the surface would have once sewn, and their handles, without sewing it. A boundary adds a constant. */
export function foreseeTopology(
  wound: Wound,
  triangles: Int32Array,
): { pieces: number; handles: number } {
  const groups = new Groups(wound.positions.length / 3),
    isUsed = new Uint8Array(wound.positions.length / 3);
  let faces = triangles.length / 3;
  for (let h = 0; h < triangles.length; h += 3) {
    const a = triangles[h], b = triangles[h + 1], c = triangles[h + 2];
    isUsed[a] = isUsed[b] = isUsed[c] = 1;
    groups.join(a, b), groups.join(a, c);
  }
  for (const polygon of joinRims(wound)) {
    for (const { vertex } of polygon) groups.join(vertex, polygon[0].vertex);
    faces += polygon.length - 2;
  }
  let vertices = 0, pieces = 0;
  for (let v = 0; v < isUsed.length; v++) {
    vertices += isUsed[v];
    if (isUsed[v] && groups.find(v) === v) pieces++;
  }
  return { pieces, handles: pieces - (vertices - faces / 2) / 2 };
}
