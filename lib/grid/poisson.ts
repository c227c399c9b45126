import { RunError } from "../std/errors.ts";
import type { Field, Grid } from "./grid.ts";
import { Multigrid } from "./multigrid.ts";

const MOST_ITERATIONS = 200;

/** An iterative solver did not reach its tolerance. */
export class StalledSolver extends RunError {
  constructor(unknown: string, iterations: number) {
    super(`the ${unknown} did not converge in ${iterations} iterations`);
  }
}

/** Conjugate gradients with a multigrid preconditioner for −∇·(∇φ / ρ) = r / V. */
export class PoissonSolver {
  /** The right-hand side on entry to `solve`, and the residual on return. */
  readonly residual: Field;
  readonly solution: Field;
  private readonly direction: Field;
  private readonly smoothed: Field;
  private readonly image: Field;
  private readonly multigrid: Multigrid;

  /** `scratch` has the room of six f32 components, which need not last between solves. */
  constructor(private readonly grid: Grid, scratch: Field) {
    [this.residual, this.direction, this.smoothed, this.image] = [0, 1, 2, 3].map((at) =>
      grid.overlay(scratch, at, 4)
    );
    this.solution = grid.overlay(scratch, 4, 8);
    this.multigrid = new Multigrid(grid, this.residual, this.smoothed, this.image);
  }

  setDensity(density: Field): void {
    this.grid.run("setConductance", this.multigrid.conductance, density);
    this.multigrid.prepare();
  }

  /** Adds to `solution` until √(Σ r² / V) is at most `target`. Returns the iterations. */
  solve(target: number): number {
    const { grid, multigrid, residual, direction, image, solution } = this;
    for (let iteration = 1, previous = Infinity; iteration <= MOST_ITERATIONS; iteration++) {
      multigrid.cycle();
      const energy = grid.total();
      grid.run("turnDirection", this.smoothed, direction, energy / previous);
      previous = energy;
      multigrid.boundary.fill(direction);
      grid.run("applyPoisson", multigrid.conductance, direction, image);
      grid.run("descendPoisson", solution, direction, residual, image, energy / grid.total());
      // A NaN ends the solve too, and the flow then reports where it is.
      if (!(Math.sqrt(grid.total()) > target)) {
        multigrid.boundary.fill(solution);
        return iteration;
      }
    }
    throw new StalledSolver("pressure", MOST_ITERATIONS);
  }
}
