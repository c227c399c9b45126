import { sphere } from "../../lib/mesh/remesh/shapes.ts";
import { assertAlmostEquals } from "../../lib/std/assert.ts";
import { symmetricDifference } from "./symmetric_difference.ts";

const BALL = 4 / 3 * Math.PI;

Deno.test("the symmetric difference of two balls is the known one", () => {
  const shifted = (distance) => 2 * Math.PI * distance * (1 - distance * distance / 12);
  const known = [
    [[0, 0, 0], 1.02, BALL * (1.02 ** 3 - 1)],
    [[0.06, 0.08, 0], 1, shifted(0.1)],
    [[3, 0, 0], 0.5, BALL * 1.125],
  ];
  for (const [center, radius, expected] of known) {
    const measured = symmetricDifference(sphere(center, radius, 0.1), [0, 0, 0], 1);
    assertAlmostEquals(measured / expected, 1, 0.005);
  }
});
