import { assertEquals, assertStringIncludes } from "../std/assert.ts";
import { combine } from "./components.ts";
import { mapped, TETRAHEDRON } from "./testing/surfaces.ts";
import { findDefect } from "./validity.ts";

const { positions, triangles } = TETRAHEDRON;
const faces = (...corners: number[]) => ({ positions, triangles: Int32Array.from(corners) });

/** Two tetrahedra, the second using the first's vertices in place of some of its own. */
function joined(shared: number) {
  const both = combine([TETRAHEDRON, mapped(TETRAHEDRON, (x, y, z) => [x + 3, y, z + 5])]);
  return { ...both, triangles: both.triangles.map((v) => v >= 4 && v < 4 + shared ? v - 4 : v) };
}

Deno.test("each kind of defect is named, with its place", () => {
  assertEquals(findDefect(TETRAHEDRON), undefined);
  const cases = [
    [faces(...triangles.slice(3)), "open: the edge from (1, -1, -1) to (1, 1, 1)"],
    [faces(0, 2, 1, ...triangles.slice(3)), "not oriented"],
    [faces(...triangles, 1, 2, 0), "triangle 4 at (1, 1, 1) is repeated"],
    [faces(0, 1, 2, 2, 1, 0), "back to back"],
    [faces(...triangles, 0, 0, 1), "triangle 4 at (1, 1, 1) has zero area"],
    [faces(0, 1, 7), "names vertex 7"],
    [faces(), "no triangles"],
    [joined(1), "sheets meet in the vertex at (1, 1, 1)"],
    [joined(2), "more than two triangles"],
    [{ positions: positions.with(4, NaN), triangles }, "vertex 1 has the coordinate NaN"],
    [{ positions: Float64Array.of(...positions, 7, 8, 9), triangles }, "(7, 8, 9) is in no"],
  ] as const;
  for (const [surface, message] of cases) assertStringIncludes(findDefect(surface) ?? "", message);
});
