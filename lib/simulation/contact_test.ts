import { bounds } from "../mesh/measures.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "../std/assert.ts";
import { wallForceRows } from "./probes.ts";
import { ball, box, fluids, run } from "./testing/runs.ts";

const LIQUID = { density: 1, viscosity: 0.4 }, GAS = { density: 1e-3, viscosity: 4e-3 };
const DROP = { continuous: GAS, disperse: LIQUID, surface_tension: 1 };
const BUBBLE = { continuous: LIQUID, disperse: GAS, surface_tension: 1 };

/** Runs a case, which must end slower than `speed`, with a steady volume and its weight on the walls. */
async function settle(input, speed: number) {
  let late, pressure, boxes, walls;
  const result = await run(input, {}, (simulation) => {
    if (simulation.time > 3 / 4 * input.time.end) late ??= simulation.measure().series;
    if (simulation.time < input.time.end) return;
    pressure = simulation.fields().pressure;
    boxes = simulation.bodies.map(bounds);
    walls = wallForceRows(simulation.observe());
  });
  const { series, events } = result;
  assertEquals(events, []);
  assertLess(series.max_speed, speed);
  assertLess(series.volume_correction - late.volume_correction, 1e-4 * series.volume);
  assertLess(series.volume_correction, 0.01 * series.volume);
  const { continuous, disperse, gravity } = input.fluid;
  if (gravity) {
    const weight = (disperse.density - continuous.density) * gravity[1] * series.volume;
    const borne = walls.reduce((total, row) => total + row.force_y, 0);
    assertAlmostEquals(borne / weight, 1, 0.03);
  }
  return { ...result, pressure, bounds: boxes };
}

Deno.test("a bubble comes to rest under a lid, with the pressure of a gas at rest", async () => {
  const { pressure, bounds: [{ max }] } = await settle({
    domain: box(12, 11, 12),
    boundary: { y: "wall" },
    fluid: { ...BUBBLE, gravity: [0, -0.05, 0] },
    body: [ball([6.1, 6.2, 6.2], 4)],
    time: { end: 120 },
  }, 1e-3);
  assertAlmostEquals(11 - max[1], 3 / 16, 1 / 16);
  // The output leaves out the liquid's head, so the gas has the opposite one.
  const at = (height: number) => pressure[(6 * 11 + height) * 12 + 6];
  assertAlmostEquals(at(8) - at(7), 0.999 * 0.05, 1e-4);
});

Deno.test("a heavy drop comes to rest in a corner of three kinds of face", async () => {
  await settle({
    domain: box(10, 10, 10),
    boundary: { x: "slip", y: "wall", z: "symmetry" },
    fluid: { ...DROP, gravity: [0.02, -0.03, 0.01] },
    body: [ball([6.4, 3.6, 6.3], 3.3)],
    topology: { coalescence: false },
    time: { end: 150 },
  }, 1e-3);
});

Deno.test("a puddle on the floor is as deep as its capillary length says", async () => {
  const { bodies: [puddle] } = await settle({
    domain: { min: [0, 0, 0], max: [20, 7, 20], cell: 1 },
    boundary: { y: "slip" },
    fluid: { ...DROP, gravity: [0, -0.25, 0] },
    body: [{ shape: "ellipsoid", center: [10, 2.5, 10], radii: [7.5, 2.3, 7.5] }],
    time: { end: 100 },
  }, 5e-3);
  // 2 √(σ / Δρ g) for a wide one. The curve of the rim adds up to 7%.
  assertAlmostEquals(puddle.extent_y / 4, 1.04, 0.04);
});

Deno.test("a drop that slides along a floor leaves by an open face", async () => {
  const { events } = await run({
    domain: box(12, 9, 11),
    boundary: { x: "open", y: "wall" },
    fluid: { ...DROP, gravity: [0.005, -0.05, 0] },
    body: [ball([6.5, 3.8, 5.5], 3.5)],
    time: { end: 130 },
  });
  assertEquals(events.map(({ kind }) => kind), ["removed"]);
});

/** A body that is squeezed against its own image as it gets rounder. */
function squeezed(fluid, topology = {}) {
  return {
    domain: box(7, 11, 11),
    boundary: { x: "periodic" },
    fluid,
    body: [{ shape: "ellipsoid", center: [3.5, 5.6, 5.4], radii: [3.2, 4.3, 4.3] }],
    topology,
    time: { end: 70 },
  };
}

Deno.test("a bubble comes to rest against its own image, across a thin film of liquid", async () => {
  const { bodies: [bubble] } = await settle(
    squeezed(BUBBLE, { threshold: 0.2, coalescence: false }),
    2e-3,
  );
  assertAlmostEquals(7 - bubble.extent_x, 0.15, 0.05);
});

/** Two drops of different sizes that meet off-centre, with no momentum between them. */
function meeting(topology, end: number) {
  return {
    domain: box(22, 12, 12),
    boundary: { x: "periodic", y: "periodic", z: "periodic" },
    fluid: { ...DROP, disperse: { density: 1, viscosity: 0.05 } },
    body: [ball([7, 5.8, 6], 4, [0.27 / 2, 0, 0]), ball([15, 6.2, 6], 3, [-0.64 / 2, 0, 0])],
    topology,
    time: { end },
  };
}

Deno.test("drops that may not merge bounce, with no gain in momentum or energy", async () => {
  const { first, series, bodies } = await run(meeting({ coalescence: false }, 22));
  assertGreater(bodies[1].velocity_x - bodies[0].velocity_x, 0.27);
  // The centre of mass stays, to 1% of the speed of approach.
  assertAlmostEquals(series.centroid_x, first.series.centroid_x, 0.01 * 0.455 * 22);
  const energy = (row) => row.kinetic_energy + row.surface_energy;
  assertLess(energy(series), energy(first.series));
});

Deno.test("no pressure delays a contact that may merge", async () => {
  const plain = await run(meeting({}, 4));
  assertEquals(plain.events[0].kind, "coalescence");
  assertEquals((await run(meeting({}, 4), { criterion: () => true })).hash, plain.hash);
});

Deno.test("a run in contact has one hash on 1 and 3 threads, and across a restart", async () => {
  const input = { ...meeting({ drainage_time: 100 }, 6), boundary: { y: "wall" } };
  input.body[0].center[1] = 4.1;
  input.body[1].center[1] = 4.5;
  let saved;
  const whole = await run(input, {}, (simulation) => {
    if (saved || simulation.time < 4) return;
    saved = simulation.save();
    for (const field of Object.values(saved.fields)) {
      const planes = Array.from({ length: field.planeCount }, (_, plane) => field.read(plane));
      field.read = (plane) => planes[plane];
    }
  });
  assertEquals(saved.meta.fronts.memory.contacts.running.map(({ isHeld }) => isHeld), [true]);
  assertEquals((await run(input, { threads: 3, restore: saved })).hash, whole.hash);
});

Deno.test("without surface tension, a drop's weight is borne and its film stops draining", async () => {
  let gap;
  await run(
    {
      domain: box(9, 9, 9),
      boundary: { y: "slip" },
      fluid: { ...fluids(10, 1, 0, 1), gravity: [0, -0.2, 0] },
      body: [ball([4.5, 3.5, 4.5], 3.2)],
      time: { end: 80 },
    },
    {},
    ({ bodies }) => gap = bounds(bodies[0]).min[1],
  );
  assertAlmostEquals(gap, 0.15, 0.1);
});
