/** A face whose velocity is given, and that velocity on the cells of a grid. */
import {
  type Axis,
  cellCount,
  coordinateOf,
  imageOf,
  isPeriodic,
  modulo,
  type Ruler,
} from "../../grid/axis.ts";
import { GHOSTS, type Grid } from "../../grid/grid.ts";
import { stridesOf } from "../../grid/open_faces.ts";
import { axesAlong, layerShape } from "../../grid/profile.ts";
import { sum } from "../../std/sum.ts";
import { meansOver, type PlaneFunction, type Tile, tilesOf } from "./means.ts";

/** One component of a velocity. */
export interface GivenSpeed {
  at: (x: number, y: number, z: number, time: number) => number;
  /** Whether it is the same at all times, and everywhere. */
  isSteady: boolean;
  isUniform: boolean;
}

export interface Inlet {
  axis: number;
  /** 0 for the low face and 1 for the high one. */
  end: number;
  velocity: GivenSpeed[];
}

/** A coarse cell is sampled in tiles, no more than so many across the box, lest a nozzle be missed. */
export const MOST_TILES = { steady: 256, unsteady: 64 };

/** A function of place and time, on a face at one time, in the coordinates of `axesAlong`. */
export function onFace(
  rulers: readonly Ruler[],
  { axis, end }: Pick<Inlet, "axis" | "end">,
  at: GivenSpeed["at"],
  time: number,
): PlaneFunction {
  const { origin, cell, count } = rulers[axis], place = origin + end * cell * count;
  if (axis === 0) return (y, z) => at(place, y, z, time);
  return axis === 1 ? (x, z) => at(x, place, z, time) : (x, y) => at(x, y, place, time);
}

/** A whole face, in tiles of one finest cell, or in `most` a side. */
export function tilesOfFace(rulers: readonly Ruler[], axis: number, most: number): Tile[] {
  const along = axesAlong(axis).map((other) => rulers[other]);
  return tilesOf(
    along.map(({ origin }) => origin),
    along.map(({ origin, cell, count }) => origin + cell * count),
    along.map(({ count }) => Math.min(count, most)),
  );
}

function faceAt(axis: Axis, index: number): number {
  return coordinateOf(axis, axis.faces[index]);
}

/** The coordinates of a cell's two faces. */
function spanOf(axis: Axis, cell: number): [number, number] {
  const { origin, faces, count } = axis, back = faces[cell] >= count ? count : 0;
  return [origin + axis.cell * (faces[cell] - back), origin + axis.cell * (faces[cell + 1] - back)];
}

/** The cell that an index stands for. */
function cellAt(axis: Axis, index: number): number {
  return imageOf(index, cellCount(axis), isPeriodic(axis));
}

/** Where a value sits along an axis; nowhere if that is a face which nothing crosses. */
function placeOf(axis: Axis, index: number, isOnFace: boolean): number | undefined {
  const cells = cellCount(axis), cell = cellAt(axis, index);
  if (!isOnFace) return sum(spanOf(axis, cell)) / 2;
  if (isPeriodic(axis)) return faceAt(axis, modulo(index, cells));
  if (index > 0 && index < cells) return faceAt(axis, index);
  const { type } = axis.sides[index <= 0 ? 0 : 1];
  return ["open", "inflow", "seam"].includes(type)
    ? faceAt(axis, index <= 0 ? 0 : cells)
    : undefined;
}

/** Turns an inlet's velocity into layers of a `Profile`, on one box. */
export class InletSampler {
  readonly shape: [number, number];
  /** Of each cell's face, where a layer holds that cell; zero at ghosts and idle cells. */
  readonly areas: Float64Array;
  private readonly along: [Axis, Axis];
  private readonly tiles: Tile[] = [];
  /** For each tile, its cell. */
  private readonly owners: number[] = [];
  private readonly steady: (Float64Array | undefined)[] = [];

  constructor(readonly grid: Grid, readonly inlet: Inlet) {
    const [a, b] = this.along = axesAlong(inlet.axis).map((axis) => grid.axes[axis]) as [
      Axis,
      Axis,
    ];
    this.shape = layerShape(grid, inlet.axis);
    const strides = stridesOf(grid),
      [stepA, stepB] = axesAlong(inlet.axis).map((at) => strides[at]);
    const corner = grid.first + inlet.end * (grid.cells[inlet.axis] - 1) * strides[inlet.axis];
    const isIdle = grid.idleTest();
    const width = (axis: Axis, index: number): number =>
      index >= 0 && index < cellCount(axis)
        ? spanOf(axis, index).reduce((low, high) => high - low)
        : 0;
    this.areas = this.layerOf((i, j) => {
      const area = width(a, i) * width(b, j);
      return area > 0 && isIdle(corner + i * stepA + j * stepB) ? 0 : area;
    });
    if (!inlet.velocity[inlet.axis].isUniform) this.cutTiles();
  }

  /** The normal component is its mean over each cell's face. The others are values at points. */
  sample(time: number): Float64Array[] {
    const { grid, inlet } = this;
    return inlet.velocity.map(({ at, isSteady, isUniform }, component) => {
      const known = this.steady[component];
      if (known) return known;
      const given = onFace(grid.axes, inlet, at, time);
      const uniform = isUniform ? given(this.along[0].origin, this.along[1].origin) : 0;
      const layer = component === inlet.axis && !isUniform
        ? this.cellMeans(given)
        : this.pointValues(isUniform ? () => uniform : given, component);
      if (isSteady) this.steady[component] = layer;
      return layer;
    });
  }

  /** (1 − strength · δ²) of a layer of the normal component. */
  sharpened(layer: Float64Array, strength: number): Float64Array {
    const { along: [a, b], shape: [columns] } = this;
    return this.layerOf((i, j) => {
      const at = cellAt(a, i) + GHOSTS + columns * (cellAt(b, j) + GHOSTS);
      const round = layer[at - 1] + layer[at + 1] + (layer[at - columns] + layer[at + columns]);
      return layer[at] - strength * (round - 4 * layer[at]);
    });
  }

  private cutTiles(): void {
    const { along, along: [a, b], inlet: { velocity, axis } } = this;
    const most = MOST_TILES[velocity[axis].isSteady ? "steady" : "unsteady"];
    for (let j = 0; j < cellCount(b); j++) {
      for (let i = 0; i < cellCount(a); i++) {
        const counts = [i, j].map((index, at) => {
          const { faces, count } = along[at];
          return Math.ceil((faces[index + 1] - faces[index]) / Math.max(1, count / most));
        });
        const [low, high] = [0, 1].map((end) => [spanOf(a, i)[end], spanOf(b, j)[end]]);
        for (const tile of tilesOf(low, high, counts)) {
          this.tiles.push(tile);
          this.owners.push(i + cellCount(a) * j);
        }
      }
    }
  }

  private cellMeans(given: PlaneFunction): Float64Array {
    const [a, b] = this.along, cells = cellCount(a) * cellCount(b);
    const sums = new Float64Array(cells), counts = new Float64Array(cells);
    meansOver(given, this.tiles).forEach((mean, tile) => {
      sums[this.owners[tile]] += mean;
      counts[this.owners[tile]]++;
    });
    return this.layerOf((i, j) => {
      const cell = cellAt(a, i) + cellCount(a) * cellAt(b, j);
      return sums[cell] / counts[cell];
    });
  }

  private pointValues(given: PlaneFunction, component: number): Float64Array {
    const [alongA, alongB] = axesAlong(this.inlet.axis).map((axis, at) =>
      Array.from(
        { length: this.shape[at] },
        (_, index) => placeOf(this.along[at], index - GHOSTS, axis === component),
      )
    );
    return this.layerOf((i, j) => {
      const a = alongA[i + GHOSTS], b = alongB[j + GHOSTS];
      return a === undefined || b === undefined ? 0 : given(a, b);
    });
  }

  private layerOf(value: (i: number, j: number) => number): Float64Array {
    const [columns, rows] = this.shape, layer = new Float64Array(columns * rows);
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i < columns; i++) layer[j * columns + i] = value(i - GHOSTS, j - GHOSTS);
    }
    return layer;
  }
}
