/**
 * Surface tension on features under about two cells across. Peskin's weights blur their forces away,
 * so the flow leaves them as a cut or a shear made them. Here they relax by surface diffusion,
 *
 *     ∂h/∂t = ∇·(D ∇κ),   D = γ(k) / k⁴,
 *
 * so that a feature of wavenumber k decays at γ(k), the rate that capillarity would give it.
 */
import { ownTeam } from "../kernels/kernels.ts";
import { next } from "../mesh/connectivity.ts";
import { mirroredCopies } from "../mesh/ends/faces.ts";
import { area, volume } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { restoreVolume } from "../mesh/volume.ts";
import type { Team } from "../parallel/team.ts";
import { squaredDistance } from "../std/vectors.ts";
import { diffuseOn, stableAmounts } from "./ripples.ts";

export interface Capillarity {
  tension: number;
  /** Sums over the two fluids. */
  density: number;
  viscosity: number;
}

/** What only some fronts have. */
export interface Extras {
  /** At each vertex: the other pressures on it over σ, and the tension if that varies. */
  others?: Float64Array;
  tensions?: Float64Array;
  /** Whose threads may share the work. */
  team?: Team;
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

interface Turns {
  /** Those that have one, in the order that they were found. */
  vertices: number[];
  /** By vertex; 0 for the others. */
  curvatures: Float64Array;
}

/** The fastest turn of the normal along one of a vertex's edges, where that is over `least`. */
function sharpTurns(surface: Surface, normals: Float64Array, least: number): Turns {
  const { positions, triangles, ends } = surface;
  const vertices: number[] = [], curvatures = new Float64Array(positions.length / 3);
  const raise = (vertex: number, curvature: number): void => {
    if (curvatures[vertex] === 0) vertices.push(vertex);
    if (curvature > curvatures[vertex]) curvatures[vertex] = curvature;
  };
  for (let h = 0; h < triangles.length; h++) {
    const from = triangles[h], to = triangles[next(h)];
    if (from > to && !ends) continue;
    const turn = squaredDistance(normals, from, to), length = squaredDistance(positions, from, to);
    if (!(turn > least * least * length && length > 0)) continue;
    const curvature = Math.sqrt(turn / length);
    raise(from, curvature);
    raise(to, curvature);
  }
  const twins = ends?.twins;
  if (twins && vertices.length > 0) {
    for (const v of vertices) raise(twins[v], curvatures[v]);
    twins.forEach((twin, v) => curvatures[twin] > 0 && raise(v, curvatures[twin]));
  }
  return { vertices, curvatures };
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
  const isChosen = (vertex: number): boolean =>
    renumbered[vertex] >= 0 && renumbered[vertex] < vertices.length;
  const room = new Int32Array(triangles.length);
  let length = 0;
  for (let h = 0; h < triangles.length; h += 3) {
    if (!isChosen(triangles[h]) && !isChosen(triangles[h + 1]) && !isChosen(triangles[h + 2])) {
      continue;
    }
    for (let k = 0; k < 3; k++) {
      const vertex = triangles[h + k];
      if (renumbered[vertex] < 0) renumbered[vertex] = used.push(vertex) - 1;
      room[length++] = renumbered[vertex];
    }
  }
  const corners = room.subarray(0, length), own = new Float64Array(3 * used.length);
  for (let n = 0; n < used.length; n++) {
    for (let k = 0; k < 3; k++) own[3 * n + k] = positions[3 * used[n] + k];
  }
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
  { others, team = ownTeam() }: Extras,
): void {
  const limits = stableAmounts(patch);
  let need = 0, total = 0;
  for (let v = 0; v < count; v++) {
    if (limits[v] > 0) need += amounts[v] * Math.min(amounts[v] / limits[v], MOST_PASSES);
    total += amounts[v];
  }
  const passes = Math.min(Math.ceil(2 * need / total), MOST_PASSES);
  for (let v = 0; v < amounts.length; v++) amounts[v] /= passes;
  diffuseOn(team, patch, { amounts, passes, others });
}

/**
 * Rounds the sharp parts of a surface for a time dt, in place, and keeps its volume. All other
 * vertices keep their bits. `normals` are those of its vertices.
 */
export function roundSmallFeatures(
  surface: Surface,
  normals: Float64Array,
  fluids: Capillarity,
  cell: number,
  dt: number,
  { others, tensions, team }: Extras = {},
): void {
  if (fluids.tension === 0) return;
  const { vertices, curvatures } = sharpTurns(surface, normals, 1 / (RESOLVED * cell));
  if (vertices.length === 0) return;
  const patch = patchAround(surface, vertices);
  const size = volume(surface),
    radius = Math.sqrt(mirroredCopies(surface) * area(surface) / (4 * Math.PI));
  const leastWavenumber = Math.max(LEAST_WAVENUMBER / cell, OVAL / radius);
  const amounts = new Float64Array(patch.positions.length / 3);
  const weights = new Float64Array(surface.positions.length / 3);
  vertices.forEach((vertex, n) => {
    const curvature = curvatures[vertex], k = Math.max(curvature, leastWavenumber);
    weights[vertex] = unresolvedShare(1 / (curvature * cell));
    const here = tensions ? { ...fluids, tension: tensions[vertex] } : fluids;
    const rate = here.tension > 0 ? relaxationRate(here, k) : 0;
    amounts[n] = weights[vertex] * dt * rate / (k * k * k * k);
  });
  const othersInPatch = others && amounts.map((_, n) => others[vertices[n]] ?? 0);
  diffuseInPasses(patch, amounts, vertices.length, { others: othersInPatch, team });
  vertices.forEach((vertex, n) => {
    for (let k = 0; k < 3; k++) surface.positions[3 * vertex + k] = patch.positions[3 * n + k];
  });
  restoreVolume(surface, size, weights);
}
