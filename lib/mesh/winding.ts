/** Winding numbers: 0 in the open, 1 in a drop, 2 where two overlap, −1 in a lone cavity. */
import { volume } from "./measures.ts";
import type { Surface } from "./surface.ts";
import { add, cross, dot, scale, subtract, type Vec3, vectorAt } from "../std/vectors.ts";

function cornersOf({ positions, triangles }: Surface, face: number): Vec3[] {
  return vectorAt(triangles, face).map((vertex) => vectorAt(positions, vertex));
}

/**
 * How many times `surface` wraps the points just in front of a triangle of `owner`, which may be
 * the same surface. It counts where a ray leaves, less where it enters.
 */
export function windingBefore(surface: Surface, owner: Surface, face: number): number {
  const [a, b, c] = cornersOf(owner, face);
  const u = subtract(b, a), v = subtract(c, a), direction = cross(u, v);
  // Off every line of symmetry, so that the ray meets no edge of a regular mesh.
  const start = add(a, add(scale(u, Math.SQRT1_2 / 2), scale(v, Math.LN2 / 3)));
  let winding = 0;
  for (let other = 0; 3 * other < surface.triangles.length; other++) {
    if (surface === owner && other === face) continue;
    const [p, q, r] = cornersOf(surface, other).map((corner) => subtract(corner, start));
    const turn = Math.sign(dot(cross(p, q), r));
    const passes = (from: Vec3, to: Vec3): boolean => turn * dot(cross(from, to), direction) > 0;
    if (passes(p, q) && passes(q, r) && passes(r, p)) winding += turn;
  }
  return winding;
}

/** What other bodies add to the winding round some that touch: 1 if the outermost is a cavity. */
export function backgroundOf(surfaces: Surface[]): number {
  const volumes = surfaces.map(volume);
  return -Math.min(...volumes) > Math.max(...volumes) ? 1 : 0;
}
