import { type Bounds, genus, volume } from "../mesh/measures.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../std/assert.ts";
import { InputError } from "../std/errors.ts";
import { implicitSurface } from "./implicit.ts";
import { isSound } from "./surgery/surroundings.ts";

function cube(half: number): Bounds {
  return { min: [-half, -half, -half], max: [half, half, half] };
}

Deno.test("a torus has its genus and volume, in any units", () => {
  for (const unit of [1, 3e-5]) {
    const f = (x: number, y: number, z: number) =>
      (Math.hypot(x, y) - 2 * unit) ** 2 + z * z - unit * unit;
    const bodies = implicitSurface(f, cube(3.5 * unit), 0.25 * unit);
    assertEquals(bodies.map(genus), [1]);
    assert(isSound(bodies[0]));
    assertAlmostEquals(volume(bodies[0]) / (4 * Math.PI ** 2 * unit ** 3), 1, 0.015);
  }
});

Deno.test("a hollow ball is two fronts, and a formula that is never negative is none", () => {
  const shell = implicitSurface(
    (x, y, z) => Math.abs(Math.hypot(x, y, z) - 1.5) - 0.5,
    cube(2.5),
    0.4,
  );
  assertEquals(shell.map((front) => Math.sign(volume(front))).sort(), [-1, 1]);
  assertEquals(implicitSurface(() => 1, cube(1), 0.5), []);
});

Deno.test("a body that reaches its box is closed there", () => {
  const [rod] = implicitSurface((_, y, z) => y * y + z * z - 1, cube(2), 0.2);
  assert(isSound(rod) && rod.positions.every((place) => Math.abs(place) <= 2));
  assertAlmostEquals(volume(rod) / (4 * Math.PI), 1, 0.02);
});

Deno.test("a formula with no value, and a box too large to sample, are refused", () => {
  assertThrows(() => implicitSurface((x) => Math.sqrt(x), cube(1), 0.5), InputError, "NaN at (-1,");
  assertThrows(() => implicitSurface(() => 1, cube(1), 1e-4), InputError, "min and max");
});
