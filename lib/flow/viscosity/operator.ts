import type { Boundary } from "../../grid/ghosts.ts";
import type { Field, Grid } from "../../grid/grid.ts";
import * as kernels from "../../kernels/generated/calls.ts";
import { Medium } from "../../kernels/generated/layouts.ts";
import type { Viscosity } from "../fields.ts";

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
  ) {
    const { density, viscosity, inverse } = level;
    this.medium = grid.team.heap.store(Medium.pack([{ density, ...viscosity, inverse }]));
  }

  invertDiagonal(): void {
    kernels.invertViscousDiagonal(this.grid, { medium: this.medium, theta: this.theta });
  }

  /** image = A direction. On return the grid's `total` is their product. */
  apply(direction: Field<4>, image: Field<4>): void {
    this.walls.fill(direction, 0);
    kernels.applyViscous(this.grid, { medium: this.medium, direction, image, theta: this.theta });
  }
}
