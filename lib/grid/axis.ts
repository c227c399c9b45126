/** One axis of a rectilinear grid: fine cells on a fixed lattice, growing cells elsewhere. */
import type { Vec3 } from "../std/vectors.ts";

export interface Side {
  /**
   * A `slip` wall has no friction: to the flow it is a plane of symmetry. A `seam` is no side of
   * the domain, but where a nested box ends within it.
   */
  type: "wall" | "slip" | "symmetry" | "periodic" | "open" | "inflow" | "seam";
  velocity: Vec3;
  /** Of a wall: the fluid slides along it at this length times its rate of shear (Navier). */
  slip_length?: number;
  /** Of an open side: the pressure outside, less the continuous phase's hydrostatic part. */
  pressure?: number;
}

/** What is fixed about an axis: its lattice of `count` finest cells, and its two ends. */
export interface Ruler {
  origin: number;
  cell: number;
  count: number;
  sides: [Side, Side];
}

export interface Axis extends Ruler {
  /** The faces of the cells, in finest cells from the origin. */
  faces: number[];
  /** It is part of a periodic axis, and its faces may go on beyond `count`. */
  wraps?: boolean;
}

export type Axes = [Axis, Axis, Axis];

/** The lattice cells [start, end). */
export type Zone = [number, number];

/** A shorter gap between fine zones would save next to nothing. */
const LEAST_GAP = 6;
const BISECTIONS = 60;

export function cellCount(axis: Axis): number {
  return axis.faces.length - 1;
}

/** The indices that hold unknowns: the cells, and a last face if it is open or a seam. */
export function extent(axis: Axis): number {
  return cellCount(axis) + +["open", "seam"].includes(axis.sides[1].type);
}

export function isPeriodic(ruler: Ruler): boolean {
  return ruler.sides[0].type === "periodic";
}

/** Whether the domain is periodic along a box's axis. */
export function wraps(axis: Axis): boolean {
  return axis.wraps ?? isPeriodic(axis);
}

/** The coordinate of a place that is so many finest cells from the origin, back in the domain. */
export function coordinateOf(axis: Axis, place: number): number {
  return axis.origin + axis.cell * (axis.wraps && place >= axis.count ? place - axis.count : place);
}

export function isSeamFace({ sides, faces }: Axis, face: number): boolean {
  return (face === 0 && sides[0].type === "seam") ||
    (face === faces.length - 1 && sides[1].type === "seam");
}

/** Whether a side rubs on the fluid. */
export function hasFriction({ type }: Side): boolean {
  return type === "wall" || type === "inflow";
}

/** Whether any face of the box does. */
export function hasNoSlipWall(rulers: readonly Ruler[]): boolean {
  return rulers.some(({ sides }) => sides.some(hasFriction));
}

export function boxVolume(rulers: readonly Ruler[]): number {
  return rulers.reduce((volume, { cell, count }) => volume * cell * count, 1);
}

export function modulo(index: number, count: number): number {
  return ((index % count) + count) % count;
}

/** The cell whose image lies at any index: wrapped if periodic, else mirrored. */
export function imageOf(index: number, count: number, periodic: boolean): number {
  if (periodic) return modulo(index, count);
  const folded = modulo(index, 2 * count);
  return folded < count ? folded : 2 * count - 1 - folded;
}

/** The width of a cell or of a ghost, in finest cells. */
export function widthOf(axis: Axis, index: number): number {
  const cell = imageOf(index, cellCount(axis), isPeriodic(axis));
  return axis.faces[cell + 1] - axis.faces[cell];
}

/**
 * The tangential velocity in a ghost over that in its image, both relative to the side. It is 1
 * without friction. With it, a line through the two reaches zero a slip length behind the side.
 */
export function reflectionAt(axis: Axis, ghost: number): number {
  const side = axis.sides[ghost < 0 ? 0 : 1], { slip_length: slip = 0 } = side;
  if (!hasFriction(side)) return 1;
  const image = imageOf(ghost, cellCount(axis), false);
  const centre = (axis.faces[image] + axis.faces[image + 1]) / 2;
  const distance = axis.cell * (ghost < 0 ? centre : axis.count - centre);
  return (slip - distance) / (slip + distance);
}

/** Zones wrapped or clipped into the box, sorted, and joined where they come close. */
export function joinZones(ruler: Ruler, zones: Zone[]): Zone[] {
  const { count } = ruler;
  const pieces = zones.flatMap(([start, end]): Zone[] => {
    if (!isPeriodic(ruler)) return [[start, end]];
    const first = modulo(start, count), last = first + end - start;
    return [[first, last], [0, last - count]];
  }).map(([start, end]): Zone => [Math.max(start, 0), Math.min(end, count)])
    .filter(([start, end]) => start < end).sort((a, b) => a[0] - b[0]);
  const joined: Zone[] = [];
  for (const [start, end] of pieces) {
    const last = joined.at(-1);
    if (last && start - last[1] < LEAST_GAP) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return joined;
}

/** Widths that grow by `ratio` from a neighbour of width `left` and from one of width `right`. */
function grownWidths(count: number, ratio: number, left: number, right: number): number[] {
  const widths: number[] = [];
  for (let index = 0, width = left; index < count; index++) widths.push(width *= ratio);
  for (let index = count - 1, width = right; index >= 0; index--) {
    widths[index] = Math.min(widths[index], width *= ratio);
  }
  return widths;
}

/** The inner faces of the fewest cells that fill a gap and grow by at most `growth`. */
function fillGap([start, end]: Zone, growth: number, left: number, right: number): number[] {
  const reach = (count: number, ratio: number): number =>
    grownWidths(count, ratio, left, right).reduce((sum, width) => sum + width, start);
  let count = 1;
  while (reach(count, growth) < end) count++;
  let [low, high] = [1, growth];
  for (let turn = 0; turn < BISECTIONS; turn++) {
    const ratio = (low + high) / 2;
    if (reach(count, ratio) < end) low = ratio;
    else high = ratio;
  }
  let face = start;
  return grownWidths(count, low, left, right).slice(0, -1).map((width) => face += width);
}

/** An axis that is fine in the zones and grows away from them. With no zone it is uniform. */
export function fitAxis(ruler: Ruler, wanted: Zone[], growth: number): Axis {
  const { origin, cell, count, sides } = ruler;
  const zones = joinZones(ruler, wanted);
  if (zones.length === 0) zones.push([0, count]);
  const fromSeam = Math.min(zones[0][0], count - zones.at(-1)![1]);
  const endWidth = isPeriodic(ruler) ? 1 + (growth - 1) * fromSeam : Infinity;
  const faces: number[] = [0];
  for (const [start, end] of [...zones, [count, count]]) {
    const last = faces.at(-1)!;
    if (start > last) {
      const [left, right] = [last === 0 ? endWidth : 1, start === count ? endWidth : 1];
      faces.push(...fillGap([last, start], growth, left, right), start);
    }
    for (let face = start + 1; face <= end; face++) faces.push(face);
  }
  return { origin, cell, count, sides, faces };
}

/** For each lattice cell, the grid cell that is the same, or −1 where the grid is coarser. */
export function fineCells(axis: Axis): Int32Array {
  const cells = new Int32Array(axis.count).fill(-1);
  for (let index = 0; index < cellCount(axis); index++) {
    const face = axis.faces[index];
    if (Number.isInteger(face) && axis.faces[index + 1] === face + 1) {
      cells[face % axis.count] = index;
    }
  }
  return cells;
}

/** Pairs of cells merged, wherever the merged cell is no wider than `limit` finest cells. */
export function coarsenAxis(axis: Axis, limit: number): Axis {
  const faces = [axis.faces[0]];
  for (let index = 0; index < cellCount(axis);) {
    index += axis.faces[index + 2] - axis.faces[index] <= limit ? 2 : 1;
    faces.push(axis.faces[index]);
  }
  return { ...axis, faces };
}
