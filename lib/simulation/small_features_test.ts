import { assertAlmostEquals, assertEquals, assertLess } from "../std/assert.ts";
import { parseCase } from "../case/case.ts";
import { Simulation } from "./simulation.ts";
import { run } from "./testing/runs.ts";

const centered = (...half) => ({ min: half.map((x) => -x), max: half, cell: 1, grid: "uniform" });

function fragment(radius, continuous, disperse, time) {
  return {
    domain: centered(5, 5, 5),
    fluid: { continuous, disperse, surface_tension: 1 },
    body: [{
      shape: "ellipsoid",
      center: [0.2, 0.1, 0.3],
      radii: [1.3 * radius, radius / 1.14, radius / 1.14],
    }],
    front: { volume_correction: false },
    topology: { threshold: 0.3 },
    time,
  };
}

Deno.test("a viscous fragment under two cells across relaxes at Taylor's rate", async () => {
  for (const [radius, ratio] of [[0.8, 1], [1, 0.1], [0.9, 10]]) {
    const rate = 40 * (ratio + 1) / ((2 * ratio + 3) * (19 * ratio + 16) * radius);
    const [outside, inside] = [1, ratio].map((viscosity) => ({ density: 0.01, viscosity }));
    const time = { end: 1 / rate, max_step: 0.2 / rate };
    const { first, bodies } = await run(fragment(radius, outside, inside, time));
    assertAlmostEquals(Math.log(first.bodies[0].deformation / bodies[0].deformation), 1, 0.35);
    assertAlmostEquals(bodies[0].volume / first.bodies[0].volume, 1, 0.02);
  }
});

Deno.test("a fragment of water in air is round after one of Rayleigh's periods", async () => {
  const [air, water] = [{ density: 0.0012, viscosity: 5e-4 }, { density: 1, viscosity: 0.03 }];
  const time = { end: 2 * Math.PI / Math.sqrt(8) };
  const { first, bodies } = await run(fragment(1, air, water, time));
  assertLess(bodies[0].deformation, first.bodies[0].deformation / 4);
});

/** The amplitude of the wave of this order on the rim of a disc round the z axis. */
function teethOf({ positions }, order) {
  const reach = new Array(4 * order).fill(0);
  for (let at = 0; at < positions.length; at += 3) {
    const [x, y] = positions.subarray(at), turns = Math.atan2(y, x) / (2 * Math.PI) + 1;
    const sector = Math.round(turns * reach.length) % reach.length;
    reach[sector] = Math.max(reach[sector], Math.hypot(x, y));
  }
  return reach.reduce((sum, r, n) => sum + r * Math.cos(n * Math.PI / 2), 0) * 2 / reach.length;
}

Deno.test("the teeth on the rim of a thin sheet go within a few capillary times", async () => {
  const fluid = { density: 0.01, viscosity: 1 }, teeth = [];
  await run(
    {
      domain: centered(10, 10, 4),
      fluid: { continuous: fluid, disperse: fluid, surface_tension: 1 },
      body: [{
        shape: "implicit",
        formula: "hypot(max(hypot(x, y) - 5.5 - 0.6 * cos(10 * atan2(y, x)), 0), z) - 0.7",
        min: [-8, -8, -2],
        max: [8, 8, 2],
      }],
      front: { edge: 0.6 },
      topology: { threshold: 0.3 },
      time: { end: 6, max_step: 1 },
    },
    {},
    ({ bodies }) => teeth.push(teethOf(bodies[0], 10)),
  );
  assertLess(teeth.at(-1), teeth[0] / 3);
});

/** A thread along an axis, narrowed in the middle. */
function thread(axis, ohnesorge, threshold, radius) {
  const [along, a, b] = [0, 1, 2].map((n) => "xyz"[(axis + n) % 3]), half = 5.6 * radius;
  const box = (length, width) => [0, 1, 2].map((n) => n === axis ? length : width);
  const viscosity = ohnesorge * Math.sqrt(radius);
  return {
    domain: centered(...box(26, 8)),
    fluid: {
      continuous: { density: 0.0012, viscosity: 0.018 * viscosity },
      disperse: { density: 1, viscosity },
      surface_tension: 1,
    },
    body: [{
      shape: "implicit",
      formula: `hypot(max(abs(${along}) - ${half}, 0), ${a} - 0.2, ${b}) - ` +
        `${radius} * (1 - 0.6 * cos(pi * ${along} / ${half}))`,
      min: box(-25.5, -7),
      max: box(25.5, 7),
    }],
    topology: { threshold },
    time: { end: 1000 },
  };
}

Deno.test("a thread pinches off with breakups alone", async () => {
  for (const input of [thread(1, 0.2, 1, 3.5), thread(2, 1, 1, 3)]) {
    const simulation = await Simulation.create(await parseCase(input), { threads: 1 }), events = [];
    while (events.length === 0 && simulation.time < 30) events.push(...simulation.step(1000));
    simulation.close();
    assertEquals([...new Set(events.map(({ kind }) => kind))], ["breakup"]);
  }
});
