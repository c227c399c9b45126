/** Sparse matrices along one axis. A map between boxes is a product of three. */
import { Line as PackedLine, SHORT_LINE } from "../../kernels/generated/layouts.ts";
import type { Heap } from "../../parallel/heap.ts";
import { type Axis, cellCount, isPeriodic, modulo, type Zone } from "../axis.ts";

/** The weights of the source's indices from `first` on. */
export interface Line {
  first: number;
  weights: number[];
}

/** Indices of the source, each with a weight. */
export type Taps = [index: number, weight: number][];

const NO_LINE: Line = { first: 0, weights: [] };

function lineOf(taps: Taps): Line {
  const used = taps.filter(([, weight]) => weight !== 0);
  if (used.length === 0) return NO_LINE;
  const first = used.reduce((least, [index]) => Math.min(least, index), Infinity);
  const weights: number[] = [];
  for (const [index, weight] of used) {
    while (weights.length <= index - first) weights.push(0);
    weights[index - first] += weight;
  }
  return { first, weights };
}

export class Stencil {
  private readonly lines: Line[];
  private address?: number;
  private transpose?: Stencil;

  constructor(readonly range: Zone, tapsAt: (index: number) => Taps) {
    const [start, end] = range;
    this.lines = Array.from({ length: end - start }, (_, at) => lineOf(tapsAt(start + at)));
  }

  line(index: number): Line {
    return this.lines[index - this.range[0]] ?? NO_LINE;
  }

  taps(index: number): Taps {
    const { first, weights } = this.line(index);
    return weights.map((weight, at) => [first + at, weight]);
  }

  /** The source's indices that these take from. */
  reach([start, end]: Zone): Zone {
    let [low, high] = [Infinity, -Infinity];
    for (let index = start; index < end; index++) {
      const { first, weights: { length } } = this.line(index);
      if (length === 0) continue;
      low = Math.min(low, first);
      high = Math.max(high, first + length);
    }
    return low < high ? [low, high] : [0, 0];
  }

  /** The least part of a zone that holds all its indices which take from `source`. */
  within([start, end]: Zone, [low, high]: Zone): Zone {
    const takes = (index: number): boolean => {
      const { first, weights: { length } } = this.line(index);
      return length > 0 && first < high && first + length > low;
    };
    while (start < end && !takes(start)) start++;
    while (start < end && !takes(end - 1)) end--;
    return [start, end];
  }

  /** The most that any of these takes from; 0 if each is a copy of one. */
  longest([start, end]: Zone): number {
    let [most, copies] = [1, true];
    for (let index = start; index < end; index++) {
      const { weights } = this.line(index);
      most = Math.max(most, weights.length || Infinity);
      copies &&= weights.length === 1 && weights[0] === 1;
    }
    return copies ? 0 : Math.min(most, SHORT_LINE + 1);
  }

  transposed(): Stencil {
    if (this.transpose) return this.transpose;
    const range = this.reach(this.range), columns = new Map<number, Taps>();
    for (let index = this.range[0]; index < this.range[1]; index++) {
      for (const [source, weight] of this.taps(index)) {
        if (!columns.has(source)) columns.set(source, []);
        columns.get(source)!.push([index, weight]);
      }
    }
    return this.transpose = new Stencil(range, (index) => columns.get(index) ?? []);
  }

  /** Index i takes what i + `ahead` did, from `further` indices on. */
  shifted(ahead: number, further = 0): Stencil {
    return new Stencil(
      [this.range[0] - ahead, this.range[1] - ahead],
      (index) => this.taps(index + ahead).map(([source, weight]) => [source + further, weight]),
    );
  }

  /** Of the kernels' `Line` for index 0. The first call stores them, for as long as this lives. */
  addressIn(heap: Heap): number {
    if (this.address !== undefined) return this.address;
    const starts = [0];
    for (const { weights } of this.lines) {
      starts.push(starts.at(-1)! + Math.max(SHORT_LINE, weights.length));
    }
    const all = new Float64Array(starts.at(-1)!);
    this.lines.forEach(({ weights }, at) => all.set(weights, starts[at]));
    const address = heap.store(all);
    const lines = this.lines.map(({ first, weights }, at) => (
      { first, count: weights.length, weights: address + 8 * starts[at] }
    ));
    return this.address = heap.store(PackedLine.pack(lines)) - this.range[0] * PackedLine.bytes;
  }
}

/** In finest cells. Along a periodic axis the indices go on without end. */
export function faceOf(axis: Axis, index: number): number {
  if (!isPeriodic(axis)) return axis.faces[index];
  const cells = cellCount(axis);
  return axis.faces[modulo(index, cells)] + axis.count * Math.floor(index / cells);
}

export function centreOf(axis: Axis, cell: number): number {
  return (faceOf(axis, cell) + faceOf(axis, cell + 1)) / 2;
}

export function hasCell(axis: Axis, cell: number): boolean {
  return isPeriodic(axis) || (cell >= 0 && cell < cellCount(axis));
}

/** The last face at or below a place. */
export function faceBelow(axis: Axis, place: number): number {
  const turns = isPeriodic(axis) ? Math.floor(place / axis.count) : 0;
  let [low, high] = [0, axis.faces.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (axis.faces[middle] + turns * axis.count <= place) low = middle;
    else high = middle;
  }
  return low + turns * cellCount(axis);
}

/** The slope in a cell, from its neighbours' values. */
function slopeTaps(axis: Axis, cell: number): Taps {
  const [before, after] = [cell - 1, cell + 1].map((other) => hasCell(axis, other) ? other : cell);
  if (before === after) return [];
  const weight = 1 / (centreOf(axis, after) - centreOf(axis, before));
  return [[before, -weight], [after, weight]];
}

/** The mean between two places, of a line through each cell's value: conservative, and second order. */
export function meanTaps(axis: Axis, start: number, end: number): Taps {
  const taps: Taps = [];
  for (let cell = faceBelow(axis, start); faceOf(axis, cell) < end; cell++) {
    const low = Math.max(start, faceOf(axis, cell)), high = Math.min(end, faceOf(axis, cell + 1));
    const share = (high - low) / (end - start), offset = (low + high) / 2 - centreOf(axis, cell);
    taps.push([cell, share]);
    if (offset === 0) continue;
    for (const [other, weight] of slopeTaps(axis, cell)) {
      taps.push([other, share * offset * weight]);
    }
  }
  return taps;
}

/** The value at a place, linear between the faces round it. */
export function linearTaps(axis: Axis, place: number): Taps {
  const face = faceBelow(axis, place), low = faceOf(axis, face);
  if (place === low) return [[face, 1]];
  const share = (place - low) / (faceOf(axis, face + 1) - low);
  return [[face, 1 - share], [face + 1, share]];
}

/**
 * The value at a place, from the faces round it, such that its derivative is what `meanTaps` makes
 * of the cells' derivatives. A velocity that is interpolated by the two keeps its divergence.
 */
export function faceTaps(axis: Axis, place: number): Taps {
  const taps = linearTaps(axis, place), [[cell]] = taps;
  if (taps.length === 1) return taps;
  const bulge = (place - faceOf(axis, cell)) * (place - faceOf(axis, cell + 1)) / 2;
  for (const [other, weight] of slopeTaps(axis, cell)) {
    const share = bulge * weight / (faceOf(axis, other + 1) - faceOf(axis, other));
    taps.push([other, -share], [other + 1, share]);
  }
  return taps;
}
