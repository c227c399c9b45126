/** The forces on a front in contact, in a form that lets it come to rest in any shape. */
import { vertexCurvatures } from "../front/ripples.ts";
import { vertexAreaVectors, volume } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import type { Vec3 } from "../std/vectors.ts";
import type { Load } from "./spread.ts";

export interface ContactForces {
  /** The contact pressure at each vertex, towards the disperse phase, and the force that it is to give. */
  pressures: Float64Array;
  force: Vec3;
  tension: number;
  balanced: boolean;
  /** The force per volume on the disperse phase, less that on the continuous one. */
  weight: Vec3;
}

export interface ContactLoad extends Load {
  /** At each vertex, all the pressure but the tension's, over the tension. Smoothing must respect it. */
  otherCurvatures?: Float64Array;
}

/** Adds gradient · x to the pressure at each vertex. That adds −V · gradient to its force. */
function addLinear(pressures: Float64Array, { positions }: Surface, [x, y, z]: number[]): void {
  for (let vertex = 0, at = 0; vertex < pressures.length; vertex++, at += 3) {
    pressures[vertex] += x * positions[at] + y * positions[at + 1] + z * positions[at + 2];
  }
}

/** −∮ p n dA. */
export function netForce(surface: Surface, pressures: Float64Array): Vec3 {
  const areas = vertexAreaVectors(surface), force: Vec3 = [0, 0, 0];
  for (let vertex = 0; vertex < pressures.length; vertex++) {
    for (let axis = 0; axis < 3; axis++) {
      force[axis] -= pressures[vertex] * areas[3 * vertex + axis];
    }
  }
  return force;
}

/**
 * The balanced model gets one pressure at each vertex, φ = σκ + Π − w·x + a·x, which is uniform at
 * rest and then moves nothing. The vector a takes out the net force that the mesh adds to σκ and Π:
 * with it a drop would creep along the floor for ever. The published model keeps its own tension.
 */
export function contactLoad(surface: Surface, forces: ContactForces): ContactLoad {
  const { tension, balanced, force } = forces;
  const weight: Vec3 = balanced ? forces.weight : [0, 0, 0];
  const curvatures = balanced ? vertexCurvatures(surface) : undefined;
  const pressures = forces.pressures.map((pressure, vertex) =>
    curvatures ? pressure + tension * curvatures[vertex] : pressure
  );
  const size = volume(surface), net = netForce(surface, pressures);
  addLinear(pressures, surface, weight.map((w, axis) => (net[axis] - force[axis]) / size - w));
  const otherCurvatures = tension > 0
    ? curvatures?.map((curvature, vertex) => pressures[vertex] / tension - curvature)
    : undefined;
  return { tension: balanced ? 0 : tension, pressures, weight, otherCurvatures };
}
