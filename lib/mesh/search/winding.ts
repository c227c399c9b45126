/** Winding numbers: 0 in the open, 1 in a drop, 2 where two overlap, −1 in a lone cavity. */
import { volume } from "../measures.ts";
import type { Surface } from "../surface.ts";
import { add, cross, scale, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import { Register } from "../vector_register.ts";
import { Triangle } from "./triangle_pair.ts";

/** Where a ray leaves the surface, less where it enters, but for the `ignored` triangles. */
export function windingAlong(
  surface: Surface,
  from: Vec3,
  direction: Vec3,
  ignored: readonly number[] = [],
): number {
  const start = new Register().set(...from), ray = new Register().set(...direction);
  const triangle = new Triangle(), hit = new Register();
  let winding = 0;
  for (let face = 0; 3 * face < surface.triangles.length; face++) {
    const slope = triangle.load(surface, face).normal.dot(ray);
    const distance = -triangle.height(start) / slope;
    if (slope === 0 || distance <= 0 || ignored.includes(face)) continue;
    if (triangle.covers(hit.copy(start).addScaled(ray, distance))) winding += Math.sign(slope);
  }
  return winding;
}

/** How many times `surface` wraps the points just in front of a triangle of `owner`, or of itself. */
export function windingBefore(surface: Surface, owner: Surface, face: number): number {
  const [a, b, c] = vectorAt(owner.triangles, face).map((v) => vectorAt(owner.positions, v));
  const u = subtract(b, a), v = subtract(c, a);
  // Off every line of symmetry, so that the ray meets no edge of a regular mesh.
  const start = add(a, add(scale(u, Math.SQRT1_2 / 2), scale(v, Math.LN2 / 3)));
  return windingAlong(surface, start, cross(u, v), surface === owner ? [face] : []);
}

/** What other bodies add to the winding round some that touch: 1 if the outermost is a cavity. */
export function backgroundOf(surfaces: Surface[]): number {
  const volumes = surfaces.map(volume);
  return -Math.min(...volumes) > Math.max(...volumes) ? 1 : 0;
}
