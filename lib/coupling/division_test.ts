import { ALONE } from "../parallel/communicator.ts";
import { assertEquals } from "../std/assert.ts";
import { divide } from "./division.ts";

const within = (top) => ([start, end]) => [Math.max(0, start - 3), Math.min(top, end + 3)];

/** What a rank sends and receives, as "plane:peer". */
function tradesOf(rank, shares) {
  let trades;
  const exchange = (...both) =>
    trades = both.map((messages) => messages.map(({ peer, bytes }) => `${bytes[0]}:${peer}`));
  divide({ ...ALONE, rank, exchange }, shares, within(9)).trade((plane) => Uint8Array.of(plane));
  return trades;
}

Deno.test("a rank gets each plane that it needs once, from the first rank that spreads it", () => {
  const shares = [[0, 4], undefined, [3, 5], [5, 9]];
  assertEquals(tradesOf(0, shares), [["0:2", "1:2", "2:2", "2:3", "3:3"], ["4:2", "5:3", "6:3"]]);
  assertEquals(tradesOf(3, shares), [["5:0", "6:0", "5:2", "6:2", "7:2"], ["2:0", "3:0", "4:2"]]);
});

Deno.test("spreading is not divided where a plane that is needed lands on no rank", () => {
  assertEquals(divide(ALONE, [[0, 4], [4, 9]], within(10)), undefined);
});
