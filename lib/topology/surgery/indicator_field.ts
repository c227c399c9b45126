/** The paper's field for marching cubes: I − 1/2 at the vertices of an auxiliary grid. */
import { type Lattice, solveIndicator } from "../../coupling/indicator.ts";
import { combine } from "../../mesh/components.ts";
import { bounds } from "../../mesh/measures.ts";
import { refine } from "../../mesh/remesh/remesh.ts";
import type { Space, Surface } from "../../mesh/surface.ts";
import type { Vec3 } from "../../std/vectors.ts";
import type { Team } from "../../parallel/team.ts";
import type { Field } from "../marching_cubes/marching_cubes.ts";
import { stopAtWalls } from "./surroundings.ts";
import { backgroundOf } from "../../mesh/search/winding.ts";

/** Cells between the fronts and the outermost vertices: past the reach of Peskin's weights. */
export const MARGIN = 3;

/** The mean of the eight cells round each of `size` vertices, plus `offset`. */
export function averageToVertices(
  cells: Float64Array,
  [nx, ny, nz]: Vec3,
  offset: number,
): Float64Array {
  const values = new Float64Array(nx * ny * nz), row = nx + 1, plane = row * (ny + 1);
  const square = (at: number): number =>
    cells[at] + cells[at + row] + cells[at + plane] + cells[at + plane + row];
  for (let k = 0, n = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const first = k * plane + j * row;
      for (let i = 0, left = square(first); i < nx; i++) {
        const right = square(first + i + 1);
        values[n++] = (left + right) / 8 + offset;
        left = right;
      }
    }
  }
  return values;
}

/** The grid is centred on the surfaces, so where they lie in the box makes no difference. */
export function indicatorField(team: Team, surfaces: Surface[], cell: number, space: Space): Field {
  const { min, max } = bounds(combine(surfaces));
  const halves = min.map((low, axis) => Math.ceil((max[axis] - low) / (2 * cell)) + MARGIN);
  const size = halves.map((half) => 2 * half + 1) as Vec3;
  const origin = halves.map((half, axis) => (min[axis] + max[axis]) / 2 - half * cell) as Vec3;
  const lattice: Lattice = {
    origin: origin.map((place) => place - cell) as Vec3,
    cell: [cell, cell, cell],
    size: size.map((points) => points + 1) as Vec3,
  };
  const refined = surfaces.map((surface) => refine(surface, cell));
  const background = backgroundOf(surfaces);
  const planes = (start: number, end: number): Float64Array => {
    const cells = solveIndicator(team, refined, lattice, [start, end + 1]);
    const values = averageToVertices(cells, [size[0], size[1], end - start], background - 0.5);
    if (background === 0) stopAtWalls(values, { origin, cell, size }, start, space);
    return values;
  };
  return { origin, cell, size, planes };
}
