/**
 * Surface tension on features under about two cells across. Peskin's weights blur their forces away,
 * so the flow leaves them as a cut or a shear made them. Here they relax by surface diffusion,
 *
 *     ∂h/∂t = ∇·(D ∇κ),   D = γ(k) / k⁴,
 *
 * so that a feature of wavenumber k decays at γ(k), the rate that capillarity would give it.
 */
import { faceOf, next } from "../mesh/connectivity.ts";
import { mirroredCopies } from "../mesh/ends/faces.ts";
import { area, volume } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { restoreVolume } from "../mesh/volume.ts";
import { squaredDistance } from "../std/vectors.ts";
import { diffuse, stableAmounts } from "./ripples.ts";

export interface Capillarity {
  tension: number;
  /** Sums over the two fluids. */
  density: number;
  viscosity: number;
}

/** Radii of curvature, in cells: the model acts fully under the first, and not over the second. */
const SHARP = 1, RESOLVED = 2;
/** In 1 / cells: that of a wave four cells long. Longer ones are the grid's. */
const LEAST_WAVENUMBER = Math.PI / 2;
/** Diffusion takes the oval out of a sphere of radius R at the rate 24 D / R⁴, so k R = 24^¼. */
const OVAL = Math.sqrt(Math.sqrt(24));
/** Bounds the cost. A mesh so fine that it would need more passes relaxes more slowly. */
const MOST_PASSES = 64;

/**
 * One over the time in which a wave on a flat interface goes flat: the viscous time 2μ / σk, plus a
 * quarter of the period of ω² = σk³ / ρ.
 */
export function relaxationRate({ tension, density, viscosity }: Capillarity, k: number): number {
  const viscous = 2 * viscosity / (tension * k);
  return 1 / (viscous + Math.PI / 2 * Math.sqrt(density / (tension * k * k * k)));
}

/** By vertex, the fastest turn of the normal along one of its edges, where that is over `least`. */
function sharpTurns(surface: Surface, normals: Float64Array, least: number): Map<number, number> {
  const { positions, triangles } = surface, turns = new Map<number, number>();
  for (let h = 0; h < triangles.length; h++) {
    const from = triangles[h], to = triangles[next(h)];
    if (from > to && !surface.ends) continue;
    const turn = squaredDistance(normals, from, to), length = squaredDistance(positions, from, to);
    if (!(turn > least * least * length && length > 0)) continue;
    const curvature = Math.sqrt(turn / length);
    for (const end of [from, to]) turns.set(end, Math.max(curvature, turns.get(end) ?? 0));
  }
  const twins = surface.ends?.twins;
  if (twins && turns.size > 0) {
    for (const [v, turn] of turns) turns.set(twins[v], Math.max(turn, turns.get(twins[v]) ?? 0));
    twins.forEach((twin, v) => turns.has(twin) && turns.set(v, turns.get(twin)!));
  }
  return turns;
}

/** From 0 where the grid resolves this radius, in cells, smoothly to 1 where it does not. */
function unresolvedShare(radius: number): number {
  const x = Math.min(1, (RESOLVED - radius) / (RESOLVED - SHARP));
  return x * x * (3 - 2 * x);
}

/** A copy of the triangles round some vertices. Those vertices come first in it, in their order. */
function patchAround({ positions, triangles, ends }: Surface, vertices: number[]): Surface {
  const renumbered = new Int32Array(positions.length / 3).fill(-1), used = [...vertices];
  vertices.forEach((vertex, n) => renumbered[vertex] = n);
  const faces = new Set<number>();
  for (let h = 0; h < triangles.length; h++) {
    if (renumbered[triangles[h]] >= 0) faces.add(faceOf(h));
  }
  const corners = new Int32Array(3 * faces.size);
  let corner = 0;
  for (const face of faces) {
    for (const vertex of triangles.subarray(3 * face, 3 * face + 3)) {
      if (renumbered[vertex] < 0) renumbered[vertex] = used.push(vertex) - 1;
      corners[corner++] = renumbered[vertex];
    }
  }
  const own = new Float64Array(3 * used.length);
  for (let at = 0; at < own.length; at++) own[at] = positions[3 * used[faceOf(at)] + at % 3];
  if (!ends) return { positions: own, triangles: corners };
  const { twins } = ends, bonds = Uint8Array.from(used, (vertex) => ends.faces[vertex]);
  const ownTwins = twins &&
    Int32Array.from(used, (old, n) => n < vertices.length ? renumbered[twins[old]] : n);
  return { positions: own, triangles: corners, ends: { ...ends, faces: bonds, twins: ownTwins } };
}

/** Diffuses the first `count` vertices in as many passes as most of them need to be stable. */
function diffuseInPasses(
  patch: Surface,
  amounts: Float64Array,
  count: number,
  others?: Float64Array,
): void {
  const limits = stableAmounts(patch);
  let need = 0, total = 0;
  for (let v = 0; v < count; v++) {
    if (limits[v] > 0) need += amounts[v] * Math.min(amounts[v] / limits[v], MOST_PASSES);
    total += amounts[v];
  }
  const passes = Math.min(Math.ceil(2 * need / total), MOST_PASSES);
  const each = amounts.map((amount) => amount / passes);
  for (let pass = 0; pass < passes; pass++) diffuse(patch, each, undefined, others);
}

/**
 * Rounds the sharp parts of a surface for a time dt, in place, and keeps its volume. All other
 * vertices keep their bits. `normals` are those of its vertices, and `others` is as in `diffuse`.
 * `tensions` has the tension at each vertex, if it varies.
 */
export function roundSmallFeatures(
  surface: Surface,
  normals: Float64Array,
  fluids: Capillarity,
  cell: number,
  dt: number,
  others?: Float64Array,
  tensions?: Float64Array,
): void {
  if (fluids.tension === 0) return;
  const turns = sharpTurns(surface, normals, 1 / (RESOLVED * cell));
  if (turns.size === 0) return;
  const vertices = [...turns.keys()], patch = patchAround(surface, vertices);
  const size = volume(surface),
    radius = Math.sqrt(mirroredCopies(surface) * area(surface) / (4 * Math.PI));
  const leastWavenumber = Math.max(LEAST_WAVENUMBER / cell, OVAL / radius);
  const amounts = new Float64Array(patch.positions.length / 3);
  const weights = new Float64Array(surface.positions.length / 3);
  vertices.forEach((vertex, n) => {
    const curvature = turns.get(vertex)!, k = Math.max(curvature, leastWavenumber);
    weights[vertex] = unresolvedShare(1 / (curvature * cell));
    const here = tensions ? { ...fluids, tension: tensions[vertex] } : fluids;
    const rate = here.tension > 0 ? relaxationRate(here, k) : 0;
    amounts[n] = weights[vertex] * dt * rate / (k * k * k * k);
  });
  const othersInPatch = others && amounts.map((_, n) => others[vertices[n]] ?? 0);
  diffuseInPasses(patch, amounts, vertices.length, othersInPatch);
  vertices.forEach((vertex, n) =>
    surface.positions.set(patch.positions.subarray(3 * n, 3 * n + 3), 3 * vertex)
  );
  restoreVolume(surface, size, weights);
}
