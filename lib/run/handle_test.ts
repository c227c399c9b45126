import { assertAlmostEquals, assertEquals, assertLess } from "../std/assert.ts";
import { simulate } from "./handle.ts";
import { ball, box, fluids } from "../simulation/testing/runs.ts";

/** Its steps are 1 long. */
const ringing = (end, every) => ({
  domain: box(12, 12, 12),
  fluid: fluids(10, 0.05, 0.5, 5),
  body: [{ shape: "ellipsoid", center: [6, 6, 6], radii: [4, 3, 3] }],
  time: { end, max_step: 1 },
  output: { every },
});

function pressureSpan(simulation) {
  const { pressure } = simulation.fields();
  return Math.max(...pressure) - Math.min(...pressure);
}

/** Steps through the stops as a script does, and on to the end. */
async function visit(input, stops = []) {
  using simulation = await simulate(input);
  const seen = stops.map((stop) => {
    while (simulation.time < stop) simulation.step(stop);
    assertEquals(simulation.time, stop);
    return { pressure: pressureSpan(simulation), ...simulation.measure().series };
  });
  while (!simulation.done) simulation.step();
  assertEquals(simulation.time, input.time.end);
  return { seen, pressure: pressureSpan(simulation), ...simulation.measure().series };
}

const GAPS = [1e-15, 1e-8, 1e-4, 0.01, 0.049, 0.051, 0.2];
const plain = await visit(ringing(6, 2), [2]);

Deno.test("an end at any distance after a row leaves the pressure sound", async () => {
  for (const gap of GAPS) {
    const { pressure, step } = await visit(ringing(6 + gap, 2));
    assertAlmostEquals(pressure / plain.pressure, 1, 0.02, `gap ${gap}`);
    assertEquals(step, gap < 0.05 ? 6 : 7);
  }
});

Deno.test("a stop at any distance from a row costs at most one step", async () => {
  for (const gap of [1e-15, -1e-15, 1e-7, -1e-7, 0.06, -0.06]) {
    const { step, seen, kinetic_energy } = await visit(ringing(6, 2), [2 + gap, 4 + gap]);
    assertLess(step, Math.abs(gap) < 1e-9 ? 7 : 9, `gap ${gap}`);
    assertAlmostEquals(seen[0].pressure / plain.seen[0].pressure, 1, 0.02, `gap ${gap}`);
    assertAlmostEquals(kinetic_energy / plain.kinetic_energy, 1, 0.02, `gap ${gap}`);
  }
});

Deno.test("stops that nearly coincide show the true rates, and do not change the run", async () => {
  const { seen, ...last } = await visit(ringing(6, 2), [1, 2, 2 + 1e-12, 2 + 1e-4, 2.01, 3]);
  assertEquals(last.step, 6);
  assertAlmostEquals(last.kinetic_energy / plain.kinetic_energy, 1, 1e-6);
  for (const column of ["area", "kinetic_energy"]) {
    const rate = (from, to) =>
      (seen[to][column] - seen[from][column]) / (seen[to].time - seen[from].time);
    assertAlmostEquals(rate(1, 3) / rate(0, 5), 1, 0.25, column);
  }
});

Deno.test("steps are long again at once after a script's short ones", async () => {
  const close = Array.from({ length: 20 }, (_, count) => 2 + 0.004 * (count + 1));
  const [first, later] = [await visit(ringing(6, 2), [1e-12]), await visit(ringing(6, 2), close)];
  assertEquals([first.step, later.step - later.seen.at(-1).step], [7, 4]);
  for (const { pressure } of later.seen) {
    assertAlmostEquals(pressure / plain.seen[0].pressure, 1, 0.03);
  }
  assertAlmostEquals(later.kinetic_energy / plain.kinetic_energy, 1, 0.03);
});

Deno.test("a very short first step finds the pressure round a moving drop", async () => {
  const body = [ball([6, 6, 6], 3, [0.5, 0, 0])];
  const after = async (end) => (await visit({ ...ringing(end, end), body })).pressure;
  assertAlmostEquals(await after(1e-5) / await after(0.01), 1, 0.02);
});
