/**
 * The viscous stress and its pressure. A viscous solve with the last step's pressure, and then a
 * projection, is one pass of Uzawa's iteration for the two. One is enough unless the pressure has
 * changed much, as it does at the start of a creeping flow or after a merge. Further passes are
 * those of conjugate gradients, with the projection as preconditioner.
 */
import type { Field, Grid } from "../../grid/grid.ts";
import type { Regions } from "../../grid/regions.ts";
import * as kernels from "../../kernels/generated/calls.ts";
import type { FlowFields, FlowHistory, Fluids, Scheme, Step } from "../fields.ts";
import { DIVERGENCE_SHARE, type Projection } from "../projection.ts";
import { referenceViscosity, spreadViscosity, TYPICAL_RADIUS } from "../properties.ts";
import { type BodiesMotion, implicitWeight, ViscousSolver } from "./solver.ts";

/**
 * The split may leave this share of the step's change, or `STEADY_ALLOWANCE` times as much of a
 * velocity that the forces keep up, which later steps take back.
 */
const TOLERANCE = 0.02;
const STEADY_ALLOWANCE = 1.5;
const MOST_STRICTNESS = 0.3;
const MOST_PASSES = 12;
/**
 * The share of −θ μ ∇·u* that joins the pressure. Uniform fluid would take 2, but a cell that is
 * held only by its normal stresses is unstable above 4/3.
 */
const BULK_SHARE = 1;
/**
 * The most by which μ counts there, over all else that resists a flow: it amplifies round-off. But a
 * solid that is forced to flow, as from a nozzle, needs a pressure of its own viscosity's size. So
 * if the passes run out, as many again follow with no such limit.
 */
const MOST_BULK_CONTRAST = 300;

/** What a projection may leave of the divergence, when it only suggests a direction. */
const ROUGH_SHARE = 0.03;
/** Along a direction. The viscous solve's own error is lengthened with it. */
const LONGEST_STRIDE = 8;

/** What conjugate gradients keep from pass to pass. */
interface Search {
  suggested: Field<8>;
  direction: Field<8>;
  /** Of u* before the pass. */
  divergence: Field<4>;
  /** What the direction's gradient does to u*. */
  response: Field<4>;
  /** The last suggestion's work on the divergence. */
  product: number;
}

function newSearch(grid: Grid): Search {
  const [suggested, direction] = [grid.field(8), grid.field(8)];
  return {
    suggested,
    direction,
    divergence: grid.field(4),
    response: grid.field(4, 3),
    product: Infinity,
  };
}

/** A projection sends its flow through a light core however viscous it is, and so deforms it. */
function coreStrictness({ continuous, disperse }: Fluids): number {
  const contrast = disperse.viscosity / continuous.viscosity *
    Math.min(1, continuous.density / disperse.density);
  return contrast > 1 ? Math.max(MOST_STRICTNESS, 1 / Math.sqrt(contrast)) : 1;
}

export class ViscousStage {
  readonly solver: ViscousSolver;
  /** The most viscosity that the rotational term takes in this pass. */
  private mostBulk = Infinity;

  constructor(
    private readonly fields: FlowFields,
    private readonly fluids: Fluids,
    private readonly scheme: Scheme,
    private readonly projection: Projection,
    private readonly history: FlowHistory,
  ) {
    this.solver = new ViscousSolver(fields, fluids, scheme);
  }

  /** Adds the stress to `next`, and leaves its divergence at about `leastDivergence`. */
  run(step: Step, regions: Regions, leastDivergence: number, motion: BodiesMotion): void {
    const { fields: { grid, next, viscousPressure }, projection, history, solver, scheme } = this;
    history.viscousIterations += solver.solve(step, regions, motion);
    this.tiltSeams();
    const tolerance = scheme.tolerance * TOLERANCE * coreStrictness(this.fluids);
    this.mostBulk = MOST_BULK_CONTRAST * this.resistance(step);
    const lastPass = this.fluids.disperse.viscosity > this.mostBulk ? 2 * MOST_PASSES : MOST_PASSES;
    for (let pass = 1, search: Search | undefined;; pass++) {
      const made = projection.measure(next, step),
        error = this.addBulkStress(viscousPressure, step);
      const isSettled = !(error > tolerance * solver.scale(STEADY_ALLOWANCE) &&
        made > leastDivergence);
      if (isSettled || pass === lastPass) {
        const target = Math.max(leastDivergence, scheme.tolerance * DIVERGENCE_SHARE * made);
        history.pressureIterations += projection.remove(next, made, target, step, viscousPressure);
        return;
      }
      // The bulk stress joins the pressure through the search's direction instead.
      this.addBulkStress(viscousPressure, step, -1);
      search ??= newSearch(grid);
      if (pass === MOST_PASSES) [this.mostBulk, search.product] = [Infinity, Infinity];
      this.turn(search, made, step);
      this.descend(search, step);
    }
  }

  /** The solver moves the fine faces of a seam's face as one. */
  private tiltSeams(): void {
    const { grid, seams, velocity, next, change } = this.fields;
    if (!seams) return;
    seams.tilt(next);
    kernels.findChange(grid, { before: velocity, after: next, change });
  }

  /** The next conjugate direction, from the pressure that a projection would add. */
  private turn(search: Search, made: number, step: Step): void {
    const { grid, next, scratch } = this.fields, { suggested, direction, divergence } = search;
    kernels.combineFloats(grid, { source: scratch.pressure.residual, out: divergence, keep: 0 });
    grid.clear(suggested);
    this.addBulkStress(suggested, step);
    this.history.pressureIterations += this.projection
      .remove(next, made, ROUGH_SHARE * made, step, suggested);
    const product = this.workOf(suggested, divergence), keep = product / search.product;
    kernels.combineDoubles(grid, { source: suggested, out: direction, weight: 1, keep });
    search.product = product;
  }

  /** Moves the pressure, and u* with it, along the direction until the divergence does no work on it. */
  private descend({ direction, divergence, response }: Search, step: Step): void {
    const { grid, velocity, next, change, viscousPressure, scratch } = this.fields;
    const fromChange = (keep: number): void => {
      for (let axis = 0; axis < 3; axis++) {
        const [source, out] = [change, response].map((field) => grid.component(field, axis));
        kernels.combineFloats(grid, { source, out, keep });
      }
    };
    const addResponse = (share: number): void =>
      kernels.finishViscous(grid, { velocity, change, last: response, out: next, step: share });
    fromChange(0);
    addResponse(0);
    this.history.viscousIterations += this.solver.solveAgain(direction);
    fromChange(-1);
    this.projection.measure(next, step);
    const before = this.workOf(direction, divergence);
    const best = before / (before - this.workOf(direction, scratch.pressure.residual));
    const length = best > 0 ? Math.min(best, LONGEST_STRIDE) : 1;
    addResponse(length - 1);
    kernels.combineDoubles(grid, {
      source: direction,
      out: viscousPressure,
      weight: length,
      keep: 1,
    });
  }

  private workOf(pressure: Field<8>, divergence: Field<4>): number {
    kernels.sumPressureWork(this.fields.grid, { pressure, divergence });
    return this.fields.grid.total();
  }

  /** As a viscosity: all that resists a drop's flow in this step, but for its core. */
  private resistance({ dt }: Step): number {
    const { fields: { grid }, fluids, fluids: { continuous, disperse } } = this;
    const radius = TYPICAL_RADIUS * grid.unit;
    return Math.max(continuous.viscosity, spreadViscosity(fluids, this.scheme, grid.unit)) +
      disperse.density * radius * radius / dt;
  }

  /**
   * The rotational term, from the divergence that was last measured. Returns the error of the split
   * in the energy norm, √(2 θ Σ μ (∇·u*)² V).
   */
  private addBulkStress(pressure: Field<8>, step: Step, sign = 1): number {
    const { fields: { grid, viscosity, scratch }, fluids, fluids: { continuous } } = this;
    const unit = referenceViscosity(fluids), weight = implicitWeight(step);
    kernels.addBulkStress(grid, {
      divergence: scratch.pressure.residual,
      viscosity: viscosity.inCells,
      pressure,
      share: sign * BULK_SHARE * weight * unit / step.dt,
      most: this.mostBulk / unit,
    });
    const theta = weight * unit * step.courant / (continuous.density * grid.unit);
    return Math.sqrt(
      2 * theta * grid.total() * this.solver.viscousShare,
    );
  }
}
