import { assertEquals } from "../std/assert.ts";
import { combine, components } from "./components.ts";
import { sphere } from "./remesh/shapes.ts";
import { insideOut, TETRAHEDRON } from "./testing/surfaces.ts";

Deno.test("components undoes combine, bit for bit", () => {
  const parts = [sphere([5, 0, 0], 1, 0.4), TETRAHEDRON, insideOut(sphere([5, 0, 0], 0.5, 0.4))];
  assertEquals(components(combine(parts)), parts);
  assertEquals(components(combine([])), []);
});
