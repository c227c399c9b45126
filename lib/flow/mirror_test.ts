import { Grid } from "../grid/grid.ts";
import { startTeam } from "../kernels/kernels.ts";
import { assertAlmostEquals, assertLess } from "../std/assert.ts";
import { Flow } from "./flow.ts";
import { valuesAt } from "./point_values.ts";
import { axis, side, writeIndicator } from "./testing/flows.ts";

const blurred = (distance) => Math.max(0, Math.min(1, 0.5 - distance / 2.5));

/** A creeping flow with a stiff body held in place: the velocity at a point, and the iterations. */
function creep(team, axes, { distance, boxes, point, gravity = [0, 0, 0] }) {
  const continuous = { density: 1, viscosity: 100 }, disperse = { density: 2, viscosity: 1e6 };
  const flow = new Flow(new Grid(team, axes), { continuous, disperse, gravity });
  for (let step = 0; step < 10; step++) {
    flow.clearSources();
    writeIndicator(flow, (...place) => blurred(distance(...place)));
    flow.advance(5, boxes);
  }
  return { velocity: valuesAt(flow, [point])[0].velocity, ...flow.history };
}

Deno.test("a quarter of a very viscous drop on two mirrors sinks as the whole does", async () => {
  const team = await startTeam();
  const [whole, quarter] = [10, 0].map((centre) => {
    const across = axis(centre + 10, centre + 10, centre ? "wall" : "symmetry", "wall");
    return creep(team, [across, axis(24, 24, "wall"), across], {
      distance: (x, y, z) => Math.hypot(x - centre, y - 12, z - centre) - 4,
      boxes: [{ low: [centre - 7, 5, centre - 7], high: [centre + 7, 19, centre + 7] }],
      point: [centre, 12, centre],
      gravity: [0, -0.1, 0],
    });
  });
  assertAlmostEquals(quarter.velocity[1] / whole.velocity[1], 1, 2e-3);
  assertLess(quarter.viscousIterations, 1.3 * whole.viscousIterations);
});

Deno.test("a very viscous endless layer, with coarse cells inside, slides between two walls", async () => {
  const team = await startTeam(), moving = side("wall", [0.02, 0, 0]);
  const across = axis(80, 80, "wall", moving, [[4, 20], [60, 76]]);
  const surface = (y) => ({ low: [-3, y - 3, -3], high: [11, y + 4, 7] });
  const { velocity, viscousIterations } = creep(team, [
    axis(8, 8, "periodic"),
    across,
    axis(4, 4, "symmetry"),
  ], {
    distance: (_, y) => Math.abs(y - 40) - 28,
    boxes: [surface(12), surface(68)],
    point: [0, 40, 0],
  });
  assertAlmostEquals(velocity[0], 0.01, 1e-4);
  assertLess(viscousIterations, 200);
});
