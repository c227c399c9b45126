import { assertAlmostEquals, assertEquals } from "../std/assert.ts";
import { dimensionlessNumbers } from "./describe.ts";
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
  const setup = await caseOf(MERGING, "fluid.surface_tension=0", "fluid.continuous.viscosity=0");
  assertEquals(dimensionlessNumbers(setup, 1), [["density ratio, ρd/ρc", 20]]);
});
