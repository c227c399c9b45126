import { sumTwins } from "../mesh/ends/faces.ts";
import { liftingDirections } from "../mesh/ends/normals.ts";
import { vertexNormals } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";

/** Cotangents are kept under this, so that a poor triangle cannot upset its neighbours. */
const STEEPEST = 4;
/** A signed area under this share of the clamped one belongs to a ring of slivers. */
const LEAST_AREA = 1 / 4;
/** The explicit step is stable while amount · (Σ weights / area)² stays below this. */
const STABLE = 0.5;
/** Half the weight 1/√3 that an edge has between equilateral triangles. */
const HALF_WEIGHT = 0.2887;

interface Bending {
  curvatures: Float64Array;
  areas: Float64Array;
  /** The most that can be diffused at each vertex in one step. */
  limits: Float64Array;
}

/** κ = 4 Σ w n·d / Σ w |d|² over a vertex's edges d, with cotangents w ≥ `least`: exact on a sphere. */
function bendingOf(surface: Surface, n: Float64Array, least = 0): Bending {
  const { positions: p, triangles } = surface;
  const count = p.length / 3, curvatures = new Float64Array(count);
  const areas = new Float64Array(count), limits = new Float64Array(count);
  for (let h = 0; h < triangles.length; h += 3) {
    const i = triangles[h], j = triangles[h + 1], k = triangles[h + 2];
    const a = 3 * i, b = 3 * j, c = 3 * k;
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[b], vy = p[c + 1] - p[b + 1], vz = p[c + 2] - p[b + 2];
    const wx = -ux - vx, wy = -uy - vy, wz = -uz - vz;
    const uu = ux * ux + uy * uy + uz * uz, vv = vx * vx + vy * vy + vz * vz;
    const uv = ux * vx + uy * vy + uz * vz, ww = uu + vv + 2 * uv;
    const perArea = 1 / Math.sqrt(uu * vv - uv * uv);
    // The cotangent across from each of the sides u = ij, v = jk and w = ki.
    const cu = clamp((vv + uv) * perArea, least), cv = clamp((uu + uv) * perArea, least);
    const cw = clamp(-uv * perArea, least);
    curvatures[i] += n[a] * (cw * wx - cu * ux) + n[a + 1] * (cw * wy - cu * uy) +
      n[a + 2] * (cw * wz - cu * uz);
    curvatures[j] += n[b] * (cu * ux - cv * vx) + n[b + 1] * (cu * uy - cv * vy) +
      n[b + 2] * (cu * uz - cv * vz);
    curvatures[k] += n[c] * (cv * vx - cw * wx) + n[c + 1] * (cv * vy - cw * wy) +
      n[c + 2] * (cv * vz - cw * wz);
    areas[i] += cu * uu + cw * ww;
    areas[j] += cv * vv + cu * uu;
    areas[k] += cw * ww + cv * vv;
    limits[i] += cu + cw;
    limits[j] += cv + cu;
    limits[k] += cw + cv;
  }
  for (const sums of [curvatures, areas, limits]) sumTwins(surface, sums);
  for (let v = 0; v < count; v++) {
    const reach = areas[v] / (4 * limits[v]);
    curvatures[v] *= 4 / areas[v];
    areas[v] /= 8;
    limits[v] = STABLE * reach * reach;
  }
  return { curvatures, areas, limits };
}

function clamp(cotangent: number, least: number): number {
  return cotangent > least ? (cotangent < STEEPEST ? cotangent : STEEPEST) : least;
}

/** For each vertex, the most that `diffuse` can do there at once. */
export function stableAmounts(surface: Surface): Float64Array {
  return bendingOf(surface, new Float64Array(surface.positions.length)).limits;
}

/** The sum of the two curvatures at each vertex; 0 at one with no area. */
export function vertexCurvatures(surface: Surface): Float64Array {
  return curvaturesFrom(surface, vertexNormals(surface));
}

/**
 * The same, with these normals at the vertices. Without its negative cotangents, a cylinder's
 * curvature would change as its mesh is stretched.
 */
export function curvaturesFrom(surface: Surface, normals: Float64Array): Float64Array {
  const signed = bendingOf(surface, normals, -1), safe = bendingOf(surface, normals);
  return signed.curvatures.map((curvature, v) =>
    (signed.areas[v] > LEAST_AREA * safe.areas[v] ? curvature : safe.curvatures[v]) || 0
  );
}

/** The lesser of two slopes, or 0 if they differ in sign. */
function minmod(a: number, b: number): number {
  return a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b;
}

/**
 * Surface diffusion, in place: vertices move outwards by ∇·(amount ∇κ), which shrinks a wave of
 * number k by the share amount · k⁴. Volume passes between neighbours, and a sphere stays as it is.
 * A vertex whose amount is 0 stays still. So does a shape in which κ + `others` is uniform, where
 * `others` is the other pressures on it over σ.
 */
export function diffuse(
  surface: Surface,
  amounts: Float64Array,
  normals: Float64Array = vertexNormals(surface),
  others?: Float64Array,
): void {
  const { positions, triangles } = surface;
  const { curvatures: safe, areas, limits } = bendingOf(surface, normals);
  // A front that bears its curvature as a pressure must have that same curvature evened out.
  const curvatures = others ? curvaturesFrom(surface, normals) : safe;
  for (let v = 0; v < limits.length; v++) limits[v] = Math.min(limits[v], amounts[v]);
  const directions = liftingDirections(surface, normals);
  surface.ends?.faces.forEach((faces, v) => {
    if (faces && directions.subarray(3 * v, 3 * v + 3).every((part) => part === 0)) limits[v] = 0;
  });
  const gains = new Float64Array(areas.length);
  for (let h = 0; h < triangles.length; h++) {
    const from = triangles[h], to = triangles[h % 3 === 2 ? h - 2 : h + 1];
    const fall = curvatures[from] - curvatures[to];
    const unbalanced = others ? minmod(fall, fall + others[from] - others[to]) : fall;
    const flux = Math.min(limits[from], limits[to]) * unbalanced;
    // Not a number only at a vertex with no area.
    if (Number.isNaN(flux)) continue;
    gains[from] -= flux;
    gains[to] += flux;
  }
  sumTwins(surface, gains);
  for (let v = 0; v < gains.length; v++) {
    const height = gains[v] === 0 ? 0 : HALF_WEIGHT * gains[v] / areas[v];
    positions[3 * v] += height * directions[3 * v];
    positions[3 * v + 1] += height * directions[3 * v + 1];
    positions[3 * v + 2] += height * directions[3 * v + 2];
  }
}
