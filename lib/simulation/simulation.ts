/** The paper's Algorithm 1: fronts, their topology, and the flow that carries them. */
import type { Case } from "../case/case.ts";
import { compileFormula } from "../case/formula.ts";
import { NO_FORCES, spreadFronts } from "../coupling/spread.ts";
import { type BoxCells, cellFields, type Fields, nestedCells } from "../flow/sampling.ts";
import { FlowTotals } from "../flow/totals.ts";
import type { Front } from "../front/front.ts";
import { isNested } from "../grid/nest/nest.ts";
import { startTeam } from "../kernels/kernels.ts";
import type { Team } from "../parallel/team.ts";
import { scale } from "../std/vectors.ts";
import type { TopologyEvent } from "../topology/change.ts";
import type { Criterion } from "../topology/contact/criteria.ts";
import { bodyForceOn } from "./body_forces.ts";
import { hasThroughFlow, meanVelocityOnGrid, volumeBeyond } from "./box/in_box.ts";
import { meanVelocity, measure, type Measurement, type Observation } from "./diagnostics.ts";
import { Inflow } from "./inflow/inflow.ts";
import { checkGrid, type PlanOptions, planRun } from "./plan.ts";
import { Stages } from "./stages.ts";
import { firstState } from "./start.ts";
import {
  hashState,
  restoreState,
  savedLayout,
  type SavedState,
  saveState,
  type State,
} from "./state.ts";
import { type SurfaceFields, surfaceFields } from "./tension/measures.ts";
import { VariableTension } from "./tension/tension.ts";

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

export class Simulation {
  private constructor(
    readonly team: Team,
    private readonly setup: Case,
    private readonly state: State,
    private readonly stages: Stages,
    /** Scales a prescribed velocity in time; 1 for a flow that is solved. */
    private readonly factor: (time: number) => number,
    private readonly tension?: VariableTension,
  ) {}

  static async create(setup: Case, options: StartOptions = {}): Promise<Simulation> {
    const start = options.restore ?? await planRun(setup, options);
    if ("meta" in start) checkGrid(savedLayout(setup, start), [], options);
    const { prescribed } = setup;
    const factor = prescribed ? await compileFormula(prescribed.factor, ["t"]) : () => 1;
    const tension = await VariableTension.of(setup), inflow = await Inflow.of(setup);
    const team = await startTeam(options.threads, options.ranks), heapStart = team.heap.top;
    try {
      const state = "meta" in start
        ? restoreState(team, setup, start, inflow?.faces)
        : await firstState(team, setup, start, inflow?.faces);
      const stages = new Stages(setup, state, { ...options, factor, tension, inflow, heapStart });
      return new Simulation(team, setup, state, stages, factor, tension);
    } catch (error) {
      team.close();
      throw error;
    }
  }

  get time(): number {
    return this.state.tally.time;
  }

  get steps(): number {
    return this.state.tally.steps;
  }

  get cellSteps(): number {
    return this.state.tally.cellSteps;
  }

  get bodies(): readonly Front[] {
    return this.state.fronts.bodies;
  }

  /** One step towards `until`. The flow sees the fronts as they are at mid-step. */
  step(until: number): TopologyEvent[] {
    const { stages } = this;
    if (stages.coasting.reach(until)) return [];
    const dt = stages.chooseStep(until);
    const start = this.bodies, midway = stages.predictFronts(dt / 2);
    const before = stages.interpolateVelocity(midway);
    const loads = stages.findContactLoads(midway, dt);
    stages.spreadIndicatorAndForces(midway, loads, dt);
    stages.solveFlow(midway, dt);
    stages.advanceTime(dt, until);
    const after = stages.interpolateVelocity(midway);
    const advected = stages.advectFronts(before, after, loads, dt);
    stages.diffuseSurfactant(start, midway, dt);
    const partings = stages.trimFronts();
    const remeshed = stages.remeshFronts();
    const events = stages.changeTopology(advected + remeshed);
    stages.refitGrid();
    return [...partings, ...events];
  }

  /** The velocity at each body's vertices. */
  frontVelocities(): Float64Array[] {
    return this.stages.interpolateVelocity(this.bodies);
  }

  /** The coverage and the tension at each body's vertices, where they vary. */
  surfaceFields(): SurfaceFields[] {
    return this.bodies.map((front) => surfaceFields(front, this.tension));
  }

  observe(): Observation {
    const { setup, time, steps, bodies, state: { tally, fronts, flow } } = this;
    const velocities = this.frontVelocities();
    const factor = this.factor(time),
      meanVelocities = bodies.map((body, index) =>
        hasThroughFlow(body)
          ? scale(meanVelocityOnGrid(setup, flow, body), factor)
          : meanVelocity(body, velocities[index])
      );
    spreadFronts(flow, bodies, NO_FORCES, fronts.isFull);
    return {
      ...{ setup, time, steps, flow, bodies, velocities, meanVelocities, factor },
      totals: new FlowTotals(flow),
      isFull: fronts.isFull,
      suppliedVolume: tally.supplied,
      enteredVolume: (tally.entered ?? 0) - volumeBeyond(setup, bodies),
      forceOn: ({ id }) => bodyForceOn(setup, tally.bodyForces[id], time, Number.MIN_VALUE),
      tensions: this.stages.tensionsOn(bodies),
      lostVolume: fronts.lostVolume,
      lostSurfactant: fronts.lostValues?.surfactant ?? 0,
      volumeCorrection: tally.volumeCorrection,
    };
  }

  measure(): Measurement {
    return measure(this.observe());
  }

  fields(): Fields {
    spreadFronts(this.state.flow, this.bodies, NO_FORCES, this.state.fronts.isFull);
    const fields = cellFields(this.state.flow);
    this.stages.applyFactor(fields.velocity);
    return fields;
  }

  /** Every cell at its own size, if boxes are nested. Read them before the next step. */
  nestedCells(): BoxCells[] | undefined {
    const { flow, fronts } = this.state;
    if (isNested(flow.grid)) spreadFronts(flow, this.bodies, NO_FORCES, fronts.isFull);
    return nestedCells(flow);
  }

  statistics(): Statistics {
    const { tally, fronts: { memory }, flow } = this.state;
    return {
      cubeClasses: [...memory.cubeClasses],
      stageSeconds: { ...this.stages.stopwatch.seconds },
      cells: flow.grid.cells,
      ...isNested(flow.grid) &&
        { boxes: flow.grid.boxes.length - 1, all_cells: flow.grid.cellTotal },
      heap_bytes: this.team.heap.peak,
      refits: tally.refits,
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
}
