import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "../std/assert.ts";
import { ball, box, PERIODIC, run } from "./testing/runs.ts";

function fluid(ratio, more = {}) {
  const phases = {
    continuous: { density: 1, viscosity: 25 },
    disperse: { density: 2, viscosity: 25 * ratio },
  };
  return { ...phases, surface_tension: 5, gravity: [0, -0.04, 0], ...more };
}

function sinking(ratio, time = {}, cell = 1) {
  return run({
    domain: { ...box(20, 20, 20), cell },
    boundary: { x: "wall", y: "wall", z: "wall" },
    fluid: fluid(ratio),
    body: [ball([10.2, 11, 9.9], 5)],
    time: { end: 200, ...time },
  });
}

const iterationsOf = ({ statistics, series }) => statistics.viscous_iterations / series.step;

for (const ratio of [1e-4, 1e3, 1e6]) {
  Deno.test(`a drop of viscosity ratio ${ratio} sinks as it does at a quarter of the step`, async () => {
    const end = ratio < 1 ? 10 : 200, long = await sinking(ratio, { end });
    const short = await sinking(ratio, { end, max_step: end / long.series.step / 4 });
    assertAlmostEquals(long.series.velocity_y / short.series.velocity_y, 1, 0.02);
    assertAlmostEquals((11 - long.series.centroid_y) / (11 - short.series.centroid_y), 1, 0.02);
  });
}

Deno.test("the viscous solve takes few iterations at any ratio and on a finer grid", async () => {
  const time = { end: 40, max_step: 4 }, all = [];
  for (const [ratio, cell] of [[1, 1], [100, 1], [1e6, 1], [1e6, 0.5]]) {
    all.push(iterationsOf(await sinking(ratio, time, cell)));
  }
  assertLess(Math.max(...all), 25);
  assertLess(all[3], 1.3 * all[2]);
});

Deno.test("a solid-like drop in a periodic lattice meets Hasimoto's drag", async () => {
  const radius = 5, side = 27, fraction = 4 / 3 * Math.PI * (radius / side) ** 3;
  const { series } = await run({
    domain: box(side, side, side),
    boundary: PERIODIC,
    fluid: fluid(100, { gravity: [0, 0, 0.04] }),
    body: [ball([13.3, 14.1, 12.7], radius)],
    time: { end: 60 },
  });
  const mobility = 101 / 302, free = 2 / 3 * 0.04 * radius ** 2 / 25 * mobility;
  const hindered = free * (1 - 1.1734 * Math.cbrt(fraction) / (2 * mobility) + fraction);
  // The box has no momentum, so its mean flow is −fraction times the drop's.
  assertAlmostEquals(series.velocity_z * (1 + fraction) / hindered, 1, 0.04);
});

for (const ratio of [1, 30]) {
  Deno.test(`an ellipsoid of viscosity ratio ${ratio} relaxes at Taylor's rate from the first step`, async () => {
    const rate = 0.5 / (25 * 6) * 40 * (ratio + 1) / ((2 * ratio + 3) * (19 * ratio + 16)),
      end = 0.5 / rate;
    const { first, bodies } = await run({
      domain: { min: [-24, -24, -24], max: [24, 24, 24], cell: 1, growth: 1.6 },
      fluid: fluid(ratio, { gravity: [0, 0, 0], surface_tension: 0.5 }),
      body: [{ shape: "ellipsoid", center: [0.2, 0.3, 0.1], radii: [5.83, 5.83, 6.36] }],
      time: { end },
    });
    assertAlmostEquals(
      Math.log(first.bodies[0].deformation / bodies[0].deformation) / 0.5,
      1,
      0.15,
    );
  });
}

const PAIR = {
  domain: { min: [0, 0, 0], max: [60, 22, 20], cell: 1 },
  boundary: { y: "wall", z: "open" },
  fluid: fluid(1e5, { gravity: [0.02, -0.02, 0] }),
  body: [ball([20, 5.5, 10], 4), ball([28.5, 10, 10.3], 4)],
  time: { end: 100 },
};

Deno.test("two solid-like drops beside a wall move as they do with tight tolerances", async () => {
  const [usual, tight] = [await run(PAIR), await run({ ...PAIR, numerics: { tolerance: 0.1 } })];
  usual.bodies.forEach((body, index) => {
    const other = tight.bodies[index], speed = Math.hypot(other.velocity_x, other.velocity_y);
    assertLess(
      Math.hypot(body.velocity_x - other.velocity_x, body.velocity_y - other.velocity_y),
      0.02 * speed,
    );
  });
});

Deno.test("a stiff flow has the same bits on three threads, and across a restart", async () => {
  const stiff = { ...PAIR, body: PAIR.body.slice(1), time: { end: 10 } };
  let saved;
  const whole = await run(stiff, {}, (simulation) => {
    if (simulation.steps !== 1) return;
    saved = simulation.save();
    for (const field of Object.values(saved.fields)) {
      const planes = Array.from({ length: field.planeCount }, (_, plane) => field.read(plane));
      field.read = (plane) => planes[plane];
    }
  });
  assertGreater(whole.series.step, 1);
  assertEquals((await run(stiff, { threads: 3, restore: saved })).hash, whole.hash);
});

for (const inviscid of ["continuous", "disperse"]) {
  Deno.test(`a drop sinks with an inviscid ${inviscid} phase as with a nearly inviscid one`, async () => {
    const [none, little] = await Promise.all([0, 1e-6].map((viscosity) => {
      const given = fluid(1);
      given[inviscid].viscosity = viscosity;
      return run({
        domain: box(16, 16, 16),
        fluid: given,
        body: [ball([8, 9, 8], 4)],
        time: { end: 8 },
      });
    }));
    assertLess(none.series.velocity_y, -1e-3);
    assertAlmostEquals(none.series.velocity_y / little.series.velocity_y, 1, 0.02);
  });
}
