/** From the flow's grid to the fronts: the velocity at their vertices. */
import type { Flow } from "../flow/flow.ts";
import { fineCells, isPeriodic } from "../grid/axis.ts";
import * as kernels from "../kernels/generated/calls.ts";
import { Ruler } from "../kernels/generated/layouts.ts";
import type { Surface } from "../mesh/surface.ts";
import { bytesOf } from "../parallel/communicator.ts";

/** The velocity at each surface's vertices, which must lie in the grid's fine cells. */
export function velocitiesAt(
  { grid, fields, scheme }: Flow,
  surfaces: readonly Surface[],
): Float64Array[] {
  const { team, planes } = grid, { heap } = team;
  return heap.scoped(() => {
    const rulers = heap.store(Ruler.pack(grid.axes.map((axis) => (
      { ...axis, periodic: isPeriodic(axis), cells: heap.store(fineCells(axis)) }
    ))));
    const starts = [0];
    for (const { positions } of surfaces) starts.push(starts.at(-1)! + positions.length);
    const length = starts.at(-1)!, address = heap.reserve(8 * length);
    const points = heap.doubles(address, length);
    surfaces.forEach(({ positions }, index) => points.set(positions, starts[index]));

    // A point belongs to the rank that owns its nearest face of z; the last also has the top one.
    const last = planes.end === grid.extents[2] ? planes.end + 1 : planes.end;
    const vertices = grid.over({ start: 0, end: length / 3, cost: 4 * length });
    const args = { rulers, velocity: fields.carrier, points: address, first: planes.start, last };
    kernels.interpolate(vertices, { ...args, tothRoe: scheme.interpolation === "toth_roe" });
    grid.ranks.merge(bytesOf(points));
    return surfaces.map((_, index) => points.slice(starts[index], starts[index + 1]));
  });
}
