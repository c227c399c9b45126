/**
 * The velocity across the seams of a nest. A coarse face under finer ones is their mean, so no mass
 * is made at a seam. The four fine faces of a seam's face are one unknown: their differences follow
 * the slopes of the coarse faces round them.
 */
import type { Boundary } from "../../grid/ghosts.ts";
import { type Field, GHOSTS } from "../../grid/grid.ts";
import { BoxMap, type Link } from "../../grid/nest/box_map.ts";
import type { Level } from "../../grid/nest/level.ts";
import type { Nest } from "../../grid/nest/nest.ts";
import type { StencilKind } from "../../grid/nest/refinement.ts";
import type { Stencil } from "../../grid/nest/stencil.ts";
import { IN_CELLS, ON_FACES, type Staggering } from "../../grid/staggering.ts";

/** The links that `make` gives for each component, between each level and the one under it. */
export function eachComponent(
  pairs: Nest["pairs"],
  make: (fine: Level, coarse: Level, faces: Staggering, component: number) => Link | Link[],
): Link[] {
  return pairs.flatMap(([fine, coarse]) =>
    ON_FACES.flatMap((faces, component) =>
      [make(fine, coarse, faces, component)].flat().map((link) => ({ ...link, component }))
    )
  );
}

/** One kind along the axes where values sit on faces, and another along the rest. */
export function stencilsOf(
  fine: Level,
  staggering: Staggering,
  onFaces: StencilKind,
  inCells: StencilKind,
): Stencil[] {
  return fine.lattice.ways.map((way, at) => way.get(staggering[at] ? onFaces : inCells));
}

/** Sets the fine faces on the seams from the coarse ones. */
export function seamFacesFrom(nest: Nest, across: "copies" | "slopes"): Link[] {
  return eachComponent(nest.pairs, (fine, coarse, faces) => ({
    to: fine.onSeams(faces),
    from: coarse.owned(faces),
    stencils: stencilsOf(fine, faces, "linear", across),
    keep: 0,
  }));
}

export function sharedFaces(nest: Nest, depth: number): Link[] {
  return eachComponent(nest.pairs, (fine, _, faces) => fine.sharing(faces, depth));
}

function covering(fine: Level, coarse: Level, staggering: Staggering): Link {
  const windows = coarse.covered.map((cells) => coarse.lattice.closed(cells, staggering));
  return {
    to: coarse.within(coarse.held(staggering), windows),
    from: fine.owned(staggering),
    stencils: stencilsOf(fine, staggering, "coincident", "means"),
    keep: 0,
  };
}

export class VelocitySeams {
  /** For each level, the finest first. */
  private readonly coveredFaces: BoxMap[];
  private readonly coveredCells: BoxMap[];
  private readonly sharedFaces: BoxMap;
  private readonly sharedCells: BoxMap;
  private readonly means: BoxMap;
  private readonly slopes: BoxMap;
  private readonly ghosts: BoxMap;

  constructor(nest: Nest) {
    const { pairs } = nest, map = (links: Link[]): BoxMap => new BoxMap(nest, links);
    this.coveredFaces = pairs.toReversed().map((pair) => map(eachComponent([pair], covering)));
    this.coveredCells = pairs.toReversed().map((pair) => map([covering(...pair, IN_CELLS)]));
    this.sharedFaces = map(sharedFaces(nest, 0));
    this.sharedCells = map(pairs.map(([fine]) => fine.sharing(IN_CELLS, 0)));
    this.means = map(eachComponent(pairs, (fine, coarse, faces, axis) => ({
      to: [...coarse.aroundCovered(faces, [axis, 0]), ...coarse.aroundCovered(faces, [axis, 1])],
      from: fine.onSeams(faces),
      stencils: stencilsOf(fine, faces, "coincident", "means"),
      keep: 0,
    })));
    this.slopes = map(seamFacesFrom(nest, "slopes"));
    this.ghosts = map([
      ...sharedFaces(nest, GHOSTS),
      ...eachComponent(pairs, (fine, coarse, faces) => ({
        to: fine.beyond(faces, GHOSTS),
        from: coarse.owned(faces),
        stencils: stencilsOf(fine, faces, "cubic", "slopes"),
        keep: 0,
      })),
    ]);
  }

  /** Sets the covered faces to the means of the finer ones. */
  cover(velocity: Field): void {
    for (const map of this.coveredFaces) map.apply(velocity);
  }

  /** The same for cells, whose copies are set too. */
  coverCells(field: Field): void {
    this.sharedCells.apply(field);
    for (const map of this.coveredCells) map.apply(field);
  }

  /** Sets all that stands for other boxes' values, and then the ghosts on the domain's `sides`. */
  fill(velocity: Field, sides: Boundary): void {
    this.cover(velocity);
    this.fillGhosts(velocity, sides);
  }

  /** The same, once it is covered. */
  fillGhosts(velocity: Field, sides: Boundary): void {
    sides.fill(velocity);
    this.ghosts.apply(velocity);
    sides.fill(velocity);
  }

  /** Makes all boxes agree on the flux through each face that they share. */
  match(velocity: Field): void {
    this.means.apply(velocity);
    this.sharedFaces.apply(velocity);
  }

  /** Gives the fine faces on the seams the coarse slopes. Their means stay. */
  tilt(velocity: Field): void {
    this.cover(velocity);
    this.slopes.apply(velocity);
    this.sharedFaces.apply(velocity);
  }
}
