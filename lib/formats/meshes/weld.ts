/** Joins the faces of a file where their corners coincide. */
import { next } from "../../mesh/connectivity.ts";
import type { Surface } from "../../mesh/surface.ts";
import { squaredDistance } from "../../std/vectors.ts";
import { ALONE, pairEdges } from "./edges.ts";

/** A seam is closed if its sides differ by less than this share of its longest edge. */
const SEAM_WIDTH = 1e-4;

/**
 * Merges equal vertices, and drops the triangles that this collapses. If that leaves a seam open
 * only by round-off, as where sin 2π is not quite 0, it closes that too.
 */
export function weld(surface: Surface): Surface {
  const exact = mergeEqualKeys(surface, surface.positions);
  const open = openEdges(exact);
  if (open.length === 0) return exact;
  const sewn = mergeEqualKeys(exact, seamKeys(exact, open));
  return sewn.triangles.length > 0 && openEdges(sewn).length < open.length ? sewn : exact;
}

function openEdges({ triangles }: Surface): number[][] {
  const edges: number[][] = [];
  pairEdges(triangles).forEach((partner, h) => {
    if (partner === ALONE) edges.push([triangles[h], triangles[next(h)]]);
  });
  return edges;
}

/** The positions, but along each axis nearly equal coordinates on open edges are made equal. */
function seamKeys({ positions }: Surface, edges: number[][]): Float64Array {
  const longest = edges.reduce(
    (most, [a, b]) => Math.max(most, squaredDistance(positions, a, b)),
    0,
  );
  const width = SEAM_WIDTH * Math.sqrt(longest);
  const vertices = [...new Set(edges.flat())];
  const keys = positions.slice();
  for (let k = 0; k < 3; k++) {
    const order = vertices.map((v) => 3 * v + k).sort((i, j) => positions[i] - positions[j]);
    for (let n = 1; n < order.length; n++) {
      const here = order[n], before = order[n - 1];
      if (positions[here] - positions[before] <= width) keys[here] = keys[before];
    }
  }
  return keys;
}

/** `keys` has three numbers a vertex. The vertices that remain are in the order of first use. */
function mergeEqualKeys({ positions, triangles }: Surface, keys: Float64Array): Surface {
  const compare = (a: number, b: number) =>
    keys[3 * a] - keys[3 * b] || keys[3 * a + 1] - keys[3 * b + 1] ||
    keys[3 * a + 2] - keys[3 * b + 2];
  const order = Array.from({ length: keys.length / 3 }, (_, vertex) => vertex).sort(compare);
  const twin = new Int32Array(order.length);
  order.forEach((vertex, n) => {
    twin[vertex] = n > 0 && compare(order[n - 1], vertex) === 0 ? twin[order[n - 1]] : vertex;
  });

  const renumbered = new Int32Array(order.length).fill(-1);
  const keptPositions: number[] = [], keptTriangles: number[] = [];
  for (let h = 0; h < triangles.length; h += 3) {
    const a = twin[triangles[h]], b = twin[triangles[h + 1]], c = twin[triangles[h + 2]];
    if (a === b || b === c || c === a) continue;
    for (const vertex of [a, b, c]) {
      if (renumbered[vertex] < 0) {
        renumbered[vertex] = keptPositions.length / 3;
        keptPositions.push(...positions.subarray(3 * vertex, 3 * vertex + 3));
      }
      keptTriangles.push(renumbered[vertex]);
    }
  }
  return { positions: Float64Array.from(keptPositions), triangles: Int32Array.from(keptTriangles) };
}
