import type { Field } from "../grid/grid.ts";
import { PoissonSolver } from "../grid/poisson.ts";
import * as kernels from "../kernels/generated/calls.ts";
import type { FlowFields, Step } from "./fields.ts";

/** How far one solve in f32 can be trusted to cut a residual. Beyond it, solve again. */
const SINGLE_PRECISION_GAIN = 1e-4;
const MOST_SOLVES = 4;
/** A step leaves this share of the divergence that it made. */
export const DIVERGENCE_SHARE = 1e-3;

/** Removes a velocity's divergence. Its size is √(Σ V (∇·u)²), in cells and steps. */
export class Projection {
  private readonly solver: PoissonSolver;

  constructor(private readonly fields: FlowFields, private readonly outerDensity: number) {
    this.solver = new PoissonSolver(fields.grid, fields.scratch.pressure);
  }

  /** Call when the density has changed. */
  prepare(): void {
    this.solver.setDensity(this.fields.density);
  }

  /** Sets the ghosts that a pressure's gradient needs. */
  fill(pressure: Field<8>): void {
    this.solver.fill(pressure);
  }

  /** Finds the divergence that `remove` is to remove, and returns its size. */
  measure(velocity: Field<8>, { courant }: Step): number {
    const { grid, divergenceBoundary, seams } = this.fields;
    const { residual, solution } = this.fields.scratch.pressure;
    seams?.match(velocity);
    divergenceBoundary.fill(velocity);
    kernels.findDivergence(grid, { velocity, out: residual, potential: solution, scale: courant });
    return Math.sqrt(grid.total());
  }

  /**
   * u −= dt ∇φ / ρ, until a divergence of the measured `size` is down to `target`; φ is added to
   * `pressure`, if any. Returns the iterations.
   */
  remove(
    velocity: Field<8>,
    size: number,
    target: number,
    step: Step,
    pressure?: Field<8>,
  ): number {
    const { grid, density } = this.fields, { solution } = this.fields.scratch.pressure;
    const share = pressure ? this.pressureUnit(step) : 0;
    let iterations = 0;
    for (let solves = 0; solves < MOST_SOLVES && size > target; solves++) {
      const reached = Math.max(target, SINGLE_PRECISION_GAIN * size);
      iterations += this.solver.solve(reached);
      const factor = 1 / step.courant;
      const args = { velocity, density, potential: solution, factor, share };
      kernels.subtractGradient(grid, { ...args, pressure: pressure ?? solution });
      this.fields.seams?.match(velocity);
      // Halves of f64 values may not be numbers in f32, and the scratch must hold only numbers.
      grid.clearStored(solution);
      size = reached > target ? this.measure(velocity, step) : reached;
    }
    return iterations;
  }

  private pressureUnit({ courant }: Step): number {
    return this.outerDensity / (courant * courant);
  }
}
