/**
 * The Poisson operator across seams. The four fine faces of a coarse face share one gradient: the
 * mean of their fine cells less the coarse cell, over the gap between them. The operator is then
 * symmetric, and its solution second order (Losasso, Fedkiw and Osher 2006).
 */
import { IN_CELLS } from "../staggering.ts";
import { BoxMap, type Link } from "./box_map.ts";
import { type End, ENDS } from "./lattice.ts";
import type { Level } from "./level.ts";
import type { Nest } from "./nest.ts";
import type { Stencil } from "./stencil.ts";

/** The gap between the centres across a seam, in fine cells. */
const GAP = 1.5;

/** Ghosts that give the fine faces that gradient. */
function ghostLinks(fine: Level, coarse: Level, [axis, end]: End): Link[] {
  const { lattice } = fine, to = fine.acrossSeam([axis, end]), from = fine.owned(IN_CELLS);
  const inside = lattice.neighbour(axis, end ? -1 : 1);
  const means = lattice.ways.map((way, at) => at === axis ? inside[at] : way.get("siblings"));
  const copies = lattice.ways.map((way) => way.get("copies"));
  return [
    { to, from: coarse.owned(IN_CELLS), stencils: copies, scale: 1 / GAP, keep: 0 },
    { to, from, stencils: means, scale: -1 / GAP },
    { to, from, stencils: inside },
  ];
}

/** For a coarse cell at a seam, the mean of the fine cells across it. */
export function meansAcross(fine: Level, [axis, end]: End): Stencil[] {
  return fine.lattice.ways.map((way, at) =>
    at === axis ? way.shifted("coincident", 1 - end, -end) : way.get("means")
  );
}

/** The coarse cell's outflow by the seam, less what the kernels find with zero in the covered cell. */
function outflowLinks(fine: Level, coarse: Level, [axis, end]: End): Link[] {
  const to = coarse.aroundCovered(IN_CELLS, [axis, end]), gainAt = [axis, 1 - end] as const;
  const own = { from: coarse.owned(IN_CELLS), stencils: coarse.lattice.neighbour() };
  return [
    { to, gainAt, ...own, scale: 2 / GAP - 1 },
    {
      to,
      gainAt,
      from: fine.owned(IN_CELLS),
      stencils: meansAcross(fine, [axis, end]),
      scale: -2 / GAP,
    },
  ];
}

export class PoissonSeams {
  /** Sets a field's copies, and its ghosts across the seams. */
  readonly ghosts: BoxMap;
  /** Adds to A x what the kernels leave out, with the conductances as gains. x is zero if covered. */
  readonly outflows: BoxMap;
  /** Zeroes the cells that are no unknowns. */
  readonly idle: BoxMap;

  constructor(nest: Nest) {
    const onSeams = (links: typeof ghostLinks): Link[] =>
      nest.pairs.flatMap(([fine, coarse]) => ENDS.flatMap((end) => links(fine, coarse, end)));
    this.ghosts = new BoxMap(nest, [
      ...nest.pairs.map(([fine]) => fine.sharing(IN_CELLS, 1)),
      ...onSeams(ghostLinks),
    ]);
    this.outflows = new BoxMap(nest, onSeams(outflowLinks));
    this.idle = new BoxMap(nest, [{ to: nest.idleCells(), keep: 0 }]);
  }
}
