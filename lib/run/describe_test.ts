import { planRun } from "../simulation/plan.ts";
import { assertAlmostEquals, assertEquals, assertStringIncludes } from "../std/assert.ts";
import { describePlan, dimensionlessNumbers, resolutionWarnings } from "./describe.ts";
import { caseOf, MERGING } from "./testing/cases.ts";

Deno.test("dimensionless numbers have their textbook values", async () => {
  const setup = await caseOf(
    MERGING,
    ...["fluid.continuous={density = 1000, viscosity = 10}", "fluid.surface_tension=24.5"],
    ...["fluid.disperse={density = 100, viscosity = 1}", "fluid.gravity=[0, -0.98, 0]"],
    ...[
      "body[1].velocity=[-0.5, 0, 0]",
      'boundary.y=["wall", {type = "wall", velocity = [6, 0, 0]}]',
    ],
  );
  const numbers = new Map(
    dimensionlessNumbers(setup, 0.5).map(([name, value]) => [name.split(/,| \(/)[0], value]),
  );
  const known = { Galilei: 35, Eötvös: 9, Reynolds: 100, Weber: 200 / 24.5, capillary: 5 / 24.5 };
  for (const [name, value] of Object.entries({ ...known, Morton: 9 ** 3 / 0.81 / 35 ** 4 })) {
    assertAlmostEquals(numbers.get(name)!, value, 1e-12 * value, name);
  }
});

Deno.test("numbers that a case does not define are left out", async () => {
  const setup = await caseOf(
    MERGING,
    "fluid.surface_tension=0",
    "fluid.continuous.viscosity=0",
    "fluid.disperse.viscosity=0",
  );
  assertEquals(dimensionlessNumbers(setup, 1), [["density ratio, ρd/ρc", 20]]);
});

Deno.test("the diameter is that of the whole drop, cavity, thread or nozzle, and never a pool's", async () => {
  const pool = '{shape = "implicit", formula = "y - 1.3"}';
  const ball = (y: number, phase = "disperse") =>
    `{shape = "sphere", center = [0, ${y}, 0], radius = 0.5, phase = "${phase}"}`;
  const thread = 'body=[{shape = "implicit", formula = "hypot(x, z) - 0.5"}]';
  const nozzle =
    'boundary.y=[{type = "inflow", velocity = [0, 2, 0], disperse = "hypot(x, z) - 0.5"}, "open"]';
  for (
    const [kinds, ...keys] of [
      ["an eighth of a body", `body=[${ball(0)}]`],
      ["a pool or layer; a quarter of a body", `body=[${pool}, ${ball(2)}]`],
      ["a pool or layer; a quarter of a cavity", `body=[${pool}, ${ball(0.65, "continuous")}]`],
      ["triangles; a pool or layer\n", `body=[${pool}, ${ball(1, "continuous")}]`],
      ["a thread", thread],
      ["a thread", thread, "boundary.y=periodic"],
      ["a nozzle", "body=[]", nozzle],
    ]
  ) {
    const box = ["domain={min = [0, 0, 0], max = [1, 3, 1], cell = 0.1}", "boundary={}"];
    const setup = await caseOf(MERGING, ...box, ...keys), plan = await planRun(setup);
    const text = describePlan(setup, plan);
    assertStringIncludes(text, kinds);
    assertAlmostEquals(Number(/diameter, D +(\S+)/.exec(text)![1]), 1, 0.01, text);
    assertEquals([resolutionWarnings(setup, plan.bodies), text.includes("shear")], [[], false]);
  }
});
