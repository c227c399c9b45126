import { assertAlmostEquals } from "../../std/assert.ts";
import { ball, box, fluids, run } from "../testing/runs.ts";

Deno.test("a drop launched into syrup stops where short steps stop it", async () => {
  const stop = async (time) => {
    const { series } = await run({
      domain: box(12, 12, 12),
      fluid: fluids(5, 20, 0.1, 1),
      body: [ball([6, 6, 6], 3, [1, 0, 0])],
      time,
    });
    return series.centroid_x - 6;
  };
  assertAlmostEquals(await stop({ end: 0.6 }) / await stop({ end: 0.6, max_step: 0.015 }), 1, 0.02);
});
