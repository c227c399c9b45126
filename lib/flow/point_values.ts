/** The flow at any points of the box, interpolated linearly between the values round each. */
import { type Axis, cellCount, isPeriodic, modulo, widthOf } from "../grid/axis.ts";
import type { Field, Grid } from "../grid/grid.ts";
import { bytesOf } from "../parallel/communicator.ts";
import type { Vec3 } from "../std/vectors.ts";
import type { Flow } from "./flow.ts";
import { valuesOf } from "./sampling.ts";

export interface PointValues {
  velocity: Vec3;
  /** Without the continuous phase's hydrostatic part. */
  pressure: number;
  indicator: number;
}

/** Two indices along an axis, and the weight of the second. */
type Bracket = [first: number, second: number, weight: number];

/**
 * Where values sit: on faces; at centres, with ghosts that hold the boundary conditions; or at
 * centres only, which are extrapolated over the last half cell.
 */
type Staggering = "faces" | "ghosts" | "centres";

/** In finest cells. */
function placeOn(axis: Axis, coordinate: number): number {
  const place = (coordinate - axis.origin) / axis.cell;
  return axis.wraps && place < axis.faces[0] ? place + axis.count : place;
}

/** Whether a point is in a box, and at least a cell from its seams. */
function holds({ axes }: Grid, point: Vec3): boolean {
  return axes.every((axis, at) => {
    const { faces, sides: [low, high] } = axis, place = placeOn(axis, point[at]);
    return (low.type !== "seam" || place >= faces[1]) &&
      (high.type !== "seam" || place <= faces.at(-2)!);
  });
}

function bracket(axis: Axis, coordinate: number, staggering: Staggering): Bracket {
  const { faces } = axis, cells = cellCount(axis), place = placeOn(axis, coordinate);
  const cell = Math.max(0, Math.min(cells - 1, faces.findLastIndex((face) => face <= place)));
  const width = widthOf(axis, cell);
  if (staggering === "faces") return [cell, cell + 1, (place - faces[cell]) / width];
  const offset = place - faces[cell] - width / 2;
  let toward = offset < 0 ? -1 : 1;
  const isExtrapolated = staggering === "centres" && !isPeriodic(axis);
  if (isExtrapolated && (cell + toward < 0 || cell + toward >= cells)) toward = -toward;
  const other = cell + toward, gap = (width + widthOf(axis, other)) / 2;
  return [cell, staggering === "centres" ? modulo(other, cells) : other, toward * offset / gap];
}

/** Each rank interpolates within its own planes, so the bits do not depend on the ranks. */
function interpolate(grid: Grid, field: Field, points: Vec3[], along: Staggering[]): number[] {
  const value = valuesOf(grid, field), inPlanes = new Float64Array(2 * points.length);
  const blend = (a: number, b: number, weight: number): number => a + weight * (b - a);
  const weights = points.map((point, index) => {
    const [x, y, z] = grid.axes.map((axis, part) => bracket(axis, point[part], along[part]));
    for (const level of [0, 1]) {
      const owned = Math.max(0, Math.min(grid.extents[2] - 1, z[level]));
      if (owned < grid.planes.start || owned >= grid.planes.end) continue;
      const [near, far] = [y[0], y[1]].map((row) => {
        const first = row * grid.strideY + z[level] * grid.strideZ;
        return blend(value(first + x[0]), value(first + x[1]), x[2]);
      });
      inPlanes[2 * index + level] = blend(near, far, y[2]);
    }
    return z[2];
  });
  grid.ranks.merge(bytesOf(inPlanes));
  return weights.map((weight, at) => blend(inPlanes[2 * at], inPlanes[2 * at + 1], weight));
}

function valuesIn(grid: Grid, { fields }: Flow, points: Vec3[]): PointValues[] {
  const [u, v, w] = [0, 1, 2].map((axis) => {
    const along = [0, 1, 2].map((other): Staggering => other === axis ? "faces" : "ghosts");
    return interpolate(grid, grid.component(fields.velocity, axis), points, along);
  });
  const [inviscid, viscous, inside] = [fields.pressure, fields.viscousPressure, fields.indicator]
    .map((field) => interpolate(grid, field, points, ["centres", "centres", "centres"]));
  return points.map((_, at) => ({
    velocity: [u[at], v[at], w[at]],
    pressure: inviscid[at] + viscous[at],
    indicator: Math.max(0, Math.min(1, inside[at])),
  }));
}

/** From the finest box round each point, with the indicator as it stands. Every rank makes the same call. */
export function valuesAt(flow: Flow, points: Vec3[]): PointValues[] {
  const homes = points.map((point) => flow.grid.boxes.findLast((box) => holds(box, point))!);
  const values = new Map(
    [...Map.groupBy(points, (_, at) => homes[at])].map((
      [box, own],
    ) => [box, valuesIn(box, flow, own).values()]),
  );
  return homes.map((box) => values.get(box)!.next().value!);
}
