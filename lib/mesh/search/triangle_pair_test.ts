import fc from "fast-check";
import { assertAlmostEquals, assertLess } from "../../std/assert.ts";
import { TrianglePair } from "./triangle_pair.ts";
import { Register } from "../vector_register.ts";

function pairOf(coordinates: number[]): TrianglePair {
  const positions = Float64Array.from(coordinates), triangles = Int32Array.of(0, 1, 2, 3, 4, 5);
  const pair = new TrianglePair();
  pair.first.load({ positions, triangles }, 0);
  pair.second.load({ positions, triangles }, 1);
  return pair;
}

Deno.test("distances to a face, a side and a corner, and through a face", () => {
  const floor = [0, 0, 0, 4, 0, 0, 0, 4, 0];
  const distance = (...other: number[]) => pairOf([...floor, ...other]).distance();
  assertAlmostEquals(distance(1, 1, 0.5, 1, 2, 3, 2, 1, 3), 0.5, 1e-15);
  assertAlmostEquals(distance(2, -1, -1, 2, -1, 1, 2, -5, 0), 1, 1e-15);
  assertAlmostEquals(distance(-3, -4, 0, -9, -4, 0, -3, -9, 0), 5, 1e-15);
  assertAlmostEquals(distance(1, 1, -1, 1, 2, 3, 2, 1, 3), 0, 0);
});

Deno.test("the closest points lie on the triangles, and no other points are closer", () => {
  const coordinates = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 18, maxLength: 18 });
  const point = new Register(), foot = new Register();
  const property = fc.property(coordinates, (values) => {
    const pair = pairOf(values), { first, second, onFirst, onSecond } = pair;
    const distance = pair.distance();
    assertAlmostEquals(point.difference(onFirst, onSecond).length(), distance, 1e-12);
    assertLess(first.nearest(onFirst, foot) + second.nearest(onSecond, foot), 1e-20);
    for (let i = 0; i <= 12; i++) {
      for (let j = 0; j <= i; j++) {
        point.copy(first.corners[0]).addScaled(first.sides[0], i / 12);
        point.addScaled(first.sides[1], j / 12);
        assertLess(distance, Math.sqrt(second.nearest(point, foot)) + 1e-12);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
