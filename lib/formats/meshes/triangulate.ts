import earcut from "earcut";
import type { Surface } from "../../mesh/surface.ts";
import { add, cross, dot, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import type { Polygons } from "./polygons.ts";

/** Splits each polygon into triangles on its own corners. */
export function triangulate({ positions, corners, sizes }: Polygons): Surface {
  const triangles: number[] = [];
  let first = 0;
  for (const size of sizes) {
    const local = size === 3
      ? [0, 1, 2]
      : split(corners.slice(first, first + size).map((vertex) => vectorAt(positions, vertex)));
    for (const corner of local) triangles.push(corners[first + corner]);
    first += size;
  }
  return { positions: Float64Array.from(positions), triangles: Int32Array.from(triangles) };
}

/** A fan from the first corner, as most programs draw it, unless that would fold over itself. */
function split(points: Vec3[]): number[] {
  const spokes = points.map((point) => subtract(point, points[0]));
  const blades = spokes.slice(2).map((spoke, i) => cross(spokes[i + 1], spoke));
  const normal = blades.reduce(add);
  const fan = blades.flatMap((_, i) => [0, i + 1, i + 2]);
  if (blades.every((blade) => dot(blade, normal) > 0)) return fan;
  const sizes = normal.map(Math.abs);
  const across = sizes.indexOf(Math.max(...sizes));
  const ears = earcut(spokes.flatMap((spoke) => spoke.filter((_, k) => k !== across)));
  return ears.length > 0 ? ears : fan;
}
