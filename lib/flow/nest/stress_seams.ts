/**
 * The viscous operator of a nest is Pᵀ A P. P sets the faces that stand for others, A is each box's
 * own operator on its share of the fluid, and Pᵀ hands the forces on those faces back. So it is
 * symmetric and conserves momentum, and the shares are such that a uniform stress moves nothing.
 */
import { Boundary, RULES } from "../../grid/ghosts.ts";
import type { Field } from "../../grid/grid.ts";
import { BoxMap, type Link, type Piece } from "../../grid/nest/box_map.ts";
import { ENDS } from "../../grid/nest/lattice.ts";
import type { Level } from "../../grid/nest/level.ts";
import type { Nest } from "../../grid/nest/nest.ts";
import { disjoint, subtract, type Window } from "../../grid/nest/windows.ts";
import { IN_CELLS, ON_EDGES, type Staggering } from "../../grid/staggering.ts";
import * as kernels from "../../kernels/generated/calls.ts";
import { eachComponent, seamFacesFrom, sharedFaces, stencilsOf } from "./velocity_seams.ts";

/** The covered faces that a stress on a seam reaches: those in the first layer along it. */
function shellOf(coarse: Level, faces: Staggering): Piece[] {
  const { lattice, lattice: { periods }, covered } = coarse, under = coarse.under(faces);
  const deep = under.map((window, box): Window =>
    window.map(([low, high], axis) => {
      const [below, above] = ([0, 1] as const)
        .map((end) => +(!faces[axis] && lattice.hasSeam(covered[box], [axis, end])));
      return [low + below, high - above];
    })
  );
  const shell = disjoint(under.flatMap((window) => subtract(window, deep, periods)), periods);
  return coarse.within(coarse.owned(faces), shell);
}

export class StressSeams {
  private readonly shells: BoxMap;
  private readonly seamFaces: BoxMap;
  private readonly shared: BoxMap;
  private readonly reactions: BoxMap;
  private readonly idle: BoxMap;

  constructor(nest: Nest) {
    const { pairs } = nest, map = (links: Link[]): BoxMap => new BoxMap(nest, links);
    const shells = eachComponent(pairs, (fine, coarse, faces) => ({
      to: shellOf(coarse, faces),
      from: fine.owned(faces),
      stencils: stencilsOf(fine, faces, "hatsOnUnknowns", "means"),
      keep: 0,
    }));
    const seamFaces = seamFacesFrom(nest, "copies");
    const standIns = [...shells, ...seamFaces];
    this.shells = map(shells);
    this.seamFaces = map(seamFaces);
    this.shared = map(sharedFaces(nest, 1));
    this.reactions = map(standIns.map(({ to, from, stencils, component }) => (
      { to: from!, from: to, stencils: stencils!.map((one) => one.transposed()), component }
    )));
    this.idle = map(
      [...standIns, ...sharedFaces(nest, 0)].map(({ to, component }) => ({
        to,
        component,
        keep: 0,
      })),
    );
  }

  /** P, but the fine faces on the seams keep their slopes. */
  cover(velocity: Field<4>): void {
    this.shells.apply(velocity);
    this.shared.apply(velocity);
  }

  /** P. */
  spread(velocity: Field<4>): void {
    this.seamFaces.apply(velocity);
    this.cover(velocity);
  }

  /** Pᵀ. It leaves zero on the faces that are no unknowns. */
  gather(force: Field<4>): void {
    this.reactions.apply(force);
    this.idle.apply(force);
  }
}

/**
 * Each box's share of the mass and of the stresses. A seam's face has half its mass on each level.
 * The coarse edges on a seam have all the shear within a fine cell of it.
 */
export class StressShares {
  /** The share of the density on each face. */
  readonly inertia: Field<4>;
  private readonly ofEdges: Field<4>;
  private readonly ofFaces: BoxMap;
  private readonly ofCells: BoxMap;
  private readonly sharedCells: BoxMap;
  private readonly peers: Boundary;

  constructor(private readonly nest: Nest) {
    const { pairs } = nest, map = (links: Link[]): BoxMap => new BoxMap(nest, links);
    this.peers = new Boundary(nest, RULES.none, 1);
    this.ofFaces = map(eachComponent(pairs, (fine, coarse, faces, axis) => [
      { to: coarse.within(coarse.owned(faces), coarse.under(faces)), keep: 0 },
      { to: fine.copies(faces), keep: 0 },
      { to: fine.onSeams(faces), keep: 1 / 2 },
      { to: coarse.aroundCovered(faces, [axis, 0]), keep: 1 / 2 },
      { to: coarse.aroundCovered(faces, [axis, 1]), keep: 1 / 2 },
    ]));
    this.ofCells = map(pairs.flatMap(([fine, coarse]) => [
      { to: coarse.within(coarse.held(IN_CELLS, 1), coarse.covered), keep: 0 },
      { to: ENDS.flatMap((end) => fine.acrossSeam(end)), keep: 0 },
    ]));
    this.sharedCells = map(pairs.map(([fine]) => fine.sharing(IN_CELLS, 1)));

    // A fine edge has what the coarse ones round it leave.
    const kept = this.inertia = nest.ones(3), shares = this.ofEdges = nest.ones(3);
    const covered = map(eachComponent(pairs, (_, coarse, __, axis) => (
      { to: coarse.within(coarse.held(ON_EDGES[axis], 1), coarse.under(ON_EDGES[axis])), keep: 0 }
    )));
    covered.apply(kept);
    map(eachComponent(pairs, (fine, coarse, _, axis) => ({
      to: fine.held(ON_EDGES[axis], 1),
      from: coarse.owned(ON_EDGES[axis]),
      stencils: stencilsOf(fine, ON_EDGES[axis], "linear", "copies"),
      scale: -1,
    }))).apply(kept, shares);
    covered.apply(shares);
    this.peers.fill(shares);
    nest.clear(kept);
  }

  setDensity(density: Field<4>): void {
    const { nest, inertia } = this;
    for (let axis = 0; axis < 3; axis++) {
      const [source, out] = [density, inertia].map((field) => nest.component(field, axis));
      kernels.combineFloats(nest, { source, out, keep: 0 });
    }
    this.ofFaces.apply(inertia);
  }

  /** Cuts a viscosity that has just been mixed down to the shares. */
  cutViscosity(inCells: Field<4>, onEdges: Field<4>): void {
    this.ofCells.apply(inCells);
    this.peers.fill(inCells);
    kernels.scaleVector(this.nest.widened(1), { field: onEdges, shares: this.ofEdges });
  }

  /** Each box then has its share of the pressure's force: none from beyond its own cells. */
  cutPressure(pressure: Field<8>): void {
    this.sharedCells.apply(pressure);
    this.ofCells.apply(pressure);
  }
}
