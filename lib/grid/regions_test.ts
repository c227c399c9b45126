import * as kernels from "../kernels/generated/calls.ts";
import { startTeam } from "../kernels/kernels.ts";
import { assertEquals } from "../std/assert.ts";
import { fitAxis } from "./axis.ts";
import { Grid } from "./grid.ts";
import { joinBoxes, Regions } from "./regions.ts";

function axis(count, type) {
  const side = { type, velocity: [0, 0, 0] };
  return fitAxis({ origin: 0, cell: 1, count, sides: [side, side] }, [], 1.2);
}

const AXES = [axis(21, "periodic"), axis(10, "wall"), axis(9, "open")];
const along = (start, end) => ({ low: [start, 2, 2], high: [end, 5, 5] });

Deno.test("boxes that overlap are joined: in a chain, and across a periodic face", () => {
  const zones = (...boxes) => joinBoxes(AXES, boxes).map(([x]) => x);
  assertEquals(zones(along(0, 3), along(3, 6)), [[0, 3], [3, 6]]);
  assertEquals(zones(along(0, 3), along(6, 9), along(2, 7)), [[0, 9]]);
  assertEquals(zones(along(60, 65), along(1, 4)), [[-3, 4]]);
});

Deno.test("a region's sum takes each of its cells once, wrapped or clipped at the faces", async () => {
  const grid = new Grid(await startTeam(), AXES),
    indicator = grid.field(4),
    [columns, rows] = grid.extents;
  for (let k = 0; k < 9; k++) {
    grid.writePlane(indicator, k, new Float64Array(columns * rows).fill(1));
  }
  const boxes = [{ low: [18, -2, 1], high: [25, 3, 4] }, { low: [-5, 5, 6], high: [40, 7, 12] }];
  const regions = new Regions(grid, boxes), { slab, table } = regions;
  const args = { table, indicator, previous: grid.field(4), velocity: grid.field(8, 3) };
  const sums = regions.sum(() => kernels.sumIndicatorChange(slab, args));
  assertEquals(sums.map((own) => own[7]), [7 * 3 * 3, 21 * 2 * 3]);
  assertEquals(regions.isOpen, [false, true]);
});
