/**
 * Advection conserves momentum across seams: a coarse face next to the finer level takes the fine
 * fluxes there in place of its own (Berger and Colella 1989).
 */
import type { Field } from "../../grid/grid.ts";
import { BoxMap, type Link } from "../../grid/nest/box_map.ts";
import { type End, ENDS } from "../../grid/nest/lattice.ts";
import type { Level } from "../../grid/nest/level.ts";
import type { Nest } from "../../grid/nest/nest.ts";
import { IN_CELLS, ON_EDGES, ON_FACES } from "../../grid/staggering.ts";
import { eachComponent, stencilsOf } from "./velocity_seams.ts";

function fluxLinks(
  fine: Level,
  coarse: Level,
  own: number,
  [axis, end]: End,
  unit: number,
): Link[] {
  const places = own === axis ? IN_CELLS : ON_EDGES[3 - own - axis];
  const ahead = +(own !== axis) - end, { cell, faces } = fine.lattice.axes[axis];
  // The kernels' fluxes are twice the true ones, and the coarse cell is two fine ones.
  const scale = (end ? 1 : -1) * unit / (4 * faces[1] * cell);
  const shared = { to: coarse.aroundCovered(ON_FACES[own], [axis, end]), fluxAcross: axis };
  const means = stencilsOf(fine, places, "hatsOnFaces", "means")
    .with(axis, fine.lattice.ways[axis].shifted(own === axis ? "means" : "coincident", ahead));
  const same = coarse.lattice.neighbour(axis, ahead);
  return [
    { ...shared, from: fine.owned(places), stencils: means, scale },
    { ...shared, from: coarse.owned(places), stencils: same, scale: -scale },
  ];
}

/**
 * A seam's coarse face has moved the momentum of two fine cells' length. Half a cell of that is the
 * next fine face's, which has moved its own. The seam keeps the rest, over one and a half.
 */
function seamLinks(fine: Level, coarse: Level, [axis, end]: End): Link[] {
  const faces = ON_FACES[axis], { lattice } = fine;
  const to = fine.within(fine.onSeams(faces), lattice.rims(fine.windows, faces, [axis, end]));
  const copies = stencilsOf(fine, faces, "linear", "copies");
  const inside = stencilsOf(fine, faces, "linear", "siblings")
    .with(axis, lattice.neighbour(axis, end ? -1 : 1)[axis]);
  return [
    { to, from: coarse.owned(faces), stencils: copies, scale: 4 / 3, keep: 0 },
    { to, from: fine.owned(faces), stencils: inside, scale: -1 / 3 },
  ];
}

export class Reflux {
  private readonly fluxes: BoxMap;
  private readonly seams: BoxMap;

  constructor(nest: Nest) {
    this.fluxes = new BoxMap(
      nest,
      eachComponent(
        nest.pairs,
        (fine, coarse, _, own) =>
          ENDS.flatMap((end) => fluxLinks(fine, coarse, own, end, nest.unit)),
      ),
    );
    this.seams = new BoxMap(
      nest,
      eachComponent(
        nest.pairs,
        (
          fine,
          coarse,
          _,
          own,
        ) => [...seamLinks(fine, coarse, [own, 0]), ...seamLinks(fine, coarse, [own, 1])],
      ),
    );
  }

  /** Corrects the change that the fluxes of `carrier` made in a step. The density at a seam is uniform. */
  apply(carrier: Field<4>, advected: Field<4>, courant: number): void {
    this.fluxes.apply(carrier, advected, { scale: courant });
    this.seams.apply(advected);
  }
}
