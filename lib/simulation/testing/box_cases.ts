/**
 * Seeded cases whose fronts end on the box. Each face that a body is built on lies at 0 of its
 * axis, as the low or the high one, so that every formula is even about a mirror.
 */
import { norm, scale, type Vec3 } from "../../std/vectors.ts";
import { randomNumbers } from "../../topology/testing/random_scenes.ts";
import {
  describeFaces,
  drawFluids,
  Draws,
  drawVortices,
  endOf,
  RADIUS,
  type Scenario,
  short,
  shortened,
  ZERO,
} from "./random_cases.ts";
import type { Face, Shape } from "./shapes.ts";

const KINDS = ["cut body", "pool", "thread", "drop on a wall", "cavity", "nozzle"] as const;
/** Keeps these draws apart from those of the free bodies. */
const FIRST_STREAM = 1_000_000;
/** In cells. */
const SMALL_RADIUS = 4;
const ANGLES = { least: 15, most: 165 };

/** One axis of the box, in cells. It starts at 0 and goes the way of `sign`. */
interface Span {
  count: number;
  sign: number;
  /** At 0, and at the far end. */
  faces: [Face, Face];
  /** A mirror at 0 cuts the body. */
  isCut?: boolean;
  /** Where the body's middle is. */
  middle: number;
}

function faceOf(type: Face["type"]): Face {
  return { type, velocity: ZERO };
}

function unit(axis: number, length = 1): Vec3 {
  return ZERO.with(axis, length) as Vec3;
}

class Builder {
  constructor(private readonly draws: Draws, private readonly cell: number) {}

  /** An axis along which the body is built on the face at 0. */
  from(near: Face, far: Face, count: number): Span {
    return { count, sign: this.draws.pick(-1, 1), faces: [near, far], middle: 0 };
  }

  anyFace(): Face {
    return faceOf(this.draws.pick("wall", "slip", "symmetry", "open"));
  }

  /** A wall that a front may end on, at an angle. */
  wetWall(): Face {
    const { draws, cell } = this, type = draws.pick("wall", "wall", "slip" as const);
    const receding = Math.round(draws.between(ANGLES.least, ANGLES.most));
    const hysteresis = draws.chance(0.4) ? Math.round(draws.between(5, 60)) : 0;
    const angles = { receding, advancing: Math.min(ANGLES.most, receding + hysteresis) };
    const slips = type === "wall" && draws.chance(0.6);
    const slipLength = slips ? draws.spanning(0.1 * cell, 10 * cell) : undefined;
    return { ...faceOf(type), angles, slipLength };
  }

  cut(far: Face = this.anyFace()): Span {
    return { ...this.from(faceOf("symmetry"), far, this.draws.pick(8, 9, 10)), isCut: true };
  }

  periodic(count: number): Span {
    return this.from(faceOf("periodic"), faceOf("periodic"), count);
  }

  /** An axis along which the body is clear of the faces. */
  clear(isPeriodic: boolean = this.draws.chance(0.4)): Span {
    const { draws } = this, count = draws.pick(16, 17, 18, 19);
    const span = isPeriodic
      ? this.periodic(count)
      : this.from(this.anyFace(), this.anyFace(), count);
    return { ...span, middle: span.sign * (count / 2 + draws.between(-1, 1)) };
  }

  cutOrClear(): Span {
    return this.draws.chance(0.5) ? this.cut() : this.clear();
  }

  /** An axis that the front runs along from end to end. */
  spanned(): Span {
    const { draws } = this;
    const end = (): Face =>
      draws.chance(0.4) ? this.wetWall() : faceOf(draws.pick("wall", "slip", "symmetry"));
    if (draws.chance(0.35)) return this.periodic(draws.pick(16, 17, 18, 19));
    return draws.chance(0.5) ? this.cut(end()) : this.from(end(), end(), draws.pick(10, 13, 16));
  }

  /** That of the longest wave that fits a spanned axis. */
  wavenumber({ count, faces }: Span): number {
    return (faces[0].type === "periodic" ? 2 : 1) * Math.PI / (count * this.cell);
  }

  ellipsoid(spans: Span[], radius: number): Shape & { kind: "ellipsoid" } {
    const { draws, cell } = this, stretch = draws.between(1.03, 1.15), long = draws.pick(0, 1, 2);
    const radii = ZERO.map((_, axis) => radius * (axis === long ? stretch : stretch ** -0.5));
    const center = shortened(spans.map(({ middle }) => middle * cell));
    return { kind: "ellipsoid", center, radii: shortened(radii.map((along) => along * cell)) };
  }

  pool(spans: Span[], up: number, depth: number): Shape {
    const { draws, cell } = this, flat = draws.pick(0, 1, 2);
    const wavenumbers = spans.map((span, axis) =>
      axis === up || axis === flat ? 0 : this.wavenumber(span)
    ) as Vec3;
    const amplitude = short(draws.between(0.2, 1) * cell);
    const level = { up: unit(up, spans[up].sign), depth: short(depth * cell) };
    return { kind: "pool", ...level, amplitude, wavenumbers };
  }

  /** `main` is the axis of a wall's or a pool's normal, of a thread, or of a body's first cut. */
  build(kind: typeof KINDS[number], main: number, speed: number): [Span[], Shape[]] {
    const { draws, cell } = this;
    const spansOf = (own: Span, other: () => Span): Span[] =>
      [0, 1, 2].map((axis) => axis === main ? own : other());
    const floor = (): Face => faceOf(draws.pick("wall", "slip", "symmetry"));
    switch (kind) {
      case "cut body": {
        const spans = spansOf(this.cut(), () => this.cutOrClear());
        return [spans, [this.ellipsoid(spans, RADIUS)]];
      }
      case "pool": {
        const spans = spansOf(this.from(floor(), this.anyFace(), 13), () => this.spanned());
        return [spans, [this.pool(spans, main, draws.between(5, 8))]];
      }
      case "thread": {
        const isEndless = draws.chance(0.3), own = isEndless ? this.periodic(18) : this.spanned();
        const spans = spansOf(own, () => isEndless ? this.clear(true) : this.cutOrClear());
        const thread = {
          along: unit(main),
          center: shortened(spans.map(({ middle }) => middle * cell)),
          radius: short(SMALL_RADIUS * cell),
          amplitude: short(draws.between(0.2, 1) * cell),
          wavenumbers: unit(main, this.wavenumber(own)),
        };
        return [spans, [{ kind: "thread", ...thread }]];
      }
      case "drop on a wall": {
        const own = this.from(this.wetWall(), this.anyFace(), 12);
        own.middle = own.sign * draws.between(-0.2, 0.7) * RADIUS;
        const spans = spansOf(own, () => this.cutOrClear());
        return [spans, [this.ellipsoid(spans, RADIUS)]];
      }
      case "cavity": {
        const own = this.from(floor(), this.anyFace(), 20);
        own.middle = own.sign * draws.between(6.5, 7.5);
        const round = (): Span => draws.chance(0.6) ? this.cut(floor()) : this.clear(true);
        const spans = spansOf(own, round), pool = this.pool(spans, main, draws.between(14.5, 16));
        return [spans, [pool, { ...this.ellipsoid(spans, SMALL_RADIUS), isCavity: true }]];
      }
      case "nozzle": {
        const own = this.from(faceOf("inflow"), faceOf("open"), 14);
        const spans = spansOf(own, () => this.cutOrClear());
        const { center } = this.ellipsoid(spans, SMALL_RADIUS), radius = short(SMALL_RADIUS * cell);
        const velocity = unit(main, own.sign * speed);
        own.faces[0] = { type: "inflow", velocity, nozzle: { center, radius } };
        const height = short(draws.between(0.5, 1) * radius);
        const radii = ZERO.map((_, axis) => axis === main ? height : radius) as Vec3;
        return [spans, [{ kind: "ellipsoid", center, radii }]];
      }
    }
  }
}

export async function boxScenario(seed: number): Promise<Scenario> {
  const draws = new Draws(randomNumbers(FIRST_STREAM + seed));
  const { numbers, speed, weight, ...fluids } = drawFluids(draws), { cell } = fluids;
  const kind = KINDS[seed % KINDS.length], main = draws.pick(0, 1, 2);
  const [spans, shapes] = new Builder(draws, cell).build(kind, main, speed);
  const isUncut = (axis: number): boolean => !spans[axis].isCut;
  /** One that the mirrors allow, if any. */
  const direction = (): Vec3 => {
    const vector = draws.direction().map((part, axis) => isUncut(axis) ? part : 0) as Vec3;
    return norm(vector) > 0 ? scale(vector, 1 / norm(vector)) : ZERO;
  };
  const faces = spans.map(({ faces, sign }, axis) => {
    const own = faces.map((face) => {
      const along = (axis + draws.pick(1, 2)) % 3;
      const moves = face.type === "wall" && weight > 0 && isUncut(along) && draws.chance(0.5);
      return moves ? { ...face, velocity: unit(along, speed) } : face;
    });
    return (sign > 0 ? own : own.toReversed()) as [Face, Face];
  });
  const hasPool = shapes[0].kind === "pool";
  const down = hasPool ? unit(main, draws.pick(-1, -1, 1) * spans[main].sign) : direction();
  const isFree = kind === "cut body" || kind === "drop on a wall";
  const start = isFree ? draws.pick("rest", "launch", "vortices") : draws.pick("rest", "vortices");
  const size = spans.map(({ count }) => Number((count * cell).toPrecision(12))) as Vec3;
  const wavelengths = size.map((length, axis) => isUncut(axis) ? length : 2 * length) as Vec3;
  const scenario: Scenario = {
    name: `${kind}, ${numbers}, ${start}, ${describeFaces(faces)}`,
    ...{ ...fluids, size, faces, shapes, wavelengths },
    min: size.map((length, axis) => spans[axis].sign > 0 ? 0 : -length) as Vec3,
    cuts: spans.map(({ isCut = false }) => isCut),
    gravity: shortened(scale(down, weight)),
    launch: start === "launch" ? shortened(scale(direction(), speed)) : undefined,
    vortices: shortened(scale(drawVortices(draws, wavelengths), start === "vortices" ? speed : 0)),
    stream: ZERO,
    end: 1,
  };
  return { ...scenario, end: await endOf(scenario) };
}

/** The whole model, of which mirrors leave the scenario. */
export function unfolded(scenario: Scenario): Scenario {
  const { cuts = [], min, size, faces } = scenario;
  return {
    ...scenario,
    cuts: undefined,
    min: min.map((low, axis) => cuts[axis] ? -size[axis] : low) as Vec3,
    size: size.map((length, axis) => cuts[axis] ? 2 * length : length) as Vec3,
    faces: faces.map((pair, axis) => {
      const far = pair[min[axis] === 0 ? 1 : 0];
      return cuts[axis] ? [far, far] : pair;
    }),
  };
}
