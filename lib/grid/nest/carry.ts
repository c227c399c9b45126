/** Carries fields from the boxes of one layout to those of another. Cells in both keep their bits. */
import { type Axis, cellCount, extent, isPeriodic, wraps, type Zone } from "../axis.ts";
import { Boundary, RULES } from "../ghosts.ts";
import type { Field, Grid } from "../grid.ts";
import { IN_CELLS, ON_FACES, type Staggering } from "../staggering.ts";
import { BoxMap, type Link, type Piece } from "./box_map.ts";
import { Nest } from "./nest.ts";
import { faceTaps, meanTaps, Stencil, type Taps } from "./stencil.ts";
import { grow, type Window } from "./windows.ts";

/** How far `from` is moved, by whole periods, each time that it overlaps `to`. */
function shiftsOf(from: Axis, to: Axis): number[] {
  return (wraps(to) ? [-to.count, 0, to.count] : [0])
    .filter((shift) =>
      from.faces[0] + shift < to.faces.at(-1)! && from.faces.at(-1)! + shift > to.faces[0]
    );
}

/** A last face that is not stored is a wall's zero; an inflow's is taken to be like the one before. */
function stored(axis: Axis, taps: Taps): Taps {
  if (isPeriodic(axis)) return taps;
  const isInflow = axis.sides[1].type === "inflow";
  return taps.map(([face, weight]) =>
    face < extent(axis) ? [face, weight] : [face - 1, isInflow ? weight : 0]
  );
}

/** For the cells or the faces of `to` that lie within `from`. */
function stencilOf(from: Axis, to: Axis, shift: number, onFaces: boolean): Stencil {
  const faces = to.faces.map((face) => face - shift);
  const start = faces.findIndex((face) => face >= from.faces[0]);
  const last = faces.findLastIndex((face) => face <= from.faces.at(-1)!);
  const range: Zone = [start, Math.max(start, onFaces ? Math.min(last + 1, extent(to)) : last)];
  return new Stencil(
    range,
    (at) =>
      onFaces ? stored(from, faceTaps(from, faces[at])) : meanTaps(from, faces[at], faces[at + 1]),
  );
}

function contains(from: Grid, to: Grid): boolean {
  return to.axes.every((axis, at) => {
    const { faces } = from.axes[at];
    return faces.at(-1)! - faces[0] === axis.count ||
      shiftsOf(from.axes[at], axis).some((shift) =>
        faces[0] + shift <= axis.faces[0] && faces.at(-1)! + shift >= axis.faces.at(-1)!
      );
  });
}

/** In finest cells. */
function narrowestCell({ axes }: Grid): number {
  return Math.max(
    ...axes.map(({ faces }) =>
      faces.slice(1).reduce((least, face, at) => Math.min(least, face - faces[at]), Infinity)
    ),
  );
}

function pieceOf(box: Grid, window: Window): Piece[] {
  return [{ box, window, origin: [0, 0, 0], periods: [0, 0, 0] }];
}

/** For cells and for each component's faces, what a new box takes from an old one. */
function linksBetween(from: Grid, to: Grid): Link[][] {
  const shifts = to.axes.map((axis, at) => shiftsOf(from.axes[at], axis));
  if (shifts.some(({ length }) => length === 0)) return [[], [], [], []];
  const tables = shifts.map((own, at) =>
    [false, true].map((onFaces) =>
      own.map((shift) => stencilOf(from.axes[at], to.axes[at], shift, onFaces))
    )
  );
  const source = pieceOf(from, grow(from.axes.map((axis) => [0, cellCount(axis)]), 2));
  return [IN_CELLS, ...ON_FACES].map((staggering: Staggering) => {
    const [xs, ys, zs] = tables.map((pair, at) => pair[+staggering[at]]);
    return xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z])))
      .filter((stencils) => stencils.every(({ range: [start, end] }) => start < end))
      .map((stencils) => (
        { to: pieceOf(to, stencils.map(({ range }) => range)), from: source, stencils, keep: 0 }
      ));
  });
}

/** It lives on the heap. The old covered cells must hold their means. */
export class Carrier {
  private readonly old: Nest;
  private readonly rooms: { 4: Field<4>; 8: Field<8> };
  private readonly peers: Boundary;
  /** For cells, and then for the faces across each axis. */
  private readonly maps: BoxMap[];

  constructor(private readonly source: Grid, grid: Grid) {
    // A nest stores its boxes whole, even on ranks.
    const cuts = source.boxes.map((box) => box.cuts);
    const old = this.old = new Nest(source.team, source.layout, cuts), room = old.field(8);
    this.rooms = { 4: old.overlay(room, 0, 4), 8: room };
    this.peers = new Boundary(old, RULES.none);
    const widths = old.boxes.map(narrowestCell);
    const links = grid.boxes.flatMap((box) => {
      const width = narrowestCell(box);
      const sources = old.boxes.filter((_, at) => at === 0 || widths[at] >= width);
      return sources.slice(sources.findLastIndex((source) => contains(source, box)))
        .map((source) => linksBetween(source, box));
    });
    this.maps = [0, 1, 2, 3].map((kind) => new BoxMap(old, links.flatMap((all) => all[kind])));
  }

  /** Fills a one-component field, which sits on faces across `faceAxis`, if any. */
  carry(from: Field, field: Field, faceAxis?: number): void {
    const room: Field = this.rooms[field.bytes];
    this.source.boxes.forEach((box, at) => {
      for (let k = box.planes.start; k < box.planes.end; k++) {
        box.copyPlane(from, k, this.old.boxes[at], room);
      }
    });
    this.peers.fill(room);
    this.maps[1 + (faceAxis ?? -1)].apply(room, field);
  }
}
