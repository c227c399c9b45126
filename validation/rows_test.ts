import { assertAlmostEquals, assertEquals } from "../lib/std/assert.ts";
import { describeDrops, finalDrops, firstTime, loneDrop } from "./drops.ts";
import { ambiguousShare, classShares } from "./paper.ts";
import { column, convergenceOrder, peak, valueAt } from "./rows.ts";

const ROWS = [{ time: 0, y: 1 }, { time: 1, y: 5 }, { time: 3, y: 2 }];

Deno.test("values are read at and between rows, and are NaN outside them", () => {
  const values = [-1, 0, 0.25, 2, 3, 4].map((time) => valueAt(ROWS, "y", time));
  assertEquals(values, [NaN, 1, 2, 3.5, 2, NaN]);
  assertEquals(peak(ROWS, (row) => row.y), { time: 1, value: 5 });
  assertEquals(peak(ROWS, (row) => row.time === 3 ? NaN : row.y).value, NaN);
  assertEquals(peak([], (row) => row.y), { time: NaN, value: NaN });
});

Deno.test("the order of a power law is its power", () => {
  const sizes = [0.5, 0.2, 0.03];
  assertAlmostEquals(convergenceOrder(sizes, sizes.map((h) => -3 * h ** 1.7)), 1.7, 1e-12);
});

Deno.test("specks and cavities are no drops, and a change is timed by its event", () => {
  const volumes = [[100], [99.95, 0.05, -1], [99.9], [20, 50, 30, 0.05]];
  const run = {
    series: volumes.map((_, time) => ({ time, volume: 100 })),
    bodies: volumes.flatMap((all, time) =>
      all.map((volume, x) => ({ time, volume, centroid_x: -x }))
    ),
    events: [{ time: 0.5 }, { time: 2.25 }, { time: 2.5 }],
  };
  assertEquals(firstTime(run, (drops) => drops.length > 1), 2.25);
  assertEquals(firstTime(run, (drops) => drops.length > 3), NaN);
  assertEquals(column(loneDrop(run, 1, NaN), "time"), [1, 2]);
  assertEquals(column(finalDrops(run), "volume"), [30, 50, 20]);
  assertEquals(describeDrops(finalDrops(run)), "three, the middle one largest");
});

Deno.test("cube classes are shares of the cut cubes", () => {
  const shares = classShares([999, 30, 0, 5, 0, 0, 0, 0, 10, 0, 0, 0, 0, 5, 0]);
  assertEquals([shares[1], shares[8], ambiguousShare(shares)], [60, 20, 20]);
});
