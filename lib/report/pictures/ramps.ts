/** Colours for the values of a field. The ramps grow lighter, so that they read in grey too. */
import { interpolateInferno, interpolatePlasma, interpolateViridis } from "d3-scale-chromatic";
import type { FieldName } from "../content.ts";

const RAMPS = {
  velocity: interpolateViridis,
  // Its darkest end would hide an outline.
  pressure: (share: number) => interpolateInferno(0.15 + 0.85 * share),
  coverage: interpolatePlasma,
};

/** Red, green and blue out of 255, from the least value to the greatest. */
export function ramp(field: FieldName | "coverage", count: number): number[][] {
  return Array.from({ length: count }, (_, index) => {
    const hex = RAMPS[field](index / (count - 1));
    return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  });
}
