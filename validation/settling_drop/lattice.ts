/** A cubic lattice of settling drops, in the units of `case.toml`. */
import type { FinishedRun } from "../../mod.ts";

const FRACTION = 0.027;
const RADIUS = 0.5;

/** Hadamard and Rybczynski's speed, with the lattice's hindrance from Hasimoto's sum. */
export function latticeSpeed(viscosityRatio: number): number {
  const mobility = (1 + viscosityRatio) / (2 + 3 * viscosityRatio);
  const hindrance = 1.1734 * Math.cbrt(FRACTION) / (2 * mobility) -
    FRACTION * viscosityRatio / (1 + viscosityRatio);
  return 2 / 3 * RADIUS * RADIUS * mobility * (1 - hindrance);
}

/**
 * The speed against the mean flow of the box, from the fall over the second half of the run. The
 * drop is twice as dense as the fluid, so the momentum is box · mean + volume · speed.
 */
export function settlingSpeed({ series }: FinishedRun): number {
  const last = series.at(-1)!, half = series[Math.floor(series.length / 2)];
  const speed = (last.centroid_y - half.centroid_y) / (last.time - half.time);
  const mean = (last.momentum_y - last.volume * speed) * FRACTION / last.volume;
  return mean - speed;
}
