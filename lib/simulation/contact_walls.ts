/** The force of the fronts on the walls that the flow's own stresses do not hold. */
import type { Case } from "../case/case.ts";
import { mirroredShare } from "../coupling/contact_mirror.ts";
import { REACH } from "../coupling/tiling.ts";
import { vertexCurvatures } from "../front/ripples.ts";
import { next } from "../mesh/connectivity.ts";
import { FACES, facesIn } from "../mesh/ends/faces.ts";
import { boundaryOf } from "../mesh/ends/seams.ts";
import { vertexAreaVectors, vertexNormals } from "../mesh/measures.ts";
import type { Body } from "../mesh/surface.ts";
import { add, cross, scale, subtract, type Vec3, vectorAt } from "../std/vectors.ts";
import { pressureAt, wallsTouched, wallsWithin } from "../topology/contact/repulsion.ts";
import { joinableFaces } from "../topology/detect/mirrors.ts";
import { contactStrength, WALL_RANGE } from "./contact.ts";
import { finestCell, rulersOf, topologySettings } from "./domain.ts";

/** Adds ∮ σ n × t dl, with which a front pulls on each face that it ends on. */
function addLinePulls(forces: Vec3[], body: Body, tensionAt: (vertex: number) => number): void {
  if (!body.ends) return;
  const { positions, triangles, ends: { faces } } = body, normals = vertexNormals(body);
  for (const h of boundaryOf(body)) {
    const from = triangles[h], to = triangles[next(h)], [face] = facesIn(faces[from] & faces[to]);
    const edge = subtract(vectorAt(positions, to), vectorAt(positions, from));
    for (const vertex of [from, to]) {
      forces[face] = add(
        forces[face],
        scale(cross(vectorAt(normals, vertex), edge), tensionAt(vertex) / 2),
      );
    }
  }
}

/**
 * For each face, the force to add to the pressure and stress beside it: the pull of its contact
 * lines, and along its normal ∮ (Π − m Δp) n dA. Δp is σκ + Π and the head across the gap, and m is the share of it that the
 * mirror has put into that pressure already.
 */
export function frontForcesOnWalls(
  setup: Case,
  bodies: readonly Body[],
  tensions?: Float64Array[],
): Vec3[] {
  const forces = FACES.map((): Vec3 => [0, 0, 0]),
    { space, breakupThreshold, coalescenceThreshold } = topologySettings(setup);
  const { surface_tension: tension, surface_tension_model: model, gravity } = setup.fluid;
  const excess = setup.fluid.disperse.density - setup.fluid.continuous.density;
  const cell = finestCell(setup), rulers = rulersOf(setup);
  const isSharpened = model === "balanced" && setup.numerics.sharpening;
  let strength: number | undefined;
  for (const [index, body] of bodies.entries()) {
    const walls = wallsWithin(body, space, REACH * cell);
    if (walls.length === 0) continue;
    strength ??= contactStrength(setup, bodies);
    addLinePulls(forces, body, (vertex) => tensions?.[index][vertex] ?? tension);
    const holding = wallsTouched(body, space, REACH * cell),
      joinable = joinableFaces(body, space.box!);
    const contactPressures = walls.map(({ axis, inward }) => {
      const side = holding.find((wall) => wall.axis === axis && wall.inward === inward)?.side ?? 0;
      const threshold = side > 0 ? coalescenceThreshold : breakupThreshold;
      const range = joinable >> 2 * axis + +(inward < 0) & 1 && threshold > 0
        ? threshold / 2
        : WALL_RANGE * cell;
      return (gap: number): number => side * strength! * pressureAt(gap, range);
    });
    const curvatures = vertexCurvatures(body), areas = vertexAreaVectors(body);
    curvatures.forEach((curvature, vertex) => {
      const gaps = walls.map(({ axis, place, inward }) =>
        inward * (body.positions[3 * vertex + axis] - place)
      );
      const pressures = gaps.map((gap, at) => contactPressures[at](gap));
      const laplace = (tensions?.[index][vertex] ?? tension) * curvature;
      const jump = pressures.reduce((total, pressure) => total + pressure, laplace);
      walls.forEach(({ axis, inward }, at) => {
        const head = -excess * gravity[axis] * inward * gaps[at];
        const mirrored = (jump + head) * mirroredShare(gaps[at] / rulers[axis].cell, isSharpened);
        forces[2 * axis + +(inward < 0)][axis] += (pressures[at] - mirrored) *
          areas[3 * vertex + axis];
      });
    });
  }
  return forces;
}
