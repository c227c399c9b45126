/** Carries a flow to other cells. It needs no more memory than the larger of the two flows has. */
import type { Grid } from "../grid/grid.ts";
import type { Layout } from "../grid/layout.ts";
import { Carrier } from "../grid/nest/carry.ts";
import { isNested, makeGrid } from "../grid/nest/nest.ts";
import { remapField } from "../grid/remap.ts";
import * as kernels from "../kernels/generated/calls.ts";
import { Flow } from "./flow.ts";
import { StateFields } from "./state_fields.ts";

function carriedTo(grid: Grid, old: StateFields): StateFields {
  const carried = new StateFields(grid), olds = old.state();
  const carrier = (isNested(old.grid) || isNested(grid)) && new Carrier(old.grid, grid);
  carried.state().forEach(({ field, faceAxis }, n) => {
    const from = olds[n].field;
    if (carrier) carrier.carry(from, field, faceAxis);
    else remapField(old.grid, from, grid, field, faceAxis);
  });
  return carried;
}

/**
 * The flow on other cells, in the heap from `heapStart` on, where the old flow was. Its velocity
 * has yet to be projected, which takes the indicator.
 */
export function refitFlow(flow: Flow, layout: Layout, heapStart: number): Flow {
  const { grid: { team }, fields, fluids, scheme, history, inlets } = flow;
  // The new state is made where the old solvers were, and then moves down.
  team.heap.top = fields.endOfState;
  const carried = carriedTo(makeGrid(team, layout), fields);
  team.heap.top = heapStart;
  const refitted = new Flow(makeGrid(team, layout), fluids, scheme, history, inlets, carried);
  // Where a body has gone and the cells have grown, the remap may overshoot.
  const { mixture } = refitted.fields;
  kernels.copyIndicator(refitted.grid, { indicator: mixture, out: mixture });
  refitted.history.isRemapped = true;
  refitted.refresh();
  return refitted;
}
