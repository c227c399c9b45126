/** Sets of indices as lists of boxes, on lattices that may be periodic. */
import { isPeriodic, modulo, type Ruler, type Zone } from "../axis.ts";

/** A zone of indices along each axis. */
export type Window = Zone[];

/** Along each axis, the indices in a period; 0 if there is none. */
export type Periods = readonly number[];

export function meet(a: Window, b: Window): Window {
  return a.map(([start, end], at) => [Math.max(start, b[at][0]), Math.min(end, b[at][1])]);
}

export function isEmpty(window: Window): boolean {
  return window.some(([start, end]) => start >= end);
}

export function grow(window: Window, by: number): Window {
  return window.map(([start, end]) => [start - by, end + by]);
}

export function move(window: Window, shift: readonly number[]): Window {
  return window.map(([start, end], at) => [start + shift[at], end + shift[at]]);
}

export function sizeOf(window: Window): number {
  return window.reduce((size, [start, end]) => size * (end - start), 1);
}

/** Whether `window`, or an image of it, overlaps `target`. */
export function overlaps(window: Window, target: Window, periods: Periods): boolean {
  for (let at = 0; at < 3; at++) {
    const period = periods[at], least = target[at][0] - window[at][1] + 1;
    const first = period ? Math.ceil(least / period) * period : 0;
    if (first < least || first >= target[at][1] - window[at][0]) return false;
  }
  return true;
}

/** The moves by whole periods that make it so. */
export function shiftsOnto(window: Window, target: Window, periods: Periods): number[][] {
  if (!overlaps(window, target, periods)) return [];
  if (periods.every((period) => period === 0)) return [[0, 0, 0]];
  const [xs, ys, zs] = periods.map((period, at) => {
    if (!period) return [0];
    const first = Math.ceil((target[at][0] - window[at][1] + 1) / period);
    const end = Math.ceil((target[at][1] - window[at][0]) / period);
    return Array.from({ length: end - first }, (_, turn) => (first + turn) * period);
  });
  return zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => [x, y, z])));
}

/** Whether a box has all of a window of finest cells that is in the domain. */
export function holds(rulers: readonly Ruler[], box: Window, window: Window): boolean {
  return box.every(([low, high], at) => {
    const [start, end] = window[at], { count } = rulers[at];
    if (!isPeriodic(rulers[at])) return low <= Math.max(0, start) && Math.min(count, end) <= high;
    return high - low === count || modulo(start - low, count) + end - start <= high - low;
  });
}

/** The parts of `window` that lie in `others`, or in their images. */
export function intersect(window: Window, others: readonly Window[], periods: Periods): Window[] {
  return others.filter((other) => overlaps(other, window, periods)).flatMap((other) =>
    shiftsOnto(other, window, periods).map((shift) => meet(window, move(other, shift)))
  ).filter((part) => !isEmpty(part));
}

/** Rows along x stay as long as they can. */
function cutOut(window: Window, hole: Window): Window[] {
  if (isEmpty(meet(window, hole))) return [window];
  const parts: Window[] = [];
  for (const at of [2, 1, 0]) {
    const [start, end] = window[at], [low, high] = hole[at];
    if (start < low) parts.push(window.with(at, [start, low]));
    if (high < end) parts.push(window.with(at, [high, end]));
    window = window.with(at, [Math.max(start, low), Math.min(end, high)]);
  }
  return parts;
}

/** What is left of `window` outside `others` and their images. */
export function subtract(window: Window, others: readonly Window[], periods: Periods): Window[] {
  return intersect(window, others, periods).reduce(
    (parts: Window[], hole) => parts.flatMap((part) => cutOut(part, hole)),
    isEmpty(window) ? [] : [window],
  );
}

/** The same indices, each in one window only. */
export function disjoint(windows: readonly Window[], periods: Periods): Window[] {
  return windows.flatMap((window, at) => subtract(window, windows.slice(0, at), periods));
}
