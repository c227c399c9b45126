import { assertEquals, assertGreater, assertLess } from "../std/assert.ts";
import { differences, outcomeOf, radiusOf } from "./testing/outcome.ts";
import { examine, holds, LIMIT, PROPERTIES } from "./testing/properties.ts";
import { caseOf, randomScenario } from "./testing/random_cases.ts";

Deno.test("a share of the search holds every property", async () => {
  const tried = new Set();
  // Between them: a viscous drop, open faces, a pouring channel, and a stiff periodic bubble.
  for (const seed of [4, 10, 13, 19]) {
    const findings = await examine(await randomScenario(seed));
    assertEquals(findings.filter((finding) => !holds(finding)), [], `seed ${seed}`);
    for (const { property } of findings) tried.add(property);
  }
  assertEquals(tried, new Set(PROPERTIES));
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
