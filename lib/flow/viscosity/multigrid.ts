/** A V-cycle in f32 for the viscous operator, with the full stress tensor on every grid. */
import { coarserAxes } from "../../grid/coarsening.ts";
import { Boundary, RULES } from "../../grid/ghosts.ts";
import type { Axes, Field, Grid } from "../../grid/grid.ts";
import { isNested } from "../../grid/nest/nest.ts";
import { NestResampling } from "../../grid/nest/nest_resampling.ts";
import { Resampling } from "../../grid/resampling.ts";
import { IN_CELLS, ON_EDGES, ON_FACES } from "../../grid/staggering.ts";
import * as kernels from "../../kernels/generated/calls.ts";
import { StressSeams } from "../nest/stress_seams.ts";
import { type Level, ViscousOperator } from "./operator.ts";

/** Jacobi weights: one over the roots of the Chebyshev polynomial of degree 2 on [1/10, 1]. */
const WEIGHTS = [1.1518, 4.314];
/** Up to this stiffness the sweeps alone damp every wave, and no coarser grid is needed. */
const SMOOTHED_STIFFNESS = 10;

/** The next coarser grid, and the way to it. A nest loses a level at a time. */
class Below {
  readonly transfer: Resampling | NestResampling;
  readonly seams?: StressSeams;
  readonly level: Level;
  readonly walls: Boundary;
  readonly multigrid: ViscousMultigrid;
  private readonly properties: Boundary;

  constructor(private readonly fine: Grid, coarser: Axes[]) {
    this.transfer = isNested(fine) ? new NestResampling(fine) : new Resampling(fine, coarser[0]);
    const { coarse } = this.transfer, rest = isNested(fine) ? coarser : coarser.slice(1);
    if (isNested(coarse)) this.seams = new StressSeams(coarse);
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
    this.properties = new Boundary(coarse, RULES.nearestInDomain);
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

  constructor(private readonly grid: Grid, coarser: Axes[] = coarserAxes(grid.axes)) {
    this.neighbours = new Boundary(grid, RULES.none);
    if (isNested(grid) || coarser.length > 0) this.below = new Below(grid, coarser);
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
      below.seams,
    );
    if (!fixed || this.preparedTheta !== theta) this.coarser.invertDiagonal();
    this.preparedTheta = theta;
    below.multigrid.prepare(this.coarser, fixed);
  }

  /** One symmetric cycle from zero. On return the grid's `total` is source · result. */
  run(operator: ViscousOperator): void {
    const { grid, below, coarser } = this, { inverse, source, result, spare } = operator.level;
    let [guess, out] = [spare, result];
    const smooth = (weight: number): void => {
      operator.smooth(guess, out, weight);
      [guess, out] = [out, guess];
    };
    kernels.scaleByDiagonal(grid, { inverse, source, out: guess, weight: WEIGHTS[0] });
    WEIGHTS.slice(1).forEach(smooth);
    if (below && coarser) {
      operator.findResidual(guess, out);
      this.neighbours.fill(out);
      below.correct(coarser, out, guess);
    }
    WEIGHTS.toReversed().forEach(smooth);
  }
}
