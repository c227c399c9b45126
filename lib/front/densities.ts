/** From amounts on triangles to amounts per area, and between triangles and vertices. */
import { sumTwins } from "../mesh/ends/faces.ts";
import type { Surface } from "../mesh/surface.ts";

export function faceAreas({ positions: p, triangles }: Surface): Float64Array {
  const areas = new Float64Array(triangles.length / 3);
  for (let face = 0, h = 0; face < areas.length; face++, h += 3) {
    const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2];
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
    const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
    areas[face] = Math.sqrt(x * x + y * y + z * z) / 2;
  }
  return areas;
}

/** The cotangent of the angle that faces each half-edge; not finite in a triangle with no area. */
export function facingCotangents(
  { positions: p, triangles }: Surface,
  areas: Float64Array,
): Float64Array {
  const values = new Float64Array(triangles.length);
  for (let face = 0, h = 0; face < areas.length; face++, h += 3) {
    const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2];
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
    const uv = ux * vx + uy * vy + uz * vz, perArea = 0.5 / areas[face];
    values[h] = (vx * vx + vy * vy + vz * vz - uv) * perArea;
    values[h + 1] = uv * perArea;
    values[h + 2] = (ux * ux + uy * uy + uz * uz - uv) * perArea;
  }
  return values;
}

/** At each vertex, the amount on its triangles over their area; 0 if they have none. */
export function vertexDensities(
  surface: Surface,
  amounts: Float64Array,
  areas: Float64Array = faceAreas(surface),
): Float64Array {
  const { positions, triangles } = surface;
  const densities = new Float64Array(positions.length / 3), around = densities.slice();
  for (let face = 0, h = 0; face < areas.length; face++) {
    for (const end = h + 3; h < end; h++) {
      densities[triangles[h]] += amounts[face];
      around[triangles[h]] += areas[face];
    }
  }
  for (const sums of [densities, around]) sumTwins(surface, sums);
  for (let v = 0; v < around.length; v++) {
    densities[v] = around[v] > 0 ? densities[v] / around[v] : 0;
  }
  return densities;
}

/** For each triangle, the mean of the values at its corners. */
export function faceMeans({ triangles }: Surface, values: Float64Array): Float64Array {
  const means = new Float64Array(triangles.length / 3);
  for (let face = 0, h = 0; face < means.length; face++, h += 3) {
    means[face] = (values[triangles[h]] + values[triangles[h + 1]] + values[triangles[h + 2]]) / 3;
  }
  return means;
}

/** ∫ f dA, from f at the vertices. */
export function integrate(surface: Surface, values: Float64Array): number {
  const areas = faceAreas(surface), means = faceMeans(surface, values);
  for (let face = 0; face < areas.length; face++) means[face] *= areas[face];
  return totalOf(means);
}

export function totalOf(amounts: Float64Array): number {
  let total = 0;
  for (let at = 0; at < amounts.length; at++) total += amounts[at];
  return total;
}
