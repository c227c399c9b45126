import { copyTwins } from "./ends/faces.ts";
import { liftingDirections } from "./ends/normals.ts";
import { vertexNormals, volume } from "./measures.ts";
import type { Surface } from "./surface.ts";

const MAX_NEWTON_STEPS = 50;

/**
 * Gives the surface the `target` volume to round-off, in place, by moving each vertex along its
 * normal by one common distance times its weight (default 1). Vertices of weight 0 keep their bits.
 * Returns how far the farthest vertex moved.
 */
export function restoreVolume(
  surface: Surface,
  target: number,
  weights?: ArrayLike<number>,
): number {
  const missing = target - volume(surface);
  if (missing === 0) return 0;
  const { positions } = surface;
  const directions = liftingDirections(surface, vertexNormals(surface));
  let heaviest = weights ? 0 : 1;
  for (let v = 0; weights && v < weights.length; v++) {
    for (let k = 0; k < 3; k++) directions[3 * v + k] *= weights[v];
    heaviest = Math.max(heaviest, Math.abs(weights[v]));
  }
  copyTwins(surface, directions, 3);
  const distance = solveCubic(volumeGrowth(surface, directions), missing);
  for (let i = 0; i < positions.length; i++) positions[i] += distance * directions[i];
  return Math.abs(distance) * heaviest;
}

/**
 * The volume gained by moving to x + s d is the cubic c₁ s + c₂ s² + c₃ s³. Each triangle sweeps
 * ∫ d̄ · A(s) ds, with d̄ its mean direction and A(s) = (u + s u') × (v + s v') / 2 its area vector.
 */
function volumeGrowth({ positions: p, triangles }: Surface, d: Float64Array): number[] {
  let linear = 0, quadratic = 0, cubic = 0;
  for (let h = 0; h < triangles.length; h += 3) {
    const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2];
    const x = d[a] + d[b] + d[c];
    const y = d[a + 1] + d[b + 1] + d[c + 1];
    const z = d[a + 2] + d[b + 2] + d[c + 2];
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
    const dux = d[b] - d[a], duy = d[b + 1] - d[a + 1], duz = d[b + 2] - d[a + 2];
    const dvx = d[c] - d[a], dvy = d[c + 1] - d[a + 1], dvz = d[c + 2] - d[a + 2];
    const sx = y * uz - z * uy, sy = z * ux - x * uz, sz = x * uy - y * ux;
    const tx = y * duz - z * duy, ty = z * dux - x * duz, tz = x * duy - y * dux;
    linear += sx * vx + sy * vy + sz * vz;
    quadratic += sx * dvx + sy * dvy + sz * dvz + tx * vx + ty * vy + tz * vz;
    cubic += tx * dvx + ty * dvy + tz * dvz;
  }
  return [linear / 6, quadratic / 12, cubic / 18];
}

/** The root of c₁ s + c₂ s² + c₃ s³ = value that Newton's method reaches from 0; 0 if all are 0. */
function solveCubic([linear, quadratic, cubic]: number[], value: number): number {
  let s = 0;
  for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
    const slope = linear + s * (2 * quadratic + 3 * s * cubic);
    if (slope === 0) break;
    const change = (value - s * (linear + s * (quadratic + s * cubic))) / slope;
    s += change;
    if (Math.abs(change) <= Number.EPSILON * Math.abs(s)) break;
  }
  return s;
}
