/** Turns the seams of a splice into good mesh, and puts the volume back beside them. */
import { faceOf, next } from "../../mesh/connectivity.ts";
import { facesWhere, rebind } from "../../mesh/ends/faces.ts";
import { areaVectors, volume } from "../../mesh/measures.ts";
import { remesh } from "../../mesh/remesh/remesh.ts";
import type { Surface } from "../../mesh/surface.ts";
import { findDefect } from "../../mesh/validity.ts";
import { norm, vectorAt } from "../../std/vectors.ts";
import { restoreVolume } from "../../mesh/volume.ts";
import type { TopologySettings } from "./settings.ts";
import type { Piece } from "./pieces.ts";
import { bump, type Refill, refill } from "./refill.ts";

/** In edges from a seam: what is remeshed, and the least that takes up the volume. */
const SEAM_WIDTH = 3;
/** In edges from a seam: what is rounded. */
const ROUNDED_WIDTH = 1.5;
const ROUNDING_PASSES = 3;
/** The steepest that the surface is made to swell or sink in taking up the volume. */
const SWELL = 0.125;
/** In edges: the surface swells by about this much at a time. */
const STAGE = 0.2;
const MOST_STAGES = 8;

/** Weights round the seam, wide enough to take up the missing volume with a gentle swell. */
function swelling({ surface, seam, target }: Piece, edge: number): Float64Array {
  const areas = areaVectors(surface), missing = Math.abs(target - volume(surface));
  for (let width = SEAM_WIDTH * edge;; width *= 1.5) {
    const weights = bump(surface, seam, width);
    let weighted = 0;
    for (let h = 0; h < surface.triangles.length; h++) {
      const weight = weights[surface.triangles[h]];
      if (weight !== 0) weighted += weight * norm(vectorAt(areas, faceOf(h))) / 3;
    }
    if (!(missing > SWELL * width * weighted) || !weights.includes(0)) return weights;
  }
}

/** Each pass moves a vertex half way to its neighbours' mean, times its weight. */
function smoothed(surface: Surface, weights: Float64Array, passes: number): Surface {
  const { triangles, ends } = surface, positions = surface.positions.slice();
  const inflows = ends ? facesWhere(ends.box, ({ kind }) => kind === "inflow") : 0;
  // A vertex that the seam has cut in two sees only some of its neighbours.
  const cut = new Set(ends?.twins?.filter((twin, vertex) => twin !== vertex));
  const mayMove = (vertex: number): boolean =>
    weights[vertex] > 0 &&
    !(ends && (ends.faces[vertex] & inflows || cut.has(ends.twins?.[vertex] ?? -1)));
  const moving: number[] = [];
  for (let h = 0; h < triangles.length; h++) if (mayMove(triangles[h])) moving.push(h);
  const leaving = Map.groupBy(moving, (h) => triangles[h]);
  for (let pass = 0; pass < passes; pass++) {
    const old = positions.slice();
    for (const [vertex, halfEdges] of leaving) {
      const pull = weights[vertex] / (2 * halfEdges.length);
      for (const h of halfEdges) {
        for (let k = 0; k < 3; k++) {
          positions[3 * vertex + k] += pull *
            (old[3 * triangles[next(h)] + k] - old[3 * vertex + k]);
        }
      }
    }
    rebind({ positions, triangles, ends });
  }
  return { ...surface, positions };
}

function rounded(piece: Piece, edge: number): Piece {
  const weights = bump(piece.surface, piece.seam, ROUNDED_WIDTH * edge);
  return { ...piece, surface: smoothed(piece.surface, weights, ROUNDING_PASSES) };
}

/** Takes up most of a large volume in stages, smoothing the creases that one move would fold. */
function inflated({ surface, target, weights }: Refill, edge: number): Refill {
  const trial = { ...surface, positions: surface.positions.slice() };
  const stages = Math.floor(restoreVolume(trial, target, weights) / (STAGE * edge));
  for (let left = Math.min(stages, MOST_STAGES); left > 0; left--) {
    surface = { ...surface, positions: surface.positions.slice() };
    restoreVolume(surface, volume(surface) + (target - volume(surface)) / left, weights);
    surface = smoothed(surface, weights, 1);
  }
  return { surface, target, weights };
}

function remeshed(piece: Piece, { edge, crew }: TopologySettings): Piece {
  const nearness = bump(piece.surface, piece.seam, SEAM_WIDTH * edge);
  const frozen = new Uint8Array(nearness.length);
  for (let v = 0; v < frozen.length; v++) frozen[v] = +(nearness[v] === 0);
  return { ...piece, surface: remesh(piece.surface, edge, { frozen, crew }) };
}

/** The pieces at their target volumes, with the best seams that are sound; undefined if none are. */
export function remeshSeam(pieces: Piece[], settings: TopologySettings): Surface[] | undefined {
  const { edge } = settings;
  if (pieces.some(({ surface }) => findDefect(surface))) return undefined;
  const weighted = (piece: Piece): Refill => ({ ...piece, weights: swelling(piece, edge) });
  const best = (piece: Piece): Refill =>
    inflated(weighted(remeshed(rounded(piece, edge), settings)), edge);
  return refill(pieces.map(best), settings) ??
    refill(pieces.map((piece) => weighted(remeshed(piece, settings))), settings) ??
    refill(pieces.map(weighted), settings);
}
