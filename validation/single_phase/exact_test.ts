import { fileURLToPath } from "node:url";
import { loadCase } from "../../lib/case/case_file.ts";
import { compileFormula } from "../../lib/case/formula.ts";
import { assertAlmostEquals } from "../../lib/std/assert.ts";
import { beltrami, channel } from "./exact.ts";

const AXES = [0, 1, 2];
const STEP = 1e-3;
const PLACE = [0.3, -0.6, 0.2, 0.1];

/** The central difference of a function of [x, y, z, t]. */
const along = (axis, f) => (at) =>
  (f(at.with(axis, at[axis] + STEP)) - f(at.with(axis, at[axis] - STEP))) / (2 * STEP);
const sum = (term) => AXES.reduce((total, axis) => total + term(axis), 0);

for (const [name, solution, size] of [["beltrami", beltrami, 1], ["channel", channel, 1e-5]]) {
  Deno.test(`${name} starts as its case file does, and solves the Navier-Stokes equations`, async () => {
    const setup = await loadCase(fileURLToPath(new URL(`${name}.toml`, import.meta.url)));
    const { viscosity } = setup.fluid.continuous;
    const u = AXES.map((axis) => (at) => solution(at.slice(0, 3), at[3], viscosity)[axis]);
    // What the pressure gradient must balance, so it may have no curl.
    const rest = u.map((f) => (at) =>
      along(3, f)(at) +
      sum((k) => u[k](at) * along(k, f)(at) - viscosity * along(k, along(k, f))(at))
    );
    assertAlmostEquals(sum((axis) => along(axis, u[axis])(PLACE)), 0, 1e-4 * size);
    for (const axis of AXES) {
      const initial = await compileFormula(setup.initial.velocity[axis], ["x", "y", "z"]);
      assertAlmostEquals(initial(...PLACE), u[axis](PLACE.with(3, 0)), 1e-12 * size);
      const next = (axis + 1) % 3;
      assertAlmostEquals(
        along(axis, rest[next])(PLACE),
        along(next, rest[axis])(PLACE),
        1e-3 * size,
      );
    }
  });
}

Deno.test("the channel flow does not slip at the walls", () => {
  for (const y of [-1, 1]) assertAlmostEquals(Math.hypot(...channel([0.3, y, 0], 0, 1)), 0, 1e-18);
});
