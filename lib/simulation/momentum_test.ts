import { assertEquals, assertGreater, assertLess } from "../std/assert.ts";
import { ball, box, PERIODIC, run } from "./testing/runs.ts";

const phase = (density, viscosity) => ({ density, viscosity });

for (const [axis, density] of [[1, 0.01], [0, 1e-4], [2, 10]]) {
  Deno.test(`a body of density ${density} in a periodic box makes no momentum along ${axis}`, async () => {
    const gravity = [0, 0, 0].with(axis, -0.1 / Math.abs(density - 1)), end = 40;
    const { series } = await run({
      domain: box(16, 16, 16),
      boundary: PERIODIC,
      fluid: {
        continuous: phase(1, 0.1),
        disperse: phase(density, 0.1 * density),
        surface_tension: 2,
        gravity,
      },
      body: [ball([8.3, 8, 7.6], 4)],
      time: { end },
    });
    const name = "xyz"[axis];
    assertGreater(Math.abs(series[`velocity_${name}`]), 0.2);
    assertLess(Math.abs(series[`momentum_${name}`]) / (0.1 * series.volume * end), 0.005);
  });
}

Deno.test("a body's momentum is put right on that body, and not on one at rest far away", async () => {
  const { bodies } = await run({
    domain: box(16, 48, 16),
    boundary: PERIODIC,
    fluid: { continuous: phase(1, 0.05), disperse: phase(10, 0.5), surface_tension: 5 },
    body: [ball([8, 12, 8], 4, [1, 0, 0]), ball([8, 36, 8], 4)],
    time: { end: 10 },
  });
  assertEquals(bodies.length, 2);
  assertLess(Math.abs(bodies[1].velocity_x), 0.02 * bodies[0].velocity_x);
});
