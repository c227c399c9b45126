/** The images of things in a periodic box. */
import { add, type Vec3 } from "../std/vectors.ts";
import type { Bounds } from "./measures.ts";
import type { Space } from "./surface.ts";

/** The length of so many periods along each axis. */
export function shiftOf(periods: Vec3, { min, max }: Space): Vec3 {
  return periods.map((count, k) => count === 0 ? 0 : count * (max[k] - min[k])) as Vec3;
}

/**
 * The periods by which `box` can be moved to reach into `region` along every periodic axis, in
 * rising order of x, y and z. The region includes its lower faces, and not its upper ones.
 */
export function imagePeriods(box: Bounds, region: Bounds, space: Space): Vec3[] {
  const [xs, ys, zs] = space.periodic.map((isPeriodic, k) => {
    if (!isPeriodic) return [0];
    const period = space.max[k] - space.min[k];
    const first = Math.ceil((region.min[k] - box.max[k]) / period);
    const end = Math.ceil((region.max[k] - box.min[k]) / period);
    return Array.from({ length: end - first }, (_, n) => first + n);
  });
  return xs.flatMap((x) => ys.flatMap((y) => zs.map((z): Vec3 => [x, y, z])));
}

export function shiftedBox({ min, max }: Bounds, shift: Vec3): Bounds {
  return { min: add(min, shift), max: add(max, shift) };
}

/** The shortest of the vectors that differ from this one by whole periods. */
export function shortestImage(vector: Vec3, { min, max, periodic }: Space): Vec3 {
  return vector.map((length, k) => {
    const period = max[k] - min[k];
    return periodic[k] ? length - period * Math.round(length / period) : length;
  }) as Vec3;
}
