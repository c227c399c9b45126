import { BoxTree } from "../../mesh/search/box_tree.ts";
import { dimpled, dumbbell } from "../../mesh/testing/surfaces.ts";
import { ALONE } from "../../parallel/communicator.ts";
import { assert, assertEquals, assertGreater } from "../../std/assert.ts";
import { searchSelf } from "./self_search.ts";

const THRESHOLDS = { breakup: 0.15, coalescence: 0.15 };

/** Every face's pair, in the order found, which settles ties later on. */
function pairsOf(surface, ranks) {
  const { nearest } = searchSelf(new BoxTree(surface), THRESHOLDS, ranks);
  return Object.values(nearest).flatMap(([faces]) => [...faces]);
}

Deno.test("ranks that split a search find what one finds, in its order", () => {
  for (const surface of [dimpled(0.05), dimpled(-0.05), dumbbell(0.05)]) {
    const whole = pairsOf(surface, ALONE);
    assertGreater(whole.length, 10);
    for (const size of [2, 5]) {
      // The ranks take turns. What each sends is kept, so the last has them all.
      const sent = Array.from({ length: size }, () => new Uint8Array(0));
      const results = sent.map((_, rank) => {
        const gather = (bytes) => Object.assign(sent, { [rank]: bytes });
        return pairsOf(surface, { ...ALONE, rank, size, gather });
      });
      assert(sent.filter((bytes) => bytes.length > 0).length > 1);
      assertEquals(results.at(-1), whole);
    }
  }
});
