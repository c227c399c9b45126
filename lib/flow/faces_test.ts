import { startTeam } from "../kernels/kernels.ts";
import { assertAlmostEquals, assertGreater, assertLess } from "../std/assert.ts";
import { measureMomentum, measureMotion } from "./integrals.ts";
import { valuesAt } from "./point_values.ts";
import { axis, march, newFlow, side, start, turned, worstError } from "./testing/flows.ts";
import { faceLoads } from "./wall_forces.ts";

const slipping = (slip_length, velocity?) => ({ ...side("wall", velocity), slip_length });
const open = (pressure) => ({ ...side("open"), pressure });

for (const across of [0, 1, 2]) {
  Deno.test(`Couette flow slips on each wall by its own length, across ${across}`, async () => {
    const along = (across + 1) % 3, moving = slipping(0.25, turned(across, [0, 3, 0]));
    const flow = newFlow(
      await startTeam(),
      turned(across, [
        axis(1, 32, slipping(0.002), moving, [[0, 6]]),
        axis(0.125, 4, "periodic"),
        axis(0.125, 4, "symmetry"),
      ]),
      1,
    );
    march(flow, 60, 0.05);
    const shear = 3 / 1.252, force = 2 * shear * 0.125 * 0.125;
    assertLess(worstError(flow, along, (...place) => shear * (place[across] + 0.002)), 1e-4);
    const [low, high] = faceLoads(flow).filter((load) => load.axis === across);
    assertAlmostEquals(low.force[along] / force, 1, 1e-4);
    assertAlmostEquals(high.force[along] / force, -1, 1e-4);
    assertLess(flow.history.viscousIterations, 60 * 8);
  });
}

Deno.test("with slip, Poiseuille flow and a decaying mode converge at second order", async () => {
  const team = await startTeam(), slip = 0.3;
  const channel = (count, gravity) =>
    newFlow(
      team,
      [axis(4 / count, 2, "periodic"), axis(2, count, slipping(slip)), axis(2 / count, 1, "slip")],
      1,
      gravity,
    );
  // cos(k (y − 1)) obeys Navier's condition if k tan k = 1 / slip.
  let k = 1;
  for (let turn = 0; turn < 50; turn++) k = Math.atan(1 / (slip * k));
  const [coarse, fine] = [16, 32].map((count) => {
    const steady = channel(count, [2, 0, 0]), mode = channel(count, [0, 0, 0]);
    march(steady, 60, 0.25);
    start(mode, [(_, y) => Math.cos(k * (y - 1)), () => 0, () => 0]);
    march(mode, count, 0.5 / count);
    return [
      worstError(steady, 0, (_, y) => y * (2 - y) + 2 * slip),
      worstError(mode, 0, (_, y) => Math.cos(k * (y - 1)) * Math.exp(-k * k / 2)),
    ];
  });
  fine.forEach((error, index) => {
    assertGreater(Math.log2(coarse[index] / error), 1.9, `${coarse} ${fine}`);
    assertLess(error, 1.1e-3);
  });
});

for (const along of [0, 1, 2]) {
  Deno.test(`a pressure drop accelerates a plug of fluid, along ${along}`, async () => {
    const axes = turned(along, [
      axis(2, 32, open(1e8 + 6), open(1e8), [[4, 10]]),
      axis(0.25, 4, "slip"),
      axis(0.25, 4, "periodic"),
    ]);
    const flow = newFlow(await startTeam(), axes, 0.1, turned(along, [-9, 0, 0]));
    march(flow, 10, 0.01);
    assertLess(worstError(flow, along, () => 6 / 2 / 2 * 0.1), 1e-5);
    const [{ pressure }] = valuesAt(flow, [turned(along, [0.5, 0.1, 0.1])]);
    assertAlmostEquals(pressure - 1e8, 4.5, 1e-3);
    const force = faceLoads(flow).reduce((net, { force }) => net - force[along], 0);
    assertAlmostEquals(force, 6 * 0.25 * 0.25, 1e-4);
  });
}

Deno.test("a pressure drop gives Poiseuille flow in a channel, but for its two ends", async () => {
  const team = await startTeam();
  // The length of a channel with the same flow rate, less the true one, in gaps.
  const [short, long] = [2, 4].map((length) => {
    const axes = [
      axis(length, 24 * length, open(24), open(0)),
      axis(0.5, 12, "wall", "symmetry"),
      axis(1 / 24, 1, "symmetry"),
    ];
    const flow = newFlow(team, axes, 1);
    march(flow, 80, 0.02);
    const mean = measureMomentum(flow, [1, 1]).net[0] / (length * 0.5 / 24);
    const [before, middle, after] = valuesAt(
      flow,
      [-0.25, 0, 0.25].map((x) => [length / 2 + x, 0.3, 0]),
    );
    assertAlmostEquals((before.pressure - after.pressure) / 0.5 / (24 * mean), 1, 0.01);
    assertAlmostEquals(middle.pressure, 12, 0.03);
    const force = faceLoads(flow).reduce((net, { force }) => net + force[0], 0);
    assertAlmostEquals(force / (24 * 0.5 / 24), 0, 2e-3);
    return 1 / mean - length;
  });
  for (const ends of [short, long]) assertAlmostEquals(ends, -0.13, 0.01);
});

Deno.test("round a corner, a pressure drop gives a jet of Bernoulli's speed", async () => {
  const axes = [axis(20, 20, open(2), "slip"), axis(16, 16, "slip", open(0)), axis(1, 1, "slip")];
  const flow = newFlow(await startTeam(), axes, 0.02);
  march(flow, 1000, 0.2);
  assertAlmostEquals(measureMotion(flow).speed / Math.SQRT2, 1, 0.1);
});
