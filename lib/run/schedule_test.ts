import { assertEquals } from "../std/assert.ts";
import { isCutShort, isDue, rowTime } from "./schedule.ts";
import { caseOf, STIRRED } from "./testing/cases.ts";

const ROWS = [0, 1, 2, 3, 4, 5, 6, 7];

Deno.test("rows fall on multiples as one would type them, and on the end", async () => {
  const setup = await caseOf(STIRRED, "time.end=0.65");
  assertEquals(ROWS.map((row) => rowTime(row, setup)), [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.65]);
  assertEquals(ROWS.filter((row) => isCutShort(row, setup)), [7]);
});

Deno.test("an end within round-off of a multiple adds no sliver of a step", async () => {
  const setup = await caseOf(STIRRED, "time.end=0.30000000000000004");
  assertEquals(rowTime(3, setup), setup.time.end);
});

Deno.test("a snapshot waits for the first row at or after its time", async () => {
  const setup = await caseOf(STIRRED);
  const due = (interval?: number) => ROWS.filter((row) => isDue(row, interval, setup));
  assertEquals([due(0.2), due(0.25), due(1e-320), due()], [[0, 2, 4, 6], [0, 3, 5], ROWS, []]);
});
