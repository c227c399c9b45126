import * as kernels from "../kernels/generated/calls.ts";
import type { FlowFields, Step } from "./fields.ts";

/**
 * Sets `advected` to the velocity's change by advection, with the midpoint rule. The other forces
 * reach the midpoint at the rate that they had over the last step.
 */
export function advectMomentum(fields: FlowFields, { ratio, courant }: Step): void {
  const { grid, velocity, change, advected, density, velocityBoundary } = fields;
  const { base, middle } = fields.scratch.advection, shared = { density, base, courant };
  kernels.startAdvection(grid, { velocity, change, advected, base, weight: ratio / 2 });
  velocityBoundary.fill(base);
  kernels.advect(grid, { ...shared, carrier: base, out: middle, keep: 1, weight: 0.5 });
  velocityBoundary.fill(middle);
  kernels.advect(grid, { ...shared, carrier: middle, out: advected, keep: 0, weight: 1 });
}
