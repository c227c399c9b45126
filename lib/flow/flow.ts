import { isPeriodic } from "../grid/axis.ts";
import type { Field, Grid } from "../grid/grid.ts";
import * as kernels from "../kernels/generated/calls.ts";
import type { Stopwatch } from "../std/stopwatch.ts";
import { advectMomentum } from "./advection.ts";
import { brakeBackflow } from "./backflow.ts";
import { DEFAULT_SCHEME, FlowFields, type Fluids, type Scheme, type Step } from "./fields.ts";
import { Projection } from "./projection.ts";
import { diffuseMomentum } from "./viscosity.ts";

/** A step leaves this share of the divergence that it made. */
const TOLERANCE = 1e-3;
/** The first projection need only keep the viscous step from seeing a false velocity. */
const ROUGH_TOLERANCE = 3e-2;
/** What was made counts for at most this many Courant numbers, so a flow at rest stays there. */
const FLUX_SCALE = 10;
/** What an impulse leaves, when the Courant number is 1. */
const IMPULSE_DIVERGENCE = 1e-4;
/** In cells a step: below this a divergence is round-off. */
const FLOOR = 1e-11;

/**
 * Interpolation blurs the velocity by ∇²/8 in cells, and Peskin's weights blur its response to a
 * front by about ∇²/4. Fronts move with (1 − ∇²/4) u, which has no divergence either.
 */
const SHARPENING = 1 / 4;

/** What a flow remembers besides its fields. */
export interface FlowHistory {
  /** Zero before the first step. */
  lastStep: number;
  pressureIterations: number;
  viscousIterations: number;
}

/**
 * Incompressible one-fluid Navier-Stokes on a staggered grid:
 * ρ (∂u/∂t + ∇·(u u)) = −∇p + ∇·(μ (∇u + ∇uᵀ)) + ρ g + f, with ∇·u = 0.
 */
export class Flow {
  readonly fields: FlowFields;
  /** The largest Σ |u| / width over the cells; not finite once the flow has diverged. */
  crossingRate = 0;
  private readonly projection: Projection;

  constructor(
    readonly grid: Grid,
    readonly fluids: Fluids,
    readonly scheme: Scheme = DEFAULT_SCHEME,
    readonly history: FlowHistory = { lastStep: 0, pressureIterations: 0, viscousIterations: 0 },
  ) {
    this.fields = new FlowFields(grid);
    this.projection = new Projection(this.fields, fluids.continuous.density);
  }

  /** Zeroes the indicator and the force, for the fronts to add to. */
  clearSources(): void {
    this.grid.clear(this.fields.indicator);
    this.grid.clear(this.fields.next);
  }

  /** One step, with the indicator and the force as they are at mid-step. */
  advance(dt: number, disperseVolume: () => number = () => 0): void {
    const { continuous, disperse } = this.fluids;
    const step = this.stepOf(dt), viscous = continuous.viscosity + disperse.viscosity > 0;
    this.mixFluids(step);
    brakeBackflow(this.fields, continuous.density);
    this.advect(step);
    this.addForces(step, disperseVolume);
    const target = this.projectInviscid(step, viscous);
    if (viscous) {
      this.addViscosity(step);
      this.projectViscous(step, target);
    }
    this.finish(step);
  }

  timeWith(stopwatch: Stopwatch): void {
    stopwatch.watch<Flow>(this, {
      mixFluids: "properties",
      advect: "advection",
      addForces: "forces",
      projectInviscid: "pressure",
      addViscosity: "viscosity",
      projectViscous: "pressure",
      finish: "forces",
    });
  }

  /** Gives the fluid the force as an impulse, u += f / ρ, and removes all divergence. */
  applyImpulse(tolerance: number = this.scheme.tolerance): void {
    const { fields, grid } = this, step = this.stepOf(1);
    this.mixFluids(step);
    const none = fields.scratch.advection.base, perForce = 1 / this.fluids.continuous.density;
    grid.clear(none);
    const factors = { fall: 0, support: 0, perForce, perPressure: 0 };
    for (let axis = 0; axis < 3; axis++) this.accelerate(axis, none, factors);
    [fields.velocity, fields.next] = [fields.next, fields.velocity];
    this.refresh();
    if (!(this.crossingRate > 0)) return;
    const crossing = this.stepOf(1 / this.crossingRate);
    const size = this.projection.measure(fields.velocity, crossing);
    this.projection.remove(
      fields.velocity,
      size,
      tolerance * IMPULSE_DIVERGENCE,
      crossing,
    );
    this.refresh();
  }

  /** Call after writing to the velocity. */
  refresh(): void {
    const { fields, grid } = this;
    const { carrierBoundary, velocityBoundary } = fields;
    carrierBoundary.fill(fields.velocity);
    kernels.sharpen(grid, {
      velocity: fields.velocity,
      out: fields.carrier,
      strength: this.scheme.sharpening ? SHARPENING : 0,
    });
    carrierBoundary.fill(fields.carrier);
    if (carrierBoundary !== velocityBoundary) velocityBoundary.fill(fields.velocity);
    kernels.findCrossingRate(grid, { velocity: fields.velocity });
    this.crossingRate = Number.isFinite(grid.total(1)) ? grid.largest() / grid.unit : NaN;
  }

  private stepOf(dt: number): Step {
    const { lastStep } = this.history;
    return { dt, ratio: lastStep > 0 ? dt / lastStep : 0, courant: dt / this.grid.unit };
  }

  mixFluids({ courant }: Step): void {
    const { indicator, density, fluidity, propertyBoundary, thinPropertyBoundary } = this.fields;
    const { continuous, disperse } = this.fluids;
    const perViscosity = courant / (continuous.density * this.grid.unit);
    thinPropertyBoundary.fill(indicator);
    kernels.mixFluids(this.grid, {
      indicator,
      density,
      fluidity,
      densityRatio: disperse.density / continuous.density,
      outerViscosity: perViscosity * continuous.viscosity,
      innerViscosity: perViscosity * disperse.viscosity,
    });
    propertyBoundary.fill(density);
    thinPropertyBoundary.fill(fluidity);
    this.projection.prepare();
  }

  advect(step: Step): void {
    advectMomentum(this.fields, step);
  }

  /** next = u + advected + dt (g + (f − ρ₀ g − ∇p) / ρ), with the last step's pressure. */
  addForces({ dt, courant }: Step, disperseVolume: () => number): void {
    const { continuous, gravity } = this.fluids;
    this.fields.pressureBoundary.fill(this.fields.pressure);
    for (let axis = 0; axis < 3; axis++) {
      const fall = dt * gravity[axis], support = fall * this.supportedDensity(axis, disperseVolume);
      const perForce = dt / continuous.density, perPressure = courant / continuous.density;
      this.accelerate(axis, this.fields.advected, { fall, support, perForce, perPressure });
    }
  }

  private accelerate(
    axis: number,
    advected: Field<4>,
    factors: Record<"fall" | "support" | "perForce" | "perPressure", number>,
  ): void {
    const { next, velocity, density, pressure } = this.fields;
    kernels.accelerate(this.grid, {
      axis,
      force: next,
      velocity,
      advected,
      density,
      pressure,
      ...factors,
    });
  }

  /**
   * ρ₀ / ρ_c, where ρ₀ g is the part of the pressure's gradient that is not in the pressure field.
   * Along a periodic axis walls carry the weight; where there are none, a mean gradient does.
   */
  supportedDensity(axis: number, disperseVolume: () => number): number {
    const { axes } = this.grid, { continuous, disperse, gravity } = this.fluids;
    if (!isPeriodic(axes[axis]) || gravity[axis] === 0) return 1;
    if (axes.some(({ sides }) => sides.some(({ type }) => type === "wall"))) return 0;
    const box = axes.reduce((volume, { cell, count }) => volume * cell * count, 1);
    return 1 + disperseVolume() / box * (disperse.density / continuous.density - 1);
  }

  /** Returns the divergence that the step may leave. */
  projectInviscid(step: Step, roughly: boolean): number {
    const { projection, fields: { next, pressure } } = this;
    const made = projection.measure(next, step);
    const size = this.scheme.tolerance * Math.min(made, this.crossingRate * step.dt * FLUX_SCALE);
    const target = Math.max(FLOOR, (roughly ? ROUGH_TOLERANCE : TOLERANCE) * size);
    this.history.pressureIterations += projection.remove(next, made, target, step, pressure);
    return Math.max(FLOOR, TOLERANCE * size);
  }

  /** The stress, with the last step's viscous pressure. */
  addViscosity(step: Step): void {
    const { fields } = this, { next, viscousPressure, density } = fields;
    const perPressure = step.courant / this.fluids.continuous.density;
    fields.pressureBoundary.fill(viscousPressure);
    kernels.subtractGradient(this.grid, {
      velocity: next,
      density,
      potential: viscousPressure,
      factor: perPressure,
      pressure: viscousPressure,
      share: 0,
    });
    this.history.viscousIterations += diffuseMomentum(fields, step, this.scheme);
  }

  projectViscous(step: Step, least: number): void {
    const { projection, fields: { next, viscousPressure } } = this;
    const made = projection.measure(next, step),
      target = Math.max(least, this.scheme.tolerance * TOLERANCE * made);
    projection.addBulkStress(viscousPressure, step);
    this.history.pressureIterations += projection.remove(next, made, target, step, viscousPressure);
  }

  /** The next velocity becomes the velocity. */
  finish({ dt }: Step): void {
    const { fields, fields: { velocity, next, change } } = this;
    kernels.findChange(this.grid, { before: velocity, after: next, change });
    [fields.velocity, fields.next] = [next, velocity];
    this.refresh();
    this.history.lastStep = dt;
  }
}
