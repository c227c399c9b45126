import { assertAlmostEquals, assertEquals } from "../std/assert.ts";
import { volume } from "./measures.ts";
import { sphere } from "./remesh/shapes.ts";
import { restoreVolume } from "./volume.ts";

Deno.test("restoring eight times the volume doubles a sphere", () => {
  const ball = sphere([0, 0, 0], 1, 0.3), before = ball.positions.slice();
  restoreVolume(ball, 8 * volume(ball));
  ball.positions.forEach((x, i) => assertAlmostEquals(x, 2 * before[i], 1e-13));
});

Deno.test("vertices of weight 0 keep their bits while the volume is restored", () => {
  const ball = sphere([0, 0, 0], 1, 0.3), before = ball.positions.slice();
  const weights = before.filter((_, i) => i % 3 === 0).map((x) => Math.max(x, 0));
  restoreVolume(ball, 4, weights);
  assertAlmostEquals(volume(ball), 4, 1e-13);
  const fixed = (_: number, i: number) => weights[Math.floor(i / 3)] === 0;
  assertEquals(ball.positions.filter(fixed), before.filter(fixed));
});
