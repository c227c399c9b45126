import { bounds } from "./measures.ts";
import type { Surface } from "./surface.ts";

/**
 * A proof, in one pass, that a connected surface is nowhere near itself. If the normal of every
 * face is within the angle of `cosine` of the rays from the middle of the bounds to its corners
 * (or against them, for a cavity), the surface is star-shaped, and this returns a radius that no
 * face is within. If not it returns 0.
 */
export function starRadius(surface: Surface, cosine: number): number {
  if (surface.ends) return 0;
  const { positions: p, triangles } = surface, { min, max } = bounds(surface);
  const x0 = (min[0] + max[0]) / 2, y0 = (min[1] + max[1]) / 2, z0 = (min[2] + max[2]) / 2;
  const squared = (i: number): number =>
    (p[i] - x0) * (p[i] - x0) + (p[i + 1] - y0) * (p[i + 1] - y0) +
    (p[i + 2] - z0) * (p[i + 2] - z0);
  let least = Infinity, side = 0;
  for (let h = 0; h < triangles.length; h += 3) {
    const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2];
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
    const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
    const height = x * (p[a] - x0) + y * (p[a + 1] - y0) + z * (p[a + 2] - z0);
    if (h === 0) side = Math.sign(height);
    const toPlane = height * height / (x * x + y * y + z * z), limit = toPlane / (cosine * cosine);
    const isFacing = side * height > 0 && squared(a) < limit && squared(b) < limit &&
      squared(c) < limit;
    if (!isFacing) return 0;
    if (toPlane < least) least = toPlane;
  }
  return Math.sqrt(least);
}
