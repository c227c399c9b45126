/** Pressures at a front's vertices, towards the disperse phase. */
import {
  facesAcross,
  facesReached,
  facesWhere,
  lengthsOf,
  volumeOfBox,
} from "../mesh/ends/faces.ts";
import { vertexAreaVectors, volume } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import type { Vec3 } from "../std/vectors.ts";

/** Adds gradient · x to the pressure at each vertex. That adds −V · gradient to its force. */
export function addLinear(
  pressures: Float64Array,
  { positions }: Surface,
  [x, y, z]: number[],
): void {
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
 * The gradient that, by `addLinear`, makes the pressures' force equal to `force`. It is 0 along an
 * axis on which the box closes the front, and bears an unknown part of the force.
 */
export function gradientFor(surface: Surface, pressures: Float64Array, force: Vec3): Vec3 {
  const net = netForce(surface, pressures), { positions, ends } = surface;
  if (!ends) {
    const size = volume(surface);
    return net.map((part, axis) => (part - force[axis]) / size) as Vec3;
  }
  const reached = facesReached(surface), shadow = netForce(surface, pressures.map(() => 1));
  if (reached & facesWhere(ends.box, ({ kind }) => kind === "open")) return [0, 0, 0];
  return lengthsOf(ends.box).map((length, axis) => {
    const liesAcross = Math.abs(shadow[axis]) * length > volumeOfBox(ends.box) / 2;
    if (reached & facesAcross(axis) || ends.wraps[axis] || liesAcross) return 0;
    const size = -netForce(surface, pressures.map((_, v) => positions[3 * v + axis]))[axis];
    return (net[axis] - force[axis]) / size;
  }) as Vec3;
}
