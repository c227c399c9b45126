import { parseCase } from "../case/case.ts";
import { assertAlmostEquals, assertEquals, assertRejects } from "../std/assert.ts";
import { InputError } from "../std/errors.ts";
import { measure } from "./diagnostics.ts";
import { probeRows, wallForceRows } from "./probes.ts";
import { Simulation } from "./simulation.ts";
import { ball, box, PERIODIC } from "./testing/runs.ts";

/** The rows at the end of a case, or after `steps` steps. */
async function rowsOf(input, steps = Infinity) {
  const setup = await parseCase(input), simulation = await Simulation.create(setup);
  try {
    while (simulation.time < setup.time.end && simulation.steps < steps) {
      simulation.step(setup.time.end);
    }
    const now = simulation.observe();
    const walls = Object.fromEntries(wallForceRows(now).map((row) => [row.wall, row]));
    return { ...measure(now), probes: probeRows(now), walls };
  } finally {
    simulation.close();
  }
}

/** A vector with `value` along one axis. */
const along = (axis, value, other = 0) => [0, 1, 2].map((index) => index === axis ? value : other);
const OIL = { density: 900, viscosity: 0.3 };

/** Oil between two walls 8 mm apart, each of 6 mm by 6 mm. */
function channel(normal, sides, gravity) {
  return {
    domain: { min: [0, 0, 0], max: along(normal, 8e-3, 6e-3), cell: 1e-3 },
    boundary: { ...PERIODIC, ["xyz"[normal]]: sides },
    fluid: { continuous: OIL, gravity },
    time: { end: 0.4, max_step: 0.01 },
  };
}

Deno.test("Couette flow drags each wall with μ U A / H, and is linear up to the walls", async () => {
  for (const [normal, stream] of [[0, 2], [1, 0], [2, 1]]) {
    const [n, s] = ["xyz"[normal], "xyz"[stream]], drag = 0.3 * 0.02 * 36e-6 / 8e-3;
    const { walls, probes } = await rowsOf({
      ...channel(normal, ["wall", { type: "wall", velocity: along(stream, 0.02) }]),
      probe: [{ name: "gap", from: [0, 0, 0], to: along(normal, 8e-3, 6e-3), count: 12 }],
    });
    assertAlmostEquals(walls[`${n}_low`][`force_${s}`], drag, 1e-5 * drag);
    assertAlmostEquals(walls[`${n}_high`][`force_${s}`], -drag, 1e-5 * drag);
    assertAlmostEquals(walls[`${n}_low`][`force_${n}`], 0, 1e-5 * drag);
    assertEquals(probes.map(({ point }) => point), [...Array(12).keys()]);
    for (const row of probes) assertAlmostEquals(row[`velocity_${s}`], 0.02 * row[n] / 8e-3, 1e-7);
  }
});

Deno.test("in Poiseuille flow two walls share the weight, and a slip wall takes none", async () => {
  const weight = 900 * 2 * 8e-3 * 36e-6;
  const { walls, series } = await rowsOf(channel(1, "wall", [0, 0, 2]));
  for (const wall of Object.values(walls)) {
    assertAlmostEquals(wall.force_z, weight / 2, 1e-4 * weight);
  }
  // The mean speed is ρ g H² / 12 μ, and n cells add 2 / n² of it.
  const momentum = weight / 2 * 900 * 2 * 64e-6 / 3.6 * (1 + 2 / 64);
  assertAlmostEquals(series.momentum_z, momentum, 1e-4 * momentum);

  const time = { end: 1.2, max_step: 0.02 };
  const film = await rowsOf({ ...channel(1, ["wall", "slip"], [0, 0, 2]), time });
  assertAlmostEquals(film.walls.y_low.force_z, weight, 1e-4 * weight);
  assertEquals(film.walls.y_high.force_z, 0);
});

Deno.test("the walls carry a slowly settling drop's weight, less its buoyancy", async () => {
  const { walls, series } = await rowsOf({
    domain: { min: [0, 0, 0], max: [24, 24, 24], cell: 1 },
    boundary: { x: "wall", y: "wall", z: "wall" },
    fluid: {
      continuous: { density: 1, viscosity: 30 },
      disperse: { density: 3, viscosity: 30 },
      surface_tension: 5,
      gravity: [0, -0.01, 0],
    },
    body: [ball([12, 12, 12], 4)],
    time: { end: 20, max_step: 1 },
  });
  const weight = 0.02 * series.volume;
  const total = Object.values(walls).reduce((sum, wall) => sum + wall.force_y, 0);
  assertAlmostEquals(total, -weight, 0.01 * weight);
});

Deno.test("probes read a drop's pressure and indicator, also across a periodic face", async () => {
  const { probes: [inside, seam, outside], walls } = await rowsOf({
    domain: box(16, 16, 16),
    boundary: { x: "periodic", y: "wall" },
    fluid: { continuous: OIL, disperse: OIL, surface_tension: 3 },
    body: [ball([1, 8, 8], 5)],
    probe: [[1, 8, 8], [16, 8.2, 7.9], [9, 0, 16]].map((at, index) => ({ name: `p${index}`, at })),
    time: { end: 20, max_step: 5 },
  });
  for (const row of [inside, seam]) {
    assertAlmostEquals(row.pressure - outside.pressure, 1.2, 0.02);
    assertAlmostEquals(row.indicator - outside.indicator, 1, 1e-3);
  }
  // The pressure in a drop is no load on a wall, whatever level the solver keeps.
  assertAlmostEquals(walls.y_low.force_y, 0, 1e-3 * 1.2 * 256);
});

Deno.test("probes and momentum are exact for a linear flow on a stretched grid", async () => {
  const { probes, series } = await rowsOf({
    domain: { min: [0, 0, 0], max: [4, 40, 4], cell: 1, fine: { min: [0, 9, 0], max: [4, 13, 4] } },
    boundary: { ...PERIODIC, y: ["wall", { type: "wall", velocity: [20, 0, 0] }] },
    fluid: { continuous: OIL },
    initial: { velocity: ["y / 2", 0, 0] },
    probe: [{ name: "line", from: [0, 0, 1], to: [4, 40, 3], count: 30 }],
    time: { end: 1 },
  }, 0);
  for (const { y, velocity_x } of probes) assertAlmostEquals(velocity_x, y / 2, 1e-12);
  assertAlmostEquals(series.momentum_x, 900 * 640 * 10, 1e-6);
});

Deno.test("two drops in a stream have their masses' momentum, and their Sauter mean", async () => {
  const { series, bodies } = await rowsOf({
    domain: box(24, 16, 16),
    boundary: PERIODIC,
    fluid: {
      continuous: { density: 2, viscosity: 1 },
      disperse: { density: 50, viscosity: 1 },
      surface_tension: 0,
    },
    initial: { velocity: [1, -2, 0] },
    body: [ball([6, 8, 8], 5), ball([18, 8, 8], 3)],
    time: { end: 1 },
  }, 0);
  const mass = 2 * 24 * 256 + 48 * series.volume;
  assertAlmostEquals(series.momentum_x, mass, 0.01 * mass);
  assertAlmostEquals(series.momentum_y, -2 * series.momentum_x, 1e-9 * mass);
  bodies.forEach(({ diameter }, id) => assertAlmostEquals(diameter, [10, 6][id], 1e-9));
  assertAlmostEquals(series.sauter_diameter, 1216 / 136, 1e-9);
});

Deno.test("a wrong probe is refused, with its place and the cause", async () => {
  const [name, at] = ["a", [1, 1, 1]];
  const faults = [
    [[{ name, at: [1, 4.1, 1] }], "probe[0].at: y = 4.1 lies outside the box"],
    [[{ name, from: at, to: at }], "probe[0]: give at for a point, or from, to and count"],
    [[{ name, at, count: 3 }], "probe[0]: give at"],
    [[{ name }], "probe[0]: give at"],
    [[{ name, at }, { name, at }], 'probe[1].name: "a" is also the name of probe[0]'],
    [[{ name: "=1+1", at }], "probe[0].name: a name is"],
    [[{ name, from: at, to: at, count: 1 }], "probe[0].count: must be a whole number, 2 or more"],
    [[{ name, from: at, to: at, count: 1e9 }], "the limit is 100000"],
  ];
  for (const [probe, message] of faults) {
    const input = { domain: box(4, 4, 4), fluid: { continuous: OIL }, probe, time: { end: 1 } };
    await assertRejects(() => parseCase(input), InputError, message);
  }
});
