/** The force of the fronts on the walls that the flow's own stresses do not hold. */
import type { Case } from "../case/case.ts";
import { mirroredShare } from "../coupling/contact_mirror.ts";
import { REACH } from "../coupling/tiling.ts";
import { vertexCurvatures } from "../front/ripples.ts";
import { vertexAreaVectors, volume } from "../mesh/measures.ts";
import type { Body } from "../mesh/surface.ts";
import { pressureAt, wallsWithin } from "../topology/contact/repulsion.ts";
import { contactStrength, WALL_RANGE } from "./contact.ts";
import { finestCell, rulersOf, topologySettings } from "./domain.ts";

/**
 * By axis and end, the force along that axis to add to the pressure and stress beside a face:
 * ∮ (Π − m Δp) n dA. Δp is σκ + Π and the head across the gap, and m is the share of it that the
 * mirror has put into that pressure already.
 */
export function frontForcesOnWalls(
  setup: Case,
  bodies: readonly Body[],
  tensions?: Float64Array[],
): number[][] {
  const forces = [0, 1, 2].map(() => [0, 0]), { space } = topologySettings(setup);
  const { surface_tension: tension, surface_tension_model: model, gravity } = setup.fluid;
  const excess = setup.fluid.disperse.density - setup.fluid.continuous.density;
  const cell = finestCell(setup), rulers = rulersOf(setup);
  const isSharpened = model === "balanced" && setup.numerics.sharpening;
  let strength: number | undefined;
  for (const [index, body] of bodies.entries()) {
    const walls = wallsWithin(body, space, REACH * cell);
    if (walls.length === 0) continue;
    strength ??= contactStrength(setup, bodies);
    const own = volume(body) > 0 ? strength : 0;
    const curvatures = vertexCurvatures(body), areas = vertexAreaVectors(body);
    curvatures.forEach((curvature, vertex) => {
      const gaps = walls.map(({ axis, place, inward }) =>
        inward * (body.positions[3 * vertex + axis] - place)
      );
      const pressures = gaps.map((gap) => own * pressureAt(gap, WALL_RANGE * cell));
      const laplace = (tensions?.[index][vertex] ?? tension) * curvature;
      const jump = pressures.reduce((total, pressure) => total + pressure, laplace);
      walls.forEach(({ axis, inward }, at) => {
        const head = -excess * gravity[axis] * inward * gaps[at];
        const mirrored = (jump + head) * mirroredShare(gaps[at] / rulers[axis].cell, isSharpened);
        forces[axis][inward > 0 ? 0 : 1] += (pressures[at] - mirrored) * areas[3 * vertex + axis];
      });
    });
  }
  return forces;
}
