/**
 * A body's cap: the part of its front beyond the open faces. No flow is solved there, so the cap
 * moves as one piece, just fast enough to hold the fluid that flows into it.
 *
 * The flow ends at the centres of its last cells, and feels a front through weights that reach two
 * cells. So a vertex joins the cap by degrees, round those centres. Motion and pressure must use
 * the same shares, or surface tension does work that the front's area does not pay for.
 */
import type { Ruler } from "../../grid/axis.ts";
import { bounds, vertexAreaVectors } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { add, cross, dot, norm, scale, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";

/** In cells, on either side of the last centres: where vertices join the cap, and the rim. */
export const JOINING_REACH = 1;
export const RIM_REACH = 2;
/** Motion along a front does not move its shape. It counts this much, to fix a cylinder's speed. */
const TANGENTIAL_WEIGHT = 0.01;
/** What a vertex in the cap still counts in the fit, for a body that is all cap. */
const LEAST_WEIGHT = 1e-6;
/** In cells²: an opening much smaller than this says nothing of the speed through it. */
const LEAST_OPENING = 2;

/** In cells, how far a coordinate lies beyond the last centres at an open side. */
function depthBeyond({ origin, cell, count, sides }: Ruler, side: number, place: number): number {
  if (sides[side].type !== "open") return -Infinity;
  return 0.5 + (side === 0 ? (origin - place) / cell : (place - origin) / cell - count);
}

/** For each axis, its open sides (0 or 1) that a surface comes within `reach` cells of. */
export function sidesReached(
  rulers: readonly Ruler[],
  surface: Surface,
  reach: number,
): number[][] {
  if (!rulers.some(({ sides }) => sides.some(({ type }) => type === "open"))) return [[], [], []];
  const { min, max } = bounds(surface);
  return rulers.map((ruler, axis) =>
    [0, 1].filter((side) => depthBeyond(ruler, side, [min, max][side][axis]) > -reach)
  );
}

/** A body that reaches both ends of an axis is stretched between them, and has no rigid cap. */
export function hasCap(rulers: readonly Ruler[], surface: Surface): boolean {
  const counts = sidesReached(rulers, surface, JOINING_REACH).map((sides) => sides.length);
  return Math.max(...counts) === 1;
}

export function smoothStep(free: number): number {
  const t = Math.max(0, Math.min(1, free));
  return t * t * (3 - 2 * t);
}

/** For each vertex: 0 inside, 1 beyond the last centres, and smooth within `reach` cells of them. */
export function sharesBeyond(
  rulers: readonly Ruler[],
  { positions }: Surface,
  reach: number,
): Float64Array {
  const shares = new Float64Array(positions.length / 3);
  positions.forEach((place, at) => {
    const ruler = rulers[at % 3], vertex = Math.floor(at / 3);
    const depth = Math.max(depthBeyond(ruler, 0, place), depthBeyond(ruler, 1, place));
    shares[vertex] += (1 - shares[vertex]) * smoothStep((depth / reach + 1) / 2);
  });
  return shares;
}

/** 1 / |opening|², kept finite as the opening closes. */
export function perSquare(opening: Vec3, rulers: readonly Ruler[]): number {
  const cell = Math.min(...rulers.map(({ cell }) => cell)), least = LEAST_OPENING * cell * cell;
  return 1 / (dot(opening, opening) + least * least);
}

/** The U that makes Σ A ((n·(u − U))² + ε |u − U|²) least, over the vertices outside the cap. */
function fitTranslation(areas: Float64Array, velocities: Float64Array, shares: Float64Array): Vec3 {
  const rows: Vec3[] = [[0, 0, 0], [0, 0, 0], [0, 0, 0]], right: Vec3 = [0, 0, 0];
  shares.forEach((share, vertex) => {
    const area = vectorAt(areas, vertex), size = norm(area), weight = 1 + LEAST_WEIGHT - share;
    for (let a = 0; a < 3 && size > 0; a++) {
      for (let b = 0; b < 3; b++) {
        const entry = area[a] * area[b] / size + (a === b ? TANGENTIAL_WEIGHT * size : 0);
        rows[a][b] += weight * entry;
        right[a] += weight * entry * velocities[3 * vertex + b];
      }
    }
  });
  const adjugate = rows.map((_, a) => cross(rows[(a + 1) % 3], rows[(a + 2) % 3]));
  return adjugate.map((row) => dot(row, right) / dot(rows[0], adjugate[0])) as Vec3;
}

/**
 * Gives the cap's vertices, in place, the translation that best fits the rest of the front,
 * changed along the opening's normal so that the body keeps its volume.
 */
export function carryCap(rulers: readonly Ruler[], surface: Surface, velocities: Float64Array) {
  if (!hasCap(rulers, surface)) return;
  const shares = sharesBeyond(rulers, surface, JOINING_REACH), areas = vertexAreaVectors(surface);
  const fitted = fitTranslation(areas, velocities, shares);
  let opening: Vec3 = [0, 0, 0], swelling = 0;
  shares.forEach((share, vertex) => {
    const area = vectorAt(areas, vertex);
    opening = add(opening, scale(area, share));
    swelling += (1 - share) * dot(area, subtract(vectorAt(velocities, vertex), fitted));
  });
  const carried = subtract(fitted, scale(opening, swelling * perSquare(opening, rulers)));
  velocities.forEach((speed, at) => {
    velocities[at] += shares[Math.floor(at / 3)] * (carried[at % 3] - speed);
  });
}

/** Whether every vertex is beyond an open face, though not all need be beyond the same one. */
export function hasLeft(rulers: readonly Ruler[], surface: Surface): boolean {
  if (sidesReached(rulers, surface, 0).flat().length === 0) return false;
  const isOutside = (place: number, axis: number): boolean =>
    [0, 1].some((side) => depthBeyond(rulers[axis], side, place) > 0.5);
  for (let vertex = 0; vertex < surface.positions.length / 3; vertex++) {
    if (!vectorAt(surface.positions, vertex).some(isOutside)) return false;
  }
  return true;
}
