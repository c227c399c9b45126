import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "../std/assert.ts";
import { ball, box, fluids, run } from "./testing/runs.ts";

const OPEN = { x: "open", y: "open", z: "open" };

/** Runs a case in which every body leaves. Gives the bodies' rows, step by step. */
async function leave(input) {
  const rows = [];
  const result = await run(input, {}, (simulation) => rows.push(...simulation.measure().bodies));
  assertEquals(result.events.map(({ kind }) => kind), input.body.map(() => "removed"));
  assertLess(result.series.volume_correction / result.first.series.volume, 0.04);
  const worst = (value) => Math.max(...rows.map((row) => Math.abs(value(row))));
  return { ...result, worst, removedAt: result.events.at(-1).time };
}

const STREAMS = [
  ["a drop", 1, "balanced", [1, 0, 0], { x: "open" }],
  ["a bubble", 1e-3, "balanced", [0, 0, -1], { z: "open" }],
  ["a heavy drop at an edge", 1e3, "balanced", [0, -0.7, 0.7], { y: "open", z: "open" }],
  ["a bubble at a corner", 1e-3, "balanced", [0.6, -0.6, 0.6], OPEN],
  ["a drop with the published tension", 1, "published", [0, 1, 0], { y: "open" }],
];

for (const [name, ratio, surface_tension_model, velocity, boundary] of STREAMS) {
  Deno.test(`${name} rides a stream out of the box, round`, async () => {
    const heavier = Math.max(1, 1 / ratio);
    const { worst, series } = await leave({
      domain: box(12, 12, 12),
      boundary,
      fluid: { ...fluids(ratio, 0.1, 4 * heavier), surface_tension_model },
      initial: { velocity },
      body: [ball(velocity.map((part) => 6 + 2 * part), 3.5)],
      time: { end: 11 },
    });
    assertLess(worst((row) => row.deformation), 0.01);
    for (const [axis, part] of velocity.entries()) {
      assertLess(worst((row) => row[`velocity_${"xyz"[axis]}`] - part), 0.04);
    }
    assertAlmostEquals(series.max_speed, Math.hypot(...velocity), 0.04);
  });
}

Deno.test("the published tension shakes a bubble no more as it leaves than if it stays", async () => {
  const between = (x, end) => ({
    domain: box(12, 12, 12),
    boundary: { x },
    fluid: { ...fluids(1e-3, 0.1, 4000), surface_tension_model: "published" },
    initial: { velocity: [-1, 0, 0] },
    body: [ball([4, 6, 6], 3.5)],
    time: { end },
  });
  const { worst, removedAt } = await leave(between("open", 11)), staying = [];
  const watch = (simulation) => staying.push(simulation.measure().bodies[0].deformation);
  await run(between("periodic", removedAt), {}, watch);
  assertLess(worst((row) => row.deformation), Math.max(...staying));
  assertAlmostEquals(removedAt / 7.5, 1, 0.15);
});

Deno.test("a drop falls freely through an open floor, on a grid that follows it", async () => {
  const { worst, removedAt, statistics } = await leave({
    domain: { min: [-20, 0, -20], max: [20, 40, 20], cell: 1, growth: 2 },
    boundary: { y: "open" },
    fluid: { ...fluids(833, 1e-3, 2, 55), gravity: [0, -0.1, 0] },
    body: [ball([0, 12, 0], 4)],
    time: { end: 19 },
  });
  assertGreater(statistics.refits, 0);
  assertLess(worst((row) => row.deformation), 0.01);
  assertLess(worst((row) => row.velocity_y / (0.1 * row.time) + 1), 0.04);
  assertAlmostEquals(removedAt / Math.sqrt(2 * 16 / 0.1), 1, 0.03);
});

Deno.test("two drops of different sizes fall on while a stream takes them out sideways", async () => {
  const { worst } = await leave({
    domain: box(12, 20, 22),
    boundary: { x: "open" },
    fluid: { ...fluids(1000, 1e-3, 2, 50), gravity: [0, -0.1, 0] },
    initial: { velocity: [1, 0, 0] },
    body: [ball([7.5, 14, 5.5], 4), ball([8.5, 14, 16], 3)],
    time: { end: 9.5 },
  });
  assertLess(worst((row) => row.deformation), 0.01);
  assertLess(worst((row) => row.velocity_x - 1), 0.01);
  assertLess(worst((row) => row.centroid_y - 14 + 0.05 * row.time ** 2), 0.1);
});

Deno.test("a slow drop does not stall in the face, nor does a ringing bubble burst there", async () => {
  const sinking = await leave({
    domain: box(14, 12, 14),
    boundary: { y: ["open", "wall"] },
    fluid: { ...fluids(2, 0.5, 0.5, 1), gravity: [0, -0.1, 0] },
    body: [ball([7, 5, 7], 4)],
    time: { end: 60 },
  });
  assertLess(sinking.worst((row) => row.deformation), 0.1);
  const ringing = await leave({
    domain: box(14, 12, 12),
    boundary: { x: "open" },
    fluid: fluids(1e-3, 1, 4000, 0.02),
    initial: { velocity: [0.5, 0, 0] },
    body: [{ shape: "ellipsoid", center: [8, 6, 6], radii: [4.2, 3.4, 3.4] }],
    time: { end: 25 },
  });
  assertLess(ringing.worst((row) => row.deformation), ringing.first.bodies[0].deformation);
});

Deno.test("a bubble slides out under a tilted lid", async () => {
  const { worst } = await leave({
    domain: box(14, 10, 12),
    boundary: { x: "open", y: "wall" },
    fluid: { ...fluids(1e-3, 4, 1000, 0.01), gravity: [-0.03, -0.05, 0] },
    body: [ball([6, 6, 6], 3.8)],
    time: { end: 80 },
  });
  assertLess(worst((row) => row.deformation), 0.25);
});

Deno.test("a vortex that leaves makes no energy, and leaves the stream as it was", async () => {
  const bell = "exp(-((x - 1.5)^2 + (y - 0.5)^2) / 0.03)", energies = [];
  const { first, series } = await run(
    {
      domain: { min: [0, 0, 0], max: [2, 1, 1 / 24], cell: 1 / 24 },
      boundary: { x: "open", z: "periodic" },
      fluid: { continuous: { density: 1, viscosity: 1e-3 } },
      initial: { velocity: [`0.3 - 20 * (y - 0.5) * ${bell}`, `20 * (x - 1.5) * ${bell}`, 0] },
      time: { end: 5 },
    },
    {},
    (simulation) => energies.push(simulation.measure().series.kinetic_energy),
  );
  const before = [first.series.kinetic_energy, ...energies];
  assertLess(Math.max(...energies.map((energy, step) => energy / before[step])), 1.001);
  assertAlmostEquals(series.kinetic_energy / (0.3 ** 2 / 24), 1, 0.05);
});

Deno.test("a shear flow enters and leaves unbraked", async () => {
  const { first, series } = await run({
    domain: box(8, 8, 1),
    boundary: { x: "open", y: ["wall", { type: "wall", velocity: [1, 0, 0] }], z: "periodic" },
    fluid: { continuous: { density: 1, viscosity: 1e-6 } },
    initial: { velocity: ["y / 8", 0, 0] },
    time: { end: 40 },
  });
  assertAlmostEquals(series.kinetic_energy / first.series.kinetic_energy, 1, 1e-4);
});
