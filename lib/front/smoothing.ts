/** Smooths the features of a front that are too small for the grid to act on. */
import { vertexNormals } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { diffuse } from "./ripples.ts";
import { type Capillarity, type Extras, roundSmallFeatures } from "./rounding.ts";

export interface Smoothing {
  /** The finest cell of the grid. */
  cell: number;
  /** The edge length that remeshing aims at, in cells. */
  edge: number;
  /** The surface diffusion of this step, in cells⁴. */
  rippleDiffusion: number;
  fluids: Capillarity;
}

/** The most diffusion, in edges⁴, that one pass can do. */
const MOST_DIFFUSION = 0.06;

/** Damps ripples, and rounds small features for a time dt, in place. */
export function smoothUnresolved(
  surface: Surface,
  smoothing: Smoothing,
  dt: number,
  extras: Extras,
): void {
  const { cell, edge, rippleDiffusion, fluids } = smoothing;
  const passes = Math.ceil(rippleDiffusion / (MOST_DIFFUSION * edge * edge * edge * edge));
  const amounts = new Float64Array(surface.positions.length / 3)
    .fill(rippleDiffusion / passes * cell * cell * cell * cell);
  const normals = vertexNormals(surface);
  diffuse(surface, { amounts, passes, others: extras.others }, normals);
  roundSmallFeatures(surface, normals, fluids, cell, dt, extras);
}
