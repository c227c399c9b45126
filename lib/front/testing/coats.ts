/** Fronts that carry one value, `coat`. */
import { areaVectors } from "../../mesh/measures.ts";
import type { Space, Surface } from "../../mesh/surface.ts";
import { sum } from "../../std/sum.ts";
import { add, norm, scale, type Vec3, vectorAt } from "../../std/vectors.ts";
import { type Front, newFront } from "../front.ts";

export const OPEN_SPACE: Space = {
  min: [-Infinity, -Infinity, -Infinity],
  max: [Infinity, Infinity, Infinity],
  periodic: [false, false, false],
};

function facesOf(surface: Surface): { center: Vec3; area: number }[] {
  const { positions, triangles } = surface, areas = areaVectors(surface);
  return Array.from({ length: triangles.length / 3 }, (_, face) => ({
    center: scale(vectorAt(triangles, face).map((v) => vectorAt(positions, v)).reduce(add), 1 / 3),
    area: norm(vectorAt(areas, face)),
  }));
}

/** `density` is the amount per area. */
export function coated(id: number, surface: Surface, density: (place: Vec3) => number): Front {
  const coat = Float64Array.from(facesOf(surface), ({ center, area }) => area * density(center));
  return newFront(id, surface, { coat });
}

export function densities(front: Front): { center: Vec3; density: number }[] {
  return facesOf(front).map(({ center, area }, face) => (
    { center, density: front.values.coat[face] / area }
  ));
}

export function total(fronts: Front[]): number {
  return sum(fronts.flatMap(({ values }) => [...values.coat]));
}
