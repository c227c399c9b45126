/** Tells many points inside a closed surface from those outside, by a ray along x from each. */
import { type Vec3, vectorAt } from "../../std/vectors.ts";
import { piercing } from "../ends/closure.ts";
import { bounds } from "../measures.ts";
import type { Surface } from "../surface.ts";

/** A ray meets only the triangles that were sorted into its bin of y and z. */
export function interiorOf(surface: Surface): (point: Vec3) => boolean {
  const { positions, triangles } = surface, { min, max } = bounds(surface);
  const count = Math.ceil(Math.sqrt(triangles.length / 12));
  const binOf = (place: number, axis: number): number =>
    Math.min(count - 1, Math.floor(count * (place - min[axis]) / (max[axis] - min[axis])));
  const cornersOf = (face: number): Vec3[] =>
    vectorAt(triangles, face).map((vertex) => vectorAt(positions, vertex));
  const bins = Array.from({ length: count * count }, (): number[] => []);
  for (let face = 0; 3 * face < triangles.length; face++) {
    const [ys, zs] = [1, 2].map((axis) =>
      cornersOf(face).map((corner) => binOf(corner[axis], axis))
    );
    for (let k = Math.min(...zs); k <= Math.max(...zs); k++) {
      for (let j = Math.min(...ys); j <= Math.max(...ys); j++) bins[j + count * k].push(face);
    }
  }
  return (point) => {
    if (point.some((place, axis) => place < min[axis] || place > max[axis])) return false;
    return bins[binOf(point[1], 1) + count * binOf(point[2], 2)].reduce((winding, face) => {
      const [p, q, r] = cornersOf(face);
      return winding + piercing(p, q, r, point);
    }, 0) > 0;
  };
}
