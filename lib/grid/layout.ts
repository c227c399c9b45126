/** Where a grid's cells are: its root's axes, and the boxes of finer cells that are nested on them. */
import {
  type Axes,
  type Axis,
  cellCount,
  isPeriodic,
  type Ruler,
  type Side,
  type Zone,
} from "./axis.ts";

export interface BoxLayout {
  /** Its cells are 2^level finest cells wide. */
  level: number;
  /** In finest cells. Along a periodic axis a zone starts in the domain, and may end beyond it. */
  zones: Zone[];
}

export interface Layout {
  axes: Axes;
  /** The coarsest first. There are none in a single grid. */
  boxes: readonly BoxLayout[];
}

const SEAM: Side = { type: "seam", velocity: [0, 0, 0] };

export function singleGrid(axes: Axes): Layout {
  return { axes, boxes: [] };
}

/** Cells of a level over a zone. The last before a face of the domain may be short. */
export function boxAxis(ruler: Ruler, level: number, [start, end]: Zone = [0, ruler.count]): Axis {
  const { origin, cell, count } = ruler, width = 1 << level;
  const length = Math.ceil((end - start) / width) + 1;
  const faces = Array.from({ length }, (_, face) => Math.min(end, start + face * width));
  if (end - start === count) return { origin, cell, count, faces, sides: ruler.sides };
  if (isPeriodic(ruler)) return { origin, cell, count, faces, sides: [SEAM, SEAM], wraps: true };
  const [low, high] = ruler.sides;
  return { origin, cell, count, faces, sides: [start > 0 ? SEAM : low, end < count ? SEAM : high] };
}

/** The axes of the root, and then of each box. */
export function axesOfBoxes({ axes, boxes }: Layout): Axes[] {
  return [
    axes,
    ...boxes.map(({ level, zones }) => axes.map((axis, at) => boxAxis(axis, level, zones[at]))),
  ] as Axes[];
}

/** Those under finer boxes are counted too. */
export function countCells(layout: Layout): number {
  return axesOfBoxes(layout)
    .reduce((cells, [x, y, z]) => cells + cellCount(x) * cellCount(y) * cellCount(z), 0);
}

export function withoutFinest({ axes, boxes }: Layout): Layout {
  return { axes, boxes: boxes.filter(({ level }) => level > boxes.at(-1)!.level) };
}
