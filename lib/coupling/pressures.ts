/** Pressures at a front's vertices, towards the disperse phase. */
import {
  facesAcross,
  facesReached,
  facesWhere,
  lengthsOf,
  sumTwins,
  volumeOfBox,
} from "../mesh/ends/faces.ts";
import { area, vertexAreaVectors, volume } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { normalizeAll, type Vec3 } from "../std/vectors.ts";

/** A root mean square. Under it a front's slopes are largely its mesh's, which a tilt would stir. */
const LEAST_SLOPE = 0.03;

/** Adds gradient · x to the pressure at each vertex. That adds −V · gradient to its force. */
export function addLinear(
  pressures: Float64Array,
  { positions }: Pick<Surface, "positions">,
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

/**
 * The same along the axes that a front wraps round, where no pressure can grow steadily. Returns the
 * least change of the pressures that serves, c · n, with n along the vertex's area vector.
 */
export function tiltFor(surface: Surface, pressures: Float64Array, force: Vec3): Float64Array {
  const change = new Float64Array(pressures.length), { ends } = surface;
  if (!ends?.twins) return change;
  const normals = normalizeAll(sumTwins(surface, vertexAreaVectors(surface), 3));
  const net = netForce(surface, pressures), least = LEAST_SLOPE * LEAST_SLOPE * area(surface);
  const tilt = ends.wraps.map((wraps, axis) => {
    if (!wraps) return 0;
    const hold = -netForce(surface, pressures.map((_, v) => normals[3 * v + axis]))[axis];
    return (net[axis] - force[axis]) / Math.max(hold, least);
  });
  addLinear(change, { positions: normals }, tilt);
  return change;
}
