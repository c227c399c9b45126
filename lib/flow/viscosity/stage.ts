/**
 * The viscous stress and its pressure. A viscous solve with the last step's pressure, and then a
 * projection, is one pass of Uzawa's iteration for the two. One is enough unless the pressure has
 * changed much, as it does at the start of a creeping flow or after a merge.
 */
import type { Field } from "../../grid/grid.ts";
import type { Regions } from "../../grid/regions.ts";
import * as kernels from "../../kernels/generated/calls.ts";
import type { FlowFields, FlowHistory, Fluids, Scheme, Step } from "../fields.ts";
import { DIVERGENCE_SHARE, type Projection } from "../projection.ts";
import { referenceViscosity, spreadViscosity, TYPICAL_RADIUS } from "../properties.ts";
import { implicitWeight, ViscousSolver } from "./solver.ts";

/** The split may leave this share of the viscous solver's scale. Later steps take it back. */
const TOLERANCE = 0.05;
const MOST_PASSES = 12;
/**
 * The share of −θ μ ∇·u* that joins the pressure. Uniform fluid would take 2, but a cell that is
 * held only by its normal stresses is unstable above 4/3.
 */
const BULK_SHARE = 1;
/** The most by which μ counts there, over all else that resists a flow: it amplifies round-off. */
const MOST_BULK_CONTRAST = 300;

export class ViscousStage {
  readonly solver: ViscousSolver;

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
  run(step: Step, regions: Regions, leastDivergence: number): void {
    const { fields: { grid, next, viscousPressure }, projection, history, solver } = this;
    this.subtractGradient(viscousPressure, step);
    history.viscousIterations += solver.solve(step, regions);
    for (let pass = 1, bulk: Field<8> | undefined;; pass++) {
      const made = projection.measure(next, step),
        error = this.addBulkStress(viscousPressure, step);
      const isSettled = !(error > this.scheme.tolerance * TOLERANCE * solver.scale(1) &&
        made > leastDivergence);
      if (!isSettled && pass < MOST_PASSES) this.addBulkStress(bulk ??= grid.field(8), step);
      const target = Math.max(leastDivergence, this.scheme.tolerance * DIVERGENCE_SHARE * made);
      history.pressureIterations += projection.remove(next, made, target, step, viscousPressure);
      if (isSettled || pass === MOST_PASSES) return;
      this.subtractGradient(bulk!, step);
      grid.clear(bulk!);
      history.viscousIterations += solver.solveAgain();
    }
  }

  /** next −= dt ∇p / ρ. */
  private subtractGradient(pressure: Field<8>, { courant }: Step): void {
    const { grid, next: velocity, density, pressureBoundary } = this.fields;
    const factor = courant / this.fluids.continuous.density;
    pressureBoundary.fill(pressure);
    kernels.subtractGradient(grid, {
      velocity,
      density,
      potential: pressure,
      factor,
      pressure,
      share: 0,
    });
  }

  /**
   * The rotational term, from the divergence that was last measured. Returns the error of the split
   * in the energy norm, √(2 θ Σ μ (∇·u*)² V).
   */
  private addBulkStress(pressure: Field<8>, step: Step): number {
    const { fields: { grid, viscosity, scratch }, fluids, fluids: { continuous, disperse } } = this;
    const unit = referenceViscosity(fluids),
      radius = TYPICAL_RADIUS * grid.unit,
      weight = implicitWeight(step);
    const resistance =
      Math.max(continuous.viscosity, spreadViscosity(fluids, this.scheme, grid.unit)) +
      disperse.density * radius * radius / step.dt;
    kernels.addBulkStress(grid, {
      divergence: scratch.pressure.residual,
      viscosity: viscosity.inCells,
      pressure,
      share: BULK_SHARE * weight * unit / step.dt,
      most: MOST_BULK_CONTRAST * resistance / unit,
    });
    const theta = weight * unit * step.courant / (continuous.density * grid.unit);
    return Math.sqrt(
      2 * theta * grid.total() * this.solver.viscousShare,
    );
  }
}
