/** Surfaces for tests. */
import { sphere } from "../remesh/shapes.ts";
import type { Surface } from "../surface.ts";
import type { Vec3 } from "../../std/vectors.ts";

export const TETRAHEDRON: Surface = {
  positions: Float64Array.of(1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1),
  triangles: Int32Array.of(0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2),
};

export function mapped({ positions, triangles }: Surface, map: (...point: Vec3) => Vec3): Surface {
  const moved = positions.slice();
  for (let i = 0; i < moved.length; i += 3) moved.set(map(moved[i], moved[i + 1], moved[i + 2]), i);
  return { positions: moved, triangles };
}

export function insideOut({ positions, triangles }: Surface): Surface {
  return { positions, triangles: triangles.toReversed() };
}

/** Two lobes along x, from -2 to 2, joined by a neck of the given radius at x = 0. */
export function dumbbell(neck: number, edge = 0.12): Surface {
  return mapped(sphere([0, 0, 0], 1, edge), (x, y, z) => {
    const width = neck + 2 * x * x / (1 + x * x);
    return [2 * x, y * width, z * width];
  });
}

/** A disc of radius 1, dimpled to the given thickness at its centre. Below 0 it crosses itself. */
export function dimpled(thickness: number, edge = 0.08): Surface {
  return mapped(
    sphere([0, 0, 0], 1, edge),
    (x, y, z) => [x, y, z * (thickness / 2 + 0.4 * (x * x + y * y))],
  );
}
