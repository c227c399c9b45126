/** From the flow's grid to the fronts: the velocity at their vertices. */
import type { Flow } from "../flow/flow.ts";
import { fineCells, isPeriodic } from "../grid/axis.ts";
import type { Surface } from "../mesh/surface.ts";
import { bytesOf } from "../parallel/communicator.ts";

/** As in `kernels/assembly/interpolate.ts`. */
const RULER_BYTES = 32;

/** The velocity at each surface's vertices, which must lie in the grid's fine cells. */
export function velocitiesAt({ grid, fields }: Flow, surfaces: readonly Surface[]): Float64Array[] {
  const { team, planes } = grid, { heap } = team;
  return heap.scoped(() => {
    const rulers = new ArrayBuffer(3 * RULER_BYTES);
    grid.axes.forEach((axis, index) => {
      new Float64Array(rulers, index * RULER_BYTES).set([axis.origin, axis.cell]);
      const cells = heap.store(fineCells(axis));
      new Int32Array(rulers, index * RULER_BYTES + 16).set([axis.count, +isPeriodic(axis), cells]);
    });
    const starts = [0];
    for (const { positions } of surfaces) starts.push(starts.at(-1)! + positions.length);
    const length = starts.at(-1)!, address = heap.reserve(8 * length);
    const points = heap.doubles(address, length);
    surfaces.forEach(({ positions }, index) => points.set(positions, starts[index]));

    // A point belongs to the rank that owns its nearest face of z; the last also has the top one.
    const last = planes.end === grid.extents[2] ? planes.end + 1 : planes.end;
    const addresses = [grid.address, heap.store(new Uint8Array(rulers)), fields.carrier.address];
    const vertices = { start: 0, end: length / 3, cost: 4 * length };
    team.run("interpolate", vertices, ...addresses, address, planes.start, last);
    grid.ranks.merge(bytesOf(points));
    return surfaces.map((_, index) => points.slice(starts[index], starts[index + 1]));
  });
}
