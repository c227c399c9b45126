import { bounds, volume } from "../mesh/measures.ts";
import type { Space, Surface } from "../mesh/surface.ts";
import { restoreVolume } from "../mesh/volume.ts";

/** How often the volume that a wall took is put back, before the rest is let go. */
const MOST_REFILLS = 8;

/** The axes along which a surface reaches beyond a wall. */
export function crossedAxes(surface: Surface, { min, max, periodic }: Space): number[] {
  const box = bounds(surface);
  return [0, 1, 2].filter((axis) =>
    !periodic[axis] && (box.min[axis] < min[axis] || box.max[axis] > max[axis])
  );
}

/** Moves the vertices that are beyond a wall onto it. Returns whether there were any. */
export function keepInside(surface: Surface, space: Space): boolean {
  const { positions } = surface, { min, max } = space, crossed = crossedAxes(surface, space);
  for (const axis of crossed) {
    for (let at = axis; at < positions.length; at += 3) {
      positions[at] = Math.max(min[axis], Math.min(max[axis], positions[at]));
    }
  }
  return crossed.length > 0;
}

/** Keeps a surface inside the walls, in place; the vertices off them make up its volume. */
export function confine(surface: Surface, space: Space): void {
  if (crossedAxes(surface, space).length === 0) return;
  const { positions } = surface, { min, max, periodic } = space, target = volume(surface);
  keepInside(surface, space);
  const weights = new Float64Array(positions.length / 3).fill(1);
  for (let refill = 0; refill < MOST_REFILLS; refill++) {
    positions.forEach((place, at) => {
      const axis = at % 3, onWall = place === min[axis] || place === max[axis];
      if (onWall && !periodic[axis]) weights[Math.floor(at / 3)] = 0;
    });
    restoreVolume(surface, target, weights);
    if (!keepInside(surface, space)) return;
  }
}
