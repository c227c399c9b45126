/** Boxes of fine cells that do not overlap, over each of which kernels take sums or set values. */
import { Rectangle, REGION_SLOTS, RegionTable } from "../kernels/generated/layouts.ts";
import type { Slab } from "../kernels/binding.ts";
import { bytesOf } from "../parallel/communicator.ts";
import type { Vec3 } from "../std/vectors.ts";
import { type Axis, cellCount, fineCells, isPeriodic, modulo, type Zone } from "./axis.ts";
import type { Axes, Field, Grid } from "./grid.ts";
import { FieldView } from "./open_faces.ts";

/** The cells [low, high) of the lattice of finest cells. They may reach out of the domain. */
export interface CellBox {
  low: Vec3;
  high: Vec3;
  /** For each axis, whether the body in the box ends on a face across it. */
  isAttached?: readonly boolean[];
}

/** A run of the grid's cells along one axis; `origin` is where its cell 0 is from a region's centre. */
interface Run {
  start: number;
  end: number;
  origin: number;
}

/** The least zone that holds both, if they overlap. */
function unite(axis: Axis, [start, end]: Zone, other: Zone): Zone | undefined {
  const periods = isPeriodic(axis)
    ? Math.round((start + end - other[0] - other[1]) / 2 / axis.count)
    : 0;
  const low = other[0] + periods * axis.count, high = other[1] + periods * axis.count;
  return low < end && start < high ? [Math.min(start, low), Math.max(end, high)] : undefined;
}

/** The boxes, each as three zones, with those that overlap replaced by the box round them. */
export function joinBoxes(axes: Axes, boxes: readonly CellBox[]): Zone[][] {
  const joined: Zone[][] = [];
  for (const { low, high } of boxes) {
    let box = low.map((start, axis): Zone => [start, high[axis]]);
    for (let index = 0; index < joined.length; index++) {
      const other = joined[index];
      if (!box.every((zone, axis) => unite(axes[axis], zone, other[axis]))) continue;
      box = box.map((zone, axis) => unite(axes[axis], zone, other[axis])!);
      joined.splice(index, 1);
      index = -1;
    }
    joined.push(box);
  }
  return joined;
}

/** The fine cells of a zone, which wraps round a periodic axis at most once. */
function runsOf(axis: Axis, fine: Int32Array, [start, end]: Zone): Run[] {
  const periodic = isPeriodic(axis), runs: Run[] = [];
  const spare = periodic ? Math.max(0, end - start - axis.count) : 0;
  const first = periodic ? start + Math.floor(spare / 2) : Math.max(start, 0);
  const last = periodic ? first + end - start - spare : Math.min(end, axis.count);
  for (let index = first; index < last; index++) {
    const cell = fine[modulo(index, axis.count)], run = runs.at(-1);
    if (cell < 0) continue;
    if (run?.end === cell) run.end++;
    else runs.push({ start: cell, end: cell + 1, origin: index + 0.5 - (first + last) / 2 - cell });
  }
  return runs;
}

/** Whether a zone reaches a side of one of these types, and goes at least `beyond` cells past it. */
function reaches({ sides, count }: Axis, [start, end]: Zone, types: string[], beyond = 0): boolean {
  return (start <= -beyond && types.includes(sides[0].type)) ||
    (end >= count + beyond && types.includes(sides[1].type));
}

/** A cell in the middle of each side of a region that has more of the grid beyond it. */
function rimCells(axes: Axes, runs: Run[][]): Vec3[] {
  if (runs.some(({ length }) => length === 0)) return [];
  const middle = runs.map(([{ start, end }]) => (start + end) >> 1);
  return axes.flatMap((axis, at) => {
    const cells = cellCount(axis);
    const isRim = (next: number): boolean => {
      const cell = isPeriodic(axis) ? modulo(next, cells) : next;
      return cell >= 0 && cell < cells &&
        !runs[at].some(({ start, end }) => cell >= start && cell < end);
    };
    return runs[at].flatMap(({ start, end }) => [
      ...isRim(start - 1) ? [start] : [],
      ...isRim(end) ? [end - 1] : [],
    ]).map((cell) => middle.with(at, cell) as Vec3);
  });
}

/** In a nest, a region has a part in each box that it reaches. It lives on the heap, so make it within a scope. */
export class Regions {
  readonly count: number;
  /** Whether any boxes were joined. */
  readonly isCrowded: boolean;
  /** Whether each region reaches an open face or an inflow. */
  readonly isOpen: boolean[];
  /**
   * For each region and axis, whether a face holds its bodies along that axis: they end on it, or
   * they overlap their mirror image, and would be one region with it in the whole model.
   */
  readonly isHeld: boolean[][];
  /** The offsets of each region's `rimCells`; −1 for those that other ranks own. */
  private readonly rims: number[][] = [];
  /** The planes that hold a region, and the address of the kernels' `RegionTable`. */
  readonly slab: Slab;
  readonly table: number;
  /** The region of each rectangle. */
  private readonly owners: number[];
  private readonly partSums: number;
  private readonly values: number;

  constructor(private readonly grid: Grid, boxes: readonly CellBox[]) {
    const { axes, finestAxes, team: { heap } } = grid, joined = joinBoxes(axes, boxes);
    const fines = new Map(
      [finestAxes, ...grid.finest.map((home) => home.axes)].map((own) => [own, own.map(fineCells)]),
    );
    const runsIn = (own: Axes, box: Zone[]): Run[][] =>
      axes.map((axis, at) => runsOf(axis, fines.get(own)![at], box[at]));
    const planes = Array.from(
      { length: grid.placement?.allPlanes ?? grid.extents[2] },
      () => [] as Parameters<typeof Rectangle.pack>[0][0][],
    );
    joined.forEach((box, region) => {
      const rims = rimCells(finestAxes, runsIn(finestAxes, box)).map((cell) => grid.locate(cell));
      this.rims.push(
        rims.map(([home, [i, j, k]]) =>
          k >= home.planes.start && k < home.planes.end
            ? home.first + i + j * home.strideY + k * home.strideZ
            : -1
        ),
      );
      for (const home of grid.finestAt(box)) {
        const [xs, ys, zs] = runsIn(home.axes, box);
        const parts = xs.flatMap((x) =>
          ys.map((y) => (
            { i0: x.start, i1: x.end, j0: y.start, j1: y.end, x: x.origin, y: y.origin, region }
          ))
        );
        for (const { start, end, origin } of zs) {
          for (let k = start; k < end; k++) {
            planes[home.planesBefore + k].push(
              ...parts.map((part) => ({ ...part, z: origin + k })),
            );
          }
        }
      }
    });
    const rectangles = planes.flat(), firsts = new Int32Array(planes.length + 1);
    planes.forEach(({ length }, k) => firsts[k + 1] = firsts[k] + length);
    this.count = joined.length;
    this.isCrowded = joined.length < boxes.length;
    this.isOpen = joined.map((box) =>
      box.some((zone, at) => reaches(axes[at], zone, ["open", "inflow"]))
    );
    const attached = boxes.filter(({ isAttached }) => isAttached?.includes(true));
    this.isHeld = joined.map((box) => {
      const own = attached.filter(({ low, high }) =>
        box.every((zone, at) => unite(axes[at], zone, [low[at], high[at]]))
      );
      return box.map((zone, at) =>
        reaches(axes[at], zone, ["symmetry"], 1) || own.some(({ isAttached }) => isAttached![at])
      );
    });
    this.owners = rectangles.map(({ region }) => region);
    this.partSums = heap.reserve(8 * REGION_SLOTS * rectangles.length);
    this.values = heap.reserve(8 * REGION_SLOTS * this.count);
    this.table = heap.store(RegionTable.pack([{
      firsts: heap.store(firsts),
      rectangles: heap.store(Rectangle.pack(rectangles)),
      sums: this.partSums,
      values: this.values,
    }]));
    const isUsed = ({ length }: unknown[]): boolean => length > 0;
    const parts = grid.finest.map((home) => {
      const own = planes.slice(home.planesBefore, home.planesBefore + home.extents[2]);
      return home.over({
        start: Math.max(home.planes.start, own.findIndex(isUsed)),
        end: Math.min(home.planes.end, own.findLastIndex(isUsed) + 1),
        cost: own.flat().reduce((cells, { i0, i1, j0, j1 }) => cells + (i1 - i0) * (j1 - j0), 0),
      });
    });
    this.slab = { ...parts[0], parts };
  }

  /** Runs a kernel that leaves sums, and adds them in order for each region, over all ranks. */
  sum(kernel: () => void): Float64Array[] {
    const { grid, owners } = this;
    const parts = grid.team.heap.doubles(this.partSums, REGION_SLOTS * owners.length).fill(0);
    kernel();
    grid.ranks.merge(bytesOf(parts));
    const sums = Array.from({ length: this.count }, () => new Float64Array(REGION_SLOTS));
    owners.forEach((region, part) => {
      for (let k = 0; k < REGION_SLOTS; k++) sums[region][k] += parts[REGION_SLOTS * part + k];
    });
    return sums;
  }

  /** A field's value on each side of each region, but for those on the domain's faces. */
  valuesOnRims(field: Field): number[][] {
    const { grid, rims } = this, view = new FieldView(grid, field);
    const values = Float64Array.from(rims.flat(), (at) => at < 0 ? 0 : view.get(at));
    if (values.length > 0) grid.ranks.merge(bytesOf(values));
    let next = 0;
    return rims.map((cells) => cells.map(() => values[next++]));
  }

  /** Sets each region's values, for the next kernel. */
  set(values: ArrayLike<number>[]): void {
    const slots = this.grid.team.heap.doubles(this.values, REGION_SLOTS * this.count);
    values.forEach((own, region) => slots.set(own, REGION_SLOTS * region));
  }
}
