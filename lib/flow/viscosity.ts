import { StalledSolver } from "../grid/poisson.ts";
import * as kernels from "../kernels/generated/calls.ts";
import type { FlowFields, Scheme, Step } from "./fields.ts";

/**
 * The weight of the new velocity in the stress. The rest goes to the two velocities before, so
 * that the mean sits at mid-step: second order like Crank-Nicolson, but stiff modes shrink to a
 * third each step where that would leave them ringing.
 */
const IMPLICIT_WEIGHT = 9 / 16;
/**
 * The share of the first guess's residual that may be left grows as the iterations squared, up to a
 * limit: a step that takes many is stiff, and a stiff flow soon forgets an error.
 */
const FIRST_TOLERANCE = 3e-4;
const LOOSEST_TOLERANCE = 0.1;
/** In cells a step: below this a residual is round-off. */
const FLOOR = 1e-13;
const MOST_ITERATIONS = 20_000;

/**
 * Adds the viscous stress to `next`: solves ρ (u* − next) = dt ∇·τ by conjugate gradients with the
 * diagonal as preconditioner, from the last step's change. Returns the iterations.
 */
export function diffuseMomentum(
  fields: FlowFields,
  { ratio, courant }: Step,
  scheme: Scheme,
): number {
  const { grid, velocity, next, change, density, fluidity, thinVelocityBoundary } = fields;
  const { residual, direction } = fields.scratch.viscosity,
    fluid = { density, fluidity, linear: +(scheme.viscosity_mixing === "linear") };
  // With no step before, backward Euler: one first-order step leaves the run second order.
  const weight = ratio > 0 ? IMPLICIT_WEIGHT : 1;
  kernels.guessChange(grid, { velocity, change, middle: direction, ratio, scale: courant });
  thinVelocityBoundary.fill(direction, courant);
  kernels.applyViscous(grid, { ...fluid, velocity: direction, out: residual, mass: 0, weight: 1 });
  kernels.findViscousResidual(grid, {
    inviscid: next,
    velocity,
    change,
    density,
    residual,
    scale: courant,
  });
  // All that `next` had to say is now in the residual, so its memory is free until the end.
  const [image, inverse] = fields.vectorsIn(next);
  kernels.invertViscousDiagonal(grid, { ...fluid, inverse, weight });
  kernels.updateViscousResidual(grid, { residuals: residual, image: residual, inverse, alpha: 0 });

  let energy = grid.total(), previous = Infinity, length = 0, iterations = 0;
  const first = scheme.tolerance * Math.sqrt(energy);
  const target = (): number =>
    Math.max(FLOOR, first * Math.min(LOOSEST_TOLERANCE, FIRST_TOLERANCE * iterations * iterations));
  for (; Math.sqrt(energy) > target(); iterations++) {
    if (iterations === MOST_ITERATIONS) throw new StalledSolver("viscous stress", iterations);
    const turn = energy / previous;
    kernels.updateViscousDirection(grid, {
      change,
      search: direction,
      residual,
      inverse,
      step: length / courant,
      beta: turn,
    });
    thinVelocityBoundary.fill(direction, 0);
    kernels.applyViscous(grid, { ...fluid, velocity: direction, out: image, mass: 1, weight });
    length = energy / grid.total();
    kernels.updateViscousResidual(grid, { residuals: residual, image, inverse, alpha: length });
    [previous, energy] = [energy, grid.total()];
  }
  // A NaN that stopped the loop is passed on, for the flow to report.
  const last = Number.isNaN(energy) ? NaN : length / courant;
  kernels.finishViscous(grid, { velocity, change, direction, out: next, step: last });
  return iterations;
}
