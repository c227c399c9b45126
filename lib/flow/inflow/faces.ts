/** Keeps the velocity on a flow's inflow faces in step with its time. */
import type { Profile } from "../../grid/profile.ts";
import { InputError } from "../../std/errors.ts";
import type { FlowFields, FlowHistory, InflowHistory, Step } from "../fields.ts";
import { implicitWeight } from "../viscosity/solver.ts";
import { type Inlet, InletSampler } from "./inlet.ts";
import { describeNetFlux } from "./net_flux.ts";

/** For each inlet on each box, a layer of each component. */
type Sample = Float64Array[][];

/** Of what crosses the faces of a closed box, and of the most that has: less is put right. */
const MOST_NET_FLUX = 0.005;
const ROUND_OFF = 1e-9;

export class InflowFaces {
  private readonly samplers: InletSampler[];
  readonly isSteady: boolean;
  private readonly isClosed: boolean;
  private readonly history: InflowHistory;
  /** At the history's two times. */
  private present: Sample;
  private previous?: Sample;

  /** `sharpening` is the carrier's. */
  constructor(
    private readonly fields: FlowFields,
    inlets: readonly Inlet[],
    history: FlowHistory,
    private readonly sharpening: number,
  ) {
    const { grid } = fields;
    this.samplers = inlets.flatMap((inlet) =>
      grid.boxes.filter(({ axes }) => axes[inlet.axis].sides[inlet.end].type === "inflow")
        .map((box) => new InletSampler(box, inlet))
    );
    this.isSteady = inlets.every(({ velocity }) => velocity.every(({ isSteady }) => isSteady));
    this.isClosed = grid.axes.every(({ sides }) => sides.every(({ type }) => type !== "open"));
    this.history = history.inflow ??= { time: 0, previousTime: 0, variation: 0, peakFlux: 0 };
    this.present = this.sample(this.history.time);
    this.showPresent();
    this.write(fields.inflowProfiles!.midway, this.present);
  }

  /** Σ |u| dA over the faces and the three components. */
  get size(): number {
    return this.integrate(this.present, (value) => Math.abs(value));
  }

  /**
   * Moves to the end of a step. The velocity at its middle has the weights that the implicit stress
   * gives the velocities within, so that a stiff flow follows its faces without ringing.
   */
  advance(step: Step): void {
    const { history, present } = this, { time, previousTime } = history;
    [history.time, history.previousTime] = [time + step.dt, time];
    if (this.isSteady) return;
    const previous = this.previous ?? this.sample(previousTime), next = this.sample(history.time);
    const ahead = implicitWeight(step), behind = (ahead - 1 / 2) * step.ratio;
    const midway = present.map((layers, n) =>
      layers.map((layer, part) =>
        layer.map((now, at) =>
          now + ahead * (next[n][part][at] - now) - behind * (now - previous[n][part][at])
        )
      )
    );
    history.variation += this.integrate(
      next,
      (value, n, part, at) => Math.abs(value - present[n][part][at]),
    );
    [this.previous, this.present] = [present, next];
    this.write(this.fields.inflowProfiles!.midway, midway);
    this.showPresent();
  }

  /** Moves the time without a step. */
  shift(span: number): void {
    this.history.time += span;
    if (this.isSteady) return;
    this.present = this.sample(this.history.time);
    this.showPresent();
  }

  private showPresent(): void {
    const { samplers, present } = this, profiles = this.fields.inflowProfiles!;
    this.write(profiles.present, present);
    samplers.forEach((sampler, n) => {
      const { axis, end } = sampler.inlet;
      profiles.carried.write(
        sampler.grid,
        axis,
        end,
        axis,
        sampler.sharpened(present[n][axis], this.sharpening),
      );
    });
  }

  private write(profile: Profile, sample: Sample): void {
    this.samplers.forEach(({ grid, inlet: { axis, end } }, n) =>
      sample[n].forEach((layer, component) => profile.write(grid, axis, end, component, layer))
    );
  }

  private integrate(
    sample: Sample,
    term: (value: number, inlet: number, component: number, at: number) => number,
  ): number {
    let sum = 0;
    this.samplers.forEach(({ areas }, n) =>
      sample[n].forEach((layer, part) =>
        layer.forEach((value, at) => sum += areas[at] * term(value, n, part, at))
      )
    );
    return sum;
  }

  private sample(time: number): Sample {
    const sample = this.samplers.map((sampler) => sampler.sample(time));
    return this.isClosed ? this.balance(sample, time) : sample;
  }

  /** In a closed box, scales what leaves to what enters: else the pressure has no solution. */
  private balance(sample: Sample, time: number): Sample {
    const { samplers, history } = this;
    const inward = (value: number, n: number, part: number): number => {
      const { axis, end } = samplers[n].inlet;
      return part !== axis ? 0 : end ? -value : value;
    };
    const entering = this.integrate(
      sample,
      (value, n, part) => Math.max(0, inward(value, n, part)),
    );
    const leaving = this.integrate(
      sample,
      (value, n, part) => Math.max(0, -inward(value, n, part)),
    );
    history.peakFlux = Math.max(history.peakFlux, entering);
    const allowed = MOST_NET_FLUX * (entering + leaving) + ROUND_OFF * history.peakFlux;
    if (Math.abs(entering - leaving) > allowed) {
      throw new InputError(describeNetFlux(entering - leaving, time));
    }
    return sample.map((layers, n) =>
      layers.map((layer, part) =>
        layer.map((value) => {
          const speed = inward(value, n, part);
          if (leaving === 0) return speed === 0 ? value : 0;
          return speed < 0 ? value * (entering / leaving) : value;
        })
      )
    );
  }
}
