/** Smooths the features of a front that are too small for the grid to act on. */
import type { Surface } from "../mesh/surface.ts";
import { dampRipples } from "./ripples.ts";

export interface Smoothing {
  /** The finest cell of the grid. */
  cell: number;
  /** The edge length that remeshing aims at, in cells. */
  edge: number;
  /** The surface diffusion of this step, in cells⁴. */
  rippleDiffusion: number;
}

/** The most diffusion, in edges⁴, that one pass can do. */
const MOST_DIFFUSION = 0.06;

/** In place. */
export function smoothUnresolved(surface: Surface, smoothing: Smoothing): void {
  const { cell, edge, rippleDiffusion } = smoothing;
  const passes = Math.ceil(rippleDiffusion / (MOST_DIFFUSION * edge * edge * edge * edge));
  for (let pass = 0; pass < passes; pass++) {
    dampRipples(surface, rippleDiffusion / passes * cell * cell * cell * cell);
  }
}
