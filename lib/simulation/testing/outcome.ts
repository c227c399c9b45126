/** What a run of a small case came to, and how far two such outcomes lie apart. */
import { type CaseInput, parseCase } from "../../case/case.ts";
import { measureMomentum } from "../../flow/integrals.ts";
import type { Fields } from "../../flow/sampling.ts";
import { centralMoments, centroid, volume } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { sum } from "../../std/sum.ts";
import { add, dot, norm, scale, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import type { TopologyEvent } from "../../topology/change.ts";
import { measure, type Observation } from "../diagnostics.ts";
import { Simulation } from "../simulation.ts";
import { Audit, type Warning } from "../warnings/audit.ts";

/** Of all bodies together. */
export interface Figure {
  centroid: Vec3;
  /** The rows of the second moments about the centroid, per volume. */
  moments: Vec3[];
}

/** What a run came to, as seen from a frame that moves with the stream. */
export interface Result {
  /** Marching cubes meshes a turned or a mirrored body a little differently, so changes count. */
  start: Figure;
  end: Figure;
  velocity: Vec3;
  /** The root of the mean of |u|² over the box, weighted by density. */
  flowSpeed: number;
}

/** The state at the start and after each step. */
export interface Sample {
  time: number;
  kineticEnergy: number;
  /** With −σ cos θ times the wetted area. */
  surfaceEnergy: number;
  momentum: Vec3;
  /** ∫ ρ |u| dV, summed over the axes. */
  grossMomentum: number;
  /** The root of the mean of |u|² over the fronts' vertices. */
  frontSpeed: number;
}

export interface Outcome {
  result: Result;
  samples: Sample[];
  mass: number;
  volume: number;
  area: number;
  warnings: Warning[];
}

function sampleOf(now: Observation, wallEnergy = 0): Sample {
  const { series } = measure(now), { net, gross } = measureMomentum(now.flow);
  const parts = now.velocities.flatMap((velocities) => [...velocities]);
  return {
    time: now.time,
    kineticEnergy: series.kinetic_energy,
    surfaceEnergy: series.surface_energy + wallEnergy,
    momentum: net,
    grossMomentum: gross,
    frontSpeed: Math.sqrt(3 * sum(parts.map((part) => part * part)) / parts.length),
  };
}

function flowOf({ faces, velocity, indicator }: Fields, densities: number[], stream: Vec3) {
  const [x, y, z] = faces.map((along) => along.slice(1).map((face, at) => face - along[at]));
  let mass = 0, squares = 0;
  indicator.forEach((inside, at) => {
    const row = Math.floor(at / x.length), relative = subtract(vectorAt(velocity, at), stream);
    const cell = x[at % x.length] * y[row % y.length] * z[Math.floor(row / y.length)] *
      (densities[0] * (1 - inside) + densities[1] * inside);
    mass += cell;
    squares += cell * dot(relative, relative);
  });
  return { mass, flowSpeed: Math.sqrt(squares / mass) };
}

function figureOf(bodies: readonly Surface[]): Figure {
  const whole = sum(bodies.map(volume));
  const mean = (part: (body: Surface) => Vec3): Vec3 =>
    bodies.map((body) => scale(part(body), volume(body) / whole)).reduce(add, [0, 0, 0]);
  const center = mean(centroid);
  const moments = [0, 1, 2].map((row) =>
    mean((body) => {
      const offset = subtract(centroid(body), center);
      return add(vectorAt(centralMoments(body), row), scale(offset, offset[row]));
    })
  );
  return { centroid: center, moments };
}

export interface RunOptions {
  /** The velocity of the frame that the result is seen from. */
  stream?: Vec3;
  /** Times that steps must land on. */
  stops?: number[];
  /** Whether the state is sampled and audited after each step. */
  sampled?: boolean;
}

/** Runs a case. Without stops, its steps are those of `pinchoff run` with a single row. */
export async function outcomeOf(
  input: CaseInput,
  { stream = [0, 0, 0], stops = [], sampled = false }: RunOptions = {},
): Promise<Outcome> {
  const setup = await parseCase(input), { time: { end }, fluid } = setup;
  const simulation = await Simulation.create(setup);
  try {
    const audit = new Audit(simulation, setup), samples: Sample[] = [];
    const sample = (events: TopologyEvent[]): void => {
      if (!sampled) return;
      const now = simulation.observe();
      audit.follow(events, now);
      samples.push(sampleOf(now, audit.record.flow?.budget.wallEnergy));
    };
    const start = figureOf(simulation.bodies);
    sample([]);
    for (const stop of [...stops, end]) {
      while (simulation.time < stop) sample(simulation.step(stop));
    }
    const { series } = simulation.measure(), last = figureOf(simulation.bodies);
    const densities = [fluid.continuous.density, fluid.disperse.density];
    const { mass, flowSpeed } = flowOf(simulation.fields(), densities, stream);
    const result = {
      start,
      end: { ...last, centroid: subtract(last.centroid, scale(stream, end)) },
      velocity: subtract([series.velocity_x, series.velocity_y, series.velocity_z], stream),
      flowSpeed,
    };
    const { volume, area } = series;
    return { result, samples, mass, volume, area, warnings: audit.record.warnings };
  } finally {
    simulation.close();
  }
}

/** A flow that moves its front by less than this share of a radius is measured as if it did. */
const LEAST_TRAVEL = 0.01;

export function radiusOf({ volume }: Outcome): number {
  return Math.cbrt(3 * volume / (4 * Math.PI));
}

/** That of the ellipsoid with the same moments. A thread's or a pool's is far over its radius. */
export function longestSemiAxis({ result }: Outcome): number {
  return Math.sqrt(5 * Math.max(...result.end.moments.map((row, axis) => row[axis])));
}

/** The speed below which a flow is as good as at rest. */
export function leastSpeed(outcome: Outcome): number {
  return LEAST_TRAVEL * radiusOf(outcome) / outcome.samples.at(-1)!.time;
}

/**
 * How far a result lies from that of a sampled run, in each of its parts. Lengths are shares of the
 * path of that run's front, and speeds of their peaks in it.
 */
export function differences(
  base: Outcome,
  other: Result,
  semiAxis: number = radiusOf(base),
): Record<string, number> {
  const { result, samples, mass } = base, least = leastSpeed(base), radius = radiusOf(base);
  const peak = (value: (sample: Sample) => number): number =>
    Math.max(least, ...samples.map(value));
  const path = sum(
    samples.slice(1).map(({ time, frontSpeed }, at) =>
      (time - samples[at].time) * (frontSpeed + samples[at].frontSpeed) / 2
    ),
  );
  const length = Math.max(path, LEAST_TRAVEL * radius);
  const apart = (part: (figure: Figure) => Vec3): number => {
    const change = ({ start, end }: Result): Vec3 => subtract(part(end), part(start));
    return norm(subtract(change(result), change(other)));
  };
  const moment = Math.max(...[0, 1, 2].map((row) => apart(({ moments }) => moments[row])));
  return {
    position: apart(({ centroid }) => centroid) / length,
    // A semi-axis a has the moment a² / 5.
    shape: 5 * moment / (2 * semiAxis) / length,
    velocity: norm(subtract(result.velocity, other.velocity)) /
      peak(({ frontSpeed }) => frontSpeed),
    flow: Math.abs(result.flowSpeed - other.flowSpeed) /
      peak(({ kineticEnergy }) => Math.sqrt(2 * kineticEnergy / mass)),
  };
}

/** What the whole model would have come to, of which mirrors at 0 leave this part. */
export function withImages(part: Outcome, cuts: boolean[]): Outcome {
  const { start, end, velocity, flowSpeed } = part.result;
  const copies = 2 ** cuts.filter(Boolean).length;
  const even = (vector: Vec3): Vec3 => vector.map((value, axis) => cuts[axis] ? 0 : value) as Vec3;
  const whole = ({ centroid, moments }: Figure): Figure => ({
    centroid: even(centroid),
    moments: moments.map((row, axis) =>
      cuts[axis] ? [0, 0, 0].with(axis, row[axis] + centroid[axis] ** 2) as Vec3 : even(row)
    ),
  });
  const result = { start: whole(start), end: whole(end), velocity: even(velocity), flowSpeed };
  return { ...part, result, volume: copies * part.volume };
}
