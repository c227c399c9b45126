/** The forces on a front in contact or on the box, in a form that lets it come to rest in any shape. */
import { vertexCurvatures } from "../front/ripples.ts";
import { youngStress } from "../front/wetting.ts";
import type { Surface } from "../mesh/surface.ts";
import { add, subtract, type Vec3 } from "../std/vectors.ts";
import { netMarangoni } from "./marangoni.ts";
import { addLinear, gradientFor } from "./pressures.ts";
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
  const tensionAt = (vertex: number): number => tensions?.[vertex] ?? tension;
  const young = youngStress(surface, tensionAt);
  let { force } = forces;
  // The Marangoni force is spread apart from this load, and σκ must cancel its net.
  if (tensions && balanced) force = subtract(force, netMarangoni(surface, tensions));
  if (young) force = add(force, subtract(young.wallPull, balanced ? [0, 0, 0] : young.frontPull));
  // No head can grow along an axis that the front wraps round.
  const weight = forces.weight.map((w, axis) =>
    balanced && !surface.ends?.wraps[axis] ? w : 0
  ) as Vec3;
  const curvatures = balanced ? vertexCurvatures(surface) : undefined;
  const pressures = forces.pressures.map((pressure, vertex) =>
    pressure + tensionAt(vertex) * ((curvatures?.[vertex] ?? 0) + (young?.curvatures[vertex] ?? 0))
  );
  addLinear(pressures, surface, subtract(gradientFor(surface, pressures, force), weight));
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
