/** Seeded cases of one body in a small box, far from any that the solver was tuned on. */
import { type CaseInput, parseCase } from "../../case/case.ts";
import { add, norm, scale, type Vec3 } from "../../std/vectors.ts";
import { randomNumbers } from "../../topology/testing/random_scenes.ts";
import { stableStep } from "../steps/time_step.ts";
import { bodyInput, type Face, faceInput, type Shape, turned, turnedParts } from "./shapes.ts";

interface Phase {
  density: number;
  viscosity: number;
}

/** What a case is made from, in a form whose axes can be swapped. */
export interface Scenario {
  /** Its dimensionless numbers and faces, in one line. */
  name: string;
  cell: number;
  min: Vec3;
  size: Vec3;
  faces: [Face, Face][];
  continuous: Phase;
  disperse: Phase;
  tension: number;
  gravity: Vec3;
  shapes: Shape[];
  /** If the fronts end on the box: the axes along which a mirror at 0 cuts the model. */
  cuts?: boolean[];
  launch?: Vec3;
  /** The speeds of cellular vortices along each axis; they cancel in the divergence. */
  vortices: Vec3;
  wavelengths: Vec3;
  stream: Vec3;
  end: number;
}

/** In cells. */
export const RADIUS = 5;
/** A case ends when something has gone this many cells, or after this many of its first steps. */
const TRAVEL = 5;
const STEPS = 20;
export const ZERO: Vec3 = [0, 0, 0];

export class Draws {
  constructor(private readonly random: () => number) {}

  chance(probability: number): boolean {
    return this.random() < probability;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.random();
  }

  /** Uniform in the logarithm. */
  spanning(low: number, high: number): number {
    return short(low * (high / low) ** this.random());
  }

  pick<T>(...choices: T[]): T {
    return choices[Math.floor(this.random() * choices.length)];
  }

  /** Along an axis as often as not. */
  direction(): Vec3 {
    if (this.chance(0.5)) return ZERO.with(this.pick(0, 1, 2), this.pick(-1, 1)) as Vec3;
    const vector = ZERO.map(() => this.between(-1, 1)) as Vec3;
    return scale(vector, 1 / norm(vector));
  }
}

/** Few digits, so that a printed case can be read. */
export function short(value: number): number {
  return Number(value.toPrecision(4));
}

export function shortened(vector: number[]): Vec3 {
  return vector.map(short) as Vec3;
}

function drawFaces(draws: Draws, wallSpeed: number): [Face, Face][] {
  const allPeriodic = draws.chance(0.25);
  return [0, 1, 2].map((axis) => {
    const periodic = allPeriodic || draws.chance(0.25);
    const face = (): Face => {
      const type = periodic ? "periodic" : draws.pick("wall", "slip", "symmetry", "open");
      const along = (axis + draws.pick(1, 2)) % 3, moves = type === "wall" && draws.chance(0.5);
      return { type, velocity: ZERO.with(along, moves ? wallSpeed : 0) as Vec3 };
    };
    return [face(), face()];
  });
}

/** How long a body takes to fall `distance`, were either inertia or Stokes drag all that held it. */
function fallTime({ continuous, disperse, gravity, cell, faces }: Scenario, distance: number) {
  const weight = Math.abs(disperse.density - continuous.density) * norm(gravity);
  const inertial = Math.sqrt(2 * distance * (disperse.density + continuous.density / 2) / weight);
  const body = Math.max(
    inertial,
    3 * continuous.viscosity * distance / weight / (RADIUS * cell) ** 2,
  );
  // Between walls, the fluid itself falls along a periodic axis.
  const pours = faces.flat().some(({ type }) => type === "wall") &&
    faces.some(([{ type }], axis) => type === "periodic" && gravity[axis] !== 0);
  return pours ? Math.min(body, Math.sqrt(2 * distance / norm(gravity))) : body;
}

export async function endOf(scenario: Scenario): Promise<number> {
  const { cell, launch = ZERO, vortices, faces } = scenario;
  const walls = faces.flat().map(({ velocity }) => velocity);
  const speed = Math.max(...[launch, vortices, ...walls].map(norm));
  const firstStep = stableStep(await parseCase(caseOf(scenario)), cell, 0);
  const distance = TRAVEL * cell;
  return short(Math.min(STEPS * firstStep, distance / speed, fallTime(scenario, distance)));
}

/** With the size of gravity, and a speed for whatever moves. */
export function drawFluids(draws: Draws) {
  const [cell, density, tension] = [[1e-6, 1], [1e-2, 1e4], [1e-3, 1]]
    .map(([low, high]) => draws.spanning(low, high));
  const [densityRatio, viscosityRatio, ohnesorge, weber] = [
    [1e-4, 1e4],
    [1e-4, 1e6],
    [1e-3, 10],
    [1e-2, 10],
  ].map(([low, high]) => draws.spanning(low, high));
  const bond = draws.chance(0.6) ? draws.spanning(1e-2, 100) : 0;
  const diameter = 2 * RADIUS * cell, heavier = density * Math.max(1, densityRatio);
  const viscosity = short(ohnesorge * Math.sqrt(density * tension * diameter));
  return {
    numbers: `density ratio ${densityRatio}, viscosity ratio ${viscosityRatio}, Oh ${ohnesorge}, ` +
      `Bo ${bond}, We ${weber}`,
    cell,
    continuous: { density, viscosity },
    disperse: {
      density: short(density * densityRatio),
      viscosity: short(viscosity * viscosityRatio),
    },
    tension,
    weight: bond * tension / (heavier * diameter ** 2),
    speed: short(Math.sqrt(weber * tension / (heavier * diameter))),
  };
}

/** For a speed of 1. */
export function drawVortices(draws: Draws, wavelengths: number[]): Vec3 {
  const spin = draws.pick(0, 1, 2), turn = (spin + 1) % 3;
  const widest = Math.max(wavelengths[spin], wavelengths[turn]);
  return ZERO.with(spin, wavelengths[spin] / widest).with(
    turn,
    -wavelengths[turn] / widest,
  ) as Vec3;
}

export function describeFaces(faces: [Face, Face][]): string {
  const describe = ({ type, angles }: Face): string =>
    angles ? `${type}(${[...new Set([angles.receding, angles.advancing])].join("-")}°)` : type;
  return faces.map((pair) => [...new Set(pair.map(describe))].join("/")).join(" ");
}

export async function randomScenario(seed: number): Promise<Scenario> {
  const draws = new Draws(randomNumbers(seed));
  const { numbers, speed, weight, ...fluids } = drawFluids(draws), { cell } = fluids;
  // A long axis has coarse cells, and is fitted again as the body moves.
  const counts = ZERO.map(() => draws.chance(0.1) ? 40 : draws.pick(16, 17, 18, 19));
  const stretch = draws.between(1.03, 1.15), long = draws.pick(0, 1, 2);
  const radii = ZERO.map((_, axis) => RADIUS * (axis === long ? stretch : stretch ** -0.5));
  const center = counts.map((count, at) => draws.between(radii[at] + 1, count - radii[at] - 1));
  const faces = drawFaces(draws, weight > 0 ? speed : 0),
    start = draws.pick("rest", "launch", "vortices");
  const vortices = drawVortices(draws, counts);
  const size = counts.map((count) => Number((count * cell).toPrecision(12))) as Vec3;
  const scenario: Scenario = {
    name: `${numbers}, ${start}, ${describeFaces(faces)}`,
    ...{ ...fluids, min: ZERO, size, wavelengths: size, faces },
    gravity: shortened(scale(draws.direction(), weight)),
    shapes: [{
      kind: "ellipsoid",
      center: shortened(center.map((place) => place * cell)),
      radii: shortened(radii.map((radius) => radius * cell)),
    }],
    launch: start === "launch" ? shortened(scale(draws.direction(), speed)) : undefined,
    vortices: shortened(scale(vortices, start === "vortices" ? speed : 0)),
    stream: ZERO,
    end: 1,
  };
  return { ...scenario, end: await endOf(scenario) };
}

/** The same scenario with y, z and x as its x, y and z. */
export function withAxesTurned(scenario: Scenario): Scenario {
  const { shapes, faces, ...rest } = scenario;
  return {
    ...turnedParts(rest),
    shapes: shapes.map(turnedParts),
    faces: turned(faces).map(([low, high]) => [turnedParts(low), turnedParts(high)]),
  };
}

/** The same scenario as seen by one who passes it at −`stream`. */
export function withStream(scenario: Scenario, stream: Vec3): Scenario {
  return { ...scenario, stream, launch: scenario.launch && add(scenario.launch, stream) };
}

function initialVelocity(
  { wavelengths, vortices, stream }: Scenario,
  axis: number,
): string | number {
  if (vortices[axis] === 0) return stream[axis];
  const waves = [0, 1, 2].filter((along) => vortices[along] !== 0).map((along) =>
    `${along === axis ? "sin" : "cos"}(2 * pi * ${"xyz"[along]} / ${wavelengths[along]})`
  );
  return `${stream[axis]} + ${vortices[axis]} * ${waves.join(" * ")}`;
}

export function caseOf(scenario: Scenario): CaseInput {
  const { cell, min, size, faces, continuous, disperse, tension, gravity, end } = scenario;
  const { shapes, launch } = scenario, [x, y, z] = faces.map((pair) => pair.map(faceInput));
  const [u, v, w] = [0, 1, 2].map((axis) => initialVelocity(scenario, axis));
  return {
    domain: { min, max: add(min, size), cell },
    boundary: { x, y, z } as CaseInput["boundary"],
    fluid: { continuous, disperse, surface_tension: tension, gravity },
    initial: { velocity: [u, v, w] },
    body: shapes.map((shape) => ({ ...bodyInput(shape), ...launch && { velocity: launch } })),
    time: { end },
    output: { every: end },
  };
}
