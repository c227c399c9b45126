import type { Boundary } from "../../grid/ghosts.ts";
import type { Field, Grid } from "../../grid/grid.ts";
import * as kernels from "../../kernels/generated/calls.ts";
import { Medium } from "../../kernels/generated/layouts.ts";
import type { Viscosity } from "../fields.ts";
import type { StressSeams } from "../nest/stress_seams.ts";

/** A grid's coefficients, and a preconditioner's vectors: it turns `source` into `result`. */
export interface Level {
  density: Field<4>;
  viscosity: Viscosity;
  /** One over the operator's diagonal. */
  inverse: Field<4>;
  source: Field<4>;
  result: Field<4>;
  spare: Field<4>;
}

/** A u = V (ρ u − θ ∇·τ(u)) on one grid, for one step. It lives on the heap. */
export class ViscousOperator {
  /** The address of the kernels' `Medium`. */
  readonly medium: number;

  /** `stiffness` is the most by which the stress outweighs inertia, for any wave on this grid. */
  constructor(
    readonly grid: Grid,
    readonly level: Level,
    readonly walls: Boundary,
    readonly theta: number,
    readonly stiffness: number,
    readonly seams?: StressSeams,
  ) {
    const { density, viscosity, inverse } = level;
    this.medium = grid.team.heap.store(Medium.pack([{ density, ...viscosity, inverse }]));
  }

  invertDiagonal(): void {
    kernels.invertViscousDiagonal(this.grid, { medium: this.medium, theta: this.theta });
    if (!this.seams) return;
    const field = this.level.inverse;
    kernels.invertVector(this.grid, { field });
    this.seams.gather(field);
    kernels.invertVector(this.grid, { field });
  }

  /** Sets the ghosts of a correction to the velocity. */
  fill(correction: Field<4>): void {
    this.seams?.spread(correction);
    this.walls.fill(correction, 0);
  }

  /** Joins the boxes' parts of a force. On return the grid's `total` is still its work on `velocity`. */
  assemble(force: Field<4>, velocity: Field<4>): void {
    if (!this.seams) return;
    this.seams.gather(force);
    kernels.sumProducts(this.grid, { a: force, b: velocity, components: 3 });
  }

  /** image = A direction. On return the grid's `total` is their product. */
  apply(direction: Field<4>, image: Field<4>): void {
    this.fill(direction);
    kernels.applyViscous(this.grid, { medium: this.medium, direction, image, theta: this.theta });
    this.assemble(image, direction);
  }

  /** out = source − A guess. */
  findResidual(guess: Field<4>, out: Field<4>): void {
    const { grid, medium, theta, level: { source } } = this;
    this.fill(guess);
    kernels.findViscousResidual(grid, { medium, source, guess, out, theta });
    this.seams?.gather(out);
  }

  /** A weighted Jacobi sweep. On return the grid's `total` is source · out. */
  smooth(guess: Field<4>, out: Field<4>, weight: number): void {
    const { grid, medium, theta, level: { source, inverse } } = this;
    if (this.seams) {
      this.findResidual(guess, out);
      kernels.finishSweep(grid, { inverse, source, guess, out, weight });
    } else {
      this.fill(guess);
      kernels.smoothViscous(grid, { medium, source, guess, out, theta, weight });
    }
  }
}
