import type { Grid } from "../grid/grid.ts";
import type { Layout } from "../grid/layout.ts";
import { type BoxPlanes, Carrier } from "../grid/nest/carry.ts";
import { isNested, makeGrid } from "../grid/nest/nest.ts";
import { remapField } from "../grid/remap.ts";
import * as kernels from "../kernels/generated/calls.ts";
import { Flow } from "./flow.ts";

function readPlanes({ fields, grid }: Flow): BoxPlanes[] {
  return fields.state().map(({ field }) =>
    grid.boxes.map((box) => {
      const planes = new Map<number, Float64Array>();
      for (let k = box.planes.start; k < box.planes.end; k++) {
        planes.set(k, box.readPlane(field, k));
      }
      return planes;
    })
  );
}

/** `old` has lost its heap, and only tells where its cells were. */
function writePlanes(old: Grid, olds: BoxPlanes[], { fields, grid }: Flow): void {
  const { team } = grid, { axes, cuts, layout, boxes } = old;
  team.heap.scoped(() => {
    const carrier = (isNested(old) || isNested(grid)) &&
      new Carrier(team, layout, boxes.map(({ cuts }) => cuts), grid);
    for (const { field, faceAxis } of fields.state()) {
      if (carrier) carrier.carry(olds.shift()!, field, faceAxis);
      else remapField({ axes, cuts, planes: olds.shift()![0] }, grid, field, faceAxis);
    }
  });
}

/**
 * The flow on other cells, in the heap from `heapStart` on, where the old flow was. Its velocity
 * has yet to be projected, which takes the indicator.
 */
export function refitFlow(flow: Flow, layout: Layout, heapStart: number): Flow {
  const { grid, fluids, scheme, history, inlets } = flow, olds = readPlanes(flow);
  grid.team.heap.top = heapStart;
  const refitted = new Flow(makeGrid(grid.team, layout), fluids, scheme, history, inlets);
  writePlanes(grid, olds, refitted);
  // Where a body has gone and the cells have grown, the remap may overshoot.
  const { mixture } = refitted.fields;
  kernels.copyIndicator(refitted.grid, { indicator: mixture, out: mixture });
  refitted.history.isRemapped = true;
  refitted.refresh();
  return refitted;
}
