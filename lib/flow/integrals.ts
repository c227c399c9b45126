/** Integrals over the box, with the indicator as it stands. Every rank makes the same calls. */
import * as kernels from "../kernels/generated/calls.ts";
import type { Vec3 } from "../std/vectors.ts";
import type { Flow } from "./flow.ts";

/** In the stiffer of two fluids, a solver's tolerance would pass for dissipation. */
const MOST_VISCOSITY_RATIO = 100;

/** The largest speed, and the kinetic energy. */
export function measureMotion({ grid, fields, fluids }: Flow): { speed: number; energy: number } {
  const { continuous, disperse } = fluids, { unit } = grid;
  const { velocity, indicator } = fields, densityRatio = disperse.density / continuous.density;
  kernels.measureMotion(grid, { velocity, indicator, densityRatio });
  const energy = grid.total(1) * continuous.density * unit * unit * unit;
  return { speed: Math.sqrt(grid.largest()), energy };
}

/** ∫ ρ u dV, and ∫ ρ |u| dV summed over the axes. With densities of 1, the volume's flux. */
export function measureMomentum(
  { grid, fields: { velocity, indicator }, fluids }: Flow,
  [outer, inner] = [fluids.continuous.density, fluids.disperse.density],
): { net: Vec3; gross: number } {
  const mass = outer * grid.unit * grid.unit * grid.unit;
  let gross = 0;
  const net = [0, 1, 2].map((axis) => {
    kernels.measureMomentum(grid, { axis, velocity, indicator, densityRatio: inner / outer });
    gross += mass * grid.total(1);
    return mass * grid.total(0);
  }) as Vec3;
  return { net, gross };
}

/** A lower bound on the power that viscosity turns into heat, however the solver mixes the fluids. */
export function leastDissipation({ grid, fields, fluids }: Flow, hasFronts: boolean): number {
  const { continuous, disperse } = fluids, { velocity, indicator } = fields;
  const viscosities = [continuous.viscosity, (hasFronts ? disperse : continuous).viscosity];
  const most = MOST_VISCOSITY_RATIO * Math.min(...viscosities);
  if (most === 0) return 0;
  const [outer, inner] = viscosities.map((viscosity) => Math.min(viscosity, most));
  fields.propertyBoundary.fill(indicator);
  kernels.measureDissipation(grid, { velocity, indicator, fluidityRatio: outer / inner });
  return outer * grid.unit * grid.total();
}

/** The mean pressure where there is only the continuous phase; 0 if that is nowhere. */
export function outerPressure({ grid, fields }: Flow): number {
  const [inviscid, viscous] = [fields.pressure, fields.viscousPressure].map((pressure) => {
    kernels.measureOuterPressure(grid, { pressure, indicator: fields.indicator });
    const volume = grid.total(1);
    return volume > 0 ? grid.total(0) / volume : 0;
  });
  return inviscid + viscous;
}
