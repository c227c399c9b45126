/** Surfactant is the value ∫ Γ dA on each triangle, where the coverage Γ is 1 at saturation. */
import { faceOf } from "../../mesh/connectivity.ts";
import { oppositesOrSelf } from "../../mesh/ends/seams.ts";
import type { Surface } from "../../mesh/surface.ts";
import { faceAreas, totalOf, vertexDensities } from "../densities.ts";
import type { Front } from "../front.ts";

export function withSurfactant(front: Front, surfactant: Float64Array): Front {
  return { ...front, values: { ...front.values, surfactant } };
}

/** Γ at each vertex. Within a step a triangle may be overfull, and then counts as full. */
export function coverageOf(front: Front, areas?: Float64Array): Float64Array {
  const coverage = vertexDensities(front, front.values.surfactant, areas);
  for (let v = 0; v < coverage.length; v++) if (coverage[v] > 1) coverage[v] = 1;
  return coverage;
}

/** The mean of Γ over some triangles; 0 on a front without surfactant. */
export function coverageOn(
  front: Surface & Partial<Front>,
  faces: Int32Array,
): number {
  const amounts = front.values?.surfactant;
  if (!amounts) return 0;
  const triangles = Int32Array.from(
    { length: 3 * faces.length },
    (_, h) => front.triangles[3 * faces[faceOf(h)] + h % 3],
  );
  const area = totalOf(faceAreas({ positions: front.positions, triangles }));
  return area > 0 ? Math.min(1, faces.reduce((sum, face) => sum + amounts[face], 0) / area) : 0;
}

/** The full triangles in order of their distance from one with room, and those distances. */
function depthsOf(amounts: Float64Array, areas: Float64Array, opposite: Int32Array) {
  const depths = new Int32Array(areas.length), order: number[] = [];
  for (let face = 0; face < areas.length; face++) {
    if (amounts[face] >= areas[face]) depths[face] = -1;
  }
  for (let h = 0; h < opposite.length; h++) {
    if (depths[faceOf(h)] >= 0 || depths[faceOf(opposite[h])] !== 0) continue;
    depths[faceOf(h)] = 1;
    order.push(faceOf(h));
  }
  for (const face of order) {
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      const across = faceOf(opposite[h]);
      if (depths[across] >= 0) continue;
      depths[across] = depths[face] + 1;
      order.push(across);
    }
  }
  return { depths, order };
}

/** Hands each excess down to the nearest triangles with room. Returns whether there was any. */
function spill(amounts: Float64Array, areas: Float64Array, opposite: Int32Array): boolean {
  const { depths, order } = depthsOf(amounts, areas, opposite);
  let hasSpilt = false;
  for (const face of order.reverse()) {
    const excess = amounts[face] - areas[face];
    if (!(excess > 0)) continue;
    const lower = [0, 1, 2].map((side) => faceOf(opposite[3 * face + side]))
      .filter((across) => depths[across] < depths[face]);
    for (const across of lower) amounts[across] += excess / lower.length;
    amounts[face] = areas[face];
    hasSpilt = true;
  }
  return hasSpilt;
}

/**
 * The front with Γ ≤ 1 on every triangle. A saturated layer cannot be compressed, so the excess
 * goes to the nearest triangles with room. What the whole front has no room for is `shed`.
 */
export function saturate(front: Front): { front: Front; shed: number } {
  const given = front.values.surfactant, areas = faceAreas(front);
  let face = 0;
  while (face < areas.length && given[face] <= areas[face]) face++;
  if (face === areas.length) return { front, shed: 0 };
  const shed = totalOf(given) - totalOf(areas);
  if (shed >= 0) return { front: withSurfactant(front, areas), shed };
  const amounts = given.slice(), opposite = oppositesOrSelf(front);
  // Each pass but the last fills a triangle.
  while (spill(amounts, areas, opposite));
  return { front: withSurfactant(front, amounts), shed: 0 };
}
