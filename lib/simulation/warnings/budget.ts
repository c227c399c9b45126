/** The energy and the momentum of a solved flow at one time, and what is changing them. */
import { leastDissipation, measureMomentum } from "../../flow/integrals.ts";
import type { Flow } from "../../flow/flow.ts";
import { boxVolume, isPeriodic, type Ruler } from "../../grid/axis.ts";
import { area, bounds, centroid, volume } from "../../mesh/measures.ts";
import { backgroundOf } from "../../mesh/search/winding.ts";
import type { Side, Surface } from "../../mesh/surface.ts";
import { sum } from "../../std/sum.ts";
import { add, dot, norm, scale, type Vec3 } from "../../std/vectors.ts";
import { wettedArea } from "../box/in_box.ts";
import type { Observation } from "../diagnostics.ts";
import { marangoniPower, surfaceEnergy } from "../tension/measures.ts";

/** In cells: a front nearer than this to a face hands it force that no stress carries. */
const FRONT_REACH = 3;
/** Forces below these shares of σ √A, and of the weight that bodies displace, are noise. */
const CAPILLARY_NOISE = 0.02;
const WEIGHT_NOISE = 1e-3;

export interface BodyBudget {
  id: number;
  centroid: Vec3;
  /** Of gravity less buoyancy, and of the case's own force on the body. */
  force: Vec3;
  power: number;
  /** Part of it is beyond an open face, where no force acts. */
  isLeaving: boolean;
  /** It is joined to its periodic image, so its fluid can flow while its centroid rests. */
  isEndless?: boolean;
}

/** Plain JSON. */
export interface Budget {
  time: number;
  maxSpeed: number;
  kineticEnergy: number;
  surfaceEnergy: number;
  /** −σ cos θ times the wetted area. */
  wallEnergy?: number;
  /** A front that ends on the box passes an open face, and carries unknown energy through it. */
  isUnbounded?: boolean;
  /** Of the fronts, if the tension varies. */
  area?: number;
  dissipation: number;
  /**
   * Of moving walls, inflows and open faces, of gravity on the continuous phase along periodic axes,
   * and of Marangoni stress.
   */
  power: number;
  /** The summed sizes of the parts of that which cross inflows and open faces. */
  throughput?: number;
  /** Of gravity less buoyancy on the disperse phase, while some of it crosses a face. */
  weightPower?: number;
  /** ∫ |u| dA over the inflow faces, and the sum of its changes in all steps so far. */
  inflow?: { size: number; variation: number };
  bodies: BodyBudget[];
  momentum: Vec3;
  grossMomentum: number;
  /** The sum of all forces on the fluid; none if one of them is not known. */
  force?: Vec3;
  /** How much more or less that may be, for the tractions with which open faces brake backflow. */
  forceDoubt: number;
  /** Half the summed sizes of the forces: in a steady flow, those that drive it. */
  grossForce: number;
}

/** The least gap, in cells, between a surface and the faces of some types; negative beyond one. */
export function gapToFaces(
  rulers: readonly Ruler[],
  surface: Surface,
  counts: (type: string) => boolean,
): number {
  const { min, max } = bounds(surface);
  return Math.min(...rulers.flatMap(({ origin, cell, count, sides }, axis) => {
    const gaps = [(min[axis] - origin) / cell, count - (max[axis] - origin) / cell];
    return gaps.filter((_, end) => counts(sides[end].type));
  }));
}

export function isNearFace(rulers: readonly Ruler[], fronts: readonly Surface[]): boolean {
  return fronts.some((front) =>
    gapToFaces(rulers, front, (type) => type !== "periodic") < FRONT_REACH
  );
}

function meanCosine({ cosines }: Side): number {
  return cosines ? (cosines.advancing + cosines.receding) / 2 : 0;
}

function bodyBudgets({ flow, bodies, meanVelocities, forceOn }: Observation): BodyBudget[] {
  const { continuous, disperse, gravity } = flow.fluids;
  const weight = scale(gravity, disperse.density - continuous.density);
  return bodies.map((body, index) => {
    const force = scale(add(weight, forceOn(body) ?? [0, 0, 0]), volume(body));
    return {
      id: body.id,
      centroid: centroid(body),
      force,
      power: dot(force, meanVelocities[index]),
      isLeaving: gapToFaces(flow.grid.axes, body, (type) => type === "open") < 0,
      ...body.ends?.twins && { isEndless: true },
    };
  });
}

/**
 * The force per volume that acts everywhere: the weight of the phase round the bodies, less the part
 * that the pressure's hydrostatic term carries.
 */
function uniformForce({ flow, bodies, isFull }: Observation, bodiesVolume: number): Vec3 {
  const { continuous, disperse, gravity } = flow.fluids;
  const background = bodies.length > 0 ? backgroundOf(bodies) : isFull ? 1 : 0;
  const disperseVolume = bodiesVolume + background * boxVolume(flow.grid.axes);
  return gravity.map((g, axis) =>
    continuous.density * g * (1 - flow.supportedDensity(axis, () => disperseVolume)) +
    background * (disperse.density - continuous.density) * g
  ) as Vec3;
}

/** ∫ (ρ − ρ_c) g·u dV, given ∫ ρ u dV. */
function weightPower(flow: Flow, momentum: Vec3): number {
  const { continuous: { density }, gravity } = flow.fluids;
  return dot(gravity, momentum) - dot(gravity, measureMomentum(flow, [density, density]).net);
}

export function takeBudget(observation: Observation): Budget {
  const { setup: { fluid }, flow, time, steps, bodies: fronts } = observation, { axes } = flow.grid;
  const [disperseVolume, frontArea] = [volume, area].map((measure) => sum(fronts.map(measure)));
  const { tensions, velocities, totals } = observation;
  const wetting = sum(fronts.map((front) => wettedArea(front, meanCosine)));
  const { speed, energy } = totals.motion, { net, gross } = totals.momentum;
  const bodies = bodyBudgets(observation), { loads } = totals;

  const uniform = uniformForce(observation, disperseVolume);
  const uniformPower = norm(uniform) > 0 ? dot(uniform, measureMomentum(flow, [1, 1]).net) : 0;
  const facePower = sum(
    loads.map(({ force, side, power }) =>
      side.type === "wall" ? -dot(force, side.velocity) : power
    ),
  );
  const throughput = sum(loads.map(({ power }) => Math.abs(power)));
  const isCrossed = loads.some(({ disperseFlux }) => disperseFlux > 0);

  // Opposite faces are taken together, since pressure pushes on both.
  const faceForces = axes.flatMap((along, axis) => {
    if (isPeriodic(along)) return [];
    const [low, high] = loads.filter((load) => load.axis === axis);
    return [scale(add(low.force, high.force), -1)];
  });
  const forces = [
    ...bodies.map(({ force }) => force),
    scale(uniform, boxVolume(axes)),
    ...faceForces,
  ];
  const friction = loads.map(({ force, axis }) => norm(force.with(axis, 0) as Vec3));
  const noise = CAPILLARY_NOISE * fluid.surface_tension * Math.sqrt(frontArea) +
    WEIGHT_NOISE * fluid.continuous.density * norm(fluid.gravity) * Math.abs(disperseVolume);
  return {
    time,
    maxSpeed: speed,
    kineticEnergy: energy,
    surfaceEnergy: tensions ? surfaceEnergy(fronts, tensions) : fluid.surface_tension * frontArea,
    ...fronts.some((front) =>
      front.ends && gapToFaces(axes, front, (type) => type === "open") < 0
    ) && { isUnbounded: true },
    ...wetting !== 0 && { wallEnergy: -fluid.surface_tension * wetting },
    ...tensions && { area: frontArea },
    dissipation: leastDissipation(flow, fronts.length > 0),
    power: facePower + uniformPower + (tensions ? marangoniPower(fronts, tensions, velocities) : 0),
    ...throughput > 0 && { throughput },
    ...isCrossed && { weightPower: weightPower(flow, net) },
    ...flow.inflow &&
      { inflow: { size: flow.inflow.size, variation: flow.history.inflow!.variation } },
    bodies,
    momentum: net,
    grossMomentum: gross,
    // Before the first step there is no pressure.
    force: steps > 0 && !isNearFace(axes, fronts) ? forces.reduce(add) : undefined,
    forceDoubt: sum(loads.map(({ grossFlux }) => grossFlux)),
    grossForce: (sum(forces.map(norm)) + sum(friction)) / 2 + noise,
  };
}
