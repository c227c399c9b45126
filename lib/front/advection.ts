/** Moves the fronts: dx/dt = u(x), by the midpoint rule. */
import { nearestZero, rebind } from "../mesh/ends/faces.ts";
import { countFaces, rememberBounds, volume } from "../mesh/measures.ts";
import type { Space, Surface } from "../mesh/surface.ts";
import { restoreVolume } from "../mesh/volume.ts";
import { indexOfLarge, shareBeside } from "../parallel/share_out.ts";
import { declareTask, SOLO } from "../parallel/tasks.ts";
import type { Team } from "../parallel/team.ts";
import { sum } from "../std/sum.ts";
import { displaced, type Front } from "./front.ts";
import { type Smoothing, smoothUnresolved } from "./smoothing.ts";
import { confine, crossedAxes, keepInside } from "./walls.ts";

/** What one step does to the fronts, besides carrying them. */
export interface Motion {
  dt: number;
  space: Space;
  /** Whether each front gets back the volume that it had. */
  correctsVolume: boolean;
  /** For each front, the volume that inflow adds to it; undefined if open faces let any pass. */
  gains?: (number | undefined)[];
  /** The model of what the grid cannot see; none if undefined. */
  smoothing?: Smoothing;
  /** For each front in contact, the pressures besides the tension's, as curvatures. */
  otherCurvatures?: (Float64Array | undefined)[];
  /** The tension at each front's vertices, if it varies. */
  tensions?: Float64Array[];
}

export interface Moved {
  fronts: Front[];
  /** No point of a front has gone farther than this. */
  travel: number;
}

export interface Advected extends Moved {
  /** For each front, the size of the drift in volume that was corrected. */
  drifts: number[];
  /** The volume that has come in through the faces of the box, less what has gone out. */
  entered: number;
}

/** One front's share of a `Motion`. */
interface FrontStep extends Pick<Motion, "dt" | "space" | "correctsVolume" | "smoothing"> {
  old: Surface;
  velocities: [Float64Array, Float64Array];
  gain?: number;
  others?: Float64Array;
  tensions?: Float64Array;
}

interface Move {
  positions: Float64Array;
  drift: number;
  entered: number;
  travel: number;
}

/** Of all triangles. Beside a front with more, the other threads would mostly wait. */
const LARGE_SHARE = 2 / 3;

const ADVECT_FRONT = declareTask(import.meta.url, advectFront);

/** The fronts after dt at these velocities of their vertices. They are only to be read. */
export function predictFronts(
  fronts: readonly Front[],
  velocities: Float64Array[],
  dt: number,
  space: Space,
): Front[] {
  return fronts.map((front, n) => {
    const moved = carried(front, velocities[n], velocities[n], dt);
    rememberBounds(moved);
    if (crossedAxes(moved, space).length === 0) return displaced(front, moved.positions);
    const inside = displaced(front, moved.positions.slice());
    keepInside(inside, space);
    return inside;
  });
}

/** The fronts after a step at the mean of the velocities from before and after the flow's step. */
export function advectFronts(
  fronts: readonly Front[],
  before: Float64Array[],
  after: Float64Array[],
  { gains, otherCurvatures, tensions, ...motion }: Motion,
  team?: Team,
): Advected {
  const steps = fronts.map((front, n): FrontStep => ({
    ...motion,
    old: { positions: front.positions, triangles: front.triangles, ends: front.ends },
    velocities: [before[n], after[n]],
    gain: gains ? gains[n] : 0,
    others: otherCurvatures?.[n],
    tensions: tensions?.[n],
  }));
  const moves = shareSteps(steps, team);
  return {
    fronts: fronts.map((front, n) => displaced(front, moves[n].positions)),
    travel: moves.reduce((most, { travel }) => Math.max(most, travel), 0),
    drifts: moves.map(({ drift }) => drift),
    entered: sum(moves.map(({ entered }) => entered)),
  };
}

/** A front that outweighs the rest has all of a rank's threads, and the others one each. */
function shareSteps(steps: FrontStep[], team?: Team): Move[] {
  const sizes = steps.map(({ old }) => countFaces(old));
  const large = team && team.threads > 1 ? indexOfLarge(sizes, LARGE_SHARE) : -1;
  return shareBeside(
    team ?? SOLO,
    ADVECT_FRONT,
    steps,
    sizes,
    large,
    (step) => advectFront(step, team),
  );
}

function advectFront(step: FrontStep, team?: Team): Move {
  const { old, velocities, dt, space, smoothing, gain, others, tensions } = step;
  const front = carried(old, ...velocities, dt);
  keepInside(front, space);
  if (smoothing) smoothUnresolved(front, smoothing, dt, { others, tensions, team });
  const isCorrected = step.correctsVolume && gain !== undefined;
  const drift = isCorrected ? correctVolume(front, volume(old) + gain) : 0;
  const entered = gain ?? nearestZero(volume(front) - volume(old), front.ends?.box);
  confine(front, space);
  return { positions: front.positions, drift, entered, travel: farthestMove(front, old) };
}

function carried(
  front: Surface,
  first: Float64Array,
  second: Float64Array,
  dt: number,
): Surface {
  const old = front.positions, positions = new Float64Array(old.length), half = dt / 2;
  for (let at = 0; at < old.length; at++) positions[at] = old[at] + half * (first[at] + second[at]);
  const result = { ...front, positions };
  rebind(result);
  return result;
}

/** Gives a surface the `target` volume, in place. Returns the size of the drift that this undid. */
function correctVolume(surface: Surface, target: number): number {
  const drift = Math.abs(volume(surface) - target);
  restoreVolume(surface, target);
  return drift;
}

/** The farthest that a vertex has gone between two states of one mesh. */
function farthestMove({ positions: now }: Surface, { positions: before }: Surface): number {
  let most = 0;
  for (let at = 0; at < now.length; at += 3) {
    const x = now[at] - before[at],
      y = now[at + 1] - before[at + 1],
      z = now[at + 2] - before[at + 2];
    most = Math.max(most, x * x + y * y + z * z);
  }
  return Math.sqrt(most);
}
