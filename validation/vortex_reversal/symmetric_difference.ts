import type { Surface, Vec3 } from "../../mod.ts";

const RAYS_PER_RADIUS = 100;
/** Shifts of the rays along y and z, in spacings, that keep them off the edges of regular meshes. */
const SHIFTS = [Math.SQRT2 - 1, Math.PI - 3];

/** A place on a ray at which the surface's indicator less the ball's jumps. */
interface Crossing {
  x: number;
  jump: number;
}

type Cross = (j: number, k: number, crossing: Crossing) => void;

/** Crosses a triangle, given in coordinates in which ray (j, k) has y = j and z = k. */
function crossTriangle([a, b, c]: number[][], cross: Cross): void {
  const span = (axis: number) => [a[axis], b[axis], c[axis]];
  for (let k = Math.ceil(Math.min(...span(2))); k <= Math.max(...span(2)); k++) {
    for (let j = Math.ceil(Math.min(...span(1))); j <= Math.max(...span(1)); j++) {
      const side = (p: number[], q: number[]) => (p[1] - j) * (q[2] - k) - (p[2] - k) * (q[1] - j);
      const [u, v, w] = [side(b, c), side(c, a), side(a, b)];
      if (u * v <= 0 || v * w <= 0) continue;
      cross(j, k, { x: (u * a[0] + v * b[0] + w * c[0]) / (u + v + w), jump: -Math.sign(u) });
    }
  }
}

function crossBall(cross: Cross): void {
  for (let k = -RAYS_PER_RADIUS; k <= RAYS_PER_RADIUS; k++) {
    for (let j = -RAYS_PER_RADIUS; j <= RAYS_PER_RADIUS; j++) {
      const [y, z] = [j + SHIFTS[0], k + SHIFTS[1]];
      const half = Math.sqrt(RAYS_PER_RADIUS * RAYS_PER_RADIUS - y * y - z * z);
      if (half > 0) { for (const jump of [-1, 1]) cross(j, k, { x: jump * half, jump }); }
    }
  }
}

function differingLength(ray: Crossing[]): number {
  ray.sort((a, b) => a.x - b.x);
  let [length, difference] = [0, 0];
  for (let index = 1; index < ray.length; index++) {
    difference += ray[index - 1].jump;
    length += Math.abs(difference) * (ray[index].x - ray[index - 1].x);
  }
  return length;
}

/**
 * The volume that lies in a closed surface or in an exact ball, but not in both. It is summed over
 * rays along x and is exact on each, so folds count in full and gains cannot cancel losses.
 */
export function symmetricDifference(surface: Surface, center: Vec3, radius: number): number {
  const spacing = radius / RAYS_PER_RADIUS;
  const rays = new Map<string, Crossing[]>();
  const cross: Cross = (j, k, crossing) => {
    const key = `${j} ${k}`;
    rays.set(key, [...rays.get(key) ?? [], crossing]);
  };
  const place = (vertex: number) =>
    [0, ...SHIFTS].map((shift, axis) =>
      (surface.positions[3 * vertex + axis] - center[axis]) / spacing - shift
    );
  for (let first = 0; first < surface.triangles.length; first += 3) {
    crossTriangle(Array.from(surface.triangles.subarray(first, first + 3), place), cross);
  }
  crossBall(cross);
  const length = [...rays.values()].reduce((sum, ray) => sum + differingLength(ray), 0);
  return length * spacing * spacing * spacing;
}
