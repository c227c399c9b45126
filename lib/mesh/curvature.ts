import { add, cross, dot, norm, scale, subtract, type Vec3, vectorAt } from "../std/vectors.ts";
import type { Surface } from "./surface.ts";

/**
 * The sum of the principal curvatures at each vertex: 2/R on a drop, and −2/R on a cavity. An edge e
 * from a vertex with the normal n shows the curvature −2 e·n / |e|² along itself. The edges are
 * averaged with the weights |e|² cot α, for the angles α that face them. With Max's (1999) weights
 * in the normal, this is exact wherever a vertex and its neighbours lie on a sphere.
 */
export function curvatures({ positions, triangles }: Surface): Float64Array {
  const [normals, pulls] = [0, 1].map(() => new Float64Array(positions.length));
  const weights = new Float64Array(positions.length / 3);
  const addTo = (sums: Float64Array, vertex: number, vector: Vec3): void =>
    sums.set(add(vectorAt(sums, vertex), vector), 3 * vertex);
  triangles.forEach((vertex, corner) => {
    const [a, b] = [1, 2].map((turn) => {
      const other = triangles[corner - corner % 3 + (corner + turn) % 3];
      return subtract(vectorAt(positions, other), vectorAt(positions, vertex));
    });
    const normal = cross(a, b), doubleArea = norm(normal);
    if (doubleArea === 0) return;
    addTo(normals, vertex, scale(normal, 1 / dot(a, a) / dot(b, b)));
    for (const [edge, other] of [[a, b], [b, a]]) {
      // An obtuse angle would give a negative weight.
      const cotangent = Math.max(0, dot(other, subtract(other, edge)) / doubleArea);
      addTo(pulls, vertex, scale(edge, cotangent));
      weights[vertex] += cotangent * dot(edge, edge);
    }
  });
  return weights.map((weight, vertex) => {
    const normal = vectorAt(normals, vertex), size = weight * norm(normal);
    return size > 0 ? -4 * dot(vectorAt(pulls, vertex), normal) / size : 0;
  });
}
