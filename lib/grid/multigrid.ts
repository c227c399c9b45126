/** A V-cycle in f32 for ∇·(c ∇x) = b, on grids that may be stretched and shared among ranks. */
import * as kernels from "../kernels/generated/calls.ts";
import { Children } from "../kernels/generated/layouts.ts";
import { type Axis, cellCount, coarsenAxis, extent } from "./axis.ts";
import { Boundary, RULES } from "./ghosts.ts";
import { type Axes, type Field, Grid } from "./grid.ts";
import { gapOf } from "./metrics.ts";

/** Cells merge while they stay under this times 2^level, so that long cells wait for short ones. */
const MERGE_LIMIT = 1.3;
/** Jacobi weights: one over the roots of the Chebyshev polynomial of degree 3 on [1/3, 2]. */
const WEIGHTS = [0.5296, 0.8571, 2.2473];
/** A grid with fewer cells, or one that a single rank would own, is whole on every rank. */
export const LEAST_SHARED_CELLS = 10_000;

/** The axes of each coarser grid, down to two cells a side. */
export function coarserAxes(finest: Axes): Axes[] {
  const levels = [finest], unit = Math.min(...finest.map((axis) => axis.cell));
  for (
    let limit = 2 * MERGE_LIMIT;
    levels.at(-1)!.some((axis) => cellCount(axis) > 2);
    limit *= 2
  ) {
    const fine = levels.at(-1)!;
    const coarse = fine.map((axis) => coarsenAxis(axis, limit * unit / axis.cell)) as Axes;
    if (coarse.some((axis, index) => cellCount(axis) < cellCount(fine[index]))) levels.push(coarse);
  }
  return levels.slice(1);
}

/** The fine index of each coarse face. */
function firstChildren(fine: Axis, coarse: Axis): number[] {
  let child = 0;
  return coarse.faces.map((face) => child = fine.faces.indexOf(face, child));
}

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
  /** The coarse planes whose first child this rank owns. */
  private readonly made: { start: number; end: number; cost: number };
  private readonly cells: number[];
  private readonly faces: number[];
  private readonly parents: number[];

  constructor(private readonly fine: Grid, axes: Axes) {
    const { team } = fine;
    const firsts = firstChildren(fine.axes[2], axes[2]).slice(0, extent(axes[2]));
    const cuts = fine.cuts.map((cut) => firsts.filter((first) => first < cut).length);
    const shared = axes.reduce((all, axis) => all * cellCount(axis), 1) >= LEAST_SHARED_CELLS &&
      new Set(cuts).size > 2;
    this.coarse = new Grid(team, axes, shared ? cuts : [0, firsts.length]);
    const [start, end] = cuts.slice(fine.ranks.rank);
    this.made = { start, end, cost: fine.planes.cost };
    const tables = (make: (fine: Axis, coarse: Axis) => ArrayBufferView): number[] =>
      axes.map((axis, index) => team.heap.store(make(fine.axes[index], axis)));
    this.cells = tables((from, to) => childTable(from, to, false));
    this.faces = tables((from, to) => childTable(from, to, true));
    this.parents = tables(parentTable);
  }

  /** Sums over each coarse cell, or over each coarse face across the axis `across`. */
  restrict(from: Field<4>, to: Field<4>, across?: number): void {
    const { fine, coarse } = this, gathers = coarse.ranks.size < fine.ranks.size;
    const [tableX, tableY, tableZ] = this.cells.map((table, axis) =>
      axis === across ? this.faces[axis] : table
    );
    if (gathers) coarse.clear(to);
    kernels.restrict(coarse.over(this.made), {
      fine: fine.address,
      from,
      to,
      tableX,
      tableY,
      tableZ,
    });
    if (gathers) fine.ranks.merge(coarse.planeBytes(to, 0, coarse.extents[2]));
  }

  prolong(from: Field<4>, to: Field<4>): void {
    const [parentsX, parentsY, parentsZ] = this.parents, coarse = this.coarse.address;
    kernels.prolong(this.fine, { coarse, from, to, parentsX, parentsY, parentsZ });
  }
}

/** One grid of the cycle, and through it all the coarser ones. */
export class Multigrid {
  /** The operator's coefficient on each face. Call `prepare` after changing it. */
  readonly conductance: Field<4>;
  readonly boundary: Boundary;
  private readonly inverseDiagonal: Field<4>;
  private readonly neighbours: Boundary;
  private readonly below?: { transfer: Transfer; level: Multigrid };

  /** A cycle reads `source`, and leaves its answer in `result`; `spare` is scratch. */
  constructor(
    private readonly grid: Grid,
    private readonly source: Field<4>,
    private readonly result: Field<4>,
    private readonly spare: Field<4>,
    [axes, ...rest]: Axes[] = coarserAxes(grid.axes),
  ) {
    this.conductance = grid.field(4, 3);
    this.inverseDiagonal = grid.field(4);
    this.boundary = new Boundary(grid, RULES.pressure, 1);
    this.neighbours = new Boundary(grid, RULES.none, 1);
    if (!axes) return;
    const transfer = new Transfer(grid, axes), { coarse } = transfer;
    const level = new Multigrid(coarse, coarse.field(4), coarse.field(4), coarse.field(4), rest);
    this.below = { transfer, level };
  }

  /** Passes the conductances down to the coarser grids. */
  prepare(): void {
    const { grid, conductance, below } = this;
    this.neighbours.fill(conductance);
    kernels.invertDiagonal(grid, { conductance, inverse: this.inverseDiagonal });
    if (!below) return;
    for (let axis = 0; axis < 3; axis++) {
      const coarse = below.transfer.coarse.component(below.level.conductance, axis);
      below.transfer.restrict(grid.component(conductance, axis), coarse, axis);
    }
    below.level.prepare();
  }

  /** One symmetric cycle from zero. On return the grid's `total` is source · result. */
  cycle(): void {
    const { grid, source, conductance, inverseDiagonal: inverse, below } = this;
    let [guess, out] = [this.spare, this.result];
    const smooth = (weight: number): void => {
      this.boundary.fill(guess);
      kernels.smooth(grid, { conductance, inverse, source, guess, out, weight });
      [guess, out] = [out, guess];
    };
    kernels.startSmoothing(grid, { inverse, source, out: guess, weight: WEIGHTS[0] });
    WEIGHTS.slice(1).forEach(smooth);
    if (below) {
      this.boundary.fill(guess);
      kernels.findResidual(grid, { conductance, source, guess, out });
      if (grid.ranks.size > 1) this.neighbours.fill(out);
      below.transfer.restrict(out, below.level.source);
      below.level.cycle();
      below.level.boundary.fill(below.level.result);
      below.transfer.prolong(below.level.result, guess);
    }
    WEIGHTS.toReversed().forEach(smooth);
  }
}
