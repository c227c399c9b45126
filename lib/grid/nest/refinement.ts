/** The stencils between a level and the next coarser one, along one axis of the whole domain. */
import { type Axis, cellCount, isPeriodic, reflectionAt, type Zone } from "../axis.ts";
import {
  centreOf,
  faceBelow,
  faceOf,
  faceTaps,
  hasCell,
  linearTaps,
  meanTaps,
  Stencil,
  type Taps,
} from "./stencil.ts";

/** Indices beyond those of the boxes, for their ghosts and what those take from. */
const SPARE = 6;

/** Along a periodic axis a box starts in the first period, and may end in the second. */
export function indicesOf(axis: Axis, onFaces: boolean): Zone {
  const cells = cellCount(axis);
  return isPeriodic(axis) ? [-SPARE, 2 * cells + SPARE] : [0, cells + +onFaces];
}

function widthOf(axis: Axis, cell: number): number {
  return hasCell(axis, cell) ? faceOf(axis, cell + 1) - faceOf(axis, cell) : 0;
}

/** The length that a face stands for. */
function gapOf(axis: Axis, face: number): number {
  return (widthOf(axis, face - 1) + widthOf(axis, face)) / 2;
}

/** The type of the domain's side that a face lies on, if any. */
function sideAt(axis: Axis, face: number): string | undefined {
  if (!hasCell(axis, face - 1)) return axis.sides[0].type;
  return hasCell(axis, face) ? undefined : axis.sides[1].type;
}

function isFree(axis: Axis, face: number): boolean {
  return (sideAt(axis, face) ?? "open") === "open";
}

function times(taps: Taps, factor: (index: number) => number): Taps {
  return taps.map(([index, weight]) => [index, weight * factor(index)]);
}

/** Linear between the centres round a place. Beyond a side, a value is `reflection` times its image. */
function centreTaps(axis: Axis, place: number, reflection: (ghost: number) => number): Taps {
  const cell = faceBelow(axis, place), offset = place - centreOf(axis, cell);
  const other = cell + Math.sign(offset), isGhost = !hasCell(axis, other);
  const share = 2 * Math.abs(offset) /
    (widthOf(axis, cell) + widthOf(axis, isGhost ? cell : other));
  return [[cell, 1 - share], isGhost ? [cell, share * reflection(other)] : [other, share]];
}

/** Each is made when it is first asked for. */
const RECIPES = {
  // To fine cells.
  /** The coarse cell's value. */
  copies: (way) =>
    way.toFine(false, (cell) => [[faceBelow(way.coarse, faceOf(way.fine, cell)), 1]]),
  /** With its slope. */
  slopes: ({ toFine, fine, coarse }) =>
    toFine(false, (cell) => meanTaps(coarse, faceOf(fine, cell), faceOf(fine, cell + 1))),
  /** A velocity along the sides, which obeys them. */
  linearInCells: ({ toFine, fine, coarse }) =>
    toFine(
      false,
      (cell) => centreTaps(coarse, centreOf(fine, cell), (at) => reflectionAt(coarse, at)),
    ),
  /** The mean of the fine cells in the same coarse one. */
  siblings: (way) =>
    way.toFine(false, (cell) => way.get("means").taps(way.get("copies").line(cell).first)),

  // To fine faces.
  linear: ({ toFine, fine, coarse }) =>
    toFine(true, (face) => linearTaps(coarse, faceOf(fine, face))),
  /** The same, between the faces whose velocity is an unknown. */
  linearOnFaces: (way) =>
    way.toFine(
      true,
      (face) => times(way.get("linear").taps(face), (at) => +isFree(way.coarse, at)),
    ),
  cubic: ({ toFine, fine, coarse }) => toFine(true, (face) => faceTaps(coarse, faceOf(fine, face))),

  // To coarse cells.
  means: ({ toCoarse, fine, coarse }) =>
    toCoarse(false, (cell) => meanTaps(fine, faceOf(coarse, cell), faceOf(coarse, cell + 1))),
  /** The mean under each coarse cell's hat function. */
  hatsInCells({ toFine, toCoarse, fine, coarse }) {
    const hats = toFine(false, (cell) => centreTaps(coarse, centreOf(fine, cell), () => 1))
      .transposed();
    return toCoarse(
      false,
      (cell) => times(hats.taps(cell), (at) => widthOf(fine, at) / widthOf(coarse, cell)),
    );
  },

  // To coarse faces.
  /** The fine face at the same place. */
  coincident: ({ toCoarse, fine, coarse }) =>
    toCoarse(true, (face) => [[faceBelow(fine, faceOf(coarse, face)), 1]]),
  /** A conductance there, which goes as one over the gap. */
  conductances: (way) =>
    way.toCoarse(
      true,
      (face) =>
        times(way.get("coincident").taps(face), (at) =>
          gapOf(way.fine, at) / gapOf(way.coarse, face)),
    ),
  /** The mean under each coarse face's hat function. Differences of it are means of differences. */
  hatsOnFaces(way) {
    const { toCoarse, fine, coarse } = way, hats = way.get("linear").transposed();
    return toCoarse(
      true,
      (face) => times(hats.taps(face), (at) => gapOf(fine, at) / gapOf(coarse, face)),
    );
  },
  /** The same for unknowns. The share of a face on a no-slip wall goes to the next, so none is lost. */
  hatsOnUnknowns(way) {
    const { toCoarse, coarse } = way, hats = way.get("hatsOnFaces");
    const shareOf = (wall: number, face: number): Taps =>
      sideAt(coarse, wall) === "wall"
        ? times(
          hats.taps(wall),
          (at) => +isFree(way.fine, at) * gapOf(coarse, wall) / gapOf(coarse, face),
        )
        : [];
    return toCoarse(
      true,
      (face) =>
        isFree(coarse, face)
          ? [...hats.taps(face), ...shareOf(face - 1, face), ...shareOf(face + 1, face)]
          : [],
    );
  },
} satisfies Record<string, (way: Way) => Stencil>;

/** What a recipe may use. */
interface Way {
  fine: Axis;
  coarse: Axis;
  toFine(onFaces: boolean, tapsAt: (index: number) => Taps): Stencil;
  toCoarse(onFaces: boolean, tapsAt: (index: number) => Taps): Stencil;
  get(kind: string): Stencil;
}

export type StencilKind = keyof typeof RECIPES;

export class Refinement implements Way {
  private readonly made = new Map<string, Stencil>();

  constructor(readonly fine: Axis, readonly coarse: Axis) {}

  readonly toFine: Way["toFine"] = (onFaces, tapsAt) =>
    new Stencil(indicesOf(this.fine, onFaces), tapsAt);

  readonly toCoarse: Way["toCoarse"] = (onFaces, tapsAt) =>
    new Stencil(indicesOf(this.coarse, onFaces), tapsAt);

  get(kind: StencilKind): Stencil {
    return this.once(kind, () => RECIPES[kind](this));
  }

  shifted(kind: StencilKind, ahead: number, further = 0): Stencil {
    return this.once(`${kind} ${ahead} ${further}`, () => this.get(kind).shifted(ahead, further));
  }

  private once(name: string, make: () => Stencil): Stencil {
    if (!this.made.has(name)) this.made.set(name, make());
    return this.made.get(name)!;
  }
}
