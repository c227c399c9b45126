/** The forces on a front in contact or on the box, in a form that lets it come to rest in any shape. */
import { laplacian } from "../front/laplacian.ts";
import { curvaturesFrom } from "../front/ripples.ts";
import { youngStress } from "../front/wetting.ts";
import { vertexNormals } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { add, scale, subtract, type Vec3 } from "../std/vectors.ts";
import { netMarangoni } from "./marangoni.ts";
import { addLinear, gradientFor, tiltFor } from "./pressures.ts";
import type { Load } from "./spread.ts";
import { PESKIN_BLUR } from "./tiling.ts";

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
  /** The cell's size, if the pressure is to be sharpened along the front. */
  sharpenedOn?: number;
}

export interface ContactLoad extends Load {
  /** At each vertex, all the pressure but the tension's, over the tension. Smoothing must respect it. */
  otherCurvatures?: Float64Array;
  /** The vertices of its contact lines that hysteresis holds. */
  pinned?: number[];
}

/** p − w·x. */
function withHead(surface: Surface, pressures: Float64Array, weight: Vec3): Float64Array {
  const all = pressures.slice();
  addLinear(all, surface, scale(weight, -1));
  return all;
}

/** p − (Δx²/4) ∇ₛ²(p − w·x). Spreading would else take 4% of the force from a wave of 16 cells. */
function sharpened(
  surface: Surface,
  pressures: Float64Array,
  weight: Vec3,
  cell: number,
): Float64Array {
  const blur = laplacian(surface, withHead(surface, pressures, weight), cell / 2);
  return pressures.map((pressure, vertex) => pressure - PESKIN_BLUR * cell * cell * blur[vertex]);
}

/**
 * The balanced model gets one pressure at each vertex, φ = σκ + Π − w·x + a·x, which is uniform at
 * rest and then moves nothing. The vector a takes out the net force that the mesh adds to σκ and Π:
 * with it a drop would creep along the floor for ever. The published model keeps its own tension.
 */
export function contactLoad(surface: Surface, forces: ContactForces): ContactLoad {
  const { tension, tensions, balanced } = forces, normals = vertexNormals(surface);
  const tensionAt = (vertex: number): number => tensions?.[vertex] ?? tension;
  // No head can grow along an axis that the front wraps round.
  const weight = forces.weight.map((w, axis) =>
    balanced && !surface.ends?.wraps[axis] ? w : 0
  ) as Vec3;
  const young = youngStress(
    surface,
    normals,
    tensionAt,
    withHead(surface, forces.pressures, weight),
  );
  const own = curvaturesFrom(surface, normals), all = young?.curvatures ?? own;
  const curvatures = balanced ? all : all.map((curvature, vertex) => curvature - own[vertex]);
  const pressures = forces.pressures.map((pressure, vertex) =>
    pressure + tensionAt(vertex) * curvatures[vertex]
  );

  let { force } = forces;
  // The Marangoni force is spread apart from this load, and σκ must cancel its net.
  if (tensions && balanced) force = subtract(force, netMarangoni(surface, tensions));
  if (young) force = add(force, subtract(young.wallPull, balanced ? [0, 0, 0] : young.frontPull));
  const borne = forces.sharpenedOn
    ? sharpened(surface, pressures, weight, forces.sharpenedOn)
    : pressures;
  const gradient = subtract(gradientFor(surface, borne, force), weight);
  const tilt = tiltFor(surface, borne, force);
  for (const values of new Set([pressures, borne])) {
    addLinear(values, surface, gradient);
    tilt.forEach((change, vertex) => values[vertex] += change);
  }

  const otherCurvatures = tension > 0 && balanced
    ? own.map((curvature, vertex) => pressures[vertex] / (tensionAt(vertex) || tension) - curvature)
    : undefined;
  return {
    ...balanced ? { tension: 0 } : { tension, tensions },
    pressures: borne,
    weight,
    otherCurvatures,
    pinned: young?.pinned,
  };
}
