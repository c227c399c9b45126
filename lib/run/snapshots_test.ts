/** The curvature that snapshots hold. */
import { assertAlmostEquals, assertLess } from "../std/assert.ts";
import { norm, scale, vectorAt } from "../std/vectors.ts";
import { vertexCurvatures } from "../front/ripples.ts";
import { sphere } from "../mesh/remesh/shapes.ts";

/** Its vertices lie on the ellipsoid with these radii. */
function ellipsoid(radii, edge) {
  const { positions, triangles } = sphere([0, 0, 0], 1, edge);
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    const point = vectorAt(positions, vertex);
    positions.set(scale(point, 1 / norm(point)).map((x, axis) => x * radii[axis]), 3 * vertex);
  }
  return { positions, triangles };
}

Deno.test("a drop's curvature is 2/R at every vertex, and a cavity's is −2/R", () => {
  const drop = ellipsoid([1e-6, 1e-6, 1e-6], 0.4);
  for (const value of vertexCurvatures(drop)) assertAlmostEquals(value, 2e6, 1e-3);
  const cavity = { ...drop, triangles: drop.triangles.toReversed() };
  for (const value of vertexCurvatures(cavity)) assertAlmostEquals(value, -2e6, 1e-3);
});

Deno.test("an ellipsoid's curvature is within 1% in the mean", () => {
  const radii = [1.3, 1, 0.8], surface = ellipsoid(radii, 0.1);
  const errors = vertexCurvatures(surface).map((value, vertex) => {
    // With g = x / r², κ = (|g|² Σ 1/r² − Σ g²/r²) / |g|³.
    const g = vectorAt(surface.positions, vertex).map((x, axis) => x / radii[axis] ** 2);
    const exact = g.reduce(
      (sum, part, axis) => sum + (norm(g) ** 2 - part ** 2) / radii[axis] ** 2,
      0,
    );
    return Math.abs(value * norm(g) ** 3 / exact - 1);
  });
  assertLess(errors.reduce((sum, error) => sum + error) / errors.length, 0.01);
});
