/**
 * The way between a nest and the same without its finest level, in a cycle for the Poisson equation.
 * To the smoother, each fine cell at a seam is joined to the coarse cell across it.
 */
import type { Slab } from "../../kernels/binding.ts";
import * as kernels from "../../kernels/generated/calls.ts";
import type { Field } from "../grid.ts";
import { IN_CELLS, ON_FACES } from "../staggering.ts";
import { BoxMap } from "./box_map.ts";
import { ENDS } from "./lattice.ts";
import type { Nest } from "./nest.ts";
import { meansAcross } from "./poisson_seams.ts";

export class NestTransfer {
  readonly coarse: Nest;
  readonly finest: Slab;
  private readonly sums: BoxMap;
  private readonly conductances: BoxMap[];
  private readonly parents: BoxMap;
  private readonly shared: BoxMap;
  private readonly zeros: BoxMap;
  private readonly ghosts: BoxMap;
  private readonly outflows: BoxMap;

  /** These two fields are the nest's in the cycle. */
  constructor(
    nest: Nest,
    private readonly conductance: Field<4>,
    private readonly source: Field<4>,
  ) {
    this.coarse = nest.coarser;
    this.finest = { ...nest.over(nest.planes), parts: nest.finest };
    const [fine, coarse] = nest.pairs.at(-1)!, { ways } = fine.lattice;
    [this.sums, ...this.conductances] = [IN_CELLS, ...ON_FACES].map((staggering) => {
      const windows = coarse.covered.map((cells) => coarse.lattice.closed(cells, staggering));
      return new BoxMap(nest, [{
        to: coarse.within(coarse.held(staggering), windows),
        from: fine.owned(staggering),
        stencils: ways.map((way, at) =>
          staggering[at] ? way.get("conductances") : way.get("copies").transposed()
        ),
        keep: 0,
      }]);
    });
    const ghosts = ENDS.flatMap((end) => fine.acrossSeam(end));
    const parents = {
      from: coarse.owned(IN_CELLS),
      stencils: ways.map((way) => way.get("copies")),
    };
    this.parents = new BoxMap(nest, [{ to: fine.owned(IN_CELLS), ...parents }]);
    this.ghosts = new BoxMap(nest, [{ to: ghosts, ...parents, keep: 0 }]);
    this.zeros = new BoxMap(nest, [{ to: ghosts, keep: 0 }]);
    this.shared = new BoxMap(nest, [fine.sharing(IN_CELLS, 1)]);
    // Four fine faces conduct twice as well as the coarse one.
    this.outflows = new BoxMap(
      nest,
      ENDS.map(([axis, end]) => ({
        to: coarse.aroundCovered(IN_CELLS, [axis, end]),
        from: fine.owned(IN_CELLS),
        stencils: meansAcross(fine, [axis, end]),
        gainAt: [axis, 1 - end],
        scale: 2,
      })),
    );
  }

  /**
   * Sums over each coarse face across the axis `across`, or else over each coarse cell. The other
   * levels have not been smoothed, so their residual is the source.
   */
  restrict(from: Field<4>, to: Field<4>, across?: number): void {
    const isResidual = across === undefined;
    kernels.combineFloats(this.coarse, {
      source: isResidual ? this.source : from,
      out: to,
      keep: 0,
    });
    (isResidual ? this.sums : this.conductances[across]).apply(from, to);
  }

  prolong(from: Field<4>, to: Field<4>): void {
    this.parents.apply(from, to);
  }

  share(guess: Field<4>): void {
    this.shared.apply(guess);
  }

  /** The other levels start from zero. */
  clearGhosts(...guesses: Field<4>[]): void {
    for (const guess of guesses) this.zeros.apply(guess);
  }

  /** Adds to the coarse residual what a guess drives through the seams. */
  addOutflows(guess: Field<4>, residual: Field<4>): void {
    this.outflows.apply(guess, residual, { gains: this.conductance });
  }

  /** The coarse answer becomes the ghosts of both guesses, and the `result` on the other levels. */
  surround(answer: Field<4>, guess: Field<4>, result: Field<4>): void {
    for (const field of [guess, result]) this.ghosts.apply(answer, field);
    kernels.combineFloats(this.coarse, { source: answer, out: result, keep: 0 });
  }
}
