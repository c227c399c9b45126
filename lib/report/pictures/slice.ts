import type { Surface } from "../../mesh/surface.ts";
import type { Vec3 } from "../../std/vectors.ts";

/**
 * The curves in which a surface cuts the plane where coordinate `axis` equals `level`. Seen from
 * above, the inside is on their right. A closed curve ends with its first point.
 */
export function slice({ positions, triangles }: Surface, axis: number, level: number): Vec3[][] {
  const height = (vertex: number) => positions[3 * vertex + axis] - level;
  const count = positions.length / 3;

  // A cut edge is named by its lower and its upper vertex. In each cut triangle the curve runs
  // from the edge that rises to the edge that falls.
  const following = new Map<number, number>();
  for (let t = 0; t < triangles.length; t += 3) {
    let rising = -1, falling = -1;
    for (let k = 0; k < 3; k++) {
      const from = triangles[t + k], to = triangles[t + (k + 1) % 3];
      if (height(from) < 0 && height(to) >= 0) rising = from * count + to;
      if (height(from) >= 0 && height(to) < 0) falling = to * count + from;
    }
    if (rising >= 0) following.set(rising, falling);
  }

  const crossing = (edge: number): Vec3 => {
    const lower = Math.floor(edge / count), upper = edge % count;
    const share = height(lower) / (height(lower) - height(upper));
    return [0, 1, 2].map((k) =>
      (1 - share) * positions[3 * lower + k] + share * positions[3 * upper + k]
    ) as Vec3;
  };

  const curves: Vec3[][] = [];
  const reached = new Set(following.values());
  const openEnds = [...following.keys()].filter((edge) => !reached.has(edge));
  for (let edge of [...openEnds, ...following.keys()]) {
    if (!following.has(edge)) continue;
    const curve = [crossing(edge)];
    for (let next; (next = following.get(edge)) !== undefined; edge = next) {
      following.delete(edge);
      curve.push(crossing(next));
    }
    curves.push(curve);
  }
  return curves;
}
