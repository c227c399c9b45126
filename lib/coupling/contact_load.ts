/** The forces on a front in contact, in a form that lets it come to rest in any shape. */
import { vertexCurvatures } from "../front/ripples.ts";
import { volume } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { subtract, type Vec3 } from "../std/vectors.ts";
import { netMarangoni } from "./marangoni.ts";
import { addLinear, netForce } from "./pressures.ts";
import type { Load } from "./spread.ts";

export interface ContactForces {
  /** The contact pressure at each vertex, towards the disperse phase, and the force that it is to give. */
  pressures: Float64Array;
  force: Vec3;
  tension: number;
  /** At each vertex, if it varies. */
  tensions?: Float64Array;
  balanced: boolean;
  /** The force per volume on the disperse phase, less that on the continuous one. */
  weight: Vec3;
}

export interface ContactLoad extends Load {
  /** At each vertex, all the pressure but the tension's, over the tension. Smoothing must respect it. */
  otherCurvatures?: Float64Array;
}

/**
 * The balanced model gets one pressure at each vertex, φ = σκ + Π − w·x + a·x, which is uniform at
 * rest and then moves nothing. The vector a takes out the net force that the mesh adds to σκ and Π:
 * with it a drop would creep along the floor for ever. The published model keeps its own tension.
 */
export function contactLoad(surface: Surface, forces: ContactForces): ContactLoad {
  const { tension, tensions, balanced } = forces;
  // The Marangoni force is spread apart from this load, and σκ must cancel its net.
  const force = tensions && balanced
    ? subtract(forces.force, netMarangoni(surface, tensions))
    : forces.force;
  const tensionAt = (vertex: number): number => tensions?.[vertex] ?? tension;
  const weight: Vec3 = balanced ? forces.weight : [0, 0, 0];
  const curvatures = balanced ? vertexCurvatures(surface) : undefined;
  const pressures = forces.pressures.map((pressure, vertex) =>
    curvatures ? pressure + tensionAt(vertex) * curvatures[vertex] : pressure
  );
  const size = volume(surface), net = netForce(surface, pressures);
  addLinear(pressures, surface, weight.map((w, axis) => (net[axis] - force[axis]) / size - w));
  const otherCurvatures = tension > 0
    ? curvatures?.map((curvature, vertex) =>
      pressures[vertex] / (tensionAt(vertex) || tension) - curvature
    )
    : undefined;
  return {
    ...balanced ? { tension: 0 } : { tension, tensions },
    pressures,
    weight,
    otherCurvatures,
  };
}
