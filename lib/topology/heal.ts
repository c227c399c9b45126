/** Turns the seams of a splice into good mesh, and puts the volume back beside them. */
import { next } from "../mesh/connectivity.ts";
import { areaVectors, volume } from "../mesh/measures.ts";
import { remesh } from "../mesh/remesh.ts";
import type { Surface } from "../mesh/surface.ts";
import { findDefect } from "../mesh/validity.ts";
import { norm, vectorAt } from "../mesh/vectors.ts";
import type { TopologySettings } from "./fronts.ts";
import type { Piece } from "./pieces.ts";
import { bump, refill } from "./refill.ts";

/** In edges from a seam: what is remeshed, and the least that takes up the volume. */
const SEAM_WIDTH = 3;
/** In edges from a seam: what is rounded. */
const ROUNDED_WIDTH = 1.5;
const ROUNDING_PASSES = 3;
/** The steepest that the surface is made to swell or sink in taking up the volume. */
const SWELL = 0.125;

/** Weights round the seam, wide enough to take up the missing volume with a gentle swell. */
function swelling({ surface, seam, target }: Piece, edge: number): Float64Array {
  const areas = areaVectors(surface), missing = Math.abs(target - volume(surface));
  for (let width = SEAM_WIDTH * edge;; width *= 1.5) {
    const weights = bump(surface, seam, width);
    let weighted = 0;
    surface.triangles.forEach((vertex, corner) => {
      if (weights[vertex] === 0) return;
      weighted += weights[vertex] * norm(vectorAt(areas, Math.floor(corner / 3))) / 3;
    });
    if (!(missing > SWELL * width * weighted) || !weights.includes(0)) return weights;
  }
}

/** Takes the corners off a seam: each pass moves a vertex up to half way to its neighbours' mean. */
function rounded(piece: Piece, edge: number): Piece {
  const { triangles } = piece.surface, positions = piece.surface.positions.slice();
  const weights = bump(piece.surface, piece.seam, ROUNDED_WIDTH * edge);
  const leaving = Map.groupBy(
    triangles.keys().filter((h) => weights[triangles[h]] > 0),
    (h) => triangles[h],
  );
  for (let pass = 0; pass < ROUNDING_PASSES; pass++) {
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
  }
  return { ...piece, surface: { positions, triangles } };
}

function remeshed(piece: Piece, edge: number): Piece {
  const nearness = bump(piece.surface, piece.seam, SEAM_WIDTH * edge);
  const frozen = Uint8Array.from(nearness, (weight) => +(weight === 0));
  return { ...piece, surface: remesh(piece.surface, edge, { frozen }) };
}

/** The pieces at their target volumes, with the best seams that are sound; undefined if none are. */
export function heal(pieces: Piece[], settings: TopologySettings): Surface[] | undefined {
  const { edge } = settings;
  if (pieces.some(({ surface }) => findDefect(surface))) return undefined;
  const fill = (parts: Piece[]): Surface[] | undefined =>
    refill(parts.map((part) => ({ ...part, weights: swelling(part, edge) })), settings);
  return fill(pieces.map((piece) => remeshed(rounded(piece, edge), edge))) ??
    fill(pieces.map((piece) => remeshed(piece, edge))) ?? fill(pieces);
}
