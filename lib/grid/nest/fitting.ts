/** Fits nested boxes round the cells that must be fine. */
import { cellCount, fitAxis, isPeriodic, modulo, type Ruler, type Zone } from "../axis.ts";
import type { Axes } from "../grid.ts";
import { axesOfBoxes, type BoxLayout, type Layout } from "../layout.ts";
import { grow, holds, isEmpty, meet, move, shiftsOnto, sizeOf, type Window } from "./windows.ts";

/** Coarse cells from a seam to the next coarser one, and to a side of the domain. */
const LEAST_BUFFER = 3;
const LEAST_GAP = 2;
/** The cells, along each axis, that a box's ghosts and seams cost as much as. */
const SEAM_COST = 8;

function periodsOf(rulers: readonly Ruler[]): number[] {
  return rulers.map((ruler) => isPeriodic(ruler) ? ruler.count : 0);
}

/** Widens a zone to whole coarse cells, and to any side of the domain that it nears. */
function snap(ruler: Ruler, [start, end]: Zone, coarse: number): Zone {
  const { count } = ruler, gap = LEAST_GAP * coarse;
  const low = Math.floor(start / coarse) * coarse, high = Math.ceil(end / coarse) * coarse;
  if (!isPeriodic(ruler)) return [low < gap ? 0 : low, high > count - gap ? count : high];
  if (high - low > count - gap) return [0, count];
  return [modulo(low, count), modulo(low, count) + high - low];
}

function around(a: Window, b: Window): Window {
  return a.map(([start, end], at) => [Math.min(start, b[at][0]), Math.max(end, b[at][1])]);
}

function isOpen(rulers: readonly Ruler[], box: Window): boolean {
  return rulers.some(({ sides: [low, high], count }, at) =>
    (low.type === "open" && box[at][0] === 0) || (high.type === "open" && box[at][1] === count)
  );
}

function costOf(window: Window, width: number): number {
  return sizeOf(window.map(([start, end]) => [start / width, end / width + SEAM_COST]));
}

/**
 * The boxes of a level round these windows. Two that meet are joined where that is cheaper, and
 * else overlap: none just touches another. The finest ones on open faces are always joined, as the
 * pressure under a body that leaves is found box by box.
 */
export function settleBoxes(rulers: readonly Ruler[], wanted: Window[], level: number): Window[] {
  const width = 1 << level, periods = periodsOf(rulers), settled: Window[] = [];
  const snapped = (window: Window): Window =>
    window.map((zone, at) => snap(rulers[at], zone, 2 * width));
  const meeting = (box: Window): { other: number; image: Window }[] =>
    settled.flatMap((window, other) => {
      // A box round a whole period has no ends to meet at.
      const ended = periods.map((period, at) =>
        [box, window].some(({ [at]: [start, end] }) => end - start === period) ? 0 : period
      );
      return shiftsOnto(window, grow(box, 1), ended).map((shift) => ({
        other,
        image: move(window, shift),
      }));
    });
  for (const window of wanted) {
    for (let box = snapped(window);;) {
      const near = meeting(box);
      const joined = near.find(({ image }) =>
        (level === 0 && isOpen(rulers, box) && isOpen(rulers, image)) ||
        costOf(snapped(around(box, image)), width) <= costOf(box, width) + costOf(image, width)
      );
      const touched = near.find(({ image }) => isEmpty(meet(box, image)))?.image;
      if (joined) {
        settled.splice(joined.other, 1);
        box = snapped(around(box, joined.image));
      } else if (touched) {
        box = snapped(
          box.map((
            [start, end],
            at,
          ) => [start - +(start === touched[at][1]), end + +(end === touched[at][0])]),
        );
      } else {
        settled.push(box);
        break;
      }
    }
  }
  return settled;
}

/** Axes with cells of 2^level round the boxes, which grow from there. */
function rootAxes(rulers: readonly Ruler[], boxes: Window[], level: number, growth: number): Axes {
  const width = 1 << level;
  return rulers.map((ruler, at) => {
    const zones = boxes.map((
      box,
    ): Zone => [box[at][0] / width - LEAST_GAP, Math.ceil(box[at][1] / width) + LEAST_GAP]);
    const { origin, cell, count, sides } = ruler;
    const { faces } = fitAxis({ ...ruler, count: Math.ceil(count / width) }, zones, growth);
    return {
      origin,
      cell,
      count,
      sides,
      faces: faces.map((face) => Math.min(count, face * width)),
    };
  }) as Axes;
}

/** A root's cells are whole in a period, and there are at least two across the domain. */
function allowsRoot(rulers: readonly Ruler[], level: number): boolean {
  const width = 1 << level;
  return rulers.every((ruler) =>
    ruler.count >= 2 * width && !(isPeriodic(ruler) && ruler.count % width)
  );
}

/** What a step costs, in cells of a large single grid. */
export function costOfLayout(layout: Layout): number {
  const [root, ...boxes] = axesOfBoxes(layout).map((axes) => axes.map(cellCount));
  return boxes.reduce(
    (cost, counts) => cost + sizeOf(counts.map((count) => [0, count + SEAM_COST])),
    sizeOf(root.map((count) => [0, count])),
  );
}

/**
 * The cheapest nest whose finest boxes hold these windows of finest cells, if the domain allows any.
 * Its cells double in width over the distance in which `growth` would double them.
 */
export function fitNest(
  rulers: readonly Ruler[],
  wanted: Window[],
  growth: number,
): Layout | undefined {
  const buffer = Math.max(LEAST_BUFFER, Math.round(1 / (growth - 1)));
  let best: Layout | undefined, boxes: BoxLayout[] = [];
  for (let level = 0; allowsRoot(rulers, level + 1); level++) {
    const settled = settleBoxes(rulers, wanted, level);
    boxes = [...settled.map((zones) => ({ level, zones })), ...boxes];
    const layout = { axes: rootAxes(rulers, settled, level + 1, growth), boxes };
    if (!best || costOfLayout(layout) < costOfLayout(best)) best = layout;
    wanted = settled.map((box) => grow(box, buffer << level + 1));
  }
  return best;
}

/** Whether each window lies in one of a layout's finest boxes, as far as it is in the domain. */
export function holdsAll({ axes, boxes }: Layout, windows: Window[]): boolean {
  const finest = boxes.filter(({ level }) => level === 0);
  return windows.every((window) => finest.some(({ zones }) => holds(axes, zones, window)));
}
