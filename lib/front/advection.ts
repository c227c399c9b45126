/** Moves the fronts: dx/dt = u(x), by the midpoint rule. */
import { nearestZero, rebind } from "../mesh/ends/faces.ts";
import { recut } from "../mesh/ends/seams.ts";
import { volume } from "../mesh/measures.ts";
import { remeshTracked } from "../mesh/remesh/remesh.ts";
import type { Space, Surface } from "../mesh/surface.ts";
import { restoreVolume } from "../mesh/volume.ts";
import { displaced, type Front, newFront, remeshed } from "./front.ts";
import { type Smoothing, smoothUnresolved } from "./smoothing.ts";
import { confine, keepInside } from "./walls.ts";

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

/** The fronts after dt at these velocities of their vertices. */
export function predictFronts(
  fronts: readonly Front[],
  velocities: Float64Array[],
  dt: number,
  space: Space,
): Front[] {
  return fronts.map((front, n) => carried(front, velocities[n], velocities[n], dt, space));
}

/** The fronts after a step at the mean of the velocities from before and after the flow's step. */
export function advectFronts(
  fronts: readonly Front[],
  before: Float64Array[],
  after: Float64Array[],
  { dt, space, correctsVolume, gains, smoothing, otherCurvatures, tensions }: Motion,
): Advected {
  const result: Advected = { fronts: [], travel: 0, drifts: [], entered: 0 };
  fronts.forEach((old, n) => {
    const front = carried(old, before[n], after[n], dt, space);
    if (smoothing) smoothUnresolved(front, smoothing, dt, otherCurvatures?.[n], tensions?.[n]);
    const gain = gains ? gains[n] : 0, isKnown = gain !== undefined;
    result.drifts.push(correctsVolume && isKnown ? correctVolume(front, volume(old) + gain) : 0);
    result.entered += gain ?? nearestZero(volume(front) - volume(old), front.ends?.box);
    confine(front, space);
    result.fronts.push(front);
    result.travel = Math.max(result.travel, farthestMove(front, old));
  });
  return result;
}

/** The fronts with edges of about `edge`, inside the walls. */
export function remeshFronts(fronts: readonly Front[], edge: number, space: Space): Moved {
  const result: Moved = { fronts: [], travel: 0 };
  for (const old of fronts) {
    const edited = remeshTracked(old, edge), front = remeshed(old, edited);
    if (front !== old) confine(front, space);
    result.fronts.push(
      front.ends?.twins ? newFront(front.id, recut(front, edge), front.values) : front,
    );
    result.travel = Math.max(result.travel, edited.travel);
  }
  return result;
}

function carried(
  front: Front,
  first: Float64Array,
  second: Float64Array,
  dt: number,
  space: Space,
): Front {
  const positions = new Float64Array(front.positions.length), half = dt / 2;
  for (let at = 0; at < positions.length; at++) {
    positions[at] = front.positions[at] + half * (first[at] + second[at]);
  }
  const result = displaced(front, positions);
  rebind(result);
  keepInside(result, space);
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
