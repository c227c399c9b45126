/** Pressures at a front's vertices, towards the disperse phase. */
import { vertexAreaVectors } from "../mesh/measures.ts";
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
