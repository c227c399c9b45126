import * as kernels from "../kernels/generated/calls.ts";
import { RunError } from "../std/errors.ts";
import type { Field, Grid } from "./grid.ts";
import { Multigrid } from "./multigrid.ts";
import { isNested } from "./nest/nest.ts";
import { PoissonSeams } from "./nest/poisson_seams.ts";

const MOST_ITERATIONS = 200;

/** An iterative solver did not reach its tolerance. */
export class StalledSolver extends RunError {
  constructor(unknown: string, iterations: number) {
    super(`the ${unknown} did not converge in ${iterations} iterations`);
  }
}

/** The solver's vectors, which need not last between solves. */
export interface PoissonFields {
  /** The right-hand side on entry to `solve`, and the residual on return. */
  residual: Field<4>;
  solution: Field<8>;
  direction: Field<4>;
  smoothed: Field<4>;
  image: Field<4>;
}

/** Conjugate gradients with a multigrid preconditioner for −∇·(∇φ / ρ) = r / V. */
export class PoissonSolver {
  private readonly multigrid: Multigrid;
  private readonly seams?: PoissonSeams;

  constructor(private readonly grid: Grid, private readonly fields: PoissonFields) {
    this.multigrid = new Multigrid(grid, fields.residual, fields.smoothed, fields.image);
    if (isNested(grid)) this.seams = new PoissonSeams(grid);
  }

  setDensity(density: Field<4>): void {
    kernels.setConductance(this.grid, { conductance: this.multigrid.conductance, density });
    this.multigrid.prepare();
  }

  /** Sets the ghosts that a gradient needs. */
  fill(field: Field): void {
    this.seams?.ghosts.apply(field);
    this.multigrid.boundary.fill(field);
  }

  /** Adds to `solution` until √(Σ r² / V) is at most `target`. Returns the iterations. */
  solve(target: number): number {
    const { grid, multigrid, fields: { residual, direction, smoothed, image, solution } } = this;
    for (let iteration = 1, previous = Infinity; iteration <= MOST_ITERATIONS; iteration++) {
      multigrid.cycle();
      const energy = this.product(residual, smoothed);
      kernels.updateDirection(grid, { smoothed, direction, beta: energy / previous });
      previous = energy;
      this.fill(direction);
      kernels.applyPoisson(grid, { conductance: multigrid.conductance, direction, image });
      this.seams?.outflows.apply(direction, image, { gains: multigrid.conductance });
      const alpha = energy / this.product(direction, image);
      kernels.updateSolution(grid, { solution, direction, residual, image, alpha });
      // A NaN ends the solve too, and the flow then reports where it is.
      if (!(Math.sqrt(grid.total()) > target)) {
        this.fill(solution);
        return iteration;
      }
    }
    throw new StalledSolver("pressure", MOST_ITERATIONS);
  }

  /** The last kernel has summed it, but in a nest only the unknowns of `made` may count. */
  private product(given: Field<4>, made: Field<4>): number {
    if (this.seams) {
      this.seams.idle.apply(made);
      kernels.sumProducts(this.grid, { a: given, b: made, components: 1 });
    }
    return this.grid.total();
  }
}
