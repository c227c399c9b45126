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
  /** The phase all round the region. There is none round the surface of a pool. */
  surroundings?: "continuous" | "disperse";
}

function surroundingsOf(indicators: number[]): FrontsMove["surroundings"] {
  if (indicators.every((share) => share < 0.5)) return "continuous";
  return indicators.every((share) => share >= 0.5) ? "disperse" : undefined;
}

export function measureFrontsMove(fields: FlowFields, regions: Regions): FrontsMove[] {
  const { grid, indicator, mixture: previous, velocity } = fields, { slab, table } = regions;
  const cellVolume = grid.axes.reduce((volume, { cell }) => volume * cell, 1);
  const rims = regions.valuesOnRims(indicator);
  return regions.sum(() =>
    kernels.sumIndicatorChange(slab, { table, indicator, previous, velocity })
  ).map((sums, region) => {
    const carried = [0, 1, 2].map((axis) => regions.isHeld[region][axis] ? 0 : sums[4 + axis]);
    return {
      momentum: carried.map((part, axis) =>
        sums[7] > 0 ? sums[axis] - sums[3] * part / sums[7] : 0
      ),
      volume: sums[7] * cellVolume,
      stirring: sums[7] > 0
        ? Math.max(0, sums[8] - sum(carried.map((part) => part * part)) / sums[7])
        : 0,
      surroundings: surroundingsOf(rims[region]),
    };
  });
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
  const { grid, velocity, change, advected, density, midwayBoundary } = fields;
  const { base, middle } = fields.scratch.advection,
    shared = { density, base, courant, isWeighted: disperse.density > continuous.density };
  kernels.startAdvection(grid, { velocity, change, advected, base, weight: ratio / 2 });
  fields.fillVelocity(base, midwayBoundary);
  kernels.advect(grid, { ...shared, carrier: base, out: middle, isWhole: false });
  fields.fillVelocity(middle, midwayBoundary);
  kernels.advect(grid, { ...shared, carrier: middle, out: advected, isWhole: true });
  fields.reflux?.apply(middle, advected, courant);
}

/**
 * Adds to the force what takes back, evenly over each region's bodies, the momentum that advection,
 * the fronts' move and the balanced form of their tension made there. Round cavities, those are
 * the bodies. A face that holds the bodies takes what is made along its normal.
 *
 * A region is left alone if momentum that the sums do not count may cross its sides: at an open
 * face or an inflow, at the surface of a pool, and within a light phase, whose fluxes have no weight.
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
  const isInverted = moves.map(({ surroundings }) => +(surroundings === "disperse"));
  regions.set(isInverted.map((flag) => [0, 0, 0, flag]));
  const sums = regions.sum(() =>
    kernels.sumExcessMomentum(slab, { table, excess, surplus, dt, density, indicator })
  );
  regions.set(sums.map((own, region) => {
    const { momentum, surroundings } = moves[region];
    const isEnclosed = !regions.isOpen[region] &&
      (surroundings === "continuous" || (surroundings === "disperse" && jump >= 0));
    const pushes = momentum.map((move, axis) => {
      const mass = own[3 + axis];
      return mass > 0 && isEnclosed && !regions.isHeld[region][axis]
        ? -(own[axis] + jump * move) / mass * continuous.density / dt
        : 0;
    });
    return [...pushes, isInverted[region]];
  }));
  kernels.pushBodies(slab, { table, indicator, density, force });
}
