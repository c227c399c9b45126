import { assertAlmostEquals, assertEquals } from "../lib/std/assert.ts";
import { newJudge } from "../lib/gate/physics/judge.ts";
import { countedEvents, describeDrops, finalDrops, firstTime, loneDrop } from "./drops.ts";
import { ambiguousShare, classShares } from "./paper.ts";
import { column, convergenceOrder, peak, valueAt } from "./rows.ts";
import { checkCorrection } from "./volume.ts";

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

Deno.test("only events among drops count, also among those that no row has seen", () => {
  const event = (time, kind, parents, children, volume_change = 0) => (
    { time, kind, parents, children, volume_change }
  );
  const run = {
    series: [{ time: 0, volume: 100 }],
    bodies: [[0, 100], [2, 30], [6, 50], [7, 19.95]].map(([id, volume]) => ({ id, volume })),
    events: [
      event(1, "breakup", [0], [0, 8]),
      event(1, "removed", [8], [], -0.05),
      event(2, "breakup", [0], [1, 2]),
      event(3, "breakup", [1], [3, 4]),
      event(4, "coalescence", [3, 4], [5]),
      event(5, "breakup", [5], [6, 7]),
    ],
  };
  assertEquals(column(countedEvents(run, "breakup"), "time"), [2, 3, 5]);
  assertEquals(column(countedEvents(run, "coalescence"), "time"), [4]);
});

Deno.test("a correction of 5% of the volume fails, though the volume is kept", () => {
  const { judge, findings } = newJudge("");
  const run = (corrected) => ({
    series: [{ volume: 2 }, { volume: 2, volume_correction: corrected }],
  });
  checkCorrection(judge, { sound: run(0.09), inflated: run(0.11) });
  assertEquals(column(findings.checks, "verdict"), ["pass", "fail"]);
});
