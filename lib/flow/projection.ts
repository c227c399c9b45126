import type { Field } from "../grid/grid.ts";
import { PoissonSolver } from "../grid/poisson.ts";
import type { FlowFields, Step } from "./fields.ts";

/** How far one solve in f32 can be trusted to cut a residual. Beyond it, solve again. */
const SINGLE_PRECISION_GAIN = 1e-4;
const MOST_SOLVES = 4;
/** A cell held only by its normal stresses swells by 3 / (2 · 9/16 · μ) of a pressure's error. */
const BULK_SHARE = 0.375;

/** Removes a velocity's divergence. Its size is √(Σ V (∇·u)²), in cells and steps. */
export class Projection {
  private readonly solver: PoissonSolver;

  constructor(private readonly fields: FlowFields, private readonly outerDensity: number) {
    this.solver = new PoissonSolver(fields.grid, fields.scratch);
  }

  /** Call when the density has changed. */
  prepare(): void {
    this.solver.setDensity(this.fields.density);
  }

  /** Finds the divergence that `remove` is to remove, and returns its size. */
  measure(velocity: Field, { courant }: Step): number {
    const { grid, thinVelocityBoundary } = this.fields;
    thinVelocityBoundary.fill(velocity);
    grid.run("findDivergence", velocity, this.solver.residual, this.solver.solution, courant);
    return Math.sqrt(grid.total());
  }

  /** Adds a share of −μ ∇·u of the measured velocity to a pressure, which speeds up slow flows' settling. */
  addBulkStress(pressure: Field, step: Step): void {
    const { grid, fluidity } = this.fields;
    grid.run(
      "addBulkStress",
      this.solver.residual,
      fluidity,
      pressure,
      BULK_SHARE * this.pressureUnit(step),
    );
  }

  /**
   * u −= dt ∇φ / ρ, until a divergence of the measured `size` is down to `target`; φ is added to
   * `pressure`, if any. Returns the iterations.
   */
  remove(velocity: Field, size: number, target: number, step: Step, pressure?: Field): number {
    const { grid, density } = this.fields, { solution } = this.solver;
    const share = pressure ? this.pressureUnit(step) : 0;
    let iterations = 0;
    for (let solves = 0; solves < MOST_SOLVES && size > target; solves++) {
      const reached = Math.max(target, SINGLE_PRECISION_GAIN * size);
      iterations += this.solver.solve(reached);
      const factor = 1 / step.courant;
      grid.run("subtractGradient", velocity, density, solution, factor, pressure ?? 0, share);
      // Halves of f64 values may not be numbers in f32, and the scratch must hold only numbers.
      grid.clear(solution);
      size = reached > target ? this.measure(velocity, step) : reached;
    }
    return iterations;
  }

  private pressureUnit({ courant }: Step): number {
    return this.outerDensity / (courant * courant);
  }
}
