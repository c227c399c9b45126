/** Moves the fronts: dx/dt = u(x), by the midpoint rule. */
import { bounds, volume } from "../mesh/measures.ts";
import type { Body, Space, Surface } from "../mesh/surface.ts";
import { dampRipples } from "../front/ripples.ts";
import { restoreVolume } from "../mesh/volume.ts";
import { crossedAxes, keepInside } from "../front/walls.ts";
import { type Fronts, replaceFamily, type TopologyEvent } from "../topology/fronts.ts";
import type { Case } from "../case/case.ts";
import { finestCell } from "./domain.ts";
import { capillaryLimit } from "./time_step.ts";

/** In cells⁴ a capillary time step or a cell crossed, and the most in edges⁴ that one pass can do. */
const RIPPLE_DIFFUSION = 0.003;
const MOST_DIFFUSION = 0.06;

/** How often the volume that a wall took is put back, before the rest is let go. */
const MOST_REFILLS = 8;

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

/** A body after each vertex has gone dt times the mean of two velocities. */
export function moved(
  body: Body,
  first: Float64Array,
  second: Float64Array,
  dt: number,
  space: Space,
): Body {
  const positions = new Float64Array(body.positions.length), half = dt / 2;
  for (let at = 0; at < positions.length; at++) {
    positions[at] = body.positions[at] + half * (first[at] + second[at]);
  }
  const result = { id: body.id, positions, triangles: body.triangles };
  keepInside(result, space);
  return result;
}

/**
 * The grid cannot see ripples shorter than two cells. Aliasing feeds them at about 0.04 of the
 * capillary rate, and so does a front's passage from cell to cell. Diffusion at the faster of the
 * two rates damps them, and takes 0.02% a step from a wave of twelve cells.
 */
export function dampUnseenRipples(body: Body, setup: Case, dt: number, crossingRate: number): void {
  if (setup.prescribed) return;
  const cell = finestCell(setup), { edge } = setup.front;
  const amount = RIPPLE_DIFFUSION * dt * Math.max(1 / capillaryLimit(setup, cell), crossingRate);
  const passes = Math.ceil(amount / (MOST_DIFFUSION * edge * edge * edge * edge));
  for (let pass = 0; pass < passes; pass++) {
    dampRipples(body, amount / passes * cell * cell * cell * cell);
  }
}

/** Gives a moved body its volume back, in place. Returns the size of the drift that this undid. */
export function correctDrift(body: Body, before: Body): number {
  const target = volume(before), drift = Math.abs(volume(body) - target);
  restoreVolume(body, target);
  return drift;
}

/** The farthest that a vertex has gone between two states of one mesh. */
export function farthestMove({ positions: now }: Surface, { positions: before }: Surface): number {
  let most = 0;
  for (let at = 0; at < now.length; at += 3) {
    const x = now[at] - before[at],
      y = now[at + 1] - before[at + 1],
      z = now[at + 2] - before[at + 2];
    most = Math.max(most, x * x + y * y + z * z);
  }
  return Math.sqrt(most);
}

/** Takes away the bodies that have wholly left through an open face, and books their volume. */
export function removeDeparted(
  fronts: Fronts,
  { domain }: Case,
  { periodic }: Space,
  time: number,
): TopologyEvent[] {
  const parents = fronts.bodies.filter((body) => {
    const { min, max } = bounds(body);
    return periodic.some((wraps, axis) =>
      !wraps && (min[axis] > domain.max[axis] || max[axis] < domain.min[axis])
    );
  });
  return replaceFamily(fronts, { parents, children: [], crumbs: [] }, time);
}
