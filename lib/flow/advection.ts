/**
 * Advection of momentum. The density that the next step sees is the fronts', and not what any flux
 * has carried. Each change of density at fixed velocity makes or destroys momentum near a front.
 * That is measured body by body, and undone.
 */
import type { Regions } from "../grid/regions.ts";
import * as kernels from "../kernels/generated/calls.ts";
import { sum } from "../std/sum.ts";
import type { FlowFields, Fluids, Step } from "./fields.ts";

/** What the fronts in one region have done since the last step. */
export interface FrontsMove {
  /** Σ (I − I_old)(u − U), in cells: U is the bodies' mean velocity, so that no frame is special. */
  momentum: number[];
  /** Σ I V. */
  volume: number;
  /** Σ I |u − U|², in cells. */
  stirring: number;
}

export function measureFrontsMove(fields: FlowFields, regions: Regions): FrontsMove[] {
  const { grid, indicator, mixture: previous, velocity } = fields, { slab, table } = regions;
  const cellVolume = grid.axes.reduce((volume, { cell }) => volume * cell, 1);
  return regions.sum(() =>
    kernels.sumIndicatorChange(slab, { table, indicator, previous, velocity })
  )
    .map((sums) => ({
      momentum: [0, 1, 2].map((axis) =>
        sums[7] > 0 ? sums[axis] - sums[3] * sums[4 + axis] / sums[7] : 0
      ),
      volume: sums[7] * cellVolume,
      stirring: sums[7] > 0
        ? Math.max(0, sums[8] - sum([4, 5, 6].map((slot) => sums[slot] * sums[slot])) / sums[7])
        : 0,
    }));
}

/**
 * Sets `advected` to the velocity's change by advection, with the midpoint rule. The other forces
 * reach the midpoint at the rate that they had over the last step.
 *
 * Round heavy bodies the fluxes are weighted by density, or the gas would carry its velocity into
 * the drop. Round light ones they are not: the gas follows the liquid, and the weights would mix
 * liquid across the front, which drags a bubble.
 */
export function advectMomentum(
  fields: FlowFields,
  { ratio, courant }: Step,
  { continuous, disperse }: Fluids,
): void {
  const { grid, velocity, change, advected, density, velocityBoundary } = fields;
  const { base, middle } = fields.scratch.advection,
    shared = { density, base, courant, isWeighted: disperse.density > continuous.density };
  kernels.startAdvection(grid, { velocity, change, advected, base, weight: ratio / 2 });
  velocityBoundary.fill(base);
  kernels.advect(grid, { ...shared, carrier: base, out: middle, isWhole: false });
  velocityBoundary.fill(middle);
  kernels.advect(grid, { ...shared, carrier: middle, out: advected, isWhole: true });
}

/**
 * Adds to the force what takes back, evenly over each region's bodies, the momentum that advection, the fronts'
 * move and the balanced form of their tension made there. A region at an open face is left alone, as mass leaves it.
 */
export function conserveMomentum(
  fields: FlowFields,
  regions: Regions,
  moves: FrontsMove[],
  { dt }: Step,
  { continuous, disperse }: Fluids,
): void {
  const jump = disperse.density / continuous.density - 1;
  const { density, mixture: indicator, next: force, scratch } = fields, { slab, table } = regions;
  const excess = scratch.advection.base, { surplus } = scratch.betweenSteps;
  const sums = regions.sum(() =>
    kernels.sumExcessMomentum(slab, { table, excess, surplus, dt, density, indicator })
  );
  regions.set(sums.map((own, region) =>
    moves[region].momentum.map((move, axis) => {
      const mass = own[3 + axis];
      return mass > 0 && !regions.isOpen[region]
        ? -(own[axis] + jump * move) / mass * continuous.density / dt
        : 0;
    })
  ));
  kernels.pushBodies(slab, { table, indicator, density, force });
}
