/** Each warning on a run that deserves it. Faults are planted, so that a better solver keeps them. */
import { parseCase } from "../../case/case.ts";
import { leastDissipation } from "../../flow/integrals.ts";
import { assertAlmostEquals, assertEquals, assertStringIncludes } from "../../std/assert.ts";
import { Simulation } from "../simulation.ts";
import { ball, box, fluids, PERIODIC } from "../testing/runs.ts";
import { Audit } from "./audit.ts";

/** The warnings of a run with ten rows. `fault` may spoil the flow after each step. */
async function warningsOf(input, fault = (_flow, _dt) => {}) {
  const setup = await parseCase(input), simulation = await Simulation.create(setup);
  try {
    const audit = new Audit(simulation, setup);
    audit.follow([], simulation.observe());
    for (let row = 1; row <= 10; row++) {
      for (const until = row * setup.time.end / 10; simulation.time < until;) {
        const before = simulation.time, events = simulation.step(until);
        fault(simulation.observe().flow, simulation.time - before);
        audit.follow(events, simulation.time === until ? simulation.observe() : undefined);
      }
    }
    return audit.record.warnings;
  } finally {
    simulation.close();
  }
}

async function kindsOf(input, fault?) {
  return (await warningsOf(input, fault)).map(({ kind }) => kind);
}

function changeVelocity(flow, axes, change) {
  const { grid, fields } = flow;
  for (const field of axes.map((axis) => grid.component(fields.velocity, axis))) {
    for (let k = 0; k < grid.extents[2]; k++) {
      grid.writePlane(field, k, grid.readPlane(field, k).map(change));
    }
  }
  flow.refresh();
}

const WATER = { continuous: { density: 1, viscosity: 0.5 } };
const VORTICES = {
  domain: box(16, 16, 2),
  boundary: PERIODIC,
  fluid: WATER,
  initial: { velocity: ["sin(pi x/8) cos(pi y/8)", "-cos(pi x/8) sin(pi y/8)", 0] },
  time: { end: 10 },
};
const CHANNEL = {
  domain: box(2, 8, 2),
  boundary: { ...PERIODIC, y: "wall" },
  fluid: { ...WATER, gravity: [0.01, -1, 0] },
  time: { end: 40, max_step: 1 },
};
const CAVITY = {
  domain: box(12, 12, 2),
  boundary: { x: "wall", y: ["wall", { type: "wall", velocity: [1, 0, 0] }], z: "periodic" },
  fluid: WATER,
  time: { end: 30 },
};
const SINKING = {
  domain: box(14, 24, 14),
  fluid: { ...fluids(3, 0.3, 1), gravity: [0, -0.02, 0] },
  body: [ball([7, 15, 7], 3.5)],
  time: { end: 30 },
};

Deno.test("the dissipation of Taylor and Green's vortices is 2 μ k² V", async () => {
  const simulation = await Simulation.create(await parseCase(VORTICES));
  const exact = 2 * 0.5 * (Math.PI / 8) ** 2 * 512 / 2;
  assertAlmostEquals(leastDissipation(simulation.observe().flow, false), exact, 0.02 * exact);
  simulation.close();
});

Deno.test("sound runs are silent, whatever drives them", async () => {
  const drive = { acceleration: [0, -0.03, 0], until: 17 };
  const sound = {
    VORTICES,
    CHANNEL,
    CAVITY,
    SINKING,
    rest: { ...CAVITY, boundary: {}, fluid: { ...WATER, gravity: [0, -1, 0] } },
    stopped: { ...CAVITY, boundary: {}, initial: { velocity: [1, 0, 0] } },
    stiff: { ...VORTICES, fluid: { continuous: { density: 1, viscosity: 1e6 } } },
    rigid: {
      ...SINKING,
      boundary: PERIODIC,
      fluid: fluids(1e-3, 1e7, 0, 1e5),
      body: [ball([7, 15, 7], 3.5, [0.01, 0, 0])],
      time: { end: 10 },
    },
    slip: { ...CHANNEL, boundary: { ...PERIODIC, y: "slip" } },
    pipe: { ...CAVITY, boundary: { x: "open", y: "wall" }, initial: { velocity: [1, 0, 0] } },
    eddy: {
      ...VORTICES,
      boundary: { x: "open", z: "periodic" },
      fluid: { continuous: { density: 1, viscosity: 0.02 } },
      initial: {
        velocity: [
          "0.3 - (y - 8) exp(-((x - 11)^2 + (y - 8)^2) / 8)",
          "(x - 11) exp(-((x - 11)^2 + (y - 8)^2) / 8)",
          0,
        ],
      },
      time: { end: 60 },
    },
    periodic: { ...SINKING, boundary: PERIODIC },
    driven: { ...SINKING, fluid: fluids(3, 0.3, 1), body: [{ ...SINKING.body[0], drive }] },
  };
  for (const [name, input] of Object.entries(sound)) assertEquals(await kindsOf(input), [], name);
});

Deno.test("a flow that viscosity does not slow has made energy", async () => {
  const grow = (rate) => (flow, dt) => changeVelocity(flow, [0, 1], (u) => u * (1 + rate * dt));
  assertEquals(await kindsOf(VORTICES, grow(0.15)), ["energy"]);
  assertEquals(await kindsOf(CAVITY, grow(0.3)), ["energy"]);
});

Deno.test("a false force of a fifth of the true one is found, between walls or without", async () => {
  const push = (axis, rate) => (flow, dt) => changeVelocity(flow, [axis], (u) => u + rate * dt);
  const [found] = await warningsOf(CHANNEL, push(0, -0.003));
  assertEquals(found.kind, "momentum");
  assertStringIncludes(found.message, "along -x");
  // The drop's excess weight is that of 0.076 times the mass in the box.
  const periodic = { ...SINKING, boundary: PERIODIC };
  assertEquals(await kindsOf(periodic, push(2, 0.2 * 0.02 * 0.071)), ["momentum"]);
});

Deno.test("a flow that swells a drop is found, whether that is corrected or not", async () => {
  const still = {
    domain: box(12, 12, 12),
    prescribed: { velocity: [0, 0, 0] },
    body: [ball([6, 6, 6], 3)],
    time: { end: 10 },
  };
  const swell = (rate) => (flow) => changeVelocity(flow, [0], (_, at) => rate * (at % 12 - 6));
  for (const [volume_correction, kind] of [[true, "volume_correction"], [false, "volume_drift"]]) {
    const input = { ...still, front: { volume_correction } };
    assertEquals(await kindsOf(input, swell(0.005)), []);
    assertEquals(await kindsOf(input, swell(0.006)), [kind]);
  }
});

Deno.test("volume that marching cubes erases is a warning; volume that leaves is none", async () => {
  const stream = {
    domain: box(16, 12, 12),
    boundary: { x: "open" },
    prescribed: { velocity: [1, 0, 0] },
    time: { end: 14 },
  };
  assertEquals(await kindsOf({ ...stream, body: [ball([8, 6, 6], 3)] }), []);
  const disc = { shape: "ellipsoid", center: [8, 6, 6], radii: [4, 4, 0.5] };
  const topology = { method: "published", threshold: 1, cell: 1 };
  const [found] = await warningsOf({ ...stream, body: [disc], topology, time: { end: 1 } });
  assertEquals([found.kind, found.time], ["erased_volume", 0.1]);
});

Deno.test("small bodies are a warning only if they hold much of the volume", async () => {
  const beside = (radius) => ({
    domain: box(20, 12, 12),
    fluid: fluids(1, 1, 0),
    body: [ball([6, 6, 6], radius), ball([15, 6, 6], 1.8)],
    time: { end: 1 },
  });
  assertEquals(await kindsOf(beside(4.5)), []);
  const [found] = await warningsOf(beside(3));
  assertEquals([found.kind, found.time], ["resolution", 0]);
  assertStringIncludes(found.message, "17.8% of the volume");
});

const inflow = (...velocity) => ({ type: "inflow", velocity });
const through = (inlet, viscosity = 0.5, outlet = "open") => ({
  domain: box(24, 12, 1),
  boundary: { x: [inlet, outlet], y: "wall" },
  fluid: { continuous: { density: 1, viscosity } },
  time: { end: 60 },
});

Deno.test("sound runs are silent, whatever their faces bring in and take out", async () => {
  const jet = inflow("(1 - sign(abs(y - 5) - 1.6)) / 2", 0, 0);
  const sound = {
    plug: through(inflow(1, 0, 0)),
    creeping: through(inflow(1, 0, 0), 1e3),
    jet: through(jet, 0.02),
    inviscid: through(jet, 0),
    oblique: {
      ...through(inflow(1, 0.7, 0)),
      boundary: { x: [inflow(1, 0.7, 0), "open"], y: "periodic" },
    },
    lid: through(inflow(0, "sin(pi y / 12)", 0), 0.5, "wall"),
    ramp: through(inflow("tanh(t / 5)", 0, 0), 0.05),
    valve: through(inflow("1 + sign(t - 20)", 0, 0), 0.05),
    pulsing: through(inflow("sin(t)", 0, 0), 0.05),
    sucking: through(inflow(-1, 0, 0), 0.1),
    closed: through(inflow(1, 0, 0), 0.5, inflow("y * (12 - y) / 24", 0, 0)),
    pressed: {
      ...through({ type: "open", pressure: 1e5 + 1 }, 0.5, { type: "open", pressure: 1e5 }),
      time: { end: 60, max_step: 1 },
    },
    stretched: {
      ...through(inflow(1, 0, 0), 20),
      domain: {
        min: [0, 0, 0],
        max: [60, 12, 1],
        cell: 1,
        fine: { min: [0, 0, 0], max: [8, 12, 1] },
      },
    },
    sliding: {
      ...CAVITY,
      boundary: { ...CAVITY.boundary, y: { type: "wall", velocity: [1, 0, 0], slip_length: 2 } },
    },
  };
  for (const [name, input] of Object.entries(sound)) {
    assertEquals([name, await warningsOf(input)], [name, []]);
  }
});

Deno.test("a through-flow does not hide energy from nowhere", async () => {
  const stir = (flow, dt) =>
    changeVelocity(flow, [1], (v, at) => v + 0.3 * dt * Math.sin(at % 25 / 2));
  assertEquals((await kindsOf(through(inflow(0.2, 0, 0), 0.05), stir)).includes("energy"), true);
});
