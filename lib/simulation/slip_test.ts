import { bounds } from "../mesh/measures.ts";
import { assertAlmostEquals, assertLess } from "../std/assert.ts";
import { ball, box, fluids, PERIODIC, run } from "./testing/runs.ts";

Deno.test("a stream slides along slip walls, which neither brake it nor carry its weight", async () => {
  const along = (y) =>
    run({
      domain: box(4, 8, 4),
      boundary: { ...PERIODIC, y },
      fluid: { continuous: { density: 1, viscosity: 1 }, gravity: [0.1, 0, 0] },
      initial: { velocity: [0, 0, 0.5] },
      time: { end: 5 },
    });
  const [slip, wall] = [await along("slip"), await along("wall")];
  assertAlmostEquals(slip.series.kinetic_energy, 128 * 0.5 ** 2 / 2, 1e-9);
  assertLess(0.1, Math.abs(wall.series.kinetic_energy / slip.series.kinetic_energy - 1));
});

Deno.test("a bubble does not pass a slip wall", async () => {
  let top = 0;
  const watch = ({ bodies }) => top = Math.max(top, bounds(bodies[0]).max[1]);
  const { first, series } = await run(
    {
      domain: box(12, 12, 12),
      boundary: { y: "slip" },
      fluid: { ...fluids(0.1, 0.2, 3), gravity: [0, -0.1, 0] },
      body: [ball([6, 7.5, 6], 3)],
      time: { end: 15 },
    },
    {},
    watch,
  );
  assertAlmostEquals(top, 11.5, 0.5);
  assertAlmostEquals(series.volume / first.series.volume, 1, 1e-6);
});
