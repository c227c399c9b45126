/** The longest step that inflow faces allow, from what their formulas will do during it. */
import type { Flow } from "../flow.ts";
import { type Inlet, onFace, tilesOfFace } from "./inlet.ts";
import type { Tile } from "./means.ts";
import type { Ruler } from "../../grid/axis.ts";

/** A face is watched at so many points a side, and at so many in its nozzle. */
const LATTICE = 12;
const NOZZLE_POINTS = 32;
/** Also where it is fastest, on a finer lattice, at some times of the run. */
const SURVEY = { lattice: 96, times: 8 };
/** The times at which it is looked at are no further apart than the run over this. */
const LOOKS = 400;
const LEAST_LOOKS = 4;
/** The most by which a velocity may leave a straight line in a step, over its peak in the run. */
const MOST_BEND = 0.005;
/** A step that is too long is tried again this much shorter. */
const SHRINKING = 0.7;
/** No step follows a jump. It is crossed in this share of the other limits, or of the run. */
const SHORTEST = { ofStep: 1 / 64, ofRun: 1e-4 };
/** No step is more than this many times the one before. */
const REACH = 2;

/** An inlet, and places at which to watch it besides those that are found. */
interface Watched {
  inlet: Inlet;
  also: Tile[];
}

export class InflowStep {
  private readonly points: Tile[][];
  private readonly isSteady: boolean;
  /** The largest of `ratesAt` in the run; or, of a steady inflow, always. */
  private readonly peak: number;

  constructor(
    /** The Courant number, and the time at which the run ends. */
    private readonly run: { cfl: number; end: number },
    private readonly rulers: readonly Ruler[],
    private readonly watched: Watched[],
  ) {
    this.isSteady = watched.every(({ inlet }) => inlet.velocity.every(({ isSteady }) => isSteady));
    this.points = watched.map(({ inlet, also }) => {
      const lattice = tilesOfFace(rulers, inlet.axis, LATTICE);
      if (inlet.velocity.every(({ isUniform }) => isUniform)) return [lattice[0]];
      const stride = Math.ceil(also.length / NOZZLE_POINTS);
      return [...lattice, ...also.filter((_, at) => at % stride === 0), ...this.fastestOn(inlet)];
    });
    this.peak = Math.max(...this.timesOfRun(LOOKS).map((time) => largestSum(this.ratesAt(time))));
  }

  /** For a step from `time` towards `until`: at most `longest`, which the other limits allow. */
  limit(
    { crossingRate, history: { lastStep } }: Flow,
    time: number,
    until: number,
    longest: number,
  ): number {
    const { cfl, end } = this.run;
    if (this.isSteady) return Math.min(longest, cfl / this.peak);
    const now = this.ratesAt(time), usual = Math.min(longest, until - time);
    const shortest = Math.min(SHORTEST.ofStep * longest, SHORTEST.ofRun * end);
    for (let dt = Math.min(usual, lastStep > 0 ? REACH * lastStep : Infinity);; dt *= SHRINKING) {
      const looks = Math.max(LEAST_LOOKS, Math.min(LOOKS, Math.ceil(LOOKS * dt / end)));
      const last = this.ratesAt(time + dt);
      let [speed, change, bend] = [largestSum(now), 0, 0];
      for (let look = 1; look <= looks; look++) {
        const share = look / looks, then = look === looks ? last : this.ratesAt(time + share * dt);
        const changes = then.map((rate, at) => rate - now[at]);
        speed = Math.max(speed, largestSum(then));
        change = Math.max(change, largestSum(changes));
        bend = Math.max(
          bend,
          largestSum(changes.map((rate, at) => rate - share * (last[at] - now[at]))),
        );
      }
      const isStable = dt * Math.max(speed, crossingRate + change) <= cfl * (1 + 1e-9);
      const isFollowed = bend <= MOST_BEND * Math.max(this.peak, speed);
      if (isStable && (isFollowed || dt <= shortest)) return dt;
    }
  }

  private timesOfRun(count: number): number[] {
    const { end } = this.run;
    return this.isSteady ? [0] : Array.from({ length: count + 1 }, (_, at) => end * at / count);
  }

  private fastestOn(inlet: Inlet): Tile[] {
    const tiles = tilesOfFace(this.rulers, inlet.axis, SURVEY.lattice);
    return this.timesOfRun(SURVEY.times).map((time) => {
      const rates = this.ratesOn(inlet, tiles, time);
      const fastest = rates.reduce(
        (best, rate, at) => Math.abs(rate) > Math.abs(rates[best]) ? at : best,
        0,
      );
      return tiles[Math.floor(fastest / 3)];
    });
  }

  /** The three components at each watched point, in finest cells per unit time. */
  private ratesAt(time: number): number[] {
    return this.watched.flatMap(({ inlet }, n) => this.ratesOn(inlet, this.points[n], time));
  }

  private ratesOn(inlet: Inlet, points: Tile[], time: number): number[] {
    const { rulers } = this,
      parts = inlet.velocity.map(({ at }) => onFace(rulers, inlet, at, time));
    const rates: number[] = [];
    for (const { a, b } of points) {
      for (let axis = 0; axis < 3; axis++) rates.push(parts[axis](a, b) / rulers[axis].cell);
    }
    return rates;
  }
}

/** The largest Σ |component| among vectors that lie one after another. */
function largestSum(vectors: number[]): number {
  let most = 0;
  for (let at = 0; at < vectors.length; at += 3) {
    most = Math.max(
      most,
      Math.abs(vectors[at]) + Math.abs(vectors[at + 1]) + Math.abs(vectors[at + 2]),
    );
  }
  return most;
}
