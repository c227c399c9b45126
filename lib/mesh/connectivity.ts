/**
 * Half-edges without objects. Half-edge `h` belongs to triangle `h / 3` and runs from vertex
 * `triangles[h]` to vertex `triangles[next(h)]`.
 */
import type { Surface } from "./surface.ts";

export function next(halfEdge: number): number {
  return halfEdge % 3 === 2 ? halfEdge - 2 : halfEdge + 1;
}

export function previous(halfEdge: number): number {
  return halfEdge % 3 === 0 ? halfEdge + 2 : halfEdge - 1;
}

export function faceOf(halfEdge: number): number {
  return (halfEdge / 3) | 0;
}

/** The half-edges that leave vertex v are `halfEdges[start[v]]` up to `halfEdges[start[v + 1]]`. */
export interface Stars {
  start: Int32Array;
  halfEdges: Int32Array;
}

/** Sorts half-edges by the vertex they leave, by counting. */
export function vertexStars({ positions, triangles }: Surface): Stars {
  const vertexCount = positions.length / 3;
  const start = new Int32Array(vertexCount + 1);
  for (let h = 0; h < triangles.length; h++) start[triangles[h] + 1]++;
  for (let v = 0; v < vertexCount; v++) start[v + 1] += start[v];
  const cursor = start.slice();
  const halfEdges = new Int32Array(triangles.length);
  for (let h = 0; h < triangles.length; h++) halfEdges[cursor[triangles[h]]++] = h;
  return { start, halfEdges };
}

const knownOpposites = new WeakMap<Int32Array, Int32Array>();

/** For each half-edge the one that runs the other way, or -1 on a boundary. Cached: read only. */
export function opposites(surface: Surface): Int32Array {
  let opposite = knownOpposites.get(surface.triangles);
  if (!opposite) {
    opposite = findOpposites(surface);
    knownOpposites.set(surface.triangles, opposite);
  }
  return opposite;
}

/** Lets whoever has just built `triangles`, and knows their opposites, spare others the search. */
export function rememberOpposites(triangles: Int32Array, opposite: Int32Array): void {
  knownOpposites.set(triangles, opposite);
}

function findOpposites(surface: Surface): Int32Array {
  const { triangles } = surface;
  const { start, halfEdges } = vertexStars(surface);
  const opposite = new Int32Array(triangles.length).fill(-1);
  for (let h = 0; h < triangles.length; h++) {
    if (opposite[h] >= 0) continue;
    const from = triangles[h], to = triangles[next(h)];
    for (let i = start[to]; i < start[to + 1]; i++) {
      const back = halfEdges[i];
      if (triangles[next(back)] !== from || opposite[back] >= 0) continue;
      opposite[h] = back;
      opposite[back] = h;
      break;
    }
  }
  return opposite;
}
