import { parseCase } from "../../case/case.ts";
import { describePlan } from "../../run/describe.ts";
import { simulate } from "../../run/handle.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertRejects,
  assertStringIncludes,
} from "../../std/assert.ts";
import { InputError } from "../../std/errors.ts";
import { planRun } from "../plan.ts";
import { wallForceRows } from "../probes.ts";
import { Simulation } from "../simulation.ts";
import { ball, box, fluids, PERIODIC, run } from "../testing/runs.ts";

const DROP = {
  domain: box(12, 12, 12),
  fluid: fluids(1, 1, 1),
  body: [ball([6.1, 6.2, 5.9], 3.5)],
  time: { end: 10 },
};
const withTension = (surface_tension) => ({ ...DROP, fluid: { ...DROP.fluid, surface_tension } });

/** Runs a case, whose surfactant must stay within its range and its books. */
async function runCovered(input, options = {}) {
  let coverage = [];
  const result = await run(input, options, (simulation) => {
    coverage = simulation.surfaceFields().flatMap((fields) => [...fields.coverage]);
    assert(coverage.every((share) => share >= 0 && share <= 1));
  });
  const { first, series } = result;
  assertAlmostEquals(
    (series.surfactant + series.lost_surfactant) / first.series.surfactant,
    1,
    1e-12,
  );
  return { ...result, spread: Math.max(...coverage) - Math.min(...coverage) };
}

/** Two drops that meet across the periodic faces of z. */
function collision(surfactant, method = "conservative") {
  return {
    domain: box(10, 10, 18),
    boundary: PERIODIC,
    fluid: fluids(10, 0.5, 1),
    surfactant,
    body: [ball([5, 5.2, 3.4], 3, [0, 0, -0.3]), ball([5, 5, 14.6], 3, [0, 0, 0.3])],
    topology: { method },
    time: { end: 8 },
  };
}

Deno.test("a formula gives a number for the scales, and a checked case checks again", async () => {
  const setup = await parseCase(withTension("70 mN/m + 1 mN/m^2 * x"));
  assertAlmostEquals(setup.fluid.surface_tension, 0.0761, 1e-15);
  assertEquals(await parseCase(setup), setup);
  const plain = await parseCase(withTension("max(72, 3) * 1 mN/m"));
  assertEquals(Object.keys(plain.fluid).filter((key) => key.includes("formula")), []);
  assert(!("surfactant" in plain));
});

Deno.test("a wrong tension or surfactant is refused by its key, before the run", async () => {
  const covered = (surfactant) => ({
    ...DROP,
    surfactant: { coverage: 0.5, elasticity: 1, ...surfactant },
  });
  for (
    const [input, message] of [
      [withTension("x - 7"), "fluid.surface_tension: must be greater than 0 at (6.1, 6.2, 5.9)"],
      [withTension("x - 5"), "fluid.surface_tension: must be 0 or more on the fronts"],
      [withTension("sqrt(x - 5)"), "but is NaN at"],
      [withTension("x * 1 Pa s"), "fluid.surface_tension: expected a surface tension"],
      [covered({ coverage: 50 }), "surfactant.coverage: must be from 0 to 1"],
      [covered({ coverage: "y / 8" }), "surfactant.coverage: must be from 0 to 1 on the fronts"],
      [covered({ elasticity: undefined }), "surfactant.elasticity: missing"],
      [covered({ diffusivity: -1 }), "surfactant.diffusivity: must be 0 or more"],
    ]
  ) await assertRejects(async () => await planRun(await parseCase(input)), InputError, message);
});

Deno.test("a dry run gives the elasticity and Péclet numbers, and the elastic step", async () => {
  const surfactant = {
    coverage: 0.9,
    equation_of_state: "langmuir",
    elasticity: 0.3,
    diffusivity: 0.5,
  };
  const setup = await parseCase({ ...DROP, surfactant, output: { every: 10 } });
  const plan = await planRun(setup), text = describePlan(setup, plan).replaceAll(/ +/g, " ");
  for (const line of ["elasticity, β 0.3", "E/σ 2.7", "σ R/(μc Ds) 7"]) {
    assertStringIncludes(text, line);
  }
  const stiff = await parseCase({ ...withTension(2.7), output: { every: 10 } });
  assertAlmostEquals(plan.timeStep, (await planRun(stiff)).timeStep, 1e-12);
});

Deno.test("an evenly covered drop rests as a clean one of its tension does", async () => {
  const time = { end: 20, max_step: 1 };
  const covered = await runCovered({ ...DROP, time, surfactant: { coverage: 0.5, elasticity: 1 } });
  const clean = await run({ ...withTension(0.5), time });
  assertLess(covered.series.max_speed, 1e-7);
  assertAlmostEquals(covered.series.surface_energy, clean.series.surface_energy, 1e-6);
  assertEquals(Object.keys(covered.series), [
    ...Object.keys(clean.series),
    "surfactant",
    "lost_surfactant",
  ]);
});

Deno.test("a drop swims to low tension along any axis, whatever its density, unwarned", async () => {
  for (
    const [axis, ratio, model] of [["x", 1e-3, "balanced"], ["y", 1, "published"], [
      "z",
      10,
      "balanced",
    ]]
  ) {
    using drop = await simulate({
      domain: { min: [-16, -16, -16], max: [16, 16, 16], cell: 1 },
      fluid: {
        continuous: { density: 0.02, viscosity: 1 },
        disperse: { density: 0.02 * ratio, viscosity: 1 },
        surface_tension: `1 + 0.05 * ${axis}`,
        surface_tension_model: model,
      },
      body: [ball([0, 0, 0], 4)],
      time: { end: 12 },
      output: { every: 2 },
    });
    while (!drop.done) drop.step();
    assertAlmostEquals(drop.measure().series[`velocity_${axis}`] / (-2 * 4 * 0.05 / 15), 1, 0.1);
    assertEquals(drop.warnings, []);
  }
});

Deno.test("a stiff layer that does not diffuse evens itself out, on a drop and on a bubble", async () => {
  for (const ratio of [1e3, 1e-3]) {
    const heavier = Math.max(1, 1 / ratio);
    const { spread, series } = await runCovered({
      ...DROP,
      fluid: fluids(ratio, ratio > 1 ? 0.1 : 2, heavier, ratio > 1 ? 50 : 0.02),
      surfactant: {
        coverage: "0.9 + 0.02 * (x - 6)",
        equation_of_state: "langmuir",
        elasticity: 0.2,
      },
      time: { end: 40 },
    });
    assertLess(spread, 0.14 / 5);
    assertLess(series.max_speed, 0.01);
  }
});

Deno.test("surfactant passes through a merge across a seam, and a full drop sheds some", async () => {
  for (const method of ["conservative", "published"]) {
    const half = await runCovered(collision({ coverage: "z / 40", elasticity: 0.5 }, method));
    assertEquals([half.series.bodies, half.series.lost_surfactant], [1, 0]);
  }
  using full = await simulate(collision({ coverage: 1, elasticity: 0.2 }));
  const before = full.measure().series.surfactant;
  while (!full.done) full.step();
  const { surfactant, lost_surfactant } = full.measure().series;
  assertGreater(lost_surfactant, 0.01 * before);
  assertAlmostEquals((surfactant + lost_surfactant) / before, 1, 1e-12);
  assertEquals(full.warnings.map(({ kind }) => kind), ["saturation"]);
});

Deno.test("a criterion can let surfactant hold off a merge, and the drops keep their momentum", async () => {
  const seen = [], criterion = ({ coverage }) => seen.push(coverage) && coverage < 0.3;
  const held = await runCovered(collision({ coverage: 0.6, elasticity: 0.5 }), { criterion });
  assertEquals(held.events, []);
  // The film that is squeezed out has swept some of it away.
  assert(seen.length > 1 && seen.every((coverage) => coverage > 0.3 && coverage < 0.5));
  assertLess(Math.abs(held.series.momentum_z), 0.01 * 0.3 * held.bodies[0].volume);
  const merged = await runCovered(collision({ coverage: 0.1, elasticity: 0.5 }), { criterion });
  assertEquals(merged.series.bodies, 1);
});

Deno.test("threads and a restart leave the bits as they are", async () => {
  const input = collision({ coverage: "0.2 + z / 40", elasticity: 0.5, diffusivity: 0.1 });
  const setup = await parseCase({
    ...input,
    fluid: { ...input.fluid, surface_tension: "1 + x / 50" },
  });
  const first = await Simulation.create(setup);
  for (let step = 0; step < 2; step++) first.step(8);
  const second = await Simulation.create(setup, { restore: first.save(), threads: 3 });
  for (const simulation of [first, second]) while (simulation.time < 8) simulation.step(8);
  const [one, other] = [first, second].map((
    simulation,
  ) => [simulation.stateHash(), simulation.measure()]);
  first.close(), second.close();
  assertEquals(one, other);
});

Deno.test("a covered drop leaves by an open face, round, and its surfactant is booked", async () => {
  let deformation = 0;
  const { first, series } = await run(
    {
      ...DROP,
      boundary: { x: "open" },
      fluid: fluids(1, 0.1, 8),
      surfactant: { coverage: 0.5, elasticity: 1 },
      initial: { velocity: [1, 0, 0] },
      body: [ball([8, 6, 6], 3.5)],
      time: { end: 11 },
    },
    {},
    (simulation) =>
      deformation = Math.max(deformation, simulation.measure().bodies[0]?.deformation ?? 0),
  );
  assertLess(deformation, 0.01);
  assertEquals(series.surfactant, 0);
  assertAlmostEquals(series.lost_surfactant / first.series.surfactant, 1, 1e-12);
});

Deno.test("a covered bubble settles under a lid, which bears its buoyancy", async () => {
  let walls;
  const { series } = await run(
    {
      domain: box(12, 11, 12),
      boundary: { y: "wall" },
      fluid: {
        continuous: { density: 1, viscosity: 0.4 },
        disperse: { density: 1e-3, viscosity: 4e-3 },
        surface_tension: 2,
        gravity: [0, -0.05, 0],
      },
      surfactant: { coverage: 0.5, elasticity: 1, diffusivity: 20 },
      body: [ball([6.1, 6.6, 6.2], 4)],
      time: { end: 100 },
    },
    {},
    (simulation) => walls = simulation.time === 100 && wallForceRows(simulation.observe()),
  );
  assertLess(series.max_speed, 2e-3);
  assertAlmostEquals((walls[0].force_y + walls[1].force_y) / (0.05 * series.volume), 1, 0.03);
});

Deno.test("a tension that would fall below its floor stays there, with a warning", async () => {
  using drop = await simulate({ ...DROP, surfactant: { coverage: 0.6, elasticity: 2 } });
  assertEquals(new Set(drop.surfaceFields()[0].surface_tension), new Set([0.05]));
  assertEquals(drop.warnings.map(({ kind }) => kind), ["tension_floor"]);
});

Deno.test("at rest, surfactant gathers where the clean tension is high, until it is even", async () => {
  let tensions;
  const { series } = await run(
    {
      ...withTension("1 + 0.02 * (x - 6)"),
      surfactant: { coverage: 0.5, elasticity: 1 },
      time: { end: 160 },
    },
    {},
    (simulation) => tensions = simulation.surfaceFields()[0].surface_tension,
  );
  assertLess(Math.max(...tensions) - Math.min(...tensions), 0.07 / 20);
  assertLess(Math.abs(series.velocity_x), 0.01 * 2 * 3.5 * 0.01 / 15);
});
