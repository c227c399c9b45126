/** The amplitude of a wave along x on a front. */
import type { Simulation } from "../mod.ts";

type Point = [x: number, y: number, z: number];

/** The a of h = h₀ + a cos kx, by least squares over the vertices, each weighted by its area. */
export function amplitudeOf(
  { bodies }: Simulation,
  wavenumber: number,
  heightOf: (point: Point) => number,
): number {
  const [{ positions, triangles }] = bodies;
  let [area, wave, height, squared, product] = [0, 0, 0, 0, 0];
  for (let first = 0; first < triangles.length; first += 3) {
    const corners = [...triangles.subarray(first, first + 3)]
      .map((vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)] as Point);
    const [u, v] = [1, 2].map((corner) => corners[corner].map((x, axis) => x - corners[0][axis]));
    const weight = Math.hypot(
      u[1] * v[2] - u[2] * v[1],
      u[2] * v[0] - u[0] * v[2],
      u[0] * v[1] - u[1] * v[0],
    );
    for (const corner of corners) {
      const [c, h] = [Math.cos(wavenumber * corner[0]), heightOf(corner)];
      area += weight, wave += weight * c, height += weight * h;
      squared += weight * c * c, product += weight * c * h;
    }
  }
  return (product - wave * height / area) / (squared - wave * wave / area);
}
