/** Fronts for a body that a formula describes. */
import { components } from "../mesh/components.ts";
import { type Bounds, vertexNormals } from "../mesh/measures.ts";
import { remesh } from "../mesh/remesh/remesh.ts";
import type { Space, Surface } from "../mesh/surface.ts";
import { add, scale, type Vec3, vectorAt } from "../std/vectors.ts";
import { InputError } from "../std/errors.ts";
import { type Field, marchingCubes } from "./marching_cubes/marching_cubes.ts";
import { clampToWalls, isSound, stopAtWalls, wallClearance } from "./surgery/surroundings.ts";

type Formula = (x: number, y: number, z: number) => number;

const MAX_POINTS = 2e8;
/** In edges: how far along its normal a vertex looks for the surface. */
const SEARCH = 0.3;
const BISECTIONS = 20;

/** The values −f at the points of a lattice, without going outside the box. */
function sample(f: Formula, box: Bounds, axes: number[][]): Float64Array {
  const [xs, ys, zs] = axes.map((places, axis) =>
    places.map((place) => Math.min(Math.max(place, box.min[axis]), box.max[axis]))
  );
  const values = new Float64Array(xs.length * ys.length * zs.length);
  let n = 0;
  for (const z of zs) {
    for (const y of ys) {
      for (const x of xs) {
        const value = values[n++] = -f(x, y, z);
        if (Number.isFinite(value)) continue;
        throw new InputError(`the body's formula gives ${-value} at (${x}, ${y}, ${z})`);
      }
    }
  }
  return values;
}

/** The mean step between neighbours that differ in sign: the scale of the formula. */
function stepAcross(values: Float64Array, [nx, ny, nz]: Vec3): number {
  let total = 0, count = 0;
  for (const [stride, length] of [[1, nx], [nx, ny], [nx * ny, nz]]) {
    for (let n = stride; n < values.length; n++) {
      if (values[n] > 0 === values[n - stride] > 0 || Math.floor(n / stride) % length === 0) {
        continue;
      }
      total += Math.abs(values[n] - values[n - stride]);
      count++;
    }
  }
  return count > 0 ? total / count : Math.abs(values[0]) || 1;
}

/** The formula as a field of order one, whatever its units, and negative outside the box. */
function fieldOf(f: Formula, box: Space, cell: number): Field {
  const size = box.min.map((low, axis) => Math.ceil((box.max[axis] - low) / cell) + 2) as Vec3;
  if (!(size[0] * size[1] * size[2] <= MAX_POINTS)) {
    throw new InputError(
      `the body's box spans ${size.join(" x ")} edges: give it a closer min and max`,
    );
  }
  const origin = size.map((n, axis) =>
    (box.min[axis] + box.max[axis] - (n - 1) * cell) / 2
  ) as Vec3;
  const axes = size.map((length, axis) =>
    Array.from({ length }, (_, i) => origin[axis] + i * cell)
  );
  const values = sample(f, box, axes), step = stepAcross(values, size);
  for (let n = 0; n < values.length; n++) values[n] /= step;
  const field = { origin, cell, size }, area = size[0] * size[1];
  stopAtWalls(values, field, 0, box);
  return { ...field, planes: (start, end) => values.subarray(start * area, end * area) };
}

/** A copy with each vertex moved along its normal to where f = 0, if that is near and in the box. */
function project(surface: Surface, f: Formula, walls: Space, edge: number): Surface {
  const normals = vertexNormals(surface), positions = surface.positions.slice();
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    const at = (distance: number): Vec3 =>
      add(vectorAt(surface.positions, vertex), scale(vectorAt(normals, vertex), distance));
    let inner = -SEARCH * edge, outer = SEARCH * edge;
    const isFree = at(0).every((place, axis) => wallClearance(walls, axis, place) > outer);
    if (!isFree || !(f(...at(inner)) < 0 && f(...at(outer)) >= 0)) continue;
    for (let n = 0; n < BISECTIONS; n++) {
      const middle = (inner + outer) / 2;
      if (f(...at(middle)) < 0) inner = middle;
      else outer = middle;
    }
    positions.set(at((inner + outer) / 2), 3 * vertex);
  }
  return { positions, triangles: surface.triangles };
}

/** The connected fronts round the part of the box where f < 0, with edges of about `edge`. */
export function implicitSurface(f: Formula, box: Bounds, edge: number): Surface[] {
  const walls: Space = { ...box, periodic: [false, false, false] };
  const raw = marchingCubes(fieldOf(f, walls, edge));
  if (raw.triangles.length === 0) return [];
  const fitted = project(clampToWalls(remesh(raw, edge), walls), f, walls, edge);
  return components(isSound(fitted) ? fitted : clampToWalls(raw, walls));
}
