/** The state at time zero. */
import { velocitiesAt } from "../coupling/interpolation.ts";
import { NO_FORCES, spreadFronts } from "../coupling/spread.ts";
import { Flow } from "../flow/flow.ts";
import type { Inlet } from "../flow/inflow/inlet.ts";
import { setVelocity } from "../flow/sampling.ts";
import { Grid } from "../grid/grid.ts";
import type { Team } from "../parallel/team.ts";
import { newFronts } from "../topology/change.ts";
import { firstBodyForces } from "./body_forces.ts";
import type { Plan } from "./plan.ts";
import type { State } from "./state.ts";
import { volume } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import type { Vec3 } from "../std/vectors.ts";
import { InputError } from "../std/errors.ts";
import type { Case } from "../case/case.ts";
import { meanVelocity } from "./diagnostics.ts";
import { compileFormula } from "../case/formula.ts";

const MOST_IMPULSES = 30;
const VELOCITY_TOLERANCE = 1e-4;

async function applyFormulas(flow: Flow, setup: Case): Promise<void> {
  const texts = (setup.prescribed ?? setup.initial).velocity;
  if (texts.every((text) => Number(text) === 0)) return flow.refresh();
  setVelocity(flow, await Promise.all(texts.map((text) => compileFormula(text, ["x", "y", "z"]))));
  if (Number.isFinite(flow.crossingRate)) return;
  const key = setup.prescribed ? "prescribed" : "initial";
  throw new InputError(`${key}.velocity: a formula is not a finite number everywhere in the box`);
}

/**
 * Sets the case's velocity and removes its divergence. Bodies with a velocity of their own are
 * then pushed until they have it, which also sets the fluid round them moving.
 */
async function startFlow(
  flow: Flow,
  setup: Case,
  surfaces: readonly Surface[],
  sources: number[],
): Promise<void> {
  await applyFormulas(flow, setup);
  spreadFronts(flow, surfaces, NO_FORCES);
  flow.applyImpulse();

  const wanted = sources.map((source) => setup.body[source].velocity);
  const scale = Math.max(0, ...wanted.flatMap((velocity) => velocity ?? []).map(Math.abs));
  // A sphere moves its own mass and half of what it displaces.
  const inertia = setup.fluid.disperse.density + setup.fluid.continuous.density / 2;
  for (let impulses = 0; impulses < MOST_IMPULSES && wanted.some(Boolean); impulses++) {
    const lags = velocitiesAt(flow, surfaces).map((velocities, index) => {
      if (volume(surfaces[index]) < 0) return undefined;
      const mean = meanVelocity(surfaces[index], velocities);
      return wanted[index]?.map((speed, axis) => speed - mean[axis]);
    });
    const worst = Math.max(0, ...lags.flatMap((lag) => lag ?? []).map(Math.abs));
    if (worst <= VELOCITY_TOLERANCE * scale) return;
    // A cavity takes the push of its body, and so cancels it there.
    const push = (index: number): Vec3 | undefined =>
      (lags[index] ?? lags.find((lag, other) => lag && sources[other] === sources[index]))
        ?.map((lag) => inertia * lag) as Vec3 | undefined;
    spreadFronts(flow, surfaces, { ...NO_FORCES, push });
    flow.applyImpulse();
  }
}

export async function firstState(
  team: Team,
  setup: Case,
  plan: Plan,
  inlets?: readonly Inlet[],
): Promise<State> {
  const flow = new Flow(new Grid(team, plan.axes), setup.fluid, setup.numerics, undefined, inlets);
  await startFlow(flow, setup, plan.bodies, plan.sources);
  const tally = {
    time: 0,
    steps: 0,
    cellSteps: 0,
    refits: 0,
    longestStep: 0,
    volumeCorrection: 0,
    bodyForces: firstBodyForces(setup, plan.sources),
  };
  return { tally, fronts: newFronts(plan.bodies, plan.values), flow };
}
