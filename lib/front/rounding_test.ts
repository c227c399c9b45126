import { startTeam } from "../kernels/kernels.ts";
import { area, vertexNormals, volume } from "../mesh/measures.ts";
import { ellipsoid, sphere } from "../mesh/remesh/shapes.ts";
import { findCrossings } from "../mesh/search/crossings.ts";
import { assert, assertAlmostEquals, assertEquals, assertLess } from "../std/assert.ts";
import { roundSmallFeatures } from "./rounding.ts";

const FLUIDS = { tension: 1, density: 1, viscosity: 1 };

function rounded(surface, dt, fluids = FLUIDS, cell = 1) {
  const copy = structuredClone(surface);
  roundSmallFeatures(copy, vertexNormals(copy), fluids, cell, dt);
  return copy;
}

Deno.test("resolved shapes keep their bits, and so do all without surface tension", () => {
  for (const surface of [sphere([0, 0, 0], 2.1, 0.8), ellipsoid([0, 0, 0], [8, 5, 4.5], 0.8)]) {
    assertEquals(rounded(surface, 10), surface);
  }
  const needle = ellipsoid([0, 0, 0], [3, 0.5, 0.5], 0.8);
  assertEquals(rounded(needle, 10, { ...FLUIDS, tension: 0 }), needle);
});

Deno.test("a small sphere stays as it is", () => {
  const drop = sphere([0, 0, 0], 0.9, 0.4), { positions } = rounded(drop, 10);
  positions.forEach((place, at) => assertAlmostEquals(place, drop.positions[at], 1e-9));
});

Deno.test("only the rim of a disc moves; it keeps the volume and loses area at any step", () => {
  const disc = ellipsoid([0, 0, 0], [8, 8, 1.5], 0.8);
  for (const dt of [0.1, 3, 1e6]) {
    const result = rounded(disc, dt);
    assertAlmostEquals(volume(result) / volume(disc), 1, 1e-13);
    assertLess(area(result), area(disc));
    assertEquals(findCrossings([result]), []);
    disc.positions.forEach((place, at) => {
      const [x, y] = disc.positions.subarray(at - at % 3);
      if (Math.hypot(x, y) < 6) assertEquals(result.positions[at], place);
    });
  }
});

Deno.test("the result does not depend on the units", () => {
  const drop = ellipsoid([0, 0, 0], [1.5, 0.8, 0.8], 0.5), [length, time] = [2 ** -16, 2 ** -20];
  const small = { ...drop, positions: drop.positions.map((x) => x * length) };
  const fluids = { tension: 1, density: time ** 2 / length ** 3, viscosity: time / length };
  const expected = rounded(drop, 1).positions;
  rounded(small, time, fluids, length).positions
    .forEach((x, at) => assertAlmostEquals(x / length, expected[at], 1e-10));
});

Deno.test("threads that share a rim round it to the same bits", async () => {
  const team = await startTeam(3), jobs = new Set();
  team.onJob = (kernel) => jobs.add(kernel);
  const disc = ellipsoid([3, -2, 1], [30, 40, 1], 0.8);
  const others = disc.positions.filter((_, at) => at % 3 === 0).map((x) => x / 50);
  for (const extras of [{}, { others }]) {
    const [alone, shared] = [extras, { ...extras, team }].map((given) => {
      const copy = structuredClone(disc);
      roundSmallFeatures(copy, vertexNormals(copy), FLUIDS, 1, 3, given);
      return copy;
    });
    assertEquals(shared, alone);
  }
  assert(jobs.has("sumBending"));
  team.close();
});
