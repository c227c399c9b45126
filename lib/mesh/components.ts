import { faceOf, opposites } from "./connectivity.ts";
import type { Surface } from "./surface.ts";

/**
 * The connected pieces of a surface, in the order of their first triangles. Each keeps the order of
 * its triangles, and has only the vertices that it uses.
 */
export function components(surface: Surface): Surface[] {
  const renumbered = new Int32Array(surface.positions.length / 3).fill(-1);
  return connectedFaces(surface).map((faces) => extract(surface, faces, renumbered).surface);
}

/** The triangles of each piece in ascending order, by breadth-first search across edges. */
export function connectedFaces(surface: Surface): Int32Array[] {
  const opposite = opposites(surface);
  const queue = new Int32Array(opposite.length / 3), pieces = new Int32Array(queue.length).fill(-1);
  const starts: number[] = [];
  for (let seed = 0, end = 0; seed < queue.length; seed++) {
    if (pieces[seed] >= 0) continue;
    const piece = pieces[seed] = starts.push(end) - 1;
    queue[end++] = seed;
    for (let head = starts[piece]; head < end; head++) {
      for (let h = 3 * queue[head]; h < 3 * queue[head] + 3; h++) {
        if (opposite[h] < 0 || pieces[faceOf(opposite[h])] >= 0) continue;
        pieces[faceOf(opposite[h])] = piece;
        queue[end++] = faceOf(opposite[h]);
      }
    }
  }
  const ends = [...starts];
  for (let face = 0; face < queue.length; face++) queue[ends[pieces[face]]++] = face;
  return starts.map((start, piece) => queue.subarray(start, ends[piece]));
}

/**
 * Some triangles as a surface of their own, and the old index of each of its vertices. `renumbered`
 * is scratch, one entry a vertex: all -1 before and after.
 */
export function extract(
  surface: Surface,
  faces: Int32Array,
  renumbered: Int32Array,
): { surface: Surface; sources: Int32Array } {
  const triangles = new Int32Array(3 * faces.length);
  const used = new Int32Array(triangles.length);
  let count = 0;
  for (let h = 0; h < triangles.length; h++) {
    const vertex = triangles[h] = surface.triangles[3 * faces[faceOf(h)] + h % 3];
    if (renumbered[vertex] < 0) used[count++] = vertex;
    renumbered[vertex] = 0;
  }
  const vertices = used.subarray(0, count).sort();
  const positions = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    renumbered[vertices[i]] = i;
    for (let k = 0; k < 3; k++) positions[3 * i + k] = surface.positions[3 * vertices[i] + k];
  }
  for (let h = 0; h < triangles.length; h++) triangles[h] = renumbered[triangles[h]];
  for (const vertex of vertices) renumbered[vertex] = -1;
  return { surface: { positions, triangles }, sources: vertices };
}

/** One surface that holds the vertices and triangles of all, in order, and no `ends`. */
export function combine(surfaces: readonly Surface[]): Surface {
  const positions = new Float64Array(surfaces.reduce((sum, s) => sum + s.positions.length, 0));
  const triangles = new Int32Array(surfaces.reduce((sum, s) => sum + s.triangles.length, 0));
  let vertexCount = 0, corner = 0;
  for (const surface of surfaces) {
    positions.set(surface.positions, 3 * vertexCount);
    for (let h = 0; h < surface.triangles.length; h++) {
      triangles[corner++] = surface.triangles[h] + vertexCount;
    }
    vertexCount += surface.positions.length / 3;
  }
  return { positions, triangles };
}
