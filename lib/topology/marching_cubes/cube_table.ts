/**
 * The triangles of one cube, from rules. The surface cuts each face into polygons, whose chords
 * link up into loops. Each loop is spanned by a disc, unless a tunnel joins two of them.
 *
 * Triangles are made of nodes: 0 to 7 stand for the corners x + 2y + 4z, 8 to 19 are the cuts of
 * the edges, and 20 is a point in the middle. Values are positive inside.
 */
import { Groups } from "../../std/union_find.ts";

export const FIRST_CUT = 8;
export const MIDDLE = 20;

/** The corner where each edge starts. Edges 4a to 4a + 3 run along axis a. */
export const EDGE_STARTS: readonly number[] = [1, 2, 4].flatMap((step) =>
  [0, 1, 2, 3, 4, 5, 6, 7].filter((corner) => !(corner & step))
);

/** The corners of each face, counter-clockwise seen from outside the cube. */
const FACES = [1, 2, 4].flatMap((step) => {
  const u = 2 * step % 7, v = 4 * step % 7;
  return [[0, v, u + v, u], [step, step + u, step + u + v, step + v]];
});

export interface Tiles {
  /** Three nodes a triangle. */
  nodes: number[];
  /** The cuts whose mean is the middle; none if only cuts are used. */
  aroundMiddle: number[];
  /** Corners that, drawn towards the middle, make the wall of a tunnel. */
  wall: number[];
}

/** A part of a face that is all on one side of the surface. */
interface Polygon {
  face: number;
  inside: boolean;
  /** Counter-clockwise, from a corner. */
  nodes: number[];
}

function isCut(node: number): boolean {
  return node >= FIRST_CUT;
}

function cutBetween(a: number, b: number): number {
  return FIRST_CUT + EDGE_STARTS.indexOf(a & b, 4 * ((a ^ b) >> 1));
}

/** Bit f of `linked` says that the inside corners of face f, if diagonal, are joined across it. */
function facePolygons(pattern: number, linked: number, face: number): Polygon[] {
  const corners = FACES[face];
  const isInside = (corner: number): boolean => (pattern >> corner & 1) === 1;
  const ring = corners.flatMap((corner, i) => {
    const next = corners[(i + 1) % 4];
    return isInside(corner) === isInside(next) ? [corner] : [corner, cutBetween(corner, next)];
  });
  return [false, true].flatMap((inside) => {
    const own = corners.filter((corner) => isInside(corner) === inside);
    const apart = ring.length === 8 && inside !== ((linked >> face & 1) === 1);
    return own.slice(0, apart ? 2 : 1).map((corner) => {
      const start = ring.indexOf(corner);
      const turned = [...ring.slice(start), ...ring.slice(0, start)];
      const nodes = apart
        ? [corner, turned[1], turned[7]]
        : turned.filter((node) => isCut(node) || own.includes(node));
      return { face, inside, nodes };
    });
  });
}

/** The outside polygons' chords, linked up: counter-clockwise seen from outside the surface. */
function linkLoops(polygons: Polygon[]): number[][] {
  const next = new Map<number, number>();
  for (const { nodes } of polygons.filter(({ inside }) => !inside)) {
    nodes.forEach((node, i) => isCut(node) && isCut(nodes[i + 1]) && next.set(node, nodes[i + 1]));
  }
  const loops: number[][] = [];
  for (const start of next.keys()) {
    const loop = [start];
    while (next.get(loop.at(-1)!) !== start) loop.push(next.get(loop.at(-1)!)!);
    for (const cut of loop) next.delete(cut);
    loops.push(loop);
  }
  return loops;
}

function fan(apex: number, path: number[]): number[] {
  return path.slice(1).flatMap((node, i) => [apex, path[i], node]);
}

/** A cone from one of the loop's cuts or, if that would lay an edge in a face, from the middle. */
function addDisc(tiles: Tiles, loop: number[], polygons: Polygon[]): void {
  const facesOf = (cut: number): number[] =>
    polygons.filter(({ nodes }) => nodes.includes(cut)).map(({ face }) => face);
  for (const [i, apex] of loop.entries()) {
    const path = [...loop.slice(i + 1), ...loop.slice(0, i)];
    const farFaces = path.slice(1, -1).flatMap(facesOf);
    if (facesOf(apex).some((face) => farFaces.includes(face))) continue;
    tiles.nodes.push(...fan(apex, path));
    return;
  }
  tiles.nodes.push(...fan(MIDDLE, [...loop, loop[0]]));
  tiles.aroundMiddle = loop;
}

/** The polygons between the regions of the cube's boundary that hold the two corners. */
function bandBetween(polygons: Polygon[], ends: number[]): Polygon[] {
  const regions = new Groups(FIRST_CUT);
  for (const { nodes } of polygons) {
    for (const node of nodes) if (!isCut(node)) regions.join(nodes[0], node);
  }
  const regionOf = ({ nodes }: Polygon): number => regions.find(nodes[0]);
  const [first, second] = ends.map((corner) => {
    const own = polygons.filter((polygon) => regionOf(polygon) === regions.find(corner));
    const cuts = own.flatMap(({ nodes }) => nodes.filter(isCut));
    const touching = polygons.filter(({ nodes }) => nodes.some((node) => cuts.includes(node)));
    return touching.filter((polygon) => !own.includes(polygon)).map(regionOf);
  });
  if (regions.find(ends[0]) === regions.find(ends[1])) return [];
  const band = first.find((region) => second.includes(region));
  return polygons.filter((polygon) => regionOf(polygon) === band);
}

/**
 * A tunnel's wall is the band between its mouths, with the corners drawn towards the middle. Every
 * ray from the middle meets it at most once, so it cannot cross itself.
 */
export function tileCube(pattern: number, linked = 0, tunnelEnds: number[] = []): Tiles {
  const polygons = FACES.flatMap((_, face) => facePolygons(pattern, linked, face));
  const band = tunnelEnds.length > 0 ? bandBetween(polygons, tunnelEnds) : [];
  const bandNodes = [...new Set(band.flatMap(({ nodes }) => nodes))];
  const tiles: Tiles = {
    nodes: band.flatMap(({ inside, nodes: [corner, ...path] }) =>
      fan(corner, inside ? path.reverse() : path)
    ),
    aroundMiddle: bandNodes.filter(isCut),
    wall: bandNodes.filter((node) => !isCut(node)),
  };
  for (const loop of linkLoops(polygons)) {
    if (!bandNodes.includes(loop[0])) addDisc(tiles, loop, polygons);
  }
  return tiles;
}

/**
 * The faces across which diagonal inside corners are joined: the bilinear saddle is inside when
 * their product exceeds that of the other two. Both cubes of a face get the same answer.
 */
function linkedFaces(values: Float64Array): number {
  let linked = 0;
  FACES.forEach(([a, b, c, d], face) => {
    const even = values[a] * values[c], odd = values[b] * values[d];
    if (values[a] > 0 ? even > odd : odd > even) linked |= 1 << face;
  });
  return linked;
}

/**
 * Two corners that the trilinear field joins through the cube, or none. In the slice at height t
 * the values A, B, C, D on the upright edges are linear in t, and a diagonal is joined according
 * to the sign of Q = AD − BC. What the faces do not show happens at the extremum of Q.
 */
function tunnelEnds(values: Float64Array): number[] {
  const [a, b, c, d] = values;
  const [da, db, dc, dd] = [0, 1, 2, 3].map((corner) => values[corner + 4] - values[corner]);
  const bend = da * dd - db * dc;
  const t = (b * dc + c * db - a * dd - d * da) / (2 * bend);
  if (!(t > 0 && t < 1)) return [];
  const slice = [a + t * da, b + t * db, c + t * dc, d + t * dd];
  const [p, q] = bend < 0 ? [0, 3] : [1, 2];
  const own = slice[p] * slice[q], other = slice[p ^ 1] * slice[q ^ 1];
  const alternates = own > 0 && other > 0 && slice[0] * slice[1] < 0;
  if (!alternates || (slice[p] > 0 ? own <= other : own < other)) return [];
  return [p, q].map((corner) => values[corner] > 0 === slice[corner] > 0 ? corner : corner + 4);
}

/** The tiles of an ambiguous cube, with the topology of the trilinear field. */
export function tileAmbiguousCube(
  pattern: number,
  values: Float64Array,
  cache: Map<number, Tiles>,
): Tiles {
  const linked = linkedFaces(values), ends = tunnelEnds(values);
  const key = pattern | linked << 8 | (ends[0] ?? 0) << 14 | (ends[1] ?? 0) << 17;
  if (!cache.has(key)) cache.set(key, tileCube(pattern, linked, ends));
  return cache.get(key)!;
}
