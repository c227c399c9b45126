import { parseCase } from "../../case/case.ts";
import { velocitiesAt } from "../../coupling/interpolation.ts";
import { measureMomentum } from "../../flow/integrals.ts";
import { valuesAt } from "../../flow/point_values.ts";
import { turned, worstError } from "../../flow/testing/flows.ts";
import {
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertRejects,
} from "../../std/assert.ts";
import { InputError } from "../../std/errors.ts";
import { Inflow } from "./inflow.ts";
import { Simulation } from "../simulation.ts";
import { ball, box, fluids, run } from "../testing/runs.ts";

const inflow = (...velocity) => ({ type: "inflow", velocity });
const water = (viscosity) => ({ continuous: { density: 1, viscosity } });
const facesOf = ([x, y, z]) => ({ x, y, z });

/** What `measure` makes of the flow at the end of a run. */
async function atEnd(input, measure) {
  let result;
  await run(input, {}, (simulation) => {
    if (simulation.time === input.time.end) result = measure(simulation.observe().flow, simulation);
  });
  return result;
}

for (const across of [0, 1, 2]) {
  for (const end of [0, 1]) {
    Deno.test(`a nozzle gives its flux, and fronts no divergence: face ${end} across ${across}`, async () => {
      const [a, b] = [1, 2].map((step) => "xyz"[(across + step) % 3]), sign = end ? -1 : 1;
      const rim = `hypot(${a} - 4.3, ${b}) - 2.2`;
      const nozzle = {
        ...inflow(...turned(across, [`${sign} * t * (1 - sign(${rim})) / 2`, 0, 0])),
        disperse: rim,
      };
      const input = {
        domain: box(...turned(across, [7, 10, 5])),
        boundary: facesOf(
          turned(across, [end ? ["open", nozzle] : [nozzle, "open"], "periodic", "symmetry"]),
        ),
        fluid: fluids(1, 0.1, 0),
        time: { end: 2 },
      };
      const flux = 2 * Math.PI * 2.2 * 2.2 / 2, given = await Inflow.of(await parseCase(input));
      assertAlmostEquals(given.disperseFluxes(2)[0] / flux, 1, 2e-3);
      assertEquals(
        given.velocityAt(given.faces[0], turned(across, [0, 4, 1]), 3)[across],
        3 * sign,
      );
      await atEnd(input, (flow) => {
        assertAlmostEquals(sign * measureMomentum(flow).net[across] / 7 / flux, 1, 2e-3);
        const centre = turned(across, [end ? 6.9 : 0.1, 6.3, 0.2]), step = 0.01;
        const positions = Float64Array.from(
          [0, 1, 2].flatMap((axis) =>
            [1, -1].flatMap((way) => centre.with(axis, centre[axis] + way * step))
          ),
        );
        const [u] = velocitiesAt(flow, [{ positions }]);
        assertLess(Math.abs(u[0] - u[3] + u[7] - u[10] + u[14] - u[17]) / (2 * step), 2e-3);
      });
    });
  }
}

Deno.test("a drifting, decaying vortex that is given on four faces converges at second order", async () => {
  const [x, y, decay] = ["(x - t)", "(y - t / 2)", "exp(-0.4 * t)"];
  const face = inflow(`1 + sin${x} * cos${y} * ${decay}`, `0.5 - cos${x} * sin${y} * ${decay}`, 0);
  const errors = [];
  for (const count of [12, 24]) {
    errors.push(
      await atEnd(
        {
          domain: { min: [0, 0, 0], max: [2, 2, 2 / count], cell: 2 / count },
          boundary: { x: face, y: face },
          fluid: water(0.2),
          initial: { velocity: ["1 + sin(x) * cos(y)", "0.5 - cos(x) * sin(y)", 0] },
          time: { end: 1 },
        },
        (flow) =>
          worstError(flow, 0, (x, y) => 1 + Math.sin(x - 1) * Math.cos(y - 0.5) * Math.exp(-0.4)),
      ),
    );
  }
  assertGreater(Math.log2(errors[0] / errors[1]), 1.8, `${errors}`);
  assertLess(errors[1], 1e-3);
});

Deno.test("the step follows an inflow that starts late, jumps, or swings within a cell", async () => {
  const pulse = "3 * exp(-(t - 60)^2)", swing = "0.01 * sin(t)";
  const volumes = {
    [pulse]: 3 * Math.sqrt(Math.PI),
    "1 + sign(t - 90)": 20,
    "(1 + sign(t - 100))": 0,
    [swing]: 0.01 * (1 - Math.cos(100)),
    "t^2 / 1e4": 100 / 3,
  };
  for (const [formula, exact] of Object.entries(volumes)) {
    let [volume, time, speed] = [0, 0, 0];
    const { series } = await run(
      {
        domain: box(4, 1, 1),
        boundary: { x: [inflow(formula, 0, 0), "open"] },
        fluid: water(1),
        time: { end: 100 },
      },
      {},
      (simulation) => {
        const now = simulation.measure().series.momentum_x / 4, dt = simulation.time - time;
        assertLess(Math.abs(now) * dt, 0.81, formula);
        [volume, time, speed] = [volume + dt * (now + speed) / 2, simulation.time, now];
      },
    );
    assertAlmostEquals(volume, exact, formula === swing ? 1e-4 : 0.01 * Math.max(1, exact));
    assertLess(series.step, 1000, formula);
  }
});

Deno.test("a creeping flow follows its inflow at once, and has its pressure drop", async () => {
  const [before, after] = await atEnd({
    domain: box(32, 16, 1),
    boundary: { x: [inflow("y * (16 - y) / 64 * t", 0, 0), "open"], y: "wall" },
    fluid: water(1e6),
    time: { end: 4, max_step: 0.1 },
  }, (flow) => valuesAt(flow, [[2, 8, 0], [12, 8, 0]]));
  assertAlmostEquals(after.velocity[0], 4, 0.04);
  assertAlmostEquals((before.pressure - after.pressure) / 10 / (1e6 * 4 / 32), 1, 0.03);
});

const CARRIED = {
  domain: { min: [0, 0, 0], max: [19, 22, 45], cell: 1 },
  boundary: {
    x: { type: "wall", slip_length: 0.5 },
    z: [{ type: "open", pressure: 3 }, inflow(0, "0.1 * sin(y / 7)", "-1 - 0.2 * sin(t + y)")],
  },
  fluid: fluids(2, 0.2, 1),
  body: [ball([9, 11, 32], 3)],
  time: { end: 6 },
};

Deno.test("an inflow gives the same bits on three threads, and across checkpoints and refits", async () => {
  const { hash, statistics, series } = await run(CARRIED);
  assertGreater(statistics.refits, 0);
  assertLess(series.centroid_z, 28);
  assertEquals((await run(CARRIED, { threads: 3 })).hash, hash);
  const setup = await parseCase(CARRIED);
  let simulation = await Simulation.create(setup);
  while (simulation.time < 6) {
    simulation.step(6);
    if (simulation.steps % 4 !== 1) continue;
    const restored = await Simulation.create(setup, { restore: simulation.save() });
    simulation.close();
    simulation = restored;
  }
  assertEquals(simulation.stateHash(), hash);
  simulation.close();
});

Deno.test("a nozzle far smaller than the coarse cell that it lies in keeps its flux", async () => {
  const flux = await atEnd({
    domain: {
      min: [0, 0, 0],
      max: [8, 200, 200],
      cell: 1,
      fine: { min: [0, 0, 0], max: [8, 2, 2] },
    },
    boundary: { x: [inflow("max(0, 4 - (y - 150)^2 - (z - 170)^2)", 0, 0), "open"] },
    fluid: water(1),
    time: { end: 0.1 },
  }, (flow) => measureMomentum(flow).net[0] / 8);
  assertAlmostEquals(flux / (8 * Math.PI), 1, 2e-3);
});

Deno.test("an inflow that cannot be is refused with the place and the cause", async () => {
  const faults = [
    [
      [inflow("sqrt(y - 2)", 0, 0), "open"],
      "boundary.x[0].velocity[0]: it is NaN at (0, 0.5, 0.5)",
    ],
    [
      ["open", inflow(1, "sqrt(3 - t)", 0)],
      "boundary.x[1].velocity[1]: it is NaN at (4, 0.5, 0.5) and t = 3.01",
    ],
    [[{ ...inflow(1, 0, 0), disperse: "y + 1" }, "open"], "disperse: it is negative nowhere"],
    [[inflow(1, 0, 0), inflow("1 + t / 50", 0, 0)], "take out a net volume"],
  ];
  for (const [x, message] of faults) {
    const input = {
      domain: box(4, 4, 4),
      boundary: { x },
      fluid: fluids(1, 1, 1),
      time: { end: 4 },
    };
    await assertRejects(() => run(input), InputError, message);
  }
});

Deno.test("a flow that a pressure starts from rest takes no step that outruns Bernoulli", async () => {
  const boundary = { x: [{ type: "open", pressure: 1 }, "wall"], y: ["wall", "open"] };
  await run(
    { domain: box(12, 8, 1), boundary, fluid: water(0.02), time: { end: 40 } },
    {},
    (simulation) => assertLess(simulation.measure().series.max_speed, 1.25 * Math.SQRT2),
  );
});
