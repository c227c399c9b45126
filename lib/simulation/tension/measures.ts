/** What the tables, the snapshots and the warnings are told of a tension that varies. */
import { faceMeans, integrate, totalOf } from "../../front/densities.ts";
import type { Front } from "../../front/front.ts";
import { coverageOf } from "../../front/surfactant/coverage.ts";
import { area, areaVectors } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { sum } from "../../std/sum.ts";
import { cross, dot, norm, subtract, vectorAt } from "../../std/vectors.ts";
import type { VariableTension } from "./tension.ts";

/** At each vertex, where they vary. */
export type SurfaceFields = { coverage?: Float64Array; surface_tension?: Float64Array };

export function surfaceFields(front: Front, tension?: VariableTension): SurfaceFields {
  return {
    ...front.values.surfactant && { coverage: coverageOf(front) },
    ...tension && { surface_tension: tension.on(front) },
  };
}

/** ∫ Γ dA. */
export function surfactantOn(fronts: readonly Front[]): number {
  return sum(fronts.map(({ values }) => totalOf(values.surfactant)));
}

/** ∫ σ dA. */
export function surfaceEnergy(surfaces: readonly Surface[], tensions: Float64Array[]): number {
  return sum(surfaces.map((surface, n) => integrate(surface, tensions[n])));
}

/**
 * −∫ (σ − σ̄) ∇ₛ·u dA: the power that the tension gives the flow, besides that of its mean σ̄ as the
 * area changes. It comes from the surfactant's free energy, or from whatever keeps up the formula.
 */
export function marangoniPower(
  surfaces: readonly Surface[],
  tensions: Float64Array[],
  velocities: Float64Array[],
): number {
  const mean = surfaceEnergy(surfaces, tensions) / sum(surfaces.map(area));
  return -sum(surfaces.map((surface, n) => {
    const { positions, triangles } = surface, areas = areaVectors(surface);
    return faceMeans(surface, tensions[n]).reduce((power, tension, face) => {
      const corners = vectorAt(triangles, face), normal = vectorAt(areas, face);
      const [a, b, c] = corners.map((vertex) => vectorAt(positions, vertex));
      const [u, v, w] = corners.map((vertex) => vectorAt(velocities[n], vertex));
      const growth = dot(normal, cross(subtract(v, u), subtract(c, a))) +
        dot(normal, cross(subtract(b, a), subtract(w, u)));
      return growth === 0 ? power : power + (tension - mean) * growth / (2 * norm(normal));
    }, 0);
  }));
}
