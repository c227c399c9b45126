/** The density and the viscosity of the one fluid, from the indicator. */
import * as kernels from "../kernels/generated/calls.ts";
import { norm } from "../std/vectors.ts";
import type { FlowFields, Fluids, Scheme } from "./fields.ts";

/** Per unit of the indicator: the ramp from one viscosity to the other is about half a cell wide. */
const STEEPNESS = 4;
/** A core with this many times the spread viscosity counts as half stiff. */
const STIFF_CORE = 30;
/** With this many times, it moves as a solid. */
const SOLID_CORE = 100;
/** In cells: a typical radius, over which the capillary pressure of a deformed drop varies. */
export const TYPICAL_RADIUS = 8;

/** The viscosity fields are relative to this. */
export function referenceViscosity({ continuous, disperse }: Fluids): number {
  return Math.max(continuous.viscosity, disperse.viscosity) || 1;
}

/**
 * The part of the bodies' viscosity that is spread like their density. The rest starts sharply at
 * the front, or a viscous drop would act a cell too large. But the blurred front leaves a layer of
 * heavy fluid outside it, and this much keeps that layer's Reynolds number on the cell near 1.
 */
export function spreadViscosity(
  fluids: Fluids,
  { viscosity_mixing }: Scheme,
  cell: number,
): number {
  const { continuous, disperse, gravity, surface_tension: tension = 0 } = fluids;
  if (viscosity_mixing === "linear") return disperse.viscosity;
  const falling = Math.sqrt(norm(gravity) * cell),
    capillary = Math.sqrt(tension / (disperse.density * cell)) / TYPICAL_RADIUS;
  const inertial = (disperse.density - continuous.density) * cell *
    Math.max(falling, capillary);
  return Math.min(disperse.viscosity, Math.max(continuous.viscosity, inertial));
}

/** The viscosity from which on a core is nearly solid. */
export function solidViscosity(fluids: Fluids, scheme: Scheme, cell: number): number {
  return SOLID_CORE * spreadViscosity(fluids, scheme, cell);
}

export function hasSolidCore(fluids: Fluids, scheme: Scheme, cell: number): boolean {
  return fluids.disperse.viscosity > solidViscosity(fluids, scheme, cell);
}

/**
 * Fronts move with (1 − s ∇²) u, in cells, which has no divergence either; this is s. Interpolation
 * blurs the velocity by ∇²/8, and Peskin's weights blur its response to a front by as much again.
 * A stiff core does not respond, and undoing that second blur there would make its bumps grow.
 */
export function carrierSharpening(fluids: Fluids, scheme: Scheme, cell: number): number {
  if (!scheme.sharpening) return 0;
  const spread = spreadViscosity(fluids, scheme, cell), core = fluids.disperse.viscosity - spread;
  const softness = core > 0 ? spread / (spread + core / STIFF_CORE) : 1;
  return (1 + softness) / 8;
}

export function mixDensity(
  { grid, mixture: indicator, density, propertyBoundary }: FlowFields,
  ratio: number,
): void {
  kernels.mixDensity(grid, { indicator, density, ratio });
  propertyBoundary.fill(density);
}

export function mixViscosity(fields: FlowFields, fluids: Fluids, scheme: Scheme): void {
  const { grid, mixture: indicator, viscosity, propertyBoundary } = fields;
  const withGhosts = grid.widened(1),
    unit = referenceViscosity(fluids);
  const spread = spreadViscosity(fluids, scheme, grid.unit),
    extra = (fluids.disperse.viscosity - spread) / unit;
  kernels.mixViscosity(withGhosts, {
    ...{ indicator, ...viscosity },
    outer: fluids.continuous.viscosity / unit,
    inner: spread / unit,
    isLinear: scheme.viscosity_mixing === "linear",
  });
  if (extra === 0) return;
  const { profile, height } = fields.scratch.properties;
  kernels.findProfile(grid, { indicator, profile, height });
  propertyBoundary.fill(profile);
  propertyBoundary.fill(height);
  kernels.stiffenCores(withGhosts, {
    profile,
    height,
    ...viscosity,
    extra,
    steepness: STEEPNESS,
  });
}
