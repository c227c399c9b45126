/** The rows of `series.csv` and `bodies.csv`. */
import {
  area,
  areaVectors,
  bounds,
  centroid,
  deformation,
  genus,
  volume,
} from "../mesh/measures.ts";
import type { Body, Surface } from "../mesh/surface.ts";
import type { Vec3 } from "../std/vectors.ts";

/** One line of a CSV file, by column name. */
export type Row<Cell = number> = Record<string, Cell>;

export interface Measurement {
  series: Row;
  bodies: Row[];
}

/** The mean velocity inside a surface, from that at its vertices: V ū = ∮ (x − c) (u·n) dA. */
export function meanVelocity(surface: Surface, velocities: Float64Array): Vec3 {
  const { positions, triangles } = surface,
    areas = areaVectors(surface),
    centre = centroid(surface);
  const moment: Vec3 = [0, 0, 0];
  const flux = (corner: number, face: number): number =>
    velocities[corner] * areas[face] + velocities[corner + 1] * areas[face + 1] +
    velocities[corner + 2] * areas[face + 2];
  for (let face = 0; face < triangles.length; face += 3) {
    const a = 3 * triangles[face], b = 3 * triangles[face + 1], c = 3 * triangles[face + 2];
    const fa = flux(a, face), fb = flux(b, face), fc = flux(c, face), sum = fa + fb + fc;
    for (let axis = 0; axis < 3; axis++) {
      moment[axis] += (positions[a + axis] - centre[axis]) * (sum + fa) +
        (positions[b + axis] - centre[axis]) * (sum + fb) +
        (positions[c + axis] - centre[axis]) * (sum + fc);
    }
  }
  const weight = 12 * volume(surface);
  return moment.map((value) => value / weight) as Vec3;
}

function columns(name: string, [x, y, z]: number[]): Row {
  return { [`${name}_x`]: x, [`${name}_y`]: y, [`${name}_z`]: z };
}

export function bodyRow(time: number, body: Body, velocities: Float64Array): Row {
  const { min, max } = bounds(body);
  return {
    time,
    id: body.id,
    volume: volume(body),
    area: area(body),
    genus: genus(body),
    ...columns("centroid", centroid(body)),
    ...columns("velocity", meanVelocity(body, velocities)),
    ...columns("extent", max.map((high, axis) => high - min[axis])),
    deformation: deformation(body),
  };
}

/** The columns of the series that sum or average over the bodies; zeros if there are none. */
export function disperseRow(bodies: Row[]): Row {
  const sum = (value: (row: Row) => number): number =>
    bodies.reduce((total, row) => total + value(row), 0);
  const whole = sum((row) => row.volume);
  const mean = (name: string): Row =>
    columns(
      name,
      [..."xyz"].map((axis) => sum((row) => row[`${name}_${axis}`] * row.volume / whole)),
    );
  return {
    bodies: bodies.length,
    volume: whole,
    area: sum((row) => row.area),
    ...mean("centroid"),
    ...mean("velocity"),
  };
}
