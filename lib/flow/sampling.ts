/** Between the flow's fields and plain arrays or functions. */
import { type Axis, coordinateOf } from "../grid/axis.ts";
import type { Field, Grid } from "../grid/grid.ts";
import type { Vec3 } from "../std/vectors.ts";
import { bytesOf } from "../parallel/communicator.ts";
import { isNested } from "../grid/nest/nest.ts";
import type { Flow } from "./flow.ts";
import { onProductGrid } from "./nest/product_fields.ts";

export type Formula = (x: number, y: number, z: number) => number;

/** Values at cell centres, with x running fastest and z slowest. */
export interface Fields {
  /** The coordinates of the cell faces along x, y and z. */
  faces: [Float64Array, Float64Array, Float64Array];
  /** The planes of z, [start, end), that the values cover: all of them, except under MPI. */
  planes: [number, number];
  /** Three values a cell. */
  velocity: Float64Array;
  /** Without the continuous phase's hydrostatic part. */
  pressure: Float64Array;
  /** 1 inside the bodies and 0 outside. */
  indicator: Float64Array;
}

/** The coordinate of a face, or of the centre of the cell above it. */
function coordinate(axis: Axis, index: number, onFace: boolean): number {
  const { faces } = axis, above = onFace ? faces[index] : faces[index + 1] ?? faces[index];
  return coordinateOf(axis, (faces[index] + above) / 2);
}

function writeFormulas(grid: Grid, velocity: Field, formulas: Formula[]): void {
  const [columns, rows] = grid.extents, values = new Float64Array(columns * rows);
  formulas.forEach((formula, component) => {
    const [x, y, z] = grid.axes.map((axis, index) =>
      axis.faces.map((_, at) => coordinate(axis, at, index === component))
    );
    for (let k = grid.planes.start; k < grid.planes.end; k++) {
      for (let j = 0; j < rows; j++) {
        for (let i = 0; i < columns; i++) values[j * columns + i] = formula(x[i], y[j], z[k]);
      }
      grid.writePlane(grid.component(velocity, component), k, values);
    }
  });
}

/** Sets the velocity on every face. It is not yet free of divergence. */
export function setVelocity(flow: Flow, formulas: Formula[]): void {
  for (const box of flow.grid.boxes) writeFormulas(box, flow.fields.velocity, formulas);
  flow.refresh();
}

/** This rank's planes of one box. Its faces go on beyond a periodic side. */
function boxFields({ fields }: Flow, grid: Grid): Fields {
  const [nx, ny, nz] = grid.cells, end = Math.min(grid.planes.end, nz);
  const start = Math.min(grid.planes.start, end);
  const count = nx * ny * (end - start), velocity = new Float64Array(3 * count);
  const pressure = new Float64Array(count), indicator = new Float64Array(count);
  for (let k = start; k < end; k++) {
    const first = (k - start) * nx * ny;
    const [u, v, w, top] = [[0, k], [1, k], [2, k], [2, k + 1]].map(([axis, plane]) =>
      grid.readPlane(grid.component(fields.velocity, axis), plane, [nx + 1, ny + 1])
    );
    const [inviscid, viscous, inside] = [fields.pressure, fields.viscousPressure, fields.indicator]
      .map((field) => grid.readPlane(field, k, grid.cells));
    for (let cell = 0; cell < nx * ny; cell++) {
      const face = cell + Math.floor(cell / nx), at = first + cell;
      velocity[3 * at] = (u[face] + u[face + 1]) / 2;
      velocity[3 * at + 1] = (v[face] + v[face + nx + 1]) / 2;
      velocity[3 * at + 2] = (w[face] + top[face]) / 2;
      pressure[at] = inviscid[cell] + viscous[cell];
      indicator[at] = Math.max(0, Math.min(1, inside[cell]));
    }
  }
  const faces = coordinatesOf(grid, grid.axes.map(({ faces }) => faces));
  return { faces, planes: [start, end], velocity, pressure, indicator };
}

/** The cells of one box of a nest, in this rank's planes, that no other box stands for. */
export interface BoxCells {
  /** Their indices in the values that `read` gives. */
  counted: Int32Array;
  /** The corners of all its cells there. */
  points: number;
  read(): Fields;
}

/** Those of each box that has any, with the indicator as it stands. Undefined for a single grid. */
export function nestedCells(flow: Flow): BoxCells[] | undefined {
  if (!isNested(flow.grid)) return undefined;
  return flow.grid.boxes.map((box) => {
    const { cells: [nx, ny, nz], planes: { start }, first, strideY, strideZ } = box;
    const end = Math.min(box.planes.end, nz), isIdle = box.idleTest(), counted: number[] = [];
    for (let k = start, cell = 0; k < end; k++) {
      for (let j = 0; j < ny; j++) {
        for (let i = 0; i < nx; i++, cell++) {
          if (!isIdle(first + i + j * strideY + k * strideZ)) counted.push(cell);
        }
      }
    }
    const points = (nx + 1) * (ny + 1) * (end - start + 1);
    return { counted: Int32Array.from(counted), points, read: () => boxFields(flow, box) };
  }).filter(({ counted }) => counted.length > 0);
}

function coordinatesOf({ axes }: Grid, faces: number[][]): Fields["faces"] {
  return axes.map(({ origin, cell }, at) =>
    Float64Array.from(faces[at], (face) => origin + cell * face)
  ) as Fields["faces"];
}

/** The whole flow, with the indicator as it stands. Every rank makes the same call. */
export function cellFields(flow: Flow): Fields {
  const { grid, fields } = flow;
  if (!isNested(grid)) return boxFields(flow, grid);
  fields.seams!.coverCells(fields.indicator);
  const levels = grid.levels.map(({ boxes }) => boxes);
  const product = onProductGrid(grid, levels, (box) => boxFields(flow, box));
  return { ...product, faces: coordinatesOf(grid, product.faces) };
}

/** Reads a field in place, by the offset i + j · strideY + k · strideZ from cell (0, 0, 0). */
export function valuesOf(grid: Grid, { address, bytes }: Field): (offset: number) => number {
  const { buffer } = grid.team.heap.memory;
  const memory = bytes === 4 ? new Float32Array(buffer) : new Float64Array(buffer);
  const first = address / bytes + grid.first;
  return (offset) => memory[first + offset];
}

/** Where the velocity is first not a number, or else largest. */
export function wildestPlace({ grid, fields }: Flow): Vec3 {
  const found = new Float64Array(4 * grid.ranks.size);
  const mine = found.subarray(4 * grid.ranks.rank, 4 * grid.ranks.rank + 4);
  mine.set(grid.axes.map((axis) => coordinate(axis, 0, false)), 1);
  for (const box of grid.boxes.toReversed()) {
    const [nx] = box.cells;
    for (let k = box.planes.start; k < box.planes.end; k++) {
      for (let axis = 0; axis < 3; axis++) {
        box.readPlane(box.component(fields.velocity, axis), k, box.cells).forEach((value, at) => {
          const size = Number.isNaN(value) ? Infinity : Math.abs(value);
          if (size <= mine[0]) return;
          const cell = [at % nx, Math.floor(at / nx), k];
          mine.set([
            size,
            ...box.axes.map((along, index) => coordinate(along, cell[index], false)),
          ]);
        });
      }
    }
  }
  grid.ranks.merge(bytesOf(found));
  let best = 0;
  for (let at = 4; at < found.length; at += 4) if (found[at] > found[best]) best = at;
  return [...found.subarray(best + 1, best + 4)] as Vec3;
}
