import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "../std/assert.ts";
import { ball, box, fluids } from "./testing/runs.ts";
import { boxScenario } from "./testing/box_cases.ts";
import { differences, outcomeOf, radiusOf } from "./testing/outcome.ts";
import { examine, holds, LIMIT, PROPERTIES, quarteredSteps } from "./testing/properties.ts";
import { caseOf, RADIUS, randomScenario } from "./testing/random_cases.ts";

Deno.test("a share of the search holds every property", async () => {
  const tried = new Set();
  // Between them: a viscous drop, open faces, a pouring channel, and a stiff periodic bubble.
  for (const seed of [4, 10, 13, 19]) {
    const findings = await examine(await randomScenario(seed));
    assertEquals(findings.filter((finding) => !holds(finding)), [], `seed ${seed}`);
    for (const { property } of findings) tried.add(property);
  }
  assertEquals(tried, new Set(PROPERTIES.filter((name) => name !== "mirror")));
});

Deno.test("the search tells a flow from one with 5% more gravity", async () => {
  const scenario = await randomScenario(13), gravity = scenario.gravity.map((part) => 1.05 * part);
  const base = await outcomeOf(caseOf(scenario), { sampled: true });
  const { result } = await outcomeOf(caseOf({ ...scenario, gravity }));
  const { position, velocity, flow } = differences(base, result);
  assertGreater(Math.min(position, velocity, flow), LIMIT);
});

Deno.test("a solid-like drop at rest does not wrinkle", async () => {
  const scenario = await randomScenario(56);
  const outcome = await outcomeOf(caseOf(scenario), { sampled: true });
  const sphere = scenario.tension * 4 * Math.PI * radiusOf(outcome) ** 2;
  const excess = outcome.samples.map(({ surfaceEnergy }) => surfaceEnergy - sphere);
  assertLess(Math.max(...excess) / excess[0], 1 + LIMIT);
});

/** The most that a seed's result moves with quartered steps, or with a tenth of the tolerances. */
async function sensitivity(seed, to: "step" | "tolerance") {
  const input = caseOf(await randomScenario(seed));
  const base = await outcomeOf(input, { sampled: true });
  const { result } = to === "step"
    ? await outcomeOf(input, { stops: quarteredSteps(base) })
    : await outcomeOf({ ...input, numerics: { tolerance: 0.1 } });
  return Math.max(...Object.values(differences(base, result)));
}

for (
  const [name, seed, to] of [
    ["a bubble that gravity drives hard from rest", 264, "step"],
    ["a creeping flow whose grid is fitted again", 241, "step"],
    ["a viscous drop in dying vortices", 175, "tolerance"],
    ["a light solid drop in dying vortices", 23, "tolerance"],
    ["a bubble that relaxes in a creeping flow", 83, "tolerance"],
  ] as const
) {
  Deno.test(`${name} does not depend on the ${to}`, async () => {
    assertLess(await sensitivity(seed, to), LIMIT);
  });
}

Deno.test("runs whose grid cannot resolve the layer on a drop say so", async () => {
  const kindsOf = async (scenario) =>
    (await outcomeOf(caseOf(scenario), { sampled: true })).warnings.map(({ kind }) => kind);
  const [flying, resting] = [await randomScenario(298), await randomScenario(209)];
  assertEquals(await kindsOf(flying), ["boundary_layer"]);
  assertEquals(await kindsOf(resting), ["parasitic_currents"]);
  const continuous = { ...flying.continuous, viscosity: 10 * flying.continuous.viscosity };
  assertEquals(await kindsOf({ ...flying, continuous }), []);
  const shapes = [{ ...resting.shapes[0], radii: Array(3).fill(RADIUS * resting.cell) }];
  assertEquals(await kindsOf({ ...resting, shapes }), []);
});

Deno.test("a quarter of a drop between mirrors is warned of when the whole drop is", async () => {
  const warningTime = async (domain, center, viscosity) => {
    const { warnings } = await outcomeOf({
      domain,
      boundary: { x: "symmetry", y: "symmetry", z: "periodic" },
      fluid: fluids(20, viscosity, 0.1, 1),
      body: [ball(center, 4, [0, 0, 1])],
      time: { end: 4 },
    }, { sampled: true });
    return warnings.find(({ kind }) => kind === "boundary_layer")?.time;
  };
  const whole = await warningTime(box(16, 16, 16), [8, 8, 8], 0.002);
  assertAlmostEquals(await warningTime(box(8, 8, 16), [0, 8, 8], 0.002), whole, 0.3);
  assertEquals(await warningTime(box(8, 8, 16), [0, 8, 8], 0.05), undefined);
});

Deno.test("a solid that a nozzle forces out does not shake", async () => {
  const scenario = await boxScenario(23);
  const { samples } = await outcomeOf(caseOf({ ...scenario, end: scenario.end / 4 }), {
    sampled: true,
  });
  const speeds = samples.slice(-4).map(({ frontSpeed }) => frontSpeed);
  assertLess(Math.max(...speeds) / Math.min(...speeds), 1.08);
});

Deno.test("a pool between mirrors holds every property of the search", async () => {
  const findings = await examine(await boxScenario(1));
  assertEquals(findings.filter((finding) => !holds(finding)), []);
  assertEquals(findings.filter(({ property }) => property === "mirror").length, 1);
});

Deno.test("a thread that gravity pulls across a periodic box leaves no weight over", async () => {
  const { samples } = await outcomeOf(caseOf(await boxScenario(50)), { sampled: true });
  const { momentum, grossMomentum } = samples.at(-1);
  assertLess(Math.abs(momentum[2]), LIMIT * grossMomentum);
});
