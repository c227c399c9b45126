import { dimpled, dumbbell } from "../../mesh/testing/surfaces.ts";
import { SOLO } from "../../parallel/tasks.ts";
import { assertEquals, assertGreater } from "../../std/assert.ts";
import { narrowerFirst, nearestOf, pairsIn } from "./facing_pairs.ts";
import { searchInParts } from "./self_search.ts";

const THRESHOLDS = { breakup: 0.15, coalescence: 0.15 };

function pairsOf(lists) {
  return Object.values(nearestOf(lists.map(pairsIn))).map((pairs) => pairs.sort(narrowerFirst));
}

Deno.test("threads that split a search find what one finds", () => {
  for (const surface of [dimpled(0.05), dimpled(-0.05), dumbbell(0.05)]) {
    const whole = pairsOf(searchInParts(surface, THRESHOLDS, SOLO));
    assertGreater(whole.flat().length, 10);
    for (const size of [2, 5]) {
      const lists = searchInParts(surface, THRESHOLDS, { ...SOLO, size });
      assertGreater(lists.filter((list) => list.length > 0).length, 1);
      assertEquals(pairsOf(lists), whole);
    }
  }
});
