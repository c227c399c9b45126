/** Keeps the grid on the drop smooth and its cells about square, without changing the shape. */
import { sum } from "../../../lib/std/sum.ts";
import { add, norm, scale, subtract, type Vec3 } from "../../../lib/std/vectors.ts";
import { type Drop, dropThrough, meanOver } from "./drop.ts";
import { SphereGrid } from "./harmonics.ts";

/** The width of each ring, in radii of curvature. */
function turnsOf({ grid, rings }: Drop): number[] {
  return rings.map((ring, j) =>
    grid.widths[j] * meanOver(ring, ({ alongθ, bending }) => norm(alongθ) * bending)
  );
}

/** Adds rings as the drop stretches. The quadrature is unstable on cells that are far from square. */
export function withEnoughRings(drop: Drop): Drop {
  const { grid, rings } = drop, wanted = sum(turnsOf(drop)) * grid.meridians / Math.PI;
  if (wanted <= grid.rings) return drop;
  const positions = rings.map((ring) => ring.map(({ position }) => position));
  return dropThrough(grid, positions, new SphereGrid(grid.rings + 2, grid.meridians));
}

/** The shifts in θ that space the rings by the radius of curvature, smoothed as a cosine series. */
function ringShifts(drop: Drop): number[] {
  const { grid: { θ }, rings } = drop, turns = turnsOf(drop);
  const shifts = rings.map(() => 0), total = sum(turns);
  for (let n = 2; n < rings.length; n += 2) {
    const amplitude = 2 * sum(turns.map((turn, j) => turn * Math.cos(n * θ[j]))) / total;
    const damping = Math.exp(-((3 * n / rings.length) ** 2));
    rings.forEach((_, j) => shifts[j] -= damping * amplitude * Math.sin(n * θ[j]) / n);
  }
  return shifts;
}

/** For each point, the way to its place on a circle across x, with the rings well spaced. */
export function slides(drop: Drop): Vec3[][] {
  const shifts = ringShifts(drop), { φ } = drop.grid;
  return drop.rings.map((ring, j) => {
    const mean = (axis: number, wave = (_: number): number => 1): number =>
      meanOver(ring, ({ position }, k) => position[axis] * wave(φ[k]));
    const x = mean(0), y = mean(1), radius = mean(1, Math.cos) + mean(2, Math.sin);
    // Near a tip, a ring that is tilted must move sideways to lie across x.
    const sideways = 2 * mean(0, Math.cos) / radius / meanOver(ring, ({ bending }) => bending);
    return ring.map(({ position, normal, alongθ }, k) => {
      const place: Vec3 = [
        x,
        y + radius * Math.cos(φ[k]) + sideways * normal[0],
        radius * Math.sin(φ[k]),
      ];
      return add(subtract(place, position), scale(alongθ, shifts[j]));
    });
  });
}
