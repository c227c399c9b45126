/** The paper's Algorithm 1: fronts, their topology, and the flow that carries them. */
import { velocitiesAt } from "../coupling/interpolation.ts";
import { NO_FORCES, spreadFronts } from "../coupling/spread.ts";
import { Flow } from "../flow/flow.ts";
import { refitFlow } from "../flow/refit.ts";
import { cellFields, type Fields, measureMotion, wildestPlace } from "../flow/sampling.ts";
import { Grid } from "../grid/grid.ts";
import { StalledSolver } from "../grid/poisson.ts";
import { startTeam } from "../kernels/kernels.ts";
import { volume } from "../mesh/measures.ts";
import type { Body } from "../mesh/surface.ts";
import type { Team } from "../parallel/team.ts";
import { InputError, RunError } from "../std/errors.ts";
import { Stopwatch } from "../std/stopwatch.ts";
import {
  changeTopology,
  newFronts,
  type TopologyEvent,
  type TopologySettings,
} from "../topology/change.ts";
import type { Criterion } from "../topology/contact/criteria.ts";
import { advectFronts, predictFronts, remeshFronts } from "../front/advection.ts";
import type { Front } from "../front/front.ts";
import { frontMotion, removeDeparted } from "./advection.ts";
import type { Case } from "../case/case.ts";
import { bodyRow, disperseRow, type Measurement } from "./diagnostics.ts";
import { finestCell, followingAxes, topologySettings } from "./domain.ts";
import { bodyForceOn, firstBodyForces, passOnBodyForces } from "./body_forces.ts";
import { compileFormula } from "../case/formula.ts";
import { checkGrid, type Plan, type PlanOptions, planRun } from "./plan.ts";
import { startFlow } from "./start.ts";
import {
  hashState,
  restoreState,
  savedAxes,
  type SavedState,
  saveState,
  type State,
} from "./state.ts";
import { nextStep, stableStep } from "./time_step.ts";

export interface StartOptions extends PlanOptions {
  threads?: number;
  criterion?: Criterion;
  restore?: SavedState;
}

export interface Statistics {
  cubeClasses: number[];
  stageSeconds: Record<string, number>;
  [more: string]: unknown;
}

/** A flow whose stable step has shrunk this much is blowing up. */
const COLLAPSED_STEP = 1e-4;

async function firstState(team: Team, setup: Case, plan: Plan): Promise<State> {
  const flow = new Flow(new Grid(team, plan.axes), setup.fluid);
  await startFlow(flow, setup, plan.bodies, plan.sources);
  const counts = {
    time: 0,
    steps: 0,
    cellSteps: 0,
    refits: 0,
    longestStep: 0,
    volumeCorrection: 0,
  };
  const ledger = { ...counts, drives: firstBodyForces(setup, plan.sources) };
  return { ledger, fronts: newFronts(plan.bodies), flow };
}

export class Simulation {
  private readonly stopwatch = new Stopwatch();
  private readonly topology: TopologySettings;

  private constructor(
    readonly team: Team,
    private readonly heapStart: number,
    private readonly setup: Case,
    private readonly options: StartOptions,
    private readonly state: State,
    /** Scales a prescribed velocity in time; 1 for a flow that is solved. */
    private readonly factor: (time: number) => number,
  ) {
    this.topology = { ...topologySettings(setup), criterion: options.criterion };
  }

  static async create(setup: Case, options: StartOptions = {}): Promise<Simulation> {
    const start = options.restore ?? await planRun(setup, options);
    if ("meta" in start) checkGrid(savedAxes(setup, start), [], options);
    const { prescribed } = setup;
    const factor = prescribed ? await compileFormula(prescribed.factor, ["t"]) : () => 1;
    const team = await startTeam(options.threads, options.ranks), heapStart = team.heap.top;
    try {
      const state = "meta" in start
        ? restoreState(team, setup, start)
        : await firstState(team, setup, start);
      return new Simulation(team, heapStart, setup, options, state, factor);
    } catch (error) {
      team.close();
      throw error;
    }
  }

  get time(): number {
    return this.state.ledger.time;
  }

  get steps(): number {
    return this.state.ledger.steps;
  }

  get cellSteps(): number {
    return this.state.ledger.cellSteps;
  }

  get bodies(): readonly Front[] {
    return this.state.fronts.bodies;
  }

  /** One step towards `until`. The flow sees the fronts as they are at mid-step. */
  step(until: number): TopologyEvent[] {
    const { ledger } = this.state, dt = this.chooseStep(until);
    const midway = this.predictFronts(dt / 2);
    const before = this.interpolate(midway);
    if (!this.setup.prescribed) {
      this.spreadIndicatorAndForces(midway, dt);
      this.solveFlow(dt);
    }
    ledger.time = dt === until - ledger.time ? until : ledger.time + dt;
    ledger.steps++;
    ledger.cellSteps += this.state.flow.grid.cellTotal;
    const travel = this.advectFronts(before, this.interpolate(midway), dt) + this.remeshFronts();
    const events = this.changeTopology(travel);
    this.followFronts();
    return events;
  }

  /** The velocity at each body's vertices. */
  frontVelocities(): Float64Array[] {
    return this.interpolate(this.bodies);
  }

  measure(): Measurement {
    const { ledger, fronts, flow } = this.state, { time } = ledger, factor = this.factor(time);
    const bodies = this.frontVelocities().map((velocities, index) =>
      bodyRow(time, fronts.bodies[index], velocities)
    );
    spreadFronts(flow, fronts.bodies, NO_FORCES);
    const { speed, energy } = measureMotion(flow), disperse = disperseRow(bodies);
    const series = {
      time,
      step: ledger.steps,
      ...disperse,
      max_speed: Math.abs(factor) * speed,
      kinetic_energy: factor * factor * energy,
      surface_energy: this.setup.fluid.surface_tension * disperse.area,
      lost_volume: fronts.lostVolume,
      volume_correction: ledger.volumeCorrection,
    };
    return { series, bodies };
  }

  fields(): Fields {
    spreadFronts(this.state.flow, this.bodies, NO_FORCES);
    const fields = cellFields(this.state.flow);
    this.applyFactor(fields.velocity);
    return fields;
  }

  statistics(): Statistics {
    const { ledger, fronts: { memory }, flow } = this.state;
    return {
      cubeClasses: [...memory.cubeClasses],
      stageSeconds: { ...this.stopwatch.seconds },
      cells: flow.grid.cells,
      heap_bytes: this.team.heap.peak,
      refits: ledger.refits,
      pressure_iterations: flow.history.pressureIterations,
      viscous_iterations: flow.history.viscousIterations,
      splices: { ...memory.splices },
      discarded_reconstructions: memory.discarded,
    };
  }

  stateHash(): string {
    return hashState(this.state);
  }

  save(): SavedState {
    return saveState(this.state);
  }

  close(): void {
    this.team.close();
  }

  private chooseStep(until: number): number {
    const { ledger, flow } = this.state;
    const rate = flow.crossingRate * Math.max(1, Math.abs(this.factor(ledger.time)));
    const stable = stableStep(this.setup, finestCell(this.setup), rate);
    if (stable < COLLAPSED_STEP * ledger.longestStep) this.diverge("the time step has collapsed");
    const dt = nextStep(stable, flow.history.lastStep, until - ledger.time);
    if (Number.isFinite(stable)) ledger.longestStep = Math.max(ledger.longestStep, dt);
    return dt;
  }

  private diverge(cause: string): never {
    const place = wildestPlace(this.state.flow).map((value) => +value.toPrecision(4)).join(", ");
    throw new RunError(
      `The run diverged at t = ${this.time}, step ${this.steps + 1}, near (${place}): ${cause}. ` +
        "Try a smaller time.cfl or domain.cell.",
    );
  }

  private applyFactor(velocities: Float64Array): void {
    const factor = this.factor(this.time);
    if (!Number.isFinite(factor)) {
      throw new InputError(`prescribed.factor: it is ${factor} at t = ${this.time}`);
    }
    for (let at = 0; factor !== 1 && at < velocities.length; at++) velocities[at] *= factor;
  }

  private interpolate(bodies: readonly Body[]): Float64Array[] {
    const all = this.stopwatch.time("interpolation", () => velocitiesAt(this.state.flow, bodies));
    for (const velocities of all) this.applyFactor(velocities);
    return all;
  }

  private predictFronts(dt: number): Body[] {
    const velocities = this.frontVelocities(), { space } = this.topology;
    return this.stopwatch.time(
      "front advection",
      () => predictFronts(this.bodies, velocities, dt, space),
    );
  }

  private spreadIndicatorAndForces(bodies: Body[], dt: number): void {
    const { setup, state: { flow, ledger } } = this;
    this.stopwatch.time("spreading", () =>
      spreadFronts(flow, bodies, {
        tension: setup.fluid.surface_tension,
        balanced: setup.fluid.surface_tension_model === "balanced",
        push: (index) => bodyForceOn(setup, ledger.drives[bodies[index].id], ledger.time, dt),
      }));
  }

  private solveFlow(dt: number): void {
    const { flow } = this.state;
    const disperseVolume = (): number => this.bodies.reduce((sum, body) => sum + volume(body), 0);
    try {
      flow.advance(dt, disperseVolume, this.stopwatch);
    } catch (error) {
      if (!(error instanceof StalledSolver)) throw error;
      this.diverge(error.message);
    }
    if (!Number.isFinite(flow.crossingRate)) this.diverge("the velocity is no longer a number");
  }

  /** Returns the farthest that a vertex moved. */
  private advectFronts(before: Float64Array[], after: Float64Array[], dt: number): number {
    const { fronts, ledger, flow } = this.state, { space } = this.topology;
    const motion = frontMotion(this.setup, space, dt, flow.crossingRate);
    const moved = this.stopwatch.time(
      "front advection",
      () => advectFronts(fronts.bodies, before, after, motion),
    );
    fronts.bodies = moved.fronts;
    for (const drift of moved.drifts) ledger.volumeCorrection += drift;
    return moved.travel;
  }

  /** Returns the farthest that a front moved. */
  private remeshFronts(): number {
    const { fronts } = this.state, { edge, space } = this.topology;
    const moved = this.stopwatch.time("remeshing", () => remeshFronts(fronts.bodies, edge, space));
    fronts.bodies = moved.fronts;
    return moved.travel;
  }

  private changeTopology(travel: number): TopologyEvent[] {
    const { team, setup, topology, time, state: { fronts, ledger } } = this;
    const events = this.stopwatch.time("topology", () => [
      ...changeTopology(team, fronts, topology, time, travel),
      ...removeDeparted(fronts, setup, topology.space, time),
    ]);
    passOnBodyForces(setup, ledger.drives, events);
    return events;
  }

  private followFronts(): void {
    const { state } = this;
    this.stopwatch.time("refitting", () => {
      const axes = followingAxes(this.setup, state.flow.grid.axes, this.bodies);
      if (!axes) return;
      checkGrid(axes, this.bodies, this.options, RunError);
      state.flow = refitFlow(state.flow, axes, this.heapStart);
      spreadFronts(state.flow, this.bodies, NO_FORCES);
      state.flow.applyImpulse();
      state.ledger.refits++;
    });
  }
}
