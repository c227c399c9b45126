/** A V-cycle in f32 for the viscous operator, with the full stress tensor on every grid. */
import { coarserAxes } from "../../grid/coarsening.ts";
import { Boundary, RULES } from "../../grid/ghosts.ts";
import type { Axes, Field, Grid } from "../../grid/grid.ts";
import { Resampling, type Staggering } from "../../grid/resampling.ts";
import * as kernels from "../../kernels/generated/calls.ts";
import { type Level, ViscousOperator } from "./operator.ts";

/** Jacobi weights: one over the roots of the Chebyshev polynomial of degree 2 on [1/10, 1]. */
const WEIGHTS = [1.1518, 4.314];
/** Up to this stiffness the sweeps alone damp every wave, and no coarser grid is needed. */
const SMOOTHED_STIFFNESS = 10;

const IN_CELLS: Staggering = [false, false, false];
const ON_FACES = [0, 1, 2].map((own) => [0, 1, 2].map((axis) => axis === own) as Staggering);
const ON_EDGES = [0, 1, 2].map((own) => [0, 1, 2].map((axis) => axis !== own) as Staggering);

/** The next coarser grid, and the way to it. */
class Below {
  readonly transfer: Resampling;
  readonly level: Level;
  readonly walls: Boundary;
  readonly multigrid: ViscousMultigrid;
  private readonly properties: Boundary;

  constructor(private readonly fine: Grid, axes: Axes, rest: Axes[]) {
    this.transfer = new Resampling(fine, axes);
    const { coarse } = this.transfer;
    const [density, onEdges, inverse, source, result, spare] = Array.from(
      { length: 6 },
      () => coarse.field(4, 3),
    );
    this.level = {
      density,
      viscosity: { inCells: coarse.field(4), onEdges },
      inverse,
      source,
      result,
      spare,
    };
    this.walls = new Boundary(coarse, RULES.velocity, 1);
    this.properties = new Boundary(coarse, RULES.nearest);
    this.multigrid = new ViscousMultigrid(coarse, rest);
  }

  average({ density, viscosity }: Level): void {
    const { transfer, level } = this;
    transfer.average(viscosity.inCells, level.viscosity.inCells, IN_CELLS);
    this.eachComponent(
      density,
      level.density,
      (fine, coarse, axis) => transfer.average(fine, coarse, ON_FACES[axis]),
    );
    this.eachComponent(
      viscosity.onEdges,
      level.viscosity.onEdges,
      (fine, coarse, axis) => transfer.average(fine, coarse, ON_EDGES[axis]),
    );
    for (const field of [level.density, ...Object.values(level.viscosity)]) {
      this.properties.fill(field);
    }
  }

  /** Adds to `guess` what a cycle of the coarse `operator` makes of `residual`. */
  correct(operator: ViscousOperator, residual: Field<4>, guess: Field<4>): void {
    const { transfer, level: { source, result } } = this;
    this.eachComponent(
      residual,
      source,
      (fine, coarse, axis) => transfer.sum(fine, coarse, ON_FACES[axis]),
    );
    this.multigrid.run(operator);
    this.walls.fill(result, 0);
    this.eachComponent(
      guess,
      result,
      (fine, coarse, axis) => transfer.addRefined(coarse, fine, ON_FACES[axis]),
    );
  }

  private eachComponent(
    fine: Field<4>,
    coarse: Field<4>,
    work: (fine: Field<4>, coarse: Field<4>, axis: number) => void,
  ): void {
    for (let axis = 0; axis < 3; axis++) {
      work(this.fine.component(fine, axis), this.transfer.coarse.component(coarse, axis), axis);
    }
  }
}

/**
 * One grid of the cycle, and through it all the coarser ones. Interpolation is linear, so it keeps
 * a rigid motion rigid. A coarse viscosity is the mean over all the fine stresses that it stands
 * for, so no coarse grid is softer than the fine one, and the cycle converges at any contrast.
 */
export class ViscousMultigrid {
  private readonly neighbours: Boundary;
  private readonly below?: Below;
  /** The operator below, if this step needs it. */
  private coarser?: ViscousOperator;
  /** The θ that the grid below was last prepared for. */
  private preparedTheta?: number;

  constructor(private readonly grid: Grid, [axes, ...rest]: Axes[] = coarserAxes(grid.axes)) {
    this.neighbours = new Boundary(grid, RULES.none);
    if (axes) this.below = new Below(grid, axes, rest);
  }

  /** Passes a step's operator down. Properties that are `fixed` for the run are passed once. */
  prepare({ level, theta, stiffness }: ViscousOperator, fixed: boolean): void {
    const { below } = this;
    this.coarser = undefined;
    if (!below || stiffness <= SMOOTHED_STIFFNESS) return;
    if (!fixed || this.preparedTheta === undefined) {
      for (const field of Object.values(level.viscosity)) this.neighbours.fill(field);
      below.average(level);
    }
    this.coarser = new ViscousOperator(
      below.transfer.coarse,
      below.level,
      below.walls,
      theta,
      stiffness / 4,
    );
    if (!fixed || this.preparedTheta !== theta) this.coarser.invertDiagonal();
    this.preparedTheta = theta;
    below.multigrid.prepare(this.coarser, fixed);
  }

  /** One symmetric cycle from zero. On return the grid's `total` is source · result. */
  run({ level: { inverse, source, result, spare }, walls, medium, theta }: ViscousOperator): void {
    const { grid, below, coarser } = this;
    let [guess, out] = [spare, result];
    const smooth = (weight: number): void => {
      walls.fill(guess, 0);
      kernels.smoothViscous(grid, { medium, source, guess, out, theta, weight });
      [guess, out] = [out, guess];
    };
    kernels.scaleByDiagonal(grid, { inverse, source, out: guess, weight: WEIGHTS[0] });
    WEIGHTS.slice(1).forEach(smooth);
    if (below && coarser) {
      walls.fill(guess, 0);
      kernels.findViscousResidual(grid, { medium, source, guess, out, theta });
      this.neighbours.fill(out);
      below.correct(coarser, out, guess);
    }
    WEIGHTS.toReversed().forEach(smooth);
  }
}
