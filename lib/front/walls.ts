import { bounds } from "../mesh/measures.ts";
import type { Space, Surface } from "../mesh/surface.ts";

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
