import { assertAlmostEquals } from "../std/assert.ts";
import { ball, box, fluids, run } from "./testing/runs.ts";

Deno.test("a drop that nears a mirror slows as it does before its twin", async () => {
  const drop = (side) => ball([6.3 * side, 7, 7], 4, [-0.2 * side, 0, 0]);
  const speedOf = async (low, body) => {
    const domain = { ...box(14, 14, 14), min: [low, 0, 0] }, time = { end: 7, max_step: 0.5 };
    const { bodies } = await run({ domain, fluid: fluids(100, 0.05, 0.3), body, time });
    return bodies[0].velocity_x;
  };
  assertAlmostEquals(
    await speedOf(0, [drop(1)]) / await speedOf(-14, [drop(1), drop(-1)]),
    1,
    5e-4,
  );
});
