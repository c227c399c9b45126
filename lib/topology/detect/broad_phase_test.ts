import fc from "fast-check";
import type { Bounds } from "../../mesh/measures.ts";
import type { Space } from "../../mesh/surface.ts";
import { add, type Vec3 } from "../../std/vectors.ts";
import { assertEquals } from "../../std/assert.ts";
import { overlap } from "../../mesh/measures.ts";
import { findNearBoxes } from "./broad_phase.ts";

const SPACE: Space = { min: [0, 0, 0], max: [16, 16, 16], periodic: [true, false, true] };

function byAllPairs(boxes: Bounds[], reach: number): string[] {
  const found: string[] = [];
  boxes.forEach((a, first) =>
    boxes.forEach((b, second) => {
      for (let n = second > first ? 0 : 41; second >= first && n < 81; n++) {
        const shift: Vec3 = [16 * (Math.floor(n / 9) - 4), 0, 16 * (n % 9 - 4)];
        const image = { min: add(b.min, shift), max: add(b.max, shift) };
        if (overlap(a, image, reach)) found.push(`${first} ${second} ${shift}`);
      }
    })
  );
  return found.sort();
}

Deno.test("the sweep finds each near pair of boxes and images once", () => {
  const triple = (min: number, max: number) => {
    const part = fc.integer({ min, max });
    return fc.tuple(part, part, part);
  };
  const box = fc.tuple(triple(-18, 18), triple(1, 20))
    .map(([min, size]) => ({ min, max: add(min, size) }));
  const property = fc.property(fc.array(box, { maxLength: 8 }), (boxes) => {
    const found = findNearBoxes(boxes, 1, SPACE).map((p) => `${p.first} ${p.second} ${p.shift}`);
    assertEquals(found.sort(), byAllPairs(boxes, 1));
  });
  fc.assert(property, { seed: 3, numRuns: 100 });
});
