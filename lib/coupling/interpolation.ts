/** From the flow's grid to the fronts: the velocity at their vertices. */
import type { Flow } from "../flow/flow.ts";
import { fineCells, wraps } from "../grid/axis.ts";
import type { Grid } from "../grid/grid.ts";
import * as kernels from "../kernels/generated/calls.ts";
import { Ruler } from "../kernels/generated/layouts.ts";
import { bounds } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { bytesOf } from "../parallel/communicator.ts";

/** How many cells from a point its velocity is taken. */
const STENCIL = 2;

/** A box of finest cells that has all that a surface's velocity is taken from. */
function homeOf(grid: Grid, surface: Surface): Grid {
  if (grid.finest.length === 1) return grid.finest[0];
  const { min, max } = bounds(surface);
  return grid.finestAround(grid.axes.map(({ origin, cell }, axis) => [
    Math.floor((min[axis] - origin) / cell) - STENCIL,
    Math.floor((max[axis] - origin) / cell) + STENCIL + 1,
  ]));
}

/** Replaces the points [start, end), which lie in one box, by their velocities or by zeros. */
function interpolateIn(box: Grid, flow: Flow, points: number, start: number, end: number): void {
  const { team: { heap }, planes } = box;
  const rulers = heap.store(Ruler.pack(box.axes.map((axis) => (
    { ...axis, periodic: wraps(axis), cells: heap.store(fineCells(axis)) }
  ))));
  // A point belongs to the rank that owns its nearest face of z; the last also has the top one.
  const last = planes.end + +(planes.end === box.extents[2] && planes.start < planes.end);
  kernels.interpolate(box.over({ start, end, cost: 12 * (end - start) }), {
    ...{ rulers, velocity: flow.fields.carrier, points, first: planes.start, last },
    tothRoe: flow.scheme.interpolation === "toth_roe",
  });
}

/** The velocity at each surface's vertices, which must lie in the grid's fine cells. */
export function velocitiesAt(flow: Flow, surfaces: readonly Surface[]): Float64Array[] {
  const { grid, grid: { team: { heap } } } = flow;
  return heap.scoped(() => {
    const starts = [0];
    for (const { positions } of surfaces) starts.push(starts.at(-1)! + positions.length);
    const length = starts.at(-1)!, address = heap.reserve(8 * length);
    const points = heap.doubles(address, length);
    surfaces.forEach(({ positions }, index) => points.set(positions, starts[index]));

    const homes = surfaces.map((surface) => homeOf(grid, surface));
    for (let first = 0, next = 1; first < homes.length; first = next++) {
      while (homes[next] === homes[first]) next++;
      interpolateIn(homes[first], flow, address, starts[first] / 3, starts[next] / 3);
    }
    grid.ranks.merge(bytesOf(points));
    const velocities = new Float64Array(points);
    return surfaces.map((_, index) => velocities.subarray(starts[index], starts[index + 1]));
  });
}
