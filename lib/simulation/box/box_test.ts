import { parseCase } from "../../case/case.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
} from "../../std/assert.ts";
import { wallForceRows } from "../probes.ts";
import { Simulation } from "../simulation.ts";
import { ball, box, fluids, PERIODIC, run } from "../testing/runs.ts";
import { Audit } from "../warnings/audit.ts";

const shape = (formula, more = {}) => ({ shape: "implicit", formula, ...more });
const wall = (angle, more = {}) => ({
  type: "wall",
  contact_angle: `${angle} deg`,
  slip_length: 1,
  ...more,
});
const kinds = ({ events }) => events.map(({ kind }) => kind).filter((kind) => kind !== "rebuilt");
const WATER = { density: 1000, viscosity: 1e-3 }, AIR = { density: 1.2, viscosity: 1.8e-5 };

Deno.test("still water stays still, wherever its surface lies between the grid's planes", async () => {
  const tanks = [
    [1, 0.5, {}],
    [1, 0.5371, { x: "periodic", y: ["wall", "open"], z: "periodic" }],
    [0, 0.1999, { x: "wall", y: wall(90), z: "slip" }],
    [2, 0.35, { x: "open", y: "periodic", z: ["wall", "open"] }],
  ];
  for (const [axis, depth, boundary] of tanks) {
    for (const isLiquid of [true, false]) {
      if (!isLiquid && boundary.x === "open") continue;
      const { series, events } = await run({
        domain: { min: [0, 0, 0], max: [0.5, 0.5, 0.5].with(axis, 1.2), cell: 0.1 },
        boundary,
        fluid: {
          ...isLiquid ? { continuous: AIR, disperse: WATER } : { continuous: WATER, disperse: AIR },
          surface_tension: 0.07,
          gravity: [0, 0, 0].with(axis, -9.8),
        },
        body: [shape(`${isLiquid ? "" : "-"}(${"xyz"[axis]} - ${depth})`)],
        time: { end: 2 },
      });
      assertEquals(events, []);
      assertLess(series.max_speed, 1e-6 * Math.sqrt(9.8 * depth));
    }
  }
});

Deno.test("half a drop, an eighth of one and an endless thread stay at rest", async () => {
  const resting = (body, boundary) =>
    run({
      domain: box(8, 14, 14),
      boundary,
      fluid: fluids(1000, 1, 1),
      body: [body],
      time: { end: 30 },
    });
  for (const [center, share] of [[[0, 7.2, 6.9], 1 / 2], [[8, 0, 14], 1 / 8]]) {
    const { series, bodies: [drop] } = await resting(ball(center, 5), {});
    assertLess(series.max_speed, 1e-10);
    assertAlmostEquals(drop.volume / (share * 4 / 3 * Math.PI * 125), 1, 1e-4);
    assertAlmostEquals(drop.area / (share * 4 * Math.PI * 25), 1, 2e-3);
  }
  const { series, bodies: [thread] } = await resting(shape("hypot(y - 7, z - 7) - 4"), PERIODIC);
  assertLess(series.max_speed, 1e-4);
  assertAlmostEquals(thread.volume / (8 * Math.PI * 16), 1, 1e-4);
  assertEquals([thread.extent_x, thread.genus], [8, 1]);
});

Deno.test("a thread that a stream carries along itself keeps its shape, its speed and its surfactant", async () => {
  const { first, series, bodies: [thread] } = await run({
    domain: box(12, 12, 6),
    boundary: PERIODIC,
    fluid: fluids(1, 1, 0.1),
    initial: { velocity: [0.3, 0, 1] },
    surfactant: { coverage: "0.3 + 0.2 * sin(pi * z / 3)", elasticity: 0.1, diffusivity: 1 },
    body: [shape("hypot(x - 6, y - 6) - 3.5")],
    time: { end: 25 },
  });
  assertAlmostEquals(thread.velocity_z, 1, 0.01);
  assertAlmostEquals(thread.centroid_x, 13.5, 0.05);
  assertAlmostEquals(series.area / first.series.area, 1, 1e-3);
  assertAlmostEquals(series.surfactant / first.series.surfactant, 1, 1e-12);
});

const HEAD_ON = {
  domain: box(12, 8, 8),
  fluid: fluids(100, 0.3, 1),
  body: [ball([4.8, 0, 0], 4, [-0.6, 0, 0])],
  time: { end: 6 },
};

for (const method of ["conservative", "published"]) {
  Deno.test(`${method}: a drop merges with its images, wets a wall, and joins a pool; a bubble bursts`, async () => {
    const pool = { domain: box(8, 16, 8), fluid: fluids(100, 0.3, 1), time: { end: 6 } };
    const cases = [
      [HEAD_ON, "coalescence"],
      [{ ...HEAD_ON, boundary: { x: wall(60) } }, "wetting"],
      [{
        ...HEAD_ON,
        domain: box(8.3, 12, 12),
        boundary: { x: "periodic" },
        body: [ball([3, 6, 6], 4)],
      }, "coalescence"],
      [{ ...pool, body: [shape("y - 6"), ball([0, 10.8, 0], 4, [0, -0.6, 0])] }, "coalescence"],
      [
        { ...pool, body: [shape("y - 11"), { ...ball([0, 6.7, 0], 4), phase: "continuous" }] },
        "burst",
      ],
    ];
    for (const [input, kind] of cases) {
      const result = await run({ ...input, topology: { method, cell: 1 } }),
        { first, series } = result;
      assertEquals([kinds(result)[0], series.bodies], [kind, 1], JSON.stringify(input.body));
      const change = (series.volume + series.lost_volume) / first.series.volume - 1;
      assertAlmostEquals(change, 0, method === "published" ? 0.15 : 1e-11);
      assertEquals(series.wetted_area > 0, kind === "wetting");
    }
  });
}

Deno.test("a drop bounces off a wall without a contact angle, and off a mirror that it may not merge with", async () => {
  const input = { ...HEAD_ON, fluid: fluids(100, 0.1, 1), time: { end: 26 } };
  for (
    const more of [{ boundary: { x: "slip" } }, { topology: { coalescence: false } }, {
      topology: { drainage_time: 99 },
    }]
  ) {
    const { events, bodies: [drop] } = await run({ ...input, ...more });
    assertEquals(events, []);
    assertGreater(drop.velocity_x, 0.1);
  }
});

Deno.test("a drop that recedes leaves the wall, and a thin film on one ruptures", async () => {
  const leaving = await run({
    domain: box(9, 20, 9),
    boundary: { y: [wall(165), "open"] },
    fluid: fluids(100, 0.1, 1),
    body: [ball([0, 0, 0], 6)],
    time: { end: 28 },
  });
  assertEquals([kinds(leaving).at(-1), leaving.series.wetted_area], ["dewetting", 0]);
  const film = await run({
    domain: box(12, 8, 12),
    boundary: { y: [wall(100), "slip"] },
    fluid: fluids(10, 0.3, 1),
    body: [shape("y - 2 + 1.85 * exp(-(x^2 + z^2) / 20)")],
    time: { end: 10 },
  });
  assertEquals(kinds(film), ["rupture"]);
  assertLess(film.series.wetted_area, 0.9 * 144);
  assertAlmostEquals(film.series.volume, film.first.series.volume, 1e-9);
});

Deno.test("a drop that hangs from a wall with hysteresis comes to rest where it was, and the wall bears it", async () => {
  let force;
  const ceiling = { type: "wall", contact_angle: { advancing: "160 deg", receding: "20 deg" } };
  const { first, series } = await run(
    {
      domain: box(10, 10, 8),
      boundary: { z: ["slip", ceiling], x: "symmetry" },
      fluid: { ...fluids(100, 0.6, 1), gravity: [0, 0, -0.02] },
      body: [ball([0, 0, 8], 5)],
      time: { end: 100 },
    },
    {},
    (simulation) =>
      simulation.time === 100 && (force = wallForceRows(simulation.observe()).at(-1).force_z),
  );
  assertLess(series.max_speed, 1e-4);
  assertAlmostEquals(series.wetted_area / first.series.wetted_area, 1, 2e-3);
  assertAlmostEquals(force / (-0.02 * 0.99 * series.volume), 1, 0.1);
});

const NOZZLE = {
  domain: box(8, 10, 8),
  boundary: {
    y: [{
      type: "inflow",
      velocity: [0, "max(0, 1 - (x^2 + z^2) / 16)", 0],
      disperse: "hypot(x, z) - 4",
    }, "open"],
  },
  fluid: fluids(100, 0.3, 0.1),
  time: { end: 30 },
};

Deno.test("a jet gains what its nozzle lets in, stays on its rim, and passes through an open face", async () => {
  let early, rim;
  const { first, series, events } = await run(NOZZLE, {}, (simulation) => {
    if (simulation.time > 3) early ??= simulation.measure().series;
    const [{ positions: p, ends }] = simulation.bodies;
    rim = [...ends.faces.keys()].filter((v) => ends.faces[v] & 4).map((v) =>
      Math.hypot(p[3 * v], p[3 * v + 2])
    );
  });
  assertAlmostEquals((early.volume - first.series.volume) / early.time, 2 * Math.PI, 0.01);
  assertEquals(events, []);
  assert(rim.every((radius) => Math.abs(radius - 4) < 0.03));
  assertAlmostEquals(series.volume - first.series.volume, series.entered_volume, 1e-9);
  // With its momentum kept, a parabolic jet narrows to √3/2 of the nozzle.
  assertAlmostEquals(series.volume / (10 * Math.PI * 4), 0.82, 0.1);
});

Deno.test("gas blown into a pool makes a cavity, and lifts the pool by its volume", async () => {
  const [floor] = NOZZLE.boundary.y;
  const { first, bodies } = await run({
    ...NOZZLE,
    domain: box(8, 16, 8),
    boundary: { y: [{ ...floor, disperse: "4 - hypot(x, z)" }, "open"] },
    body: [shape("y - 9")],
    time: { end: 5 },
  });
  const gains = bodies.map(({ volume }, n) => volume - first.bodies[n].volume).sort((a, b) =>
    a - b
  );
  gains.forEach((gain, n) => assertAlmostEquals(gain, (2 * n - 1) * 10 * Math.PI, 0.05));
});

Deno.test("a box that a liquid fills from one end is full once the front has left", async () => {
  const { series, events } = await run({
    domain: box(6, 3, 3),
    boundary: { x: [{ type: "inflow", velocity: [1, 0, 0], disperse: "-1" }, "open"] },
    fluid: fluids(10, 0.3, 0.1),
    time: { end: 12 },
  });
  assertEquals([events.map(({ kind }) => kind), series.bodies, series.volume], [
    ["removed"],
    0,
    54,
  ]);
  assertAlmostEquals(series.momentum_x, 54, 0.01);
});

Deno.test("fronts on the box have one hash on any threads, and across a checkpoint", async () => {
  const layer = {
    domain: box(6, 12, 6),
    boundary: PERIODIC,
    fluid: fluids(5, 0.1, 0.3),
    initial: { velocity: ["sin(pi * y / 6)", 0.5, 0.2] },
    surfactant: { coverage: 0.2, elasticity: 0.3 },
    body: [shape("abs(y - 9 - 0.5 * sin(pi * x / 3)) - 2")],
    time: { end: 6 },
  };
  for (
    const input of [layer, { ...HEAD_ON, boundary: { x: wall(40) } }, {
      ...NOZZLE,
      time: { end: 6 },
    }]
  ) {
    let saved;
    const { hash } = await run(input, {}, (simulation) => {
      if (saved || simulation.time < 3) return;
      const state = simulation.save();
      const fields = Object.entries(state.fields).map(([name, field]) => {
        const planes = Array.from({ length: field.planeCount }, (_, plane) => field.read(plane));
        return [name, { ...field, read: (plane) => planes[plane] }];
      });
      saved = { ...state, fields: Object.fromEntries(fields) };
    });
    const resumed = await Simulation.create(await parseCase(input), { restore: saved, threads: 3 });
    while (resumed.time < 6) resumed.step(6);
    assertEquals(resumed.stateHash(), hash);
    resumed.close();
  }
});

Deno.test("a film runs down a periodic wall at Nusselt's speed, and is not accused of making energy", async () => {
  const input = {
    domain: box(4, 16, 4),
    boundary: { x: "periodic", y: ["wall", "slip"] },
    fluid: { ...fluids(1000, 5, 1, 500), gravity: [0.01, -0.01, 0] },
    body: [shape("y - 10.3")],
    time: { end: 80 },
  };
  const setup = await parseCase(input);
  let audit;
  const { series } = await run(
    input,
    {},
    (simulation) => (audit ??= new Audit(simulation, setup)).follow([]),
  );
  assertAlmostEquals(series.velocity_x / (0.01 * 10.3 ** 2 / 15), 1, 0.03);
  assertEquals(audit.record.warnings, []);
});

Deno.test("a bubble on a mirror can be launched across it", async () => {
  const { first: { series } } = await run({
    domain: box(13, 10, 12),
    fluid: fluids(0.01, 0.01, 1),
    body: [ball([12.4, 5, 6], 4, [-1, 0.5, 0])],
    time: { end: 0.01 },
  });
  assertAlmostEquals(series.velocity_x, -1, 0.02);
  assertAlmostEquals(series.velocity_y, 0.5, 0.02);
});

Deno.test("the Sauter mean is that of whole drops, and leaves out a pool", async () => {
  const simulation = await Simulation.create(
    await parseCase({
      domain: { min: [0, 0, 0], max: [16, 24, 16], cell: 1 },
      fluid: { continuous: AIR, disperse: WATER, surface_tension: 1 },
      body: [
        shape("y - 3.3"),
        { shape: "sphere", center: [0, 14, 0], radius: 6 },
        { shape: "sphere", center: [11, 14, 11], radius: 3 },
      ],
      time: { end: 1 },
    }),
  );
  const { sauter_diameter } = simulation.measure().series;
  simulation.close();
  assertAlmostEquals(sauter_diameter, (12 ** 3 / 4 + 6 ** 3) / (12 ** 2 / 4 + 6 ** 2), 0.05);
});

Deno.test("a pool has its volume when vertices lie within round-off of a periodic face", async () => {
  for (const [min, max] of [[-0.23218, 0], [0, 0.23218], [0.1, 0.33218]]) {
    const simulation = await Simulation.create(
      await parseCase({
        domain: { min: [min, 0, -0.1222], max: [max, 0.2444, 0], cell: 0.01222 },
        boundary: { x: "periodic", z: ["wall", "symmetry"] },
        fluid: { continuous: AIR, disperse: WATER, surface_tension: 1 },
        body: [shape("y - 0.1865 - 0.007089 * cos(25.7086 * z)")],
        time: { end: 1 },
      }),
    );
    const { volume } = simulation.measure().series;
    simulation.close();
    assertAlmostEquals(volume / (0.23218 * 0.1865 * 0.1222), 1, 1e-4);
  }
});

Deno.test("an endless thread with an uneven waist gains no momentum along itself", async () => {
  const { series } = await run({
    domain: { min: [0, 0, 0], max: [20, 8, 8], cell: 1 },
    boundary: { x: "periodic" },
    fluid: {
      continuous: { density: 1, viscosity: 0.3 },
      disperse: { density: 1, viscosity: 0.3 },
      surface_tension: 1,
    },
    body: [shape("hypot(y, z) - 4 - 0.6 * cos(pi * x / 10) - 0.3 * sin(pi * x / 5)")],
    time: { end: 20 },
  });
  assertLess(Math.abs(series.momentum_x), 1e-3 * Math.sqrt(2 * 20 * 64 * series.kinetic_energy));
});

Deno.test("a cavity that rises in a full box upsets no balance", async () => {
  const input = {
    domain: box(20, 26, 20),
    boundary: { y: "wall" },
    fluid: { ...fluids(100, 0.5, 2), gravity: [0, -0.08, 0] },
    body: [shape("-1"), { ...ball([10, 10, 10], 5), phase: "continuous" }],
    time: { end: 10 },
  };
  const setup = await parseCase(input);
  let audit;
  const { bodies: [cavity] } = await run(input, {}, (simulation) => {
    (audit ??= new Audit(simulation, setup)).follow([], simulation.observe());
  });
  assertGreater(cavity.velocity_y, 0.2);
  assertEquals(audit.record.warnings, []);
});
