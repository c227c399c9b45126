import { type Axes, Grid } from "../grid/grid.ts";
import { type OldPlanes, remapField } from "../grid/remap.ts";
import * as kernels from "../kernels/generated/calls.ts";
import { Flow } from "./flow.ts";

/**
 * The flow on other axes, in the heap from `heapStart` on, where the old flow was. Its velocity
 * has yet to be projected, which takes the indicator.
 */
export function refitFlow(flow: Flow, axes: Axes, heapStart: number): Flow {
  const { grid } = flow;
  const olds = flow.fields.state().map(({ field }): OldPlanes => {
    const planes = new Map<number, Float64Array>();
    for (let k = grid.planes.start; k < grid.planes.end; k++) {
      planes.set(k, grid.readPlane(field, k));
    }
    return { axes: grid.axes, cuts: grid.cuts, planes };
  });
  grid.team.heap.top = heapStart;
  const refitted = new Flow(
    new Grid(grid.team, axes),
    flow.fluids,
    flow.scheme,
    flow.history,
    flow.inlets,
  );
  for (const { field, faceAxis } of refitted.fields.state()) {
    remapField(olds.shift()!, refitted.grid, field, faceAxis);
  }
  // Where a body has gone and the cells have grown, the remap may overshoot.
  const { mixture } = refitted.fields;
  kernels.copyIndicator(refitted.grid, { indicator: mixture, out: mixture });
  refitted.history.isRemapped = true;
  refitted.refresh();
  return refitted;
}
