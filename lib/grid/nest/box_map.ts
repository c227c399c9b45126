/**
 * A linear map from values in some boxes to values in others. All that crosses a seam is one of
 * these. Each value is set by the thread and the rank that have its plane, in a fixed order.
 */
import type { Slab } from "../../kernels/binding.ts";
import * as kernels from "../../kernels/generated/calls.ts";
import { SHORT_LINE, Term } from "../../kernels/generated/layouts.ts";
import { sum } from "../../std/sum.ts";
import { type Field, GHOSTS, type Grid } from "../grid.ts";
import { stridesOf } from "../open_faces.ts";
import { type Need, ownerOf, PlaneExchange } from "../plane_exchange.ts";
import type { Stencil } from "./stencil.ts";
import {
  isEmpty,
  meet,
  move,
  overlaps,
  type Periods,
  shiftsOnto,
  sizeOf,
  type Window,
} from "./windows.ts";

/** A window of a lattice, in a box whose cell (0, 0, 0) has the index `origin` there. */
export interface Piece {
  box: Grid;
  window: Window;
  origin: readonly number[];
  periods: Periods;
}

/** to = keep · to + scale · stencils · from. What the stencils take from outside `from` is zero. */
export interface Link {
  to: readonly Piece[];
  /** They must not overlap, nor be set by the same map. */
  from?: readonly Piece[];
  stencils?: readonly Stencil[];
  keep?: number;
  scale?: number;
  component?: number;
  /** The source is twice the flux of that component across this axis, and not the component. */
  fluxAcross?: number;
  /** The face of each target cell that has its gain. */
  gainAt?: readonly [axis: number, end: number];
}

export interface Factors {
  scale?: number;
  gains?: Field<4>;
}

type Packed = Parameters<typeof Term.pack>[0][0];

/** How far a flux reads on either side. */
const FLUX_REACH = 2;

/** In bytes of f32, as kernels count offsets. */
function offsetOf({ box, origin }: Piece, component: number): number {
  const corner = origin[0] + origin[1] * box.strideY + origin[2] * box.strideZ;
  return 4 * (box.first + component * box.strideComponent - corner);
}

/** The parts of a link's sources that one of its targets takes from, with the part that takes. */
function sourcesOf({ from, stencils }: Link, { window }: Piece): [Window, Piece][] {
  if (!from || !stencils) return [];
  const reach = stencils.map((stencil, at) => stencil.reach(window[at])),
    found: [Window, Piece][] = [];
  for (const piece of from) {
    if (!overlaps(piece.window, reach, piece.periods)) continue;
    for (const shift of shiftsOnto(piece.window, reach, piece.periods)) {
      const source = meet(reach, move(piece.window, shift));
      const taking = stencils.map((stencil, at) => stencil.within(window[at], source[at]));
      const origin = piece.origin.map((index, at) => index + shift[at]);
      if (!isEmpty(taking)) found.push([taking, { ...piece, window: source, origin }]);
    }
  }
  return found;
}

function termOf(link: Link, target: Piece, window: Window, keep: number, source?: Piece): Packed {
  const { component = 0, scale = 1, fluxAcross, gainAt, stencils = [] } = link;
  const { box, box: { team: { heap } } } = target, read = source ?? target;
  const [i, j] = 2 * (window[0][1] - window[0][0]) < window[1][1] - window[1][0] ? [1, 0] : [0, 1];
  const [own, strides] = [box, read.box].map((one) => stridesOf(one).map((stride) => 4 * stride));
  const isFlux = source !== undefined && fluxAcross !== undefined;
  const lines = (at: number): number => source ? stencils[at].addressIn(heap) : 0;
  const longest = source ? stencils.map((stencil, at) => stencil.longest(window[at])) : [0, 0, 0];
  const [a0, a1] = source?.window[i] ?? [0, 0];
  // deno-fmt-ignore
  return {
    scale, keep,
    i0: window[i][0], i1: window[i][1], a0, a1,
    j0: window[j][0], j1: window[j][1], b0: read.window[j][0], b1: read.window[j][1],
    k0: window[2][0], k1: window[2][1], c0: read.window[2][0], c1: read.window[2][1],
    bottom: target.origin[2],
    target: offsetOf(target, component),
    // Along a component's own axis the flux sits in the cell, which is below the next face.
    source: offsetOf(read, component) + (fluxAcross === component ? strides[component] : 0),
    gain: gainAt ? 4 * gainAt[0] * box.strideComponent + gainAt[1] * own[gainAt[0]] : 0,
    strideI: own[i], strideJ: own[j], strideA: strides[i], strideB: strides[j], strideC: strides[2],
    linesI: lines(i), linesJ: lines(j), linesK: lines(2),
    longest: isFlux || gainAt || longest.some(Boolean) ? Math.max(1, longest[i]) : 0,
    across: isFlux ? strides[fluxAcross] : 0,
    carrier: isFlux ? 4 * (fluxAcross - component) * read.box.strideComponent : 0,
    along: strides[component],
  };
}

/** The source's planes that each rank reads for its planes of the target. */
function needsOf(link: Link, target: Piece, [bottom, top]: number[], source: Piece): Need[] {
  const { box, origin: [, , origin], window: [, , [low, high]] } = source, needs: Need[] = [];
  const reach = link.fluxAcross === undefined ? 0 : FLUX_REACH;
  for (let start = bottom, end = bottom; start < top; start = end) {
    const rank = ownerOf(target.box, start - target.origin[2]);
    while (end < top && ownerOf(target.box, end - target.origin[2]) === rank) end++;
    const [first, last] = link.stencils![2].reach([start, end]);
    needs.push({
      rank,
      box,
      start: Math.max(-GHOSTS, Math.max(low, first) - origin - reach),
      end: Math.min(box.extents[2] + GHOSTS, Math.min(high, last) - origin + reach),
    });
  }
  return needs;
}

/** This rank's planes of a box, with the ghosts beyond its ends. */
function slabOf(box: Grid, cost: number): Slab {
  const { start, end } = box.planes;
  return box.over({
    start: start === 0 ? -GHOSTS : start,
    end: end === box.extents[2] ? end + GHOSTS : end,
    cost,
  });
}

/** The terms of one of a link's targets. The first that reaches all of it also scales what it keeps. */
function termsOf(link: Link, target: Piece, sources: [Window, Piece][]): Packed[] {
  const { keep = 1 } = link,
    isWhole = sources.length > 0 && sizeOf(sources[0][0]) === sizeOf(target.window);
  return [
    ...keep !== 1 && !isWhole ? [termOf(link, target, target.window, keep)] : [],
    ...sources.map(([window, source], at) =>
      termOf(link, target, window, at === 0 && isWhole ? keep : 1, source)
    ),
  ];
}

function workOf({ i0, i1, j0, j1, k0, k1 }: Packed): number {
  return (i1 - i0) * (j1 - j0) * (k1 - k0);
}

export class BoxMap {
  private readonly slab: Slab;
  private readonly tables: Record<"terms" | "firsts" | "rows" | "rowBytes", number>;
  private readonly exchange?: PlaneExchange;

  /** `source` is the grid of the pieces that are read. All targets are in one grid too. */
  constructor(source: Grid, links: readonly Link[]) {
    const { heap, threads, ranks } = source.team;
    const lists: Packed[][] = [], boxes: Grid[] = [], needs: Need[] = [];
    for (const link of links) {
      for (const target of link.to) {
        const { box } = target,
          number = box.placement?.number ?? 0,
          sources = sourcesOf(link, target);
        if (ranks.size > 1) {
          for (const [window, piece] of sources) {
            needs.push(...needsOf(link, target, window[2], piece));
          }
        }
        if (box.planes.start === box.planes.end) continue;
        boxes[number] = box;
        (lists[number] ??= []).push(...termsOf(link, target, sources));
      }
    }
    const terms = lists.flat(), firsts = new Int32Array(lists.length + 1);
    for (let at = 0; at < lists.length; at++) {
      firsts[at + 1] = firsts[at] + (lists[at]?.length ?? 0);
    }
    const longest = terms.reduce((most, { a0, a1 }) => Math.max(most, a1 - a0), 0);
    // Whole cache lines, so that threads share none.
    const rowBytes = 64 * Math.ceil((longest + 2 * SHORT_LINE) / 8),
      rows = heap.reserve(threads * rowBytes);
    this.tables = {
      terms: heap.store(Term.pack(terms)),
      firsts: heap.store(firsts),
      rows,
      rowBytes,
    };
    const parts = boxes.flatMap((box, at) =>
      lists[at].length > 0 ? slabOf(box, sum(lists[at].map(workOf))) : []
    );
    this.slab = { ...source.over(source.planes), parts };
    if (needs.length > 0) this.exchange = new PlaneExchange(source, needs);
  }

  apply<Bytes extends 4 | 8>(
    from: Field<Bytes>,
    to = from,
    { scale = 1, gains }: Factors = {},
  ): void {
    this.exchange?.run(from);
    kernels.applyTerms(this.slab, {
      ...this.tables,
      from,
      to,
      bytes: to.bytes,
      scale,
      gains: gains?.address ?? 0,
    });
  }
}
