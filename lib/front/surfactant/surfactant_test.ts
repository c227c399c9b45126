import { ellipsoid, sphere } from "../../mesh/remesh/shapes.ts";
import { assert, assertAlmostEquals, assertEquals, assertLess } from "../../std/assert.ts";
import { faceAreas, totalOf } from "../densities.ts";
import { newFront } from "../front.ts";
import { coated, densities } from "../testing/coats.ts";
import { saturate } from "./coverage.ts";
import { Diffusion } from "./diffusion.ts";
import { EquationOfState, LEAST_TENSION } from "./equation_of_state.ts";

function covered(surface, coverage) {
  return newFront(0, surface, { surfactant: coated(0, surface, coverage).values.coat });
}

function coverages(surface, coat) {
  return densities(newFront(0, surface, { coat }));
}

function diffused(surface, amounts, spread, steps = 1) {
  const areas = faceAreas(surface);
  const diffusion = new Diffusion(surface, areas, areas.map(() => spread / steps));
  for (let step = 0; step < steps; step++) amounts = diffusion.advance(amounts, areas, areas);
  return amounts;
}

Deno.test("the elasticity is −Γ dσ/dΓ, and the tension falls steadily to its floor", () => {
  for (const name of ["linear", "langmuir"]) {
    for (const beta of [0, 0.02, 0.19, 0.5, 3]) {
      const law = new EquationOfState(name, beta);
      for (const coverage of [0.1, 0.5, 0.9, 0.995]) {
        const slope = (law.tension(coverage + 1e-7) - law.tension(coverage - 1e-7)) / 2e-7;
        assertAlmostEquals(law.elasticity(coverage), -coverage * slope, 1e-5);
      }
      assertEquals(law.tension(0), 1);
      if (law.floorCoverage > 1) assertLess(LEAST_TENSION, law.tension(1));
      else {
        assertAlmostEquals(law.tension(law.floorCoverage), LEAST_TENSION, 1e-12);
        assertLess(LEAST_TENSION, law.tension(law.floorCoverage - 1e-6));
      }
    }
  }
  assertAlmostEquals(new EquationOfState("langmuir", 0.2).tension(0.5), 1 - 0.2 * Math.LN2, 1e-15);
});

Deno.test("a mode decays at its rate on an uneven mesh", () => {
  const mesh = ellipsoid([0, 0, 0], [1.6, 1, 1], 0.15);
  const ball = { ...mesh, positions: mesh.positions.map((x, at) => at % 3 ? x : x / 1.6) };
  const before = covered(ball, ([x, y]) => 1 + x * y).values.surfactant;
  const mode = (amounts) =>
    totalOf(coverages(ball, amounts).map(({ center: [x, y] }, face) => x * y * amounts[face]));
  assertAlmostEquals(Math.log(mode(before) / mode(diffused(ball, before, 0.2, 5))) / 0.2, 6, 0.15);
});

Deno.test("a step of any length keeps a sharp patch's total, and none of it negative", () => {
  const ball = sphere([0, 0, 0], 1, 0.2);
  const before = covered(ball, ([x]) => +(x > 0.9)).values.surfactant, total = totalOf(before);
  for (const spread of [1e-6, 1e-2, 1, 1e30]) {
    const after = diffused(ball, before, spread);
    assertAlmostEquals(totalOf(after) / total, 1, 1e-13);
    for (const { density } of coverages(ball, after)) {
      assert(density >= 0 && density <= 1.001, `${density} after ${spread}`);
      if (spread > 1) assertAlmostEquals(density * 4 * Math.PI / total, 1, 0.02);
    }
  }
});

Deno.test("an excess goes to the nearest room, and only a full front sheds any", () => {
  const ball = sphere([0, 0, 0], 1, 0.15), capped = covered(ball, ([x]) => x > 0.8 ? 2 : 0.5);
  const { front, shed } = saturate(capped), amounts = front.values.surfactant;
  assertEquals(shed, 0);
  assertAlmostEquals(totalOf(amounts) / totalOf(capped.values.surfactant), 1, 1e-14);
  // The cap's excess fills a band twice as wide.
  for (const { center: [x], density } of coverages(ball, amounts)) {
    assert(density <= 1);
    if (x > 0.6) assertEquals(density, 1);
    if (x < 0.15) assertEquals(density, 0.5);
  }
  assert(saturate(front).front === front);
  const full = saturate(covered(ball, () => 1.25));
  assertAlmostEquals(full.shed / totalOf(faceAreas(ball)), 0.25, 1e-12);
  assertEquals(full.front.values.surfactant, faceAreas(ball));
});
