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

Deno.test("a region is held by a mirror that it passes, and by a face that its body ends on", async () => {
  const grid = new Grid(await startTeam(), [axis(30, "symmetry"), axis(10, "wall"), AXES[0]]);
  const regions = new Regions(grid, [
    { low: [0, -3, 0], high: [5, 4, 4] },
    { low: [8, -3, 19], high: [12, 4, 23], isAttached: [false, true, false] },
    { low: [10, 2, 0], high: [15, 6, 4] },
    { low: [25, 2, 0], high: [31, 6, 4] },
  ]);
  assertEquals(regions.isHeld.map((axes) => axes.indexOf(true)), [-1, 1, 0]);
});

Deno.test("the rim of a pool's surface is above it and below it", async () => {
  const grid = new Grid(await startTeam(), AXES), field = grid.field(4);
  const rowOf = (_, at) => Math.floor(at / 21);
  for (let k = 0; k < 9; k++) grid.writePlane(field, k, Float64Array.from({ length: 210 }, rowOf));
  const regions = new Regions(grid, [{ low: [-3, 2, -3], high: [24, 8, 12] }]);
  assertEquals(regions.valuesOnRims(field), [[2, 7]]);
});
