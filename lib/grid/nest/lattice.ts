/** One level's cells over the whole domain, on which its boxes are windows. */
import { cellCount, isPeriodic, type Zone } from "../axis.ts";
import type { Axes } from "../grid.ts";
import type { Staggering } from "../staggering.ts";
import { indicesOf, Refinement } from "./refinement.ts";
import { faceBelow, Stencil } from "./stencil.ts";
import { disjoint, type Periods, subtract, type Window } from "./windows.ts";

/** An axis, and 0 for the low end of a window along it or 1 for the high one. */
export type End = [axis: number, end: 0 | 1];

export const ENDS: End[] = [[0, 0], [0, 1], [1, 0], [1, 1], [2, 0], [2, 1]];

export class Lattice {
  readonly periods: Periods;
  /** To the next coarser lattice, along each axis. */
  readonly ways: Refinement[];
  private readonly neighbours = new Map<string, Stencil>();
  /** What `inners` has found. */
  private readonly known = new WeakMap<readonly Window[], Map<string, Window[]>>();

  constructor(readonly axes: Axes, coarser?: Lattice) {
    this.periods = axes.map((axis) => isPeriodic(axis) ? cellCount(axis) : 0);
    this.ways = coarser ? axes.map((axis, at) => new Refinement(axis, coarser.axes[at])) : [];
  }

  /** The cells over zones of finest cells. */
  windowOf(zones: Zone[]): Window {
    return zones.map((zone, at) => zone.map((place) => faceBelow(this.axes[at], place)) as Zone);
  }

  /** Each index takes the one `step` further along `axis`. */
  neighbour(axis = 0, step = 0): Stencil[] {
    return this.axes.map((along, at) => {
      const ahead = at === axis ? step : 0, name = `${at} ${ahead}`;
      if (!this.neighbours.has(name)) {
        this.neighbours.set(
          name,
          new Stencil(indicesOf(along, true), (index) => [[index + ahead, 1]]),
        );
      }
      return this.neighbours.get(name)!;
    });
  }

  hasSeam(cells: Window, [axis, end]: End): boolean {
    const [low, high] = cells[axis], count = cellCount(this.axes[axis]);
    return this.periods[axis] ? high - low < count : end ? high < count : low > 0;
  }

  /** Where values sit in and on a window of cells, and `depth` ghosts round it within the domain. */
  closed(cells: Window, staggering: Staggering, depth = 0): Window {
    return cells.map(([low, high], axis) => {
      const count = cellCount(this.axes[axis]), last = +staggering[axis];
      if (!this.periods[axis]) {
        return [Math.max(0, low - depth), Math.min(count, high + depth) + last];
      }
      return [low - depth, high + depth + (high - low < count ? last : 0)];
    });
  }

  /** The same without those on its seams. */
  inner(cells: Window, staggering: Staggering): Window {
    return this.closed(cells, staggering).map(([low, high], axis) => {
      const [below, above] = ([0, 1] as const)
        .map((end) => +(staggering[axis] && this.hasSeam(cells, [axis, end])));
      return [low + below, high - above];
    });
  }

  /** The layer beyond the inner values at one end of `cells`, but for the inner values of `all`. */
  rim(cells: Window, all: readonly Window[], staggering: Staggering, [axis, end]: End): Window[] {
    if (!this.hasSeam(cells, [axis, end])) return [];
    const inner = this.inner(cells, staggering), index = end ? inner[axis][1] : inner[axis][0] - 1;
    return subtract(
      inner.with(axis, [index, index + 1]),
      this.inners(all, staggering),
      this.periods,
    );
  }

  /** The rim of them all, each index once. */
  rims(all: readonly Window[], staggering: Staggering, end: End): Window[] {
    return disjoint(all.flatMap((cells) => this.rim(cells, all, staggering, end)), this.periods);
  }

  inners(all: readonly Window[], staggering: Staggering): Window[] {
    if (!this.known.has(all)) this.known.set(all, new Map());
    const known = this.known.get(all)!, name = `${staggering}`;
    if (!known.has(name)) known.set(name, all.map((cells) => this.inner(cells, staggering)));
    return known.get(name)!;
  }
}
