import { faceOf, next } from "../mesh/connectivity.ts";
import { sumTwins } from "../mesh/ends/faces.ts";
import type { Surface } from "../mesh/surface.ts";
import { squaredDistance } from "../std/vectors.ts";
import { faceAreas, facingCotangents } from "./densities.ts";

/** Bounds the cotangents of a sliver. */
const STEEPEST = 8;

/** ∇ₛ² of values at the vertices, by the cotangent formula. An edge under `shortest` counts for less. */
export function laplacian(surface: Surface, values: Float64Array, shortest = 0): Float64Array {
  const { positions, triangles } = surface,
    areas = faceAreas(surface),
    facing = facingCotangents(surface, areas);
  const sums = new Float64Array(values.length), around = new Float64Array(values.length);
  for (let h = 0; h < triangles.length; h++) {
    const from = triangles[h], to = triangles[next(h)];
    const weight = Math.max(-STEEPEST, Math.min(STEEPEST, facing[h] || 0));
    const share = shortest > 0
      ? Math.min(1, squaredDistance(positions, from, to) / (shortest * shortest))
      : 1;
    const flux = share * weight * (values[to] - values[from]) / 2;
    sums[from] += flux;
    sums[to] -= flux;
    around[from] += areas[faceOf(h)] / 3;
  }
  for (const parts of [sums, around]) sumTwins(surface, parts);
  for (let v = 0; v < sums.length; v++) sums[v] = around[v] > 0 ? sums[v] / around[v] : 0;
  return sums;
}
