/** The implicit viscous step, ρ (u* − next) = dt (∇·τ − ∇q), by preconditioned conjugate gradients. */
import { hasNoSlipWall, isPeriodic } from "../../grid/axis.ts";
import type { Field } from "../../grid/grid.ts";
import { isNested } from "../../grid/nest/nest.ts";
import { StalledSolver } from "../../grid/poisson.ts";
import type { Regions } from "../../grid/regions.ts";
import * as kernels from "../../kernels/generated/calls.ts";
import { sum } from "../../std/sum.ts";
import type { FlowFields, Fluids, Scheme, Step } from "../fields.ts";
import { StressSeams } from "../nest/stress_seams.ts";
import { hasSolidCore, referenceViscosity, solidViscosity, TYPICAL_RADIUS } from "../properties.ts";
import { ViscousMultigrid } from "./multigrid.ts";
import { ViscousOperator } from "./operator.ts";
import { cycle, cycleWithCores, diagonal, type Preconditioner } from "./preconditioner.ts";

/**
 * The weight of the new velocity in the stress. The rest goes to the two velocities before, so
 * that the mean sits at mid-step: second order like Crank-Nicolson, but stiff modes shrink to a
 * third each step where that would leave them ringing.
 */
const IMPLICIT_WEIGHT = 9 / 16;
/** The error that a solve may leave in the energy norm, as a share of `ViscousSolver.scale`. */
const TOLERANCE = 0.01;
/** Without a front the scheme's own error is far smaller, and the solver's must stay under it. */
const SMOOTH_TOLERANCE = 1e-5;
/** An error in a solid drop's motion strains nothing in it, so the norm hardly sees it. */
const SOLID_TOLERANCE = 0.004;
/** In cells a step: below this an error is round-off. */
const FLOOR = 1e-13;
const MOST_ITERATIONS = 1000;
/** The largest eigenvalue of −∇·(∇u + ∇uᵀ) on cells of size 1. */
const SHORTEST_WAVE = 24;
/** Above this, viscosity rules the short waves, and multigrid is cheaper than the diagonal. */
const STIFF = 12;
/** A core is treated as a solid when it is this much stiffer than all round it. */
const SOLID_CONTRAST = 30;

/** With no step before, backward Euler: one first-order step leaves the run second order. */
export function implicitWeight({ ratio }: Step): number {
  return ratio > 0 ? IMPLICIT_WEIGHT : 1;
}

/** In cells a step. */
export interface BodiesMotion {
  count: number;
  /** A bound on their speeds, summed over the axes. */
  speed: number;
  /** Σ I |u − U|², with U each body's mean velocity. */
  stirring: number;
}

/** The unknown x is the velocity's change over the step. Sizes are in cells and steps. */
export class ViscousSolver {
  /** The step over the time in which the flow answers its forces. Only a first step finds it. */
  responses = 0;
  /** Σ ρ x², and what the last solve's iterations added to xᵀA x. */
  private inertia = 0;
  private energy = 0;
  /** The work of the step's forces that viscosity dissipates. */
  private work = 0;
  private multigrid?: ViscousMultigrid;
  /** If the phases share their properties: the diagonal, kept for as long as the step is the same. */
  private kept?: { inverse: Field<4>; theta: number };
  private tolerance = TOLERANCE;
  private step!: Step;
  private operator!: ViscousOperator;
  private preconditioner!: Preconditioner;
  /** Along these axes nothing rubs on the fluid, so the step must keep its momentum. */
  private readonly freeAxes: number[];
  private readonly seams?: StressSeams;

  constructor(
    private readonly fields: FlowFields,
    private readonly fluids: Fluids,
    private readonly scheme: Scheme,
  ) {
    const { axes } = fields.grid,
      hasWall = hasNoSlipWall(axes);
    this.freeAxes = [0, 1, 2].filter((axis) => !hasWall && isPeriodic(axes[axis]));
    if (isNested(fields.grid)) this.seams = new StressSeams(fields.grid);
  }

  /** The most by which the stress outweighs inertia in a step, for any wave. */
  stiffness(step: Step): number {
    const { continuous, disperse } = this.fluids, { unit } = this.fields.grid;
    const diffusivity = Math.max(
      ...[continuous, disperse].map((phase) => phase.viscosity / phase.density),
    );
    return SHORTEST_WAVE * implicitWeight(step) * diffusivity * step.dt / (unit * unit);
  }

  /** Whether the longest wave across the box loses much of itself to viscosity in a step. */
  isCreeping(dt: number): boolean {
    const { viscosity, density } = this.fluids.continuous;
    const sides = this.fields.grid.axes.map(({ cell, count }) => cell * count);
    const wavenumber = Math.PI / sides.toSorted((a, b) => a - b)[1];
    return viscosity / density * wavenumber * wavenumber * dt > 1;
  }

  /** Takes the memory that such a step needs, for good. Call it outside any scope of the heap. */
  reserve(step: Step): void {
    if (!this.isStiff(step)) return;
    const { fields: { grid }, fluids: { continuous, disperse } } = this;
    this.multigrid ??= new ViscousMultigrid(grid);
    if (continuous.viscosity === disperse.viscosity && continuous.density === disperse.density) {
      this.kept ??= { inverse: grid.field(4, 3), theta: NaN };
    }
  }

  /** From 0 for an inertial step to 1 for a stiff one. */
  get viscousShare(): number {
    return Math.min(1, this.operator.stiffness / STIFF);
  }

  /**
   * What an error is measured against, in the energy norm: the step's change, or `share` of the
   * velocity that the forces keep up against viscosity. A stiff core swells neither.
   */
  scale(share: number): number {
    return Math.max(Math.sqrt(this.inertia), share * Math.sqrt(this.work));
  }

  /** Turns `next`, the inviscid velocity, into u*, from the last step's change. Returns the iterations. */
  solve(step: Step, regions: Regions, motion: BodiesMotion): number {
    const { grid, velocity, change, thinVelocityBoundary, scratch } = this.fields;
    const { residual, direction: middle } = scratch.viscosity, { ratio, courant } = step;
    this.step = step;
    const ofFronts = hasSolidCore(this.fluids, this.scheme, grid.unit)
      ? SOLID_TOLERANCE
      : TOLERANCE;
    this.tolerance = this.scheme.tolerance * (regions.count > 0 ? ofFronts : SMOOTH_TOLERANCE);
    this.operator = this.operatorOf(step);
    kernels.guessChange(grid, { velocity, change, middle, ratio, scale: courant });
    this.seams?.cover(middle);
    thinVelocityBoundary.fill(middle, courant);
    const { medium, theta } = this.operator;
    kernels.applyStress(grid, {
      medium,
      velocity: middle,
      out: residual,
      theta: theta / implicitWeight(step),
    });
    this.operator.assemble(residual, middle);
    const dissipated = Math.abs(grid.total());
    this.makeCoresImplicit();
    const momenta = this.start(this.fields.viscousPressure);
    const work = Math.min(dissipated, Math.abs(grid.total(1)));
    this.work = this.outerWork(work, motion, courant * sum(momenta.map(Math.abs)));
    this.preconditioner = this.preconditionerOf(regions);
    const iterations = this.iterate(momenta), most = this.operator.stiffness / SHORTEST_WAVE;
    const isFirst = ratio === 0 && this.inertia > 0;
    this.responses = isFirst ? Math.max(0, Math.min(most, this.energy / this.inertia - 1)) : 0;
    return iterations;
  }

  /** The same again, from the u* in `next`, with `pressure` added to q. */
  solveAgain(pressure: Field<8>): number {
    const { grid, scratch } = this.fields;
    grid.clear(scratch.viscosity.residual);
    return this.iterate(this.start(pressure));
  }

  /**
   * Fluid that joins a solid core, or a core that meets a wall, must stop, and the centred weights
   * would reverse it. So viscosity beyond the solid's takes the new velocity alone, which costs such
   * a slow core no accuracy. That changes the residual, which holds the first guess's stress, and
   * the operator, whose viscosity is mixed anew each step.
   */
  private makeCoresImplicit(): void {
    const { fields: { grid, change, viscosity, scratch }, fluids, operator, step } = this;
    const centred = solidViscosity(fluids, this.scheme, grid.unit);
    const weight = implicitWeight(step), least = centred / referenceViscosity(fluids);
    if (weight === 1 || fluids.disperse.viscosity <= centred) return;
    const { residual, smoothed: guess } = scratch.viscosity;
    for (let axis = 0; axis < 3; axis++) {
      const [source, out] = [change, guess].map((field) => grid.component(field, axis));
      kernels.combineFloats(grid, { source, out, keep: 0 });
    }
    operator.fill(guess);
    kernels.addExcessStress(grid, {
      medium: operator.medium,
      velocity: guess,
      out: residual,
      theta: -operator.theta / weight * step.courant / 2,
      least,
    });
    kernels.scaleExcessViscosity(
      grid.widened(1),
      { ...viscosity, least, factor: 1 / weight },
    );
  }

  /**
   * A viscous drop that barely deforms takes much work, and an error that size in the soft fluid
   * round it would outrun it. So no more counts than that fluid would take at the same rates of
   * strain, or than its Stokes drag on the bodies, 6πμRU². A `stream` that carries
   * everything is no part of U.
   *
   * The work of moving walls is not in the sum, which so vanishes for a steady drop in shear. What
   * that fluid dissipates round stirred bodies always counts: about 10 μ Σ I |u − U|² / R².
   */
  private outerWork(
    work: number,
    { count, speed, stirring }: BodiesMotion,
    stream: number,
  ): number {
    const { continuous, disperse } = this.fluids, { unit } = this.fields.grid;
    const diffusion = continuous.viscosity / continuous.density * this.step.dt / (unit * unit);
    const stirred = 10 * diffusion * stirring / (TYPICAL_RADIUS * TYPICAL_RADIUS);
    if (continuous.viscosity === 0 || disperse.viscosity <= continuous.viscosity) {
      return Math.max(work, stirred);
    }
    const slip = speed - stream;
    const drag = 6 * Math.PI * diffusion * TYPICAL_RADIUS * Math.max(1, count) * slip * slip;
    return Math.max(
      work * continuous.viscosity / disperse.viscosity,
      Math.min(work, drag),
      stirred,
    );
  }

  private isStiff(step: Step): boolean {
    return this.stiffness(step) > STIFF;
  }

  private operatorOf(step: Step): ViscousOperator {
    const { fields, fluids } = this, { grid, inertia: density, viscosity, scratch } = fields;
    const [spare, inverse] = fields.vectorsIn(fields.next),
      { residual: source, smoothed: result } = scratch.viscosity;
    const theta = implicitWeight(step) * step.courant * referenceViscosity(fluids) /
      (fluids.continuous.density * grid.unit);
    const level = {
      density,
      viscosity,
      inverse: this.kept?.inverse ?? inverse,
      source,
      result,
      spare,
    };
    return new ViscousOperator(
      grid,
      level,
      fields.thinVelocityBoundary,
      theta,
      this.stiffness(step),
      this.seams,
    );
  }

  private preconditionerOf(regions: Regions): Preconditioner {
    const { operator, multigrid, fields, fluids, fluids: { continuous, disperse } } = this;
    if (!multigrid || !this.isStiff(this.step)) return diagonal(operator);
    multigrid.prepare(operator, this.kept !== undefined);
    const perViscosity = SHORTEST_WAVE * operator.theta / referenceViscosity(fluids);
    const outer = 1 + perViscosity * continuous.viscosity;
    if (perViscosity * disperse.viscosity < SOLID_CONTRAST * outer) {
      const isViscousDrop = disperse.viscosity > continuous.viscosity;
      return { ...cycle(operator, multigrid), ...isViscousDrop && { lastStep: undefined } };
    }
    return cycleWithCores(
      operator,
      multigrid,
      regions,
      outer,
      perViscosity * disperse.viscosity / outer,
      fields.scratch.viscosity.direction,
    );
  }

  /**
   * Completes the residual, which frees the memory of `next` until the solve ends. Returns the
   * momenta that are to be kept.
   */
  private start(pressure: Field<8>): number[] {
    const { grid, velocity, next, change, inertia: density, scratch, pressureBoundary } =
      this.fields;
    const { residual, direction: middle } = scratch.viscosity,
      momenta = this.freeAxes.map((axis) => this.meanVelocity(axis));
    this.fields.shares?.cutPressure(pressure);
    pressureBoundary.fill(pressure);
    kernels.addInertia(grid, {
      inviscid: next,
      velocity,
      change,
      middle,
      density,
      pressure,
      residual,
      scale: this.step.courant,
      perPressure: this.step.courant / this.fluids.continuous.density,
    });
    this.inertia = grid.total();
    this.seams?.gather(residual);
    if (this.isStiff(this.step)) grid.clear(this.operator.level.spare);
    const { kept, operator } = this;
    if (kept?.theta !== operator.theta) operator.invertDiagonal();
    if (kept) kept.theta = operator.theta;
    return momenta;
  }

  private iterate(momenta: number[]): number {
    const {
      operator,
      preconditioner,
      fields: { grid, velocity, next, change, inertia: density, scratch },
    } = this;
    const { residual, direction, smoothed } = scratch.viscosity,
      image = operator.level.spare,
      { courant } = this.step;
    let iterations = 1, product = preconditioner.apply(), previous = Infinity;
    /** Takes the next direction, and returns the best length along it. */
    const turn = (): number => {
      kernels.updateViscousDirection(grid, { smoothed, direction, beta: product / previous });
      operator.apply(direction, image);
      return product / grid.total();
    };
    this.energy = 0;
    for (; this.isUnfinished(product); iterations++) {
      if (iterations === MOST_ITERATIONS) throw new StalledSolver("viscous stress", iterations);
      const alpha = turn();
      kernels.updateViscousSolution(grid, {
        change,
        direction,
        residual,
        image,
        density,
        alpha,
        scale: courant,
      });
      this.inertia = grid.total();
      this.energy += alpha * product;
      [previous, product] = [product, preconditioner.apply()];
    }
    const { lastStep } = preconditioner,
      isSought = lastStep === undefined && product > FLOOR * FLOOR;
    const [last, length] = isSought ? [direction, turn()] : [smoothed, lastStep ?? 0];
    // A NaN that stopped the loop is passed on, for the flow to report.
    const step = Number.isNaN(product) ? NaN : length / courant;
    this.seams?.spread(last);
    kernels.finishViscous(grid, { velocity, change, last, out: next, step });
    this.freeAxes.forEach((axis, at) => {
      kernels.addUniform(grid, {
        axis,
        velocity: next,
        change,
        amount: momenta[at] - this.meanVelocity(axis),
      });
    });
    return iterations;
  }

  private isUnfinished(product: number): boolean {
    // As far as a flow is stiff, it forgets an error within a few steps.
    const target = Math.max(
      FLOOR,
      this.tolerance * this.scale(this.viscousShare),
    );
    return this.preconditioner.errorShare * Math.sqrt(product) > target;
  }

  /** Σ V ρ u / Σ V ρ of `next`. */
  private meanVelocity(axis: number): number {
    const { grid, next: velocity, inertia: density } = this.fields;
    kernels.sumMomentum(grid, { axis, velocity, density });
    return grid.total() / grid.total(1);
  }
}
