/** A `Resampling` between a nest and the same without its finest level. */
import * as kernels from "../../kernels/generated/calls.ts";
import type { Field } from "../grid.ts";
import { IN_CELLS, ON_EDGES, ON_FACES, type Staggering } from "../staggering.ts";
import { BoxMap } from "./box_map.ts";
import type { Nest } from "./nest.ts";

export class NestResampling {
  readonly coarse: Nest;
  private readonly sums = new Map<Staggering, BoxMap>();
  private readonly means = new Map<Staggering, BoxMap>();
  private readonly interpolants = new Map<Staggering, BoxMap>();

  constructor(nest: Nest) {
    this.coarse = nest.coarser;
    const fine = nest.levels.at(-1)!, coarse = this.coarse.levels.at(-1)!, { ways } = fine.lattice;
    for (const staggering of ON_FACES) {
      const [finer, coarser] = [fine.owned(staggering), coarse.owned(staggering)];
      const kinds = staggering.map((onFaces) => onFaces ? "linearOnFaces" : "linearInCells");
      const up = ways.map((way, at) => way.get(kinds[at])),
        down = up.map((one) => one.transposed());
      this.sums.set(staggering, new BoxMap(nest, [{ to: coarser, from: finer, stencils: down }]));
      this.interpolants.set(
        staggering,
        new BoxMap(this.coarse, [{ to: finer, from: coarser, stencils: up }]),
      );
    }
    for (const staggering of [IN_CELLS, ...ON_FACES, ...ON_EDGES]) {
      const stencils = ways.map((way, at) =>
        way.get(staggering[at] ? "hatsOnFaces" : "hatsInCells")
      );
      const link = { to: coarse.held(staggering), from: fine.owned(staggering), stencils };
      this.means.set(staggering, new BoxMap(nest, [link]));
    }
  }

  sum(from: Field<4>, to: Field<4>, staggering: Staggering): void {
    kernels.combineFloats(this.coarse, { source: from, out: to, keep: 0 });
    this.sums.get(staggering)!.apply(from, to);
  }

  /** Each level holds its own share of a property, so the finest one's is added to the rest. */
  average(from: Field<4>, to: Field<4>, staggering: Staggering): void {
    kernels.combineFloats(this.coarse, { source: from, out: to, keep: 0 });
    this.means.get(staggering)!.apply(from, to);
  }

  addRefined(from: Field<4>, to: Field<4>, staggering: Staggering): void {
    kernels.combineFloats(this.coarse, { source: from, out: to, keep: 1 });
    this.interpolants.get(staggering)!.apply(from, to);
  }
}
