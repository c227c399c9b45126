/** Warnings for the layer of outer fluid on a drop, where the grid gives it a motion of its own. */
import { velocitiesAt } from "../../coupling/interpolation.ts";
import { hasSolidCore, spreadViscosity } from "../../flow/properties.ts";
import { isPeriodic } from "../../grid/axis.ts";
import { facesIn, facesReached, mirroredCopies } from "../../mesh/ends/faces.ts";
import { bounds, deformation, volume } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { sum } from "../../std/sum.ts";
import { add, dot, norm, scale, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import { diameterOf, meanVelocity, type Observation } from "../diagnostics.ts";

/** Of the bodies' volume. */
const MOST_AFFECTED = 0.1;
/** In cells beyond a drop's bounds: past the blur of its front, and still in the fine zone. */
const AMBIENT_REACH = 2;

/** Fluid does not slip along a drop that is this many times as viscous or as dense. */
const NO_SLIP_CONTRAST = 10;
/** In cells, of D / √Re. */
const LEAST_LAYER = 1.5;
/** A thinner layer's drag is off by about this many Δx / D times ρ_c U² V / D. */
const FALSE_DRAG = 10;
/** Of the drop's slip, or of its speed if a wind is faster. */
const MOST_SPEED_ERROR = 0.01;

/** Tension drives the fluid beside a solid core at about this many (Δx / R)² deformation σ / μ_s. */
const CURRENT = 0.1;
/** A drop creeps at about this many deformation σ / μ_d. */
const CREEP = 0.6;
/** Of the front's speed through its surroundings, and of the radius. */
const MOST_CURRENT = 0.2;
const MOST_CURRENT_TRAVEL = 0.002;

interface Drop {
  surface: Surface;
  volume: number;
  /** With its mirror images. */
  diameter: number;
  /** The speed of its centroid through the fluid round it. */
  slip: number;
  /** Of its vertices, as a root mean square: through that fluid, and through the box. */
  frontSlip: number;
  frontSpeed: number;
}

/** Whether fluid lies all round a body and its mirror images, unlike a pool or a drop on a wall. */
function isFreeDrop(body: Surface): boolean {
  const isWhole = 1 << facesIn(facesReached(body)).length === mirroredCopies(body);
  return isWhole && !body.ends?.wraps.includes(true) && volume(body) > 0;
}

/** For each axis, the end at which a mirror cuts a free drop, if any. */
function cutsOf(drop: Surface): (number | undefined)[] {
  const faces = facesReached(drop);
  return [0, 1, 2].map((axis) => [0, 1].find((end) => faces >> 2 * axis + end & 1));
}

/** Six points round a drop, over which the flow that it displaces has no mean. */
function pointsAround({ flow: { grid } }: Observation, drop: Surface): Surface {
  const { min, max } = bounds(drop), cuts = cutsOf(drop);
  const middle = cuts.map((cut, axis) =>
    cut === undefined ? (min[axis] + max[axis]) / 2 : [min, max][cut][axis]
  );
  const points = grid.axes.flatMap((along, axis) => {
    const { origin, cell, count } = along, reach = AMBIENT_REACH * cell;
    const places = [min[axis] - reach, max[axis] + reach];
    return [0, 1].flatMap((end) => {
      const place = places[end === cuts[axis] ? 1 - end : end];
      const inBox = Math.max(origin, Math.min(origin + count * cell, place));
      return middle.with(axis, isPeriodic(along) ? place : inBox);
    });
  });
  return { positions: Float64Array.from(points), triangles: new Int32Array() };
}

function vectorsOf(values: Float64Array): Vec3[] {
  return Array.from({ length: values.length / 3 }, (_, index) => vectorAt(values, index));
}

function rootMeanSquare(vectors: Vec3[]): number {
  return Math.sqrt(sum(vectors.map((vector) => dot(vector, vector))) / vectors.length);
}

function dropsOf(now: Observation): Drop[] {
  const free = [...now.bodies.entries()].filter(([, body]) => isFreeDrop(body));
  if (free.length === 0) return [];
  const around = velocitiesAt(now.flow, free.map(([, body]) => pointsAround(now, body)));
  return free.map(([index, surface], at) => {
    const cuts = cutsOf(surface), vertices = vectorsOf(now.velocities[index]);
    const withImages = (mean: Vec3): Vec3 =>
      mean.map((part, axis) => cuts[axis] === undefined ? part : 0) as Vec3;
    const ambient = withImages(scale(vectorsOf(around[at]).reduce(add), 1 / 6));
    return {
      surface,
      volume: volume(surface),
      diameter: diameterOf(volume(surface) * mirroredCopies(surface)),
      slip: norm(subtract(withImages(meanVelocity(surface, now.velocities[index])), ambient)),
      frontSlip: rootMeanSquare(vertices.map((own) => subtract(own, ambient))),
      frontSpeed: rootMeanSquare(vertices),
    };
  });
}

/** Whether its boundary layer is too thin, and it has gone far enough for the drag to matter. */
function hasFalseDrag({ flow: { fluids, grid }, time }: Observation, drop: Drop): boolean {
  const { continuous, disperse } = fluids, { diameter } = drop;
  const layer = Math.sqrt(diameter * continuous.viscosity / (continuous.density * drop.slip));
  const lightness = continuous.density / (disperse.density + continuous.density / 2);
  const speedError = FALSE_DRAG * grid.unit * lightness * drop.slip * drop.slip * time /
    (diameter * diameter);
  return layer < LEAST_LAYER * grid.unit &&
    speedError > MOST_SPEED_ERROR * Math.min(drop.slip, drop.frontSpeed);
}

/** Whether the currents beside its core outrun its creep, and are much of its front's motion. */
function hasFalseCurrents({ flow, setup, time }: Observation, drop: Drop): boolean {
  const { fluids, scheme, grid: { unit } } = flow, radius = drop.diameter / 2;
  const stress = deformation(drop.surface) * setup.fluid.surface_tension;
  const current = CURRENT * stress * unit * unit /
    (radius * radius * spreadViscosity(fluids, scheme, unit));
  const creep = CREEP * stress / fluids.disperse.viscosity;
  return current > Math.max(creep, MOST_CURRENT * drop.frontSlip) &&
    current * time > MOST_CURRENT_TRAVEL * radius;
}

export function* layerFindings(
  now: Observation,
): Generator<["boundary_layer" | "parasitic_currents", string]> {
  const { fluids, fluids: { continuous, disperse }, scheme, grid } = now.flow;
  const isNoSlip = disperse.viscosity > NO_SLIP_CONTRAST * continuous.viscosity ||
    disperse.density > NO_SLIP_CONTRAST * continuous.density;
  if (now.setup.prescribed || !isNoSlip || continuous.viscosity === 0) return;
  const drops = dropsOf(now);
  const isCommon = (holds: (now: Observation, drop: Drop) => boolean): boolean =>
    sum(drops.map((drop) => holds(now, drop) ? drop.volume : 0)) >
      MOST_AFFECTED * Math.abs(sum(now.bodies.map(volume)));
  if (isCommon(hasFalseDrag)) {
    yield [
      "boundary_layer",
      `The boundary layer on the drops, D/√Re, is under ${LEAST_LAYER} cells thick, so the grid ` +
      "sets their drag, and their speed depends on the frame; try a smaller domain.cell.",
    ];
  }
  if (hasSolidCore(fluids, scheme, grid.unit) && isCommon(hasFalseCurrents)) {
    yield [
      "parasitic_currents",
      "Surface tension stirs the fluid beside the nearly solid drops faster than they creep, so " +
      "their slow change of shape is not resolved; try a smaller domain.cell.",
    ];
  }
}
