import { FaceTree } from "../../mesh/search/near_faces.ts";
import { dimpled, dumbbell } from "../../mesh/testing/surfaces.ts";
import { SOLO } from "../../parallel/tasks.ts";
import { assertEquals, assertGreater } from "../../std/assert.ts";
import { FacingPairs } from "./facing_pairs.ts";
import { keepListed, searchInParts } from "./self_search.ts";

const THRESHOLDS = { breakup: 0.15, coalescence: 0.15 };

function pairsOf({ nearest }) {
  return Object.values(nearest).flatMap(([faces]) => [...faces].sort(([f], [g]) => f - g));
}

Deno.test("threads that split a search find what one finds", () => {
  for (const surface of [dimpled(0.05), dimpled(-0.05), dumbbell(0.05)]) {
    const whole = new FacingPairs(THRESHOLDS, surface);
    new FaceTree(surface).searchItself(whole);
    assertGreater(pairsOf(whole).length, 10);
    for (const size of [2, 5]) {
      const lists = searchInParts(surface, THRESHOLDS, { ...SOLO, size });
      assertGreater(lists.filter((list) => list.length > 0).length, 1);
      const merged = new FacingPairs(THRESHOLDS, surface);
      keepListed(merged, lists);
      assertEquals(pairsOf(merged), pairsOf(whole));
    }
  }
});
