import { assert, assertEquals, assertGreater } from "../../std/assert.ts";
import { findCrossings, findSteepCrossings } from "./crossings.ts";
import { refine } from "../remesh/remesh.ts";
import { sphere } from "../remesh/shapes.ts";
import { dimpled, mapped, TETRAHEDRON } from "../testing/surfaces.ts";

Deno.test("overlapping spheres cross each other, and spheres just apart do not", () => {
  const left = sphere([0, 0, 0], 1, 0.2), own = left.triangles.length / 3;
  const crossings = findCrossings([left, sphere([1.5, 0.1, 0], 1, 0.2)]);
  assertGreater(crossings.length, 20);
  assert(crossings.every(([f, g]) => f < own && g >= own));
  assertEquals(findCrossings([left, sphere([2.02, 0, 0], 1, 0.2)]), []);
});

Deno.test("a film that has passed through itself crosses; a thin one does not", () => {
  assertGreater(findSteepCrossings(dimpled(-0.01)).length, 0);
  assertEquals(findCrossings([dimpled(0.01)]), []);
});

Deno.test("faces in one plane do not cross by round-off", () => {
  const skew = mapped(TETRAHEDRON, (x, y, z) => [x + 0.1 * y, y + 0.37 * z, z / 3 + 0.7]);
  assertEquals(findCrossings([refine(skew, 0.3)]), []);
});

Deno.test("threads that split a search find the same crossings", () => {
  const film = dimpled(-0.01, 0.05), parts = [];
  const crew = {
    size: 3,
    shareOut: (task, inputs) => inputs.map((input) => (parts.push(input.part), task.run(input))),
  };
  assertGreater(findCrossings([film]).length, 20);
  assertEquals(findCrossings([film], crew), findCrossings([film]));
  assertEquals(findSteepCrossings(film, undefined, crew), findSteepCrossings(film));
  assertEquals(parts.length, 6);
});
