/**
 * The boxes of a nest that have one size of cell. They may overlap. Each value then has one owner,
 * and the others hold copies. A box owns a face or an edge on its side only if none has it inside.
 */
import type { Grid } from "../grid.ts";
import { IN_CELLS, type Staggering } from "../staggering.ts";
import type { Link, Piece } from "./box_map.ts";
import type { End, Lattice } from "./lattice.ts";
import { intersect, subtract, type Window } from "./windows.ts";

export class Level {
  private readonly owners = new Map<string, { inner: Piece[]; onSeams: Piece[] }>();

  constructor(
    readonly lattice: Lattice,
    readonly boxes: readonly Grid[],
    /** The cells of each box. */
    readonly windows: readonly Window[],
    /** The cells under each box of the next finer level. */
    readonly covered: readonly Window[],
  ) {}

  /** All that each box holds, and `depth` ghosts. */
  held(staggering: Staggering, depth = 0): Piece[] {
    return this.pieces((cells) => [this.lattice.closed(cells, staggering, depth)]);
  }

  owned(staggering: Staggering): Piece[] {
    const { inner, onSeams } = this.ownersOf(staggering);
    return [...inner, ...onSeams];
  }

  /** The faces or edges where this level ends, in their owners. */
  onSeams(staggering: Staggering): Piece[] {
    return this.ownersOf(staggering).onSeams;
  }

  /** What the boxes hold of one another's, ghosts included. */
  copies(staggering: Staggering, depth = 0): Piece[] {
    const owned = this.owned(staggering), windows = owned.map(({ window }) => window);
    return this.held(staggering, depth).flatMap((piece) => {
      const own = owned.filter(({ box }) => box === piece.box).map(({ window }) => window);
      return subtract(piece.window, own, [0, 0, 0]).map((window) => ({ ...piece, window }));
    }).flatMap((piece) => this.within([piece], windows));
  }

  /** Sets the copies from their owners. */
  sharing(staggering: Staggering, depth: number, component = 0): Link {
    const to = this.copies(staggering, depth), from = this.owned(staggering);
    return { to, from, stencils: this.lattice.neighbour(), keep: 0, component };
  }

  /** The ghosts that lie in no box of this level. */
  beyond(staggering: Staggering, depth: number): Piece[] {
    const { lattice } = this, all = this.held(staggering).map(({ window }) => window);
    return this.pieces((cells) =>
      subtract(lattice.closed(cells, staggering, depth), all, lattice.periods)
    );
  }

  /** Those of them that are the cells across one end's seam. */
  acrossSeam(end: End): Piece[] {
    return this.pieces((cells) => this.lattice.rim(cells, this.windows, IN_CELLS, end));
  }

  /** The values under the finer level, but for those on its seams. Their windows may overlap. */
  under(staggering: Staggering): Window[] {
    return this.lattice.inners(this.covered, staggering);
  }

  /** The values next to those, at one end of the finer boxes, in their owners. */
  aroundCovered(staggering: Staggering, end: End): Piece[] {
    return this.within(this.owned(staggering), this.lattice.rims(this.covered, staggering, end));
  }

  within(pieces: readonly Piece[], windows: readonly Window[]): Piece[] {
    return pieces.flatMap((piece) =>
      intersect(piece.window, windows, this.lattice.periods).map((window) => ({ ...piece, window }))
    );
  }

  private pieces(windowsOf: (cells: Window, box: number) => Window[]): Piece[] {
    const { periods } = this.lattice;
    return this.windows.flatMap((cells, at) => {
      const box = this.boxes[at], origin = cells.map(([start]) => start);
      return windowsOf(cells, at).map((window) => ({ box, origin, periods, window }));
    });
  }

  private ownersOf(staggering: Staggering): { inner: Piece[]; onSeams: Piece[] } {
    const name = `${staggering}`, { lattice, lattice: { periods }, windows, owners } = this;
    if (owners.has(name)) return owners.get(name)!;
    const inners = lattice.inners(windows, staggering);
    const closed = windows.map((cells) => lattice.closed(cells, staggering));
    return owners.set(name, {
      inner: this.pieces((_, at) => subtract(inners[at], inners.slice(0, at), periods)),
      onSeams: this.pieces((_, at) =>
        subtract(closed[at], [inners[at], ...inners, ...closed.slice(0, at)], periods)
      ),
    }).get(name)!;
  }
}
