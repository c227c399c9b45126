import { boxVolume, hasNoSlipWall, isPeriodic } from "../grid/axis.ts";
import type { Field, Grid } from "../grid/grid.ts";
import { type CellBox, Regions } from "../grid/regions.ts";
import * as kernels from "../kernels/generated/calls.ts";
import type { Stopwatch } from "../std/stopwatch.ts";
import { sum } from "../std/sum.ts";
import {
  advectMomentum,
  conserveMomentum,
  type FrontsMove,
  measureFrontsMove,
} from "./advection.ts";
import { brakeBackflow } from "./backflow.ts";
import {
  DEFAULT_SCHEME,
  FlowFields,
  type FlowHistory,
  type Fluids,
  type Scheme,
  type Step,
} from "./fields.ts";
import { InflowFaces } from "./inflow/faces.ts";
import type { Inlet } from "./inflow/inlet.ts";
import { levelPressure, pressOnOpenFaces } from "./open_pressure.ts";
import { DIVERGENCE_SHARE, Projection } from "./projection.ts";
import { carrierSharpening, mixDensity, mixViscosity } from "./properties.ts";
import type { StateFields } from "./state_fields.ts";
import type { BodiesMotion } from "./viscosity/solver.ts";
import { ViscousStage } from "./viscosity/stage.ts";

/** The first projection need only keep the viscous step from seeing a false velocity. */
const ROUGH_TOLERANCE = 3e-2;
/** What was made counts for at most this many Courant numbers, so a flow at rest stays there. */
const FLUX_SCALE = 10;
/** What an impulse leaves, when the Courant number is 1. */
const IMPULSE_DIVERGENCE = 1e-4;
/**
 * On the viscous stage's tolerances. They count on later steps to take an error back, but an inflow
 * that changes renews it in every step.
 */
const UNSTEADY_STRICTNESS = 0.1;
/** In cells a step: below this a divergence is round-off. */
const FLOOR = 1e-11;

/**
 * Incompressible one-fluid Navier-Stokes on a staggered grid:
 * ρ (∂u/∂t + ∇·(u u)) = −∇p + ∇·(μ (∇u + ∇uᵀ)) + ρ g + f, with ∇·u = 0.
 */
export class Flow {
  readonly fields: FlowFields;
  /** The largest Σ |u| / width over the cells; not finite once the flow has diverged. */
  crossingRate = 0;
  /**
   * The last step's mean velocity is this share of the new one, and the rest of the old. It is a
   * half, but for the first step of a viscous flow, which takes up its speed early in that step.
   */
  newVelocityShare = 0.5;
  readonly inflow?: InflowFaces;
  private readonly projection: Projection;
  /** None if both fluids are inviscid. */
  private readonly viscosity?: ViscousStage;
  private readonly densityRatio: number;
  private isMixed = false;

  constructor(
    readonly grid: Grid,
    readonly fluids: Fluids,
    readonly scheme: Scheme = DEFAULT_SCHEME,
    readonly history: FlowHistory = { lastStep: 0, pressureIterations: 0, viscousIterations: 0 },
    /** One for each inflow side of the grid. */
    readonly inlets: readonly Inlet[] = [],
    /** The state of an earlier flow, as `StateFields` takes it. */
    carried?: StateFields,
  ) {
    this.fields = new FlowFields(grid, carried);
    if (!carried) levelPressure(this.fields);
    if (inlets.length > 0) {
      const sharpening = carrierSharpening(fluids, scheme, grid.unit);
      this.inflow = new InflowFaces(this.fields, inlets, history, sharpening);
    }
    this.projection = new Projection(this.fields, fluids.continuous.density);
    if (fluids.continuous.viscosity + fluids.disperse.viscosity > 0) {
      const strictness = this.inflow?.isSteady === false ? UNSTEADY_STRICTNESS : 1;
      const own = { ...scheme, tolerance: strictness * scheme.tolerance };
      this.viscosity = new ViscousStage(this.fields, fluids, own, this.projection, history);
    }
    this.densityRatio = fluids.disperse.density / fluids.continuous.density;
  }

  /** Zeroes the indicator and the force, for the fronts to add to. */
  clearSources(): void {
    this.grid.clear(this.fields.indicator);
    this.grid.clear(this.fields.next);
    this.grid.clear(this.fields.scratch.betweenSteps.surplus);
  }

  /** One step, with the indicator and the force as they are at mid-step. A box holds each front. */
  advance(dt: number, boxes: readonly CellBox[] = []): void {
    const step = this.stepOf(dt);
    this.viscosity?.solver.reserve(step);
    this.inflow?.advance(step);
    this.grid.team.heap.scoped(() => {
      const regions = new Regions(this.grid, boxes);
      const moves = this.measureMoves(regions);
      this.mixFluids();
      this.advect(step, regions, moves);
      this.addForces(step, moves);
      const divergence = this.projectInviscid(step);
      this.viscosity?.run(step, regions, divergence, this.motionOf(boxes.length, moves, step));
      this.finish(step);
    });
  }

  timeWith(stopwatch: Stopwatch): void {
    stopwatch.watch<Flow>(this, {
      measureMoves: "advection",
      mixFluids: "properties",
      advect: "advection",
      addForces: "forces",
      finish: "forces",
    });
    stopwatch.watch(this.projection, { measure: "pressure", remove: "pressure" });
    if (this.viscosity) stopwatch.watch(this.viscosity, { run: "viscosity" });
  }

  /** Gives the fluid the force as an impulse, u += f / ρ, and removes all divergence. */
  applyImpulse(tolerance: number = this.scheme.tolerance): void {
    const { fields, grid } = this;
    this.mixFluids();
    const none = fields.scratch.advection.base, perForce = 1 / this.fluids.continuous.density;
    grid.clear(none);
    const factors = { fall: 0, support: 0, perForce, perPressure: 0 };
    for (let axis = 0; axis < 3; axis++) this.accelerate(axis, none, factors);
    [fields.velocity, fields.next] = [fields.next, fields.velocity];
    this.removeDivergence(tolerance);
  }

  /** Projects the velocity, with the density as it was last mixed. */
  removeDivergence(tolerance: number = this.scheme.tolerance): void {
    const { fields } = this;
    if (!this.isMixed) this.setProperties();
    fields.seams?.tilt(fields.velocity);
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

  /** Call after writing to the velocity. In a nest, its covered faces may be set already. */
  refresh({ isCovered = false } = {}): void {
    const { fields, grid } = this;
    const { slidingBoundary, carrierBoundary, velocityBoundary } = fields;
    if (isCovered && fields.seams) fields.seams.fillGhosts(fields.velocity, slidingBoundary);
    else fields.fillVelocity(fields.velocity, slidingBoundary);
    kernels.sharpen(grid, {
      velocity: fields.velocity,
      out: fields.carrier,
      strength: carrierSharpening(this.fluids, this.scheme, grid.unit),
    });
    carrierBoundary.fill(fields.carrier);
    if (slidingBoundary !== velocityBoundary) velocityBoundary.fill(fields.velocity);
    kernels.findCrossingRate(grid, { velocity: fields.velocity });
    this.crossingRate = Number.isFinite(grid.total(1)) ? grid.largest() / grid.unit : NaN;
  }

  private stepOf(dt: number): Step {
    const { lastStep, isRemapped } = this.history;
    // A creeping flow takes up its form on new cells at once, and the centred stress would overshoot.
    const isAfresh = lastStep === 0 || (isRemapped && this.viscosity?.solver.isCreeping(dt));
    return { dt, ratio: isAfresh ? 0 : dt / lastStep, courant: dt / this.grid.unit };
  }

  private motionOf(bodies: number, moves: FrontsMove[], { dt, courant }: Step): BodiesMotion {
    return {
      count: bodies,
      speed: this.crossingRate * dt,
      stirring: courant * courant * sum(moves.map(({ stirring }) => stirring)),
    };
  }

  mixFluids(): void {
    kernels.copyIndicator(this.grid, {
      indicator: this.fields.indicator,
      out: this.fields.mixture,
    });
    this.setProperties();
  }

  /** A property that the phases share is set once. */
  private setProperties(): void {
    const { fields, fluids, isMixed } = this;
    fields.propertyBoundary.fill(fields.mixture);
    if (!isMixed || this.densityRatio !== 1) {
      mixDensity(fields, this.densityRatio);
      fields.shares?.setDensity(fields.density);
      this.projection.prepare();
    }
    if (!isMixed || fluids.continuous.viscosity !== fluids.disperse.viscosity) {
      mixViscosity(fields, fluids, this.scheme);
      fields.shares?.cutViscosity(fields.viscosity.inCells, fields.viscosity.onEdges);
    }
    this.isMixed = true;
  }

  measureMoves(regions: Regions): FrontsMove[] {
    return measureFrontsMove(this.fields, regions);
  }

  advect(step: Step, regions: Regions, moves: FrontsMove[]): void {
    brakeBackflow(this.fields, this.fluids.continuous.density);
    advectMomentum(this.fields, step, this.fluids);
    conserveMomentum(this.fields, regions, moves, step, this.fluids);
  }

  /** next = u + advected + dt (g + (f − ρ₀ g − ∇p) / ρ), with the last step's pressure. */
  addForces({ dt, courant }: Step, moves: FrontsMove[]): void {
    const isInRegions = moves.every(({ surroundings }) => surroundings === "continuous");
    const { continuous, gravity } = this.fluids;
    pressOnOpenFaces(this.fields);
    this.projection.fill(this.fields.pressure);
    for (let axis = 0; axis < 3; axis++) {
      const disperseVolume = (): number =>
        isInRegions ? sum(moves.map(({ volume }) => volume)) : this.disperseVolume(axis);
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
    if (hasNoSlipWall(axes)) return 0;
    return 1 + disperseVolume() / boxVolume(axes) * (disperse.density / continuous.density - 1);
  }

  /** From the density on the faces across a periodic axis; zero if it does not tell. */
  private disperseVolume(axis: number): number {
    const { grid, grid: { unit }, fields: { velocity, inertia: density }, densityRatio } = this;
    if (densityRatio === 1) return 0;
    kernels.sumMomentum(grid, { axis, velocity, density });
    return (grid.total(1) * unit * unit * unit - boxVolume(grid.axes)) / (densityRatio - 1);
  }

  /** Returns the divergence that the step may leave. */
  private projectInviscid(step: Step): number {
    const { projection, fields: { next, pressure, seams } } = this;
    seams?.tilt(next);
    const made = projection.measure(next, step);
    const size = this.scheme.tolerance * Math.min(made, this.crossingRate * step.dt * FLUX_SCALE);
    const target = Math.max(FLOOR, (this.viscosity ? ROUGH_TOLERANCE : DIVERGENCE_SHARE) * size);
    this.history.pressureIterations += projection.remove(next, made, target, step, pressure);
    return Math.max(FLOOR, DIVERGENCE_SHARE * size);
  }

  /** The next velocity becomes the velocity. */
  finish({ dt }: Step): void {
    const { fields, fields: { velocity, next, change, seams } } = this;
    seams?.cover(next);
    seams?.coverCells(fields.pressure);
    seams?.coverCells(fields.viscousPressure);
    kernels.findChange(this.grid, { before: velocity, after: next, change });
    [fields.velocity, fields.next] = [next, velocity];
    this.refresh({ isCovered: true });
    this.history.lastStep = dt;
    delete this.history.isRemapped;
    const responses = this.viscosity?.solver.responses ?? 0;
    // The mean of 1 − exp(−z t) over the step, over backward Euler's z / (1 + z), to second order.
    this.newVelocityShare = 1 - 1 / (1 + (1 + responses) * (1 + responses));
  }
}
