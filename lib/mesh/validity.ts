import { faceOf, next, opposites, previous, type Stars, vertexStars } from "./connectivity.ts";
import { axisOf, facesIn, placeOf } from "./ends/faces.ts";
import { glued, periodsOf } from "./ends/seams.ts";
import { areaVectors } from "./measures.ts";
import type { Ends, Surface } from "./surface.ts";
import { subtract, vectorAt } from "../std/vectors.ts";

/**
 * What keeps a surface from being closed or ended on the box, oriented and manifold, with no repeated or zero-area
 * triangle and no unused vertex, and where; undefined if nothing does.
 */
export function findDefect(surface: Surface): string | undefined {
  const unreadable = findBadNumber(surface) ?? findFlatTriangle(surface);
  if (unreadable) return unreadable;
  const mesh = glued(surface), stars = vertexStars(mesh);
  return findLongEdge(surface) ?? findRepeatedEdge(mesh, stars) ??
    findBadNeighbour(mesh, surface.ends) ?? findBadVertex(mesh, stars);
}

/** Once glued, an edge of half a period could go either way round. */
function findLongEdge(surface: Surface): string | undefined {
  const { positions, triangles } = surface, periods = periodsOf(surface);
  for (let h = 0; periods && h < triangles.length; h++) {
    const edge = subtract(
      vectorAt(positions, triangles[h]),
      vectorAt(positions, triangles[next(h)]),
    );
    if (periods.some((period, axis) => period > 0 && 2 * Math.abs(edge[axis]) >= period)) {
      return `${describeEdge(surface, h)} spans half of the periodic box`;
    }
  }
}

function liesInFace({ positions, triangles }: Surface, { box, faces }: Ends, h: number): boolean {
  const [from, to] = [triangles[h], triangles[next(h)]];
  return facesIn(faces[from] & faces[to]).some((face) =>
    [from, to].every((vertex) => positions[3 * vertex + axisOf(face)] === placeOf(box, face))
  );
}

function findBadNumber({ positions, triangles }: Surface): string | undefined {
  if (positions.length % 3 !== 0 || triangles.length % 3 !== 0) {
    return "positions and triangles must each hold a multiple of three numbers";
  }
  if (triangles.length === 0) return "the surface has no triangles";
  for (let at = 0; at < positions.length; at++) {
    if (Number.isFinite(positions[at])) continue;
    return `vertex ${Math.floor(at / 3)} has the coordinate ${positions[at]}`;
  }
  for (let h = 0; h < triangles.length; h++) {
    if (triangles[h] >= 0 && 3 * triangles[h] < positions.length) continue;
    return `triangle ${faceOf(h)} names vertex ${triangles[h]}, which does not exist`;
  }
}

function findFlatTriangle(surface: Surface): string | undefined {
  const vectors = areaVectors(surface);
  for (let h = 0; h < vectors.length; h += 3) {
    if (vectors[h] === 0 && vectors[h + 1] === 0 && vectors[h + 2] === 0) {
      return `${describeTriangle(surface, h)} has zero area`;
    }
  }
}

/** On an oriented manifold no two triangles run along an edge the same way. */
function findRepeatedEdge(surface: Surface, { start, halfEdges }: Stars): string | undefined {
  const { triangles } = surface;
  const arrivingBy = new Int32Array(start.length - 1).fill(-1);
  for (let n = 0; n < halfEdges.length; n++) {
    const h = halfEdges[n], to = triangles[next(h)], earlier = arrivingBy[to];
    arrivingBy[to] = h;
    if (earlier < 0 || triangles[earlier] !== triangles[h]) continue;
    if (triangles[previous(earlier)] === triangles[previous(h)]) {
      return `${describeTriangle(surface, h)} is repeated`;
    }
    const leaving = halfEdges.subarray(start[to], start[to + 1]);
    return leaving.some((back) => triangles[next(back)] === triangles[h])
      ? `the surface is not manifold: ${describeEdge(surface, h)} has more than two triangles`
      : `the surface is not oriented: the triangles at ${describeEdge(surface, h)} wind both ways`;
  }
}

function findBadNeighbour(surface: Surface, ends?: Ends): string | undefined {
  const { triangles } = surface;
  const opposite = opposites(surface);
  for (let h = 0; h < triangles.length; h++) {
    if (opposite[h] < 0) {
      if (ends && liesInFace(surface, ends, h)) continue;
      return `the surface is open: ${describeEdge(surface, h)} has only one triangle`;
    }
    if (triangles[previous(h)] === triangles[previous(opposite[h])]) {
      return `${describeTriangle(surface, h)} is repeated, back to back`;
    }
  }
}

/** The triangles at a vertex must form a single fan. */
function findBadVertex(surface: Surface, { start, halfEdges }: Stars): string | undefined {
  const opposite = opposites(surface);
  for (let vertex = 0; vertex + 1 < start.length; vertex++) {
    const valence = start[vertex + 1] - start[vertex];
    if (valence === 0) return `vertex ${vertex} at ${place(surface, vertex)} is in no triangle`;
    let first = halfEdges[start[vertex]], fan = 1;
    for (let n = start[vertex + 1] - 1; n >= start[vertex]; n--) {
      if (opposite[halfEdges[n]] < 0) first = halfEdges[n];
    }
    for (let h = opposite[previous(first)]; h !== first && h >= 0; h = opposite[previous(h)]) fan++;
    if (fan < valence) {
      return `the surface is not manifold: sheets meet in the vertex at ${place(surface, vertex)}`;
    }
  }
}

function place({ positions }: Surface, vertex: number): string {
  return `(${vectorAt(positions, vertex).map((x) => Number(x.toPrecision(6))).join(", ")})`;
}

function describeEdge(surface: Surface, halfEdge: number): string {
  const from = surface.triangles[halfEdge], to = surface.triangles[next(halfEdge)];
  return `the edge from ${place(surface, from)} to ${place(surface, to)}`;
}

function describeTriangle(surface: Surface, halfEdge: number): string {
  return `triangle ${faceOf(halfEdge)} at ${place(surface, surface.triangles[halfEdge])}`;
}
