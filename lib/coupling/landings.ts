/** Where the cells of a patch land on the flow's grid: wrapped at periodic faces, mirrored at walls. */
import { type Axis, cellCount, imageOf, modulo, wraps, type Zone } from "../grid/axis.ts";
import type { Planes } from "./tiling.ts";

/** The grid's cell and face that a lattice index lands on, or −1, and the sign of the face's normal. */
export interface Landing {
  cell: number;
  face: number;
  sign: number;
  /** The weight along the axis, times the place of that cell and of that face. */
  cellHead: number;
  faceHead: number;
}

/** Where the lattice cells [low, high) land. A folded patch has added those outside to the rest. */
export function landings(
  axis: Axis,
  fine: Int32Array,
  [low, high]: Zone,
  isFolded: boolean,
  weight = 0,
): Landing[] {
  const table: Landing[] = [], periodic = wraps(axis);
  for (let index = low; index < high; index++) {
    const outside = index < 0 || index >= axis.count;
    const mirrored = !periodic && modulo(index, 2 * axis.count) >= axis.count;
    const image = imageOf(index, axis.count, periodic), cell = fine[image];
    const headAt = (place: number): number => weight * (axis.origin + place * axis.cell);
    const isOpen = axis.sides[index < 0 ? 0 : 1].type === "open",
      lost = outside && (isOpen || isFolded);
    // The head goes on growing across a periodic face, as the front's coordinates do.
    const start = periodic || lost ? index : image, beyond = mirrored && !lost ? 1 : 0;
    table.push({
      cell: lost ? -1 : cell,
      face: lost
        ? (isOpen && index === axis.count ? cellCount(axis) : -1)
        : cell < 0
        ? -1
        : cell + beyond,
      sign: beyond ? -1 : 1,
      cellHead: headAt(start + 1 / 2),
      faceHead: headAt(start + beyond),
    });
  }
  return table;
}

function isIn(slab: number[], plane: number): boolean {
  return plane >= slab[0] && plane < slab[1];
}

/** From the first to the last of a slab's planes that a cell or a face lands on. */
export function planesReached(table: Landing[], slab: number[]): Planes {
  const reached: Planes = [slab[1], slab[0]];
  const include = (plane: number): void => {
    if (!isIn(slab, plane)) return;
    reached[0] = Math.min(reached[0], plane);
    reached[1] = Math.max(reached[1], plane + 1);
  };
  for (const { cell, face } of table) include(cell), include(face);
  return reached;
}

/** From the first to the last lattice plane that lands in a slab; `bottom` is the table's first. */
export function planesInto(table: Landing[], bottom: number, slab: number[]): Planes | undefined {
  const lands = ({ cell, face }: Landing): boolean => isIn(slab, cell) || isIn(slab, face);
  const [first, last] = [table.findIndex(lands), table.findLastIndex(lands)];
  return first < 0 ? undefined : [bottom + first, bottom + last + 1];
}
