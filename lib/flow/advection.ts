/**
 * Advection of momentum. The fluxes that carry it carry density too, but the density that the next
 * step sees is the fronts'. Each swap of the one for the other, at fixed velocity, makes or destroys
 * momentum near a front. That is measured body by body, and undone.
 */
import type { Regions } from "../grid/regions.ts";
import * as kernels from "../kernels/generated/calls.ts";
import type { FlowFields, Fluids, Step } from "./fields.ts";

/** What the fronts in one region have done since the last step. */
export interface FrontsMove {
  /** Σ (I − I_old)(u − U), in cells: U is the bodies' mean velocity, so that no frame is special. */
  momentum: number[];
  /** Σ I V. */
  volume: number;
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
    }));
}

/**
 * Sets `advected` to the velocity's change by advection, with the midpoint rule. The other forces
 * reach the midpoint at the rate that they had over the last step.
 */
export function advectMomentum(
  fields: FlowFields,
  { ratio, courant }: Step,
): void {
  const { grid, velocity, change, advected, density, velocityBoundary } = fields;
  const { base, middle } = fields.scratch.advection,
    shared = { density, base, courant };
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
