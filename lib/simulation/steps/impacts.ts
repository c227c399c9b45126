/**
 * A nearly solid drop does not yield to a wall, or to another such drop. Its core meets the other
 * within the last cell of their gap, and stops at once, so the steps must be short there.
 */
import type { Case } from "../../case/case.ts";
import { hasSolidCore } from "../../flow/properties.ts";
import { bounds, centroid, volume } from "../../mesh/measures.ts";
import { imagePeriods, shiftOf } from "../../mesh/periodic.ts";
import type { Space, Surface } from "../../mesh/surface.ts";
import { add, dot, norm, scale, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import { meanVelocity } from "../diagnostics.ts";
import { finestCell, rulersOf } from "../domain.ts";

/** In cells. No core reaches across the first gap, and no Courant step from the second to it. */
const IMPACT_GAP = 0.75;
const WATCHED_GAP = 2;
/** In cells: how far a step may close a narrower one. */
const IMPACT_TRAVEL = 0.02;
/** In cells: a front this near has arrived, or ends on the face. */
const CLOSED_GAP = 0.01;

/** A body's gap along `towards`, in cells, to a face of the box or halfway to the body `other`. */
interface Approach {
  body: number;
  other?: number;
  towards: Vec3;
  gap: number;
}

function* approachesToFaces(setup: Case, bodies: readonly Surface[]): Generator<Approach> {
  const rulers = rulersOf(setup);
  for (const [body, { min, max }] of bodies.map(bounds).entries()) {
    for (const [axis, { origin, cell, count, sides }] of rulers.entries()) {
      const gaps = [(min[axis] - origin) / cell, count - (max[axis] - origin) / cell];
      for (const [end, { type }] of sides.entries()) {
        if (type !== "wall" && type !== "slip" && type !== "symmetry") continue;
        yield { body, towards: [0, 0, 0].with(axis, 2 * end - 1) as Vec3, gap: gaps[end] };
      }
    }
  }
}

function farthestAlong({ positions }: Surface, direction: Vec3): number {
  let farthest = -Infinity;
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    farthest = Math.max(farthest, dot(vectorAt(positions, vertex), direction));
  }
  return farthest;
}

/** Along the line of their centres, which is where round bodies meet. */
function* approachesToBodies(
  bodies: readonly Surface[],
  space: Space,
  cell: number,
): Generator<Approach> {
  const boxes = bodies.map(bounds), reach: Vec3 = scale([1, 1, 1], 2 * WATCHED_GAP * cell);
  for (const [body, { min, max }] of boxes.entries()) {
    const near = { min: subtract(min, reach), max: add(max, reach) };
    for (let other = 0; other < body; other++) {
      for (const periods of imagePeriods(boxes[other], near, space)) {
        const shift = shiftOf(periods, space);
        const between = subtract(add(centroid(bodies[other]), shift), centroid(bodies[body]));
        const towards = scale(between, 1 / norm(between));
        const gap = dot(shift, towards) - farthestAlong(bodies[other], scale(towards, -1)) -
          farthestAlong(bodies[body], towards);
        yield { body, other, towards, gap: gap / 2 / cell };
      }
    }
  }
}

/** The longest step that resolves every impact. `velocitiesAt` is asked only if one is near. */
export function impactLimit(
  setup: Case,
  fronts: readonly Surface[],
  space: Space,
  velocitiesAt: (surfaces: Surface[]) => Float64Array[],
): number {
  const cell = finestCell(setup);
  if (setup.prescribed || !hasSolidCore(setup.fluid, setup.numerics, cell)) return Infinity;
  const drops = fronts.filter((front) => volume(front) > 0);
  const near = [...approachesToFaces(setup, drops), ...approachesToBodies(drops, space, cell)]
    .filter(({ gap }) => gap > CLOSED_GAP && gap < WATCHED_GAP);
  if (near.length === 0) return Infinity;
  const velocities = velocitiesAt(drops).map((own, index) => meanVelocity(drops[index], own));
  return near.reduce((limit, { body, other, towards, gap }) => {
    const own = dot(velocities[body], towards);
    const speed = other === undefined ? own : (own - dot(velocities[other], towards)) / 2;
    const travel = Math.max(gap - IMPACT_GAP, IMPACT_TRAVEL) * cell;
    return speed > 0 ? Math.min(limit, travel / speed) : limit;
  }, Infinity);
}
