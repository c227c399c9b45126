import type { FlowFields, Step } from "./fields.ts";

/**
 * Sets `advected` to the velocity's change by advection, with the midpoint rule. The other forces
 * reach the midpoint at the rate that they had over the last step.
 */
export function advectMomentum(fields: FlowFields, { ratio, courant }: Step): void {
  const { grid, velocity, change, advected, density, velocityBoundary } = fields;
  const [base, middle] = fields.scratchVectors;
  grid.run("startAdvection", velocity, change, advected, base, ratio / 2);
  velocityBoundary.fill(base);
  grid.run("advect", base, density, base, middle, courant, 1, 0.5);
  velocityBoundary.fill(middle);
  grid.run("advect", middle, density, base, advected, courant, 0, 1);
}
