/** The stages of a time step, each of which reads the state and moves it on. */
import type { Case } from "../case/case.ts";
import { velocitiesAt } from "../coupling/interpolation.ts";
import { carryCap } from "../coupling/open_faces/cap.ts";
import { holdCrossingBodies } from "../coupling/open_faces/pressure.ts";
import { type Forces, spreadFronts } from "../coupling/spread.ts";
import { cellsAround, tilingOf } from "../coupling/tiling.ts";
import { firstPressedStep } from "../flow/open_pressure.ts";
import { refitFlow } from "../flow/refit.ts";
import { wildestPlace } from "../flow/sampling.ts";
import { advectFronts, predictFronts } from "../front/advection.ts";
import type { Front } from "../front/front.ts";
import { remeshFronts } from "../front/remeshing.ts";
import { bindVelocities, pinnedByAngle, stop } from "../front/wetting.ts";
import { StalledSolver } from "../grid/poisson.ts";
import { facesAcross, facesReached } from "../mesh/ends/faces.ts";
import type { Surface } from "../mesh/surface.ts";
import { InputError, RunError } from "../std/errors.ts";
import { Stopwatch } from "../std/stopwatch.ts";
import { sum } from "../std/sum.ts";
import type { Vec3 } from "../std/vectors.ts";
import { changeTopology, type TopologyEvent, type TopologySettings } from "../topology/change.ts";
import type { Criterion } from "../topology/contact/criteria.ts";
import { trimAtOpenFaces } from "../topology/outflow.ts";
import { frontMotion, removeDeparted } from "./advection.ts";
import { nozzleOf } from "./bodies/solid.ts";
import { bodyForceOn, passOnBodyForces } from "./body_forces.ts";
import { volumeGains } from "./box/gains.ts";
import { Coasting } from "./coasting.ts";
import { Contacts, type Loads } from "./contact.ts";
import { finestCell, topologySettings } from "./domain.ts";
import type { Inflow } from "./inflow/inflow.ts";
import { followingLayout } from "./nesting.ts";
import { checkGrid, type PlanOptions } from "./plan.ts";
import type { State } from "./state.ts";
import type { VariableTension } from "./tension/tension.ts";
import { firstStep, nextStep, stableStep } from "./steps/time_step.ts";
import { impactLimit } from "./steps/impacts.ts";

export interface StageOptions extends PlanOptions {
  criterion?: Criterion;
  /** Scales a prescribed velocity in time; 1 for a flow that is solved. */
  factor: (time: number) => number;
  /** None if the tension is one number. */
  tension?: VariableTension;
  inflow?: Inflow;
  /** Where the flow's memory starts. */
  heapStart: number;
}

/** A flow whose stable step has shrunk this much is blowing up. */
const COLLAPSED_STEP = 1e-4;

function blend(from: Float64Array[], to: Float64Array[], share: number): Float64Array[] {
  return from.map((values, n) => values.map((value, at) => value + share * (to[n][at] - value)));
}

export class Stages {
  readonly stopwatch: Stopwatch = new Stopwatch();
  readonly coasting: Coasting;
  private readonly topology: TopologySettings;
  private readonly contacts: Contacts;

  constructor(
    private readonly setup: Case,
    private readonly state: State,
    private readonly options: StageOptions,
  ) {
    const nozzles: TopologySettings["nozzles"] = options.inflow && [];
    for (const face of options.inflow?.faces ?? []) {
      nozzles![2 * face.axis + face.end] = nozzleOf(setup, face);
    }
    this.topology = { ...topologySettings(setup), nozzles, criterion: options.criterion };
    this.contacts = new Contacts(setup, this.topology, state.flow.grid.team);
    this.coasting = new Coasting(state, () => this.stableStep(), (dt) => this.predictFronts(dt));
    state.flow.timeWith(this.stopwatch);
    this.stopwatch.watch<Stages>(this, {
      interpolateVelocity: "interpolation",
      predictFronts: "front advection",
      findContactLoads: "contact",
      spreadIndicatorAndForces: "spreading",
      advectFronts: "front advection",
      trimFronts: "remeshing",
      remeshFronts: "remeshing",
      changeTopology: "topology",
      refitGrid: "refitting",
      ...setup.surfactant && { diffuseSurfactant: "surfactant" },
    });
  }

  stableStep(): number {
    const { tally, flow, fronts } = this.state;
    const rate = flow.crossingRate * Math.max(1, Math.abs(this.options.factor(tally.time)));
    const inContact = this.contacts.stepLimit(fronts.bodies, fronts.memory.contacts);
    const ofTension = this.options.tension?.stepLimit(fronts.bodies) ?? Infinity;
    const ofImpact = impactLimit(
      this.setup,
      fronts.bodies,
      this.topology.space,
      (bodies) => this.interpolateVelocity(bodies),
    );
    const ofFlow = stableStep(this.setup, finestCell(this.setup), rate);
    return Math.min(ofFlow, inContact, ofTension, ofImpact);
  }

  chooseStep(until: number): number {
    const { tally, flow } = this.state, stable = this.stableStep();
    if (stable < COLLAPSED_STEP * tally.longestStep) this.diverge("the time step has collapsed");
    const longest = tally.steps > 0 ? stable : firstStep(
      this.setup,
      flow.grid.unit,
      Math.min(stable, until, firstPressedStep(flow.grid, flow.fluids)),
      flow.crossingRate > 0,
    );
    const allowed = this.options.inflow?.step.limit(flow, tally.time, until, longest) ?? longest;
    const dt = nextStep(allowed, flow.history.lastStep, until - tally.time);
    if (Number.isFinite(stable)) tally.longestStep = Math.max(tally.longestStep, dt);
    return dt;
  }

  /** A copy of the fronts, moved on by dt at their present velocity. */
  predictFronts(dt: number): Front[] {
    const { bodies } = this.state.fronts, { tension } = this.options;
    const velocities = this.interpolateVelocity(bodies);
    if (!this.setup.prescribed) {
      bodies.forEach((body, n) => stop(velocities[n], pinnedByAngle(body)));
    }
    const moved = predictFronts(bodies, velocities, dt, this.topology.space);
    return tension ? moved.map((front) => tension.predict(front, dt)) : moved;
  }

  /** The tension at each front's vertices, if it varies. */
  tensionsOn(fronts: readonly Front[]): Float64Array[] | undefined {
    const { tension } = this.options;
    return tension && fronts.map((front) => tension.on(front));
  }

  /** The velocity at each surface's vertices. */
  interpolateVelocity(surfaces: readonly Surface[]): Float64Array[] {
    const { flow } = this.state, all = velocitiesAt(flow, surfaces);
    surfaces.forEach((one, n) => {
      if (one.ends) bindVelocities(one, all[n]);
      else if (!this.setup.prescribed) carryCap(flow.grid.axes, one, all[n]);
    });
    for (const velocities of all) this.applyFactor(velocities);
    return all;
  }

  /** The pressure on each front that is held off a wall or another front. */
  findContactLoads(fronts: readonly Front[], dt: number): Loads {
    if (this.setup.prescribed) return [];
    const { contacts } = this.state.fronts.memory, { tension } = this.options;
    const tensionsOf = (index: number): Float64Array | undefined => tension?.on(fronts[index]);
    return this.contacts.loads(fronts, contacts, this.pushes(fronts, dt), tensionsOf);
  }

  spreadIndicatorAndForces(fronts: readonly Front[], loads: Loads, dt: number): void {
    const { setup, state: { flow } } = this;
    if (setup.prescribed) return;
    const forces: Forces = {
      tension: setup.fluid.surface_tension,
      tensions: this.tensionsOn(fronts),
      balanced: setup.fluid.surface_tension_model === "balanced",
      push: this.pushes(fronts, dt),
      loads,
    };
    spreadFronts(flow, fronts, forces, this.state.fronts.isFull);
    holdCrossingBodies(flow, fronts, forces);
  }

  solveFlow(fronts: readonly Front[], dt: number): void {
    const { flow } = this.state, tiling = tilingOf(flow.grid.axes);
    if (this.setup.prescribed) return;
    const boxes = fronts.map((front) => ({
      ...cellsAround(front, tiling),
      ...front.ends &&
        { isAttached: [0, 1, 2].map((axis) => !!(facesReached(front) & facesAcross(axis))) },
    }));
    try {
      flow.advance(dt, boxes);
    } catch (error) {
      if (!(error instanceof StalledSolver)) throw error;
      this.diverge(error.message);
    }
    if (!Number.isFinite(flow.crossingRate)) this.diverge("the velocity is no longer a number");
  }

  advanceTime(dt: number, until: number): void {
    const { tally, flow } = this.state;
    const supply = sum(
      this.options.inflow?.disperseFluxes(tally.time).filter((flux) => flux > 0) ?? [],
    );
    if (supply > 0) tally.supplied = (tally.supplied ?? 0) + supply * dt;
    tally.time = dt === until - tally.time ? until : tally.time + dt;
    tally.steps++;
    tally.cellSteps += flow.grid.cellTotal;
  }

  /** Moves the fronts at the mean of two velocities. Returns the farthest that a vertex moved. */
  advectFronts(before: Float64Array[], after: Float64Array[], loads: Loads, dt: number): number {
    const { fronts, tally, flow } = this.state;
    const motion = frontMotion(this.setup, this.topology.space, dt, flow.crossingRate);
    if (flow.newVelocityShare !== 0.5) before = blend(before, after, 2 * flow.newVelocityShare - 1);
    loads.forEach((load, n) => [before, after].forEach((all) => stop(all[n], load?.pinned ?? [])));
    const otherCurvatures = loads.map((load) => load?.otherCurvatures);
    const tensions = motion.smoothing && this.tensionsOn(fronts.bodies);
    const moved = advectFronts(fronts.bodies, before, after, {
      ...motion,
      gains: volumeGains(fronts.bodies, flow.grid.axes, this.options.inflow, tally.time - dt, dt),
      otherCurvatures,
      tensions,
    }, flow.grid.team);
    fronts.bodies = moved.fronts;
    for (const drift of moved.drifts) tally.volumeCorrection += drift;
    if (moved.entered !== 0) tally.entered = (tally.entered ?? 0) + moved.entered;
    return moved.travel;
  }

  /** Takes the fronts as they were at the start of the step, and at its middle. */
  diffuseSurfactant(start: readonly Front[], midway: readonly Front[], dt: number): void {
    const { fronts } = this.state, { tension } = this.options;
    if (!tension) return;
    fronts.bodies = fronts.bodies.map((last, n) => tension.diffuse(start[n], midway[n], last, dt));
  }

  /** Cuts off what has passed an open face, of the fronts that end on the box. */
  trimFronts(): TopologyEvent[] {
    const { fronts, tally } = this.state;
    const { events, gained } = trimAtOpenFaces(fronts, this.topology.edge, tally.time);
    if (gained !== 0) tally.entered = (tally.entered ?? 0) + gained;
    passOnBodyForces(this.setup, tally.bodyForces, events);
    return events;
  }

  /** Returns the farthest that a front moved. */
  remeshFronts(): number {
    const { fronts, flow } = this.state, { edge, space } = this.topology;
    const moved = remeshFronts(fronts.bodies, edge, space, flow.grid.team);
    fronts.bodies = moved.fronts;
    return moved.travel;
  }

  /** `travel` bounds how far any front has moved since the last call. */
  changeTopology(travel: number): TopologyEvent[] {
    const { setup, topology, state: { fronts, tally, flow } } = this;
    const events = [
      ...changeTopology(flow.grid.team, fronts, topology, tally.time, travel),
      ...removeDeparted(fronts, flow.grid.axes, tally.time),
    ];
    passOnBodyForces(setup, tally.bodyForces, events);
    this.options.tension?.saturate(fronts);
    return events;
  }

  /** Keeps the fine cells round the fronts. */
  refitGrid(): void {
    const { state, options } = this, { bodies } = state.fronts;
    const layout = followingLayout(this.setup, state.flow.grid.layout, bodies);
    if (!layout) return;
    checkGrid(layout, bodies, options, RunError);
    state.flow = refitFlow(state.flow, layout, options.heapStart);
    state.flow.removeDivergence();
    state.flow.timeWith(this.stopwatch);
    state.tally.refits++;
  }

  /** Scales velocities, in place, as a prescribed flow is scaled now. */
  applyFactor(velocities: Float64Array): void {
    const { time } = this.state.tally, factor = this.options.factor(time);
    if (!Number.isFinite(factor)) {
      throw new InputError(`prescribed.factor: it is ${factor} at t = ${time}`);
    }
    for (let at = 0; factor !== 1 && at < velocities.length; at++) velocities[at] *= factor;
  }

  private pushes(fronts: readonly Front[], dt: number): (index: number) => Vec3 | undefined {
    const { setup, state: { tally } } = this;
    return (index) => bodyForceOn(setup, tally.bodyForces[fronts[index].id], tally.time, dt);
  }

  private diverge(cause: string): never {
    const { flow, tally: { time, steps } } = this.state;
    const place = wildestPlace(flow).map((value) => +value.toPrecision(4)).join(", ");
    throw new RunError(
      `The run diverged at t = ${time}, step ${steps + 1}, near (${place}): ${cause}. ` +
        "Try a smaller time.cfl or domain.cell.",
    );
  }
}
