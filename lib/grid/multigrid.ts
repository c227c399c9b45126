/** A V-cycle in f32 for ∇·(c ∇x) = b, on grids that may be stretched, nested and shared among ranks. */
import * as kernels from "../kernels/generated/calls.ts";
import { Children } from "../kernels/generated/layouts.ts";
import { type Axis, extent } from "./axis.ts";
import { Coarsening, coarserAxes, firstChildren } from "./coarsening.ts";
import { Boundary, RULES } from "./ghosts.ts";
import type { Axes, Field, Grid } from "./grid.ts";
import { gapOf } from "./metrics.ts";
import { isNested } from "./nest/nest.ts";
import { NestTransfer } from "./nest/nest_transfer.ts";

/** Jacobi weights: one over the roots of the Chebyshev polynomial of degree 3 on [1/3, 2]. */
const WEIGHTS = [0.5296, 0.8571, 2.2473];

/** The kernels' `Children` of each coarse cell, or of each face for conductances across faces. */
function childTable(fine: Axis, coarse: Axis, ofFaces: boolean): Uint8Array {
  const firsts = firstChildren(fine, coarse);
  return Children.pack(
    firsts.slice(0, extent(coarse)).map((first, index) => {
      const children = (firsts[index + 1] ?? first) - first;
      return ofFaces
        ? { first, weight: gapOf(fine, first) / gapOf(coarse, index), nextWeight: 0 }
        : { first, weight: +(children > 0), nextWeight: +(children > 1) };
    }),
  );
}

/** The coarse cell of each fine index; beyond the last cell, the first ghost. */
function parentTable(fine: Axis, coarse: Axis): Int32Array {
  const parents = new Int32Array(extent(fine) + 3);
  firstChildren(fine, coarse).forEach((first, parent) => parents.fill(parent, first));
  return parents;
}

/** The way between a grid and the next coarser one. */
class Transfer {
  readonly coarse: Grid;
  private readonly way: Coarsening;
  private readonly cells: number[];
  private readonly faces: number[];
  private readonly parents: number[];

  constructor(private readonly fine: Grid, axes: Axes) {
    const { team } = fine;
    this.way = new Coarsening(fine, axes);
    this.coarse = this.way.coarse;
    const tables = (make: (fine: Axis, coarse: Axis) => ArrayBufferView): number[] =>
      axes.map((axis, index) => team.heap.store(make(fine.axes[index], axis)));
    this.cells = tables((from, to) => childTable(from, to, false));
    this.faces = tables((from, to) => childTable(from, to, true));
    this.parents = tables(parentTable);
  }

  /** Sums over each coarse cell, or over each coarse face across the axis `across` unless it is flat. */
  restrict(from: Field<4>, to: Field<4>, across?: number): void {
    const [tableX, tableY, tableZ] = this.cells.map((table, axis) =>
      axis === across ? this.faces[axis] : table
    );
    if (across !== undefined && this.coarse.isFlat[across]) return;
    const fine = this.fine.address;
    this.way.make(to, (slab) => kernels.restrict(slab, { fine, from, to, tableX, tableY, tableZ }));
  }

  prolong(from: Field<4>, to: Field<4>): void {
    const [parentsX, parentsY, parentsZ] = this.parents, coarse = this.coarse.address;
    kernels.prolong(this.fine, { coarse, from, to, parentsX, parentsY, parentsZ });
  }
}

/** One grid of the cycle, and through it all the coarser ones. A nest loses a level at a time. */
export class Multigrid {
  /** The operator's coefficient on each face. Call `prepare` after changing it. */
  readonly conductance: Field<4>;
  readonly boundary: Boundary;
  private readonly inverseDiagonal: Field<4>;
  private readonly neighbours: Boundary;
  private readonly below?: { transfer: Transfer | NestTransfer; level: Multigrid };
  /** The same transfer, if this grid is a nest. Only its finest level is then smoothed. */
  private readonly seams?: NestTransfer;

  /** A cycle reads `source`, and leaves its answer in `result`; `spare` is scratch. */
  constructor(
    private readonly grid: Grid,
    private readonly source: Field<4>,
    private readonly result: Field<4>,
    private readonly spare: Field<4>,
    coarser: Axes[] = coarserAxes(grid.axes),
  ) {
    this.conductance = grid.field(4, 3);
    this.inverseDiagonal = grid.field(4);
    this.boundary = new Boundary(grid, RULES.pressure, 1);
    this.neighbours = new Boundary(grid, RULES.none, 1);
    if (isNested(grid)) this.seams = new NestTransfer(grid, this.conductance, source);
    else if (coarser.length === 0) return;
    const transfer = this.seams ?? new Transfer(grid, coarser[0]), { coarse } = transfer;
    const rest = this.seams ? coarser : coarser.slice(1);
    const level = new Multigrid(coarse, coarse.field(4), coarse.field(4), coarse.field(4), rest);
    this.below = { transfer, level };
  }

  /** Passes the conductances down to the coarser grids. */
  prepare(): void {
    const { grid, conductance, below } = this;
    this.neighbours.fill(conductance);
    kernels.invertDiagonal(this.seams?.finest ?? grid, {
      conductance,
      inverse: this.inverseDiagonal,
    });
    if (!below) return;
    for (let axis = 0; axis < 3; axis++) {
      const coarse = below.transfer.coarse.component(below.level.conductance, axis);
      below.transfer.restrict(grid.component(conductance, axis), coarse, axis);
    }
    below.level.prepare();
  }

  /** One symmetric cycle from zero. On return a single grid's `total` is source · result. */
  cycle(): void {
    const { grid, source, conductance, inverseDiagonal: inverse, below, seams } = this;
    const slab = seams?.finest ?? grid;
    let [guess, out] = [this.spare, this.result];
    const fill = (): void => {
      seams?.share(guess);
      this.boundary.fill(guess);
    };
    const smooth = (weight: number): void => {
      fill();
      kernels.smooth(slab, { conductance, inverse, source, guess, out, weight });
      [guess, out] = [out, guess];
    };
    seams?.clearGhosts(guess, out);
    kernels.startSmoothing(slab, { inverse, source, out: guess, weight: WEIGHTS[0] });
    WEIGHTS.slice(1).forEach(smooth);
    if (below) {
      fill();
      kernels.findResidual(slab, { conductance, source, guess, out });
      if (!seams && grid.ranks.size > 1) this.neighbours.fill(out);
      below.transfer.restrict(out, below.level.source);
      seams?.addOutflows(guess, below.level.source);
      below.level.cycle();
      if (!seams) below.level.boundary.fill(below.level.result);
      below.transfer.prolong(below.level.result, guess);
      seams?.surround(below.level.result, guess, out);
    }
    WEIGHTS.toReversed().forEach(smooth);
  }
}
