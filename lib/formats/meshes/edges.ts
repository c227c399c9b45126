/** Neighbours in a mesh whose winding cannot be trusted yet, and the repairs that need them. */
import { faceOf, next, previous } from "../../mesh/connectivity.ts";
import { areaVectors } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { squaredDistance } from "../../std/vectors.ts";

export const ALONE = -1;
const CROWDED = -2;
const MOST_FLIPPING_PASSES = 16;

/** For each half-edge, the other one on its edge, whichever way that runs; or ALONE, or CROWDED. */
export function pairEdges(triangles: Int32Array): Int32Array {
  const keys = Float64Array.from(triangles, (from, h) => {
    const to = triangles[next(h)];
    return Math.min(from, to) * 0x4000000 + Math.max(from, to);
  });
  const order = Array.from(triangles.keys()).sort((g, h) => keys[g] - keys[h]);
  const partners = new Int32Array(triangles.length);
  for (let start = 0, end = 0; start < order.length; start = end) {
    while (keys[order[end]] === keys[order[start]]) end++;
    for (let i = start; i < end; i++) {
      const count = end - start;
      partners[order[i]] = count === 1 ? ALONE : count > 2 ? CROWDED : order[start + end - 1 - i];
    }
  }
  return partners;
}

/** Winds every triangle like the first of its shell, by a flood across edges. */
export function windAlike({ positions, triangles }: Surface): Surface {
  const partners = pairEdges(triangles);
  const wound = triangles.slice();
  const sense = new Int8Array(triangles.length / 3);
  for (let seed = 0; seed < sense.length; seed++) {
    if (sense[seed] !== 0) continue;
    sense[seed] = 1;
    const queue = [seed];
    for (const face of queue) {
      if (sense[face] < 0) wound.subarray(3 * face + 1, 3 * face + 3).reverse();
      for (let h = 3 * face; h < 3 * face + 3; h++) {
        const partner = partners[h];
        if (partner < 0 || sense[faceOf(partner)] !== 0) continue;
        // Triangles that wind alike run along their shared edge in opposite directions.
        sense[faceOf(partner)] = triangles[partner] === triangles[h] ? -sense[face] : sense[face];
        queue.push(faceOf(partner));
      }
    }
  }
  return { positions, triangles: wound };
}

/**
 * CAD programs close a T-junction with a triangle of three points in a line. Flipping its longest
 * edge splits the neighbour at the middle point instead, and leaves the shape as it was.
 */
export function flipFlatTriangles(surface: Surface): Surface {
  for (let pass = 0; pass < MOST_FLIPPING_PASSES; pass++) {
    const flipped = flipOnce(surface);
    if (!flipped) break;
    surface = flipped;
  }
  return surface;
}

function flipOnce(surface: Surface): Surface | undefined {
  const { positions } = surface;
  const areas = areaVectors(surface);
  const isFlat = (face: number) => !areas[3 * face] && !areas[3 * face + 1] && !areas[3 * face + 2];
  const flat = Array.from({ length: areas.length / 3 }, (_, face) => face).filter(isFlat);
  if (flat.length === 0) return undefined;
  const triangles = surface.triangles.slice();
  const partners = pairEdges(triangles);
  const length = (h: number) => squaredDistance(positions, triangles[h], triangles[next(h)]);
  const taken = new Set(flat);
  for (const face of flat) {
    const h = [0, 1, 2].map((k) => 3 * face + k).reduce((a, b) => length(b) > length(a) ? b : a);
    const across = partners[h];
    if (across < 0 || taken.has(faceOf(across))) continue;
    taken.add(faceOf(across));
    triangles[next(h)] = triangles[previous(across)];
    triangles[next(across)] = triangles[previous(h)];
  }
  return taken.size > flat.length ? { positions, triangles } : undefined;
}
