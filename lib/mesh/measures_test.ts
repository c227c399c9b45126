import { assertAlmostEquals, assertEquals, assertLess } from "../std/assert.ts";
import { area, bounds, centroid, deformation, genus, vertexNormals, volume } from "./measures.ts";
import { ellipsoid, sphere } from "./remesh/shapes.ts";
import { insideOut, mapped, TETRAHEDRON } from "./testing/surfaces.ts";
import { findDefect } from "./validity.ts";
import { norm, subtract, vectorAt } from "../std/vectors.ts";

Deno.test("a tetrahedron far from the origin has its known measures", () => {
  const far = mapped(TETRAHEDRON, (x, y, z) => [x + 1e6, y - 2e6, z]);
  assertAlmostEquals(volume(far), 8 / 3, 1e-14);
  assertAlmostEquals(volume(insideOut(far)), -8 / 3, 1e-14);
  assertAlmostEquals(area(far), 8 * Math.sqrt(3), 1e-14);
  assertEquals(centroid(far), [1e6, -2e6, 0]);
  assertEquals(bounds(far), { min: [1e6 - 1, -2e6 - 1, -1], max: [1e6 + 1, -2e6 + 1, 1] });
  assertEquals(genus(far), 0);
});

Deno.test("deformation is that of the axes, however they are turned", () => {
  const turned = mapped(
    sphere([0, 0, 0], 1, 0.3),
    (x, y, z) => [0.6 * 3 * x - 0.8 * y, 0.8 * 3 * x + 0.6 * y, 2 * z],
  );
  assertAlmostEquals(deformation(turned), (3 - 1) / (3 + 1), 1e-12);
  assertAlmostEquals(deformation(insideOut(turned)), 0.5, 1e-12);
});

Deno.test("a sphere has the exact volume, one radius and exact normals", () => {
  const ball = sphere([1, 2, 3], 2, 0.3), normals = vertexNormals(ball);
  assertEquals(findDefect(ball), undefined);
  assertAlmostEquals(volume(ball), 32 / 3 * Math.PI, 1e-12);
  const radius = norm(subtract(vectorAt(ball.positions, 0), [1, 2, 3]));
  ball.positions.forEach((x, i) => assertAlmostEquals((x - 1 - i % 3) / radius, normals[i], 1e-13));
});

Deno.test("a long ellipsoid has the exact volume and no more triangles than it needs", () => {
  const long = ellipsoid([0, 0, 0], [1, 1, 4], 0.3);
  assertEquals(findDefect(long), undefined);
  assertAlmostEquals(volume(long), 16 / 3 * Math.PI, 1e-12);
  assertLess(long.triangles.length / 3, 2.5 * area(long) / (Math.sqrt(3) / 4 * 0.3 * 0.3));
});
