import {
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertNotEquals,
  assertRejects,
} from "../std/assert.ts";
import { InputError, RunError } from "../std/errors.ts";
import { parseCase } from "../case/case.ts";
import { sphere } from "../mesh/remesh/shapes.ts";
import { mapped } from "../mesh/testing/surfaces.ts";
import { firstAxes, followingAxes } from "./domain.ts";
import { Simulation } from "./simulation.ts";
import { ball, box, fluids, PERIODIC, run } from "./testing/runs.ts";

const rising = {
  domain: box(18, 24, 18),
  fluid: { ...fluids(0.1, 0.2, 3), gravity: [0, -0.1, 0] },
  body: [ball([9.2, 8, 8.9], 4.5)],
  time: { end: 12.5, max_step: 0.25 },
};

function assertSame(a, b, names, tolerance) {
  for (const name of names) assertAlmostEquals(a[name] / b[name], 1, tolerance, name);
}

Deno.test("a drop across the seam between workers has one hash on 1, 2 and 3 threads", async () => {
  const runs = [];
  for (const threads of [1, 2, 3]) runs.push(await run(rising, { threads }));
  assertEquals(runs[0].series.step, 50);
  assertEquals(runs.map(({ hash }) => hash), runs.map(() => runs[0].hash));
});

Deno.test("a run is the same after another case has run, and whether or not it is watched", async () => {
  const short = { ...rising, time: { end: 3 } };
  const first = await run(short);
  const other = await run({ ...short, body: [ball([9, 9, 9], 3)] });
  const again = await run(short, {}, (simulation) => [simulation.measure(), simulation.fields()]);
  assertEquals([again.hash, again.series], [first.hash, first.series]);
  assertNotEquals(other.hash, first.hash);
});

Deno.test("a sphere carried through a periodic corner is as one carried mid-box", async () => {
  const carried = (center) =>
    run({
      domain: box(16, 16, 16),
      boundary: PERIODIC,
      fluid: fluids(5, 0.05, 1),
      initial: { velocity: [0.5, 0.4, 0.3] },
      body: [ball(center, 4)],
      time: { end: 12 },
    });
  const [corner, middle] = [await carried([13.3, 14.3, 14.3]), await carried([5.3, 6.3, 6.3])];
  assertEquals(corner.series.bodies, 1);
  assertAlmostEquals(corner.series.centroid_x, 19.3, 1e-3);
  assertSame(corner.series, middle.series, ["volume", "area", "kinetic_energy"], 1e-6);
});

Deno.test("a drop of 30 µm in SI units rings as its twin scaled to 1", async () => {
  const ringing = async (radius, density, tension) => {
    const time = Math.sqrt(density * radius ** 3 / tension), speed = radius / time;
    const viscosity = 0.02 * density * radius * speed, corner = [1, 1, 1].map(() => 2 * radius);
    const { series, bodies } = await run({
      domain: { min: corner.map((x) => -x), max: corner, cell: radius / 5 },
      fluid: {
        continuous: { density: density / 800, viscosity: viscosity / 50 },
        disperse: { density, viscosity },
        surface_tension: tension,
      },
      body: [{
        shape: "ellipsoid",
        center: [0, 0, 0],
        radii: [1.1, 1, 0.9].map((r) => r * radius),
      }],
      time: { end: 0.8 * time },
    });
    return { steps: series.step, speed: series.max_speed / speed, shape: bodies[0].deformation };
  };
  const [tiny, twin] = [await ringing(30e-6, 998, 0.072), await ringing(1, 1, 1)];
  assertSame(tiny, twin, ["steps", "speed", "shape"], 1e-4);
});

Deno.test("a sphere tangent to grid planes rises as one moved by 1e-6 cells", async () => {
  const from = (shift) =>
    run({ ...rising, body: [ball([9 + shift, 8 + shift, 9 - shift], 4)], time: { end: 4 } });
  const [tangent, moved] = [await from(0), await from(1e-6)];
  assertSame(tangent.series, moved.series, ["velocity_y", "area", "kinetic_energy"], 1e-4);
});

Deno.test("a drop 1000 times denser than the gas coasts in shape, and momentum holds", async () => {
  const momenta = [];
  const watch = (simulation) => {
    const { velocity, indicator } = simulation.fields();
    momenta.push(indicator.reduce((sum, i, at) => sum + (1e-3 + 0.999 * i) * velocity[3 * at], 0));
  };
  const { bodies } = await run(
    {
      domain: box(24, 24, 24),
      boundary: PERIODIC,
      fluid: fluids(1000, 0.01, 0.05, 50),
      body: [ball([12, 12, 12], 6, [1, 0.3, 0])],
      time: { end: 30 },
    },
    {},
    watch,
  );
  assertLess(bodies[0].deformation, 0.03);
  assertAlmostEquals(bodies[0].velocity_x, 1, 0.02);
  assertLess(Math.max(...momenta) / Math.min(...momenta) - 1, 0.01);
});

Deno.test("advection's error in volume is reported, whether or not it is corrected", async () => {
  const stirred = (volume_correction) =>
    run({
      domain: { min: [0, 0, 0], max: [1, 1, 1], cell: 1 / 16 },
      prescribed: {
        velocity: ["sin(pi * x) * cos(pi * y)", "-cos(pi * x) * sin(pi * y)", 0],
        factor: "cos(pi * t)",
      },
      body: [ball([0.35, 0.35, 0.5], 0.2)],
      front: { volume_correction },
      time: { end: 1 },
    });
  const [raw, corrected] = [await stirred(false), await stirred(true)];
  const error = Math.abs(raw.series.volume - raw.first.series.volume);
  assertGreater(error, 1e-9);
  assertEquals(raw.series.volume_correction, 0);
  assertAlmostEquals(corrected.series.volume / corrected.first.series.volume, 1, 1e-12);
  assertGreater(corrected.series.volume_correction, error);
  assertAlmostEquals(raw.series.centroid_x, 0.35, 1e-3);
});

const RESTING = [[1, 1e-3, 1], [1000, 4e-3, 100], [1e-3, 4e-5, 0.01], [1, 4, 1], [1000, 12, 100], [
  1e-3,
  4,
  0.01,
]];

for (const [densityRatio, viscosity, viscosityRatio] of RESTING) {
  Deno.test(`a drop stays at rest at density ratio ${densityRatio}, viscosity ${viscosity}`, async () => {
    const fluid = { ...fluids(densityRatio, viscosity, 1, viscosityRatio), gravity: [0, 1e-13, 0] };
    const setup = await parseCase({
      domain: box(16, 16, 16),
      fluid,
      body: [ball([8.3, 7.8, 8.1], 5)],
      time: { end: 1e9 },
    });
    const simulation = await Simulation.create(setup);
    while (simulation.steps < 120) simulation.step(1e9);
    assertLess(simulation.measure().series.max_speed, 1e-8);
  });
}

Deno.test("a driven body gains the speed that its added mass allows, until its drive ends", async () => {
  const drive = { acceleration: [0.01, 0, 0], until: 5 };
  const { series } = await run({
    domain: { min: [-60, -60, -60], max: [60, 60, 60], cell: 1, growth: 1.4 },
    fluid: fluids(2, 0, 0.01),
    body: [{ ...ball([0, 0, 0], 7), drive }],
    time: { end: 8 },
  });
  assertAlmostEquals(series.velocity_x / (5 * 0.01 * 0.5 / 1.25), 1, 0.08);
});

Deno.test("a grid that follows a bubble gives the rise of a uniform one", async () => {
  const column = (grid) =>
    run({
      ...rising,
      domain: { ...box(32, 56, 32), grid },
      body: [ball([16, 12, 16], 4)],
      time: { end: 40 },
    });
  const [following, uniform] = [await column("adaptive"), await column("uniform")];
  assertGreater(following.statistics.refits, 1);
  assertSame(following.series, uniform.series, ["velocity_y", "centroid_y"], 0.01);
});

Deno.test("a bubble stays under a lid, and leaves through an open face with its volume booked", async () => {
  const under = (lid) =>
    run({
      ...rising,
      domain: box(16, 16, 16),
      boundary: { y: ["wall", lid] },
      body: [ball([8, 10, 8], 3.5)],
      time: { end: 60 },
    });
  const [closed, open] = [await under("wall"), await under("open")];
  assertLess(closed.bodies[0].centroid_y + closed.bodies[0].extent_y / 2, 16.5);
  assertGreater(closed.series.centroid_y, 12);
  assertSame(closed.series, closed.first.series, ["volume"], 1e-6);
  assertEquals(open.series.bodies, 0);
  assertAlmostEquals(open.series.lost_volume / open.first.series.volume, 1, 1e-9);
});

Deno.test("a step keeps to its budget of iterations, and leaves the heap as it found it", async () => {
  const tops = new Set();
  const { statistics, series } = await run(rising, {}, ({ team }) => tops.add(team.heap.top));
  assertLess(statistics.pressure_iterations / series.step, 6);
  assertLess(statistics.viscous_iterations / series.step, 5);
  assertEquals(tops.size, 1);
});

Deno.test("a case too large for memory is refused at once, with the need and the limit", async () => {
  const huge = { ...rising, domain: { ...rising.domain, cell: 0.04 }, body: [] };
  await assertRejects(() => run(huge), InputError, "GiB, and the limit is 4.00 GiB");
  const hugeBody = { ...rising, domain: { ...rising.domain, cell: 0.002, grid: "adaptive" } };
  await assertRejects(() => run(hugeBody), InputError, "body[0]");
});

Deno.test("a dead worker ends the run with an error", async () => {
  const loseWorker = ({ team }) => {
    team.waitMilliseconds = 1;
    team.close();
  };
  await assertRejects(
    () => run(rising, { threads: 2 }, loseWorker),
    RunError,
    "worker thread died",
  );
});

Deno.test("either model of surface tension gives Laplace's jump in pressure", async () => {
  for (const surface_tension_model of ["balanced", "published"]) {
    let jump;
    const fluid = { ...fluids(1, 1, 3), surface_tension_model };
    const input = {
      domain: box(20, 20, 20),
      fluid,
      body: [ball([10, 10, 10], 6)],
      time: { end: 4 },
    };
    await run(input, {}, (simulation) => {
      const { pressure } = simulation.fields();
      jump = pressure[(10 * 20 + 10) * 20 + 10] - pressure[0];
    });
    assertAlmostEquals(jump, 1, 0.02, surface_tension_model);
  }
});

Deno.test("a pool that lies against the walls keeps its volume", async () => {
  const { first, series } = await run({
    domain: box(12, 12, 12),
    fluid: { ...fluids(100, 0.1, 0.3), gravity: [0, -0.1, 0] },
    body: [{ shape: "implicit", formula: "y - 5 - 0.2 * x" }],
    time: { end: 6 },
  });
  assertAlmostEquals((series.volume + series.lost_volume) / first.series.volume, 1, 1e-9);
});

Deno.test("a creeping drop settles in few steps, at the speed that short ones give", async () => {
  const creeping = {
    domain: box(16, 16, 16),
    fluid: { ...fluids(2, 1e4, 3, 1), gravity: [0, -0.1, 0] },
    body: [ball([8, 8, 8], 4)],
  };
  const long = await run({ ...creeping, time: { end: 4e4 } });
  const short = await run({ ...creeping, time: { end: 4e4, max_step: 400 } });
  assertLess(long.series.step, 20);
  assertSame(long.series, short.series, ["velocity_y"], 0.02);
});

Deno.test("a body that grows at both ends is refitted once for each end's headroom", async () => {
  const setup = await parseCase({
    domain: { min: [-99, -20, -20], max: [99, 20, 20], cell: 1 },
    fluid: fluids(1, 1, 1),
    body: [ball([0, 0, 0], 4)],
    time: { end: 1 },
  });
  const stretched = (length) => [
    mapped(sphere([0.3, 0, 0], 4, 1), (x, y, z) => [x * length / 4, y, z]),
  ];
  let axes = firstAxes(setup, stretched(4)), refits = 0;
  for (let length = 4; length < 64; length += 0.25) {
    const next = followingAxes(setup, axes, stretched(length));
    if (next) [axes, refits] = [next, refits + 1];
  }
  assertLess(refits, 2 * 60 / 6 + 2);
});

Deno.test("the four ends of a wide disc that grows share their refits", async () => {
  const setup = await parseCase({
    domain: { min: [-150, -150, -20], max: [150, 150, 20], cell: 1 },
    fluid: fluids(1, 1, 1),
    body: [ball([0, 0, 0], 4)],
    time: { end: 1 },
  });
  const disc = (radius) => [
    mapped(sphere([0.3, 0.5, 0], 4, 1), (x, y, z) => [x * radius / 4, y * radius / 4.5, z]),
  ];
  let axes = firstAxes(setup, disc(60)), refits = 0;
  for (let radius = 60; radius < 120; radius += 0.25) {
    const next = followingAxes(setup, axes, disc(radius));
    if (next) [axes, refits] = [next, refits + 1];
  }
  assertLess(refits, 60 / 6 + 2);
});
