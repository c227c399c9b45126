/** The state at time zero. */
import { velocitiesAt } from "../coupling/interpolation.ts";
import { NO_FORCES, spreadFronts } from "../coupling/spread.ts";
import { Flow } from "../flow/flow.ts";
import type { Inlet } from "../flow/inflow/inlet.ts";
import { setVelocity } from "../flow/sampling.ts";
import { makeGrid } from "../grid/nest/nest.ts";
import type { Team } from "../parallel/team.ts";
import { newFronts } from "../topology/change.ts";
import { firstBodyForces } from "./body_forces.ts";
import type { Meshed } from "./bodies/union.ts";
import { hasThroughFlow, meanVelocityOnGrid, volumeBeyond } from "./box/in_box.ts";
import { frontBox } from "./domain.ts";
import type { Plan } from "./plan.ts";
import type { State } from "./state.ts";
import { facesAcross, facesReached, facesWhere } from "../mesh/ends/faces.ts";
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

/** How far a body's mean velocity is from the one that it is given, where the box lets it move. */
function lagOf(
  setup: Case,
  flow: Flow,
  surface: Surface,
  wanted: Vec3,
  velocities: Float64Array,
): Vec3 {
  const mean = hasThroughFlow(surface)
    ? meanVelocityOnGrid(setup, flow, surface)
    : meanVelocity(surface, velocities);
  const closed = facesReached(surface) & facesWhere(frontBox(setup), ({ kind }) => kind !== "open");
  return wanted.map((speed, axis) =>
    closed & facesAcross(axis) && speed === 0 ? 0 : speed - mean[axis]
  ) as Vec3;
}

/** Pushes the bodies that have a velocity until they have it, which sets the fluid round them moving. */
function launch(flow: Flow, setup: Case, { surfaces, sources }: Meshed): void {
  const bodies = sources.map((source): Case["body"][number] | undefined => setup.body[source]);
  const scale = Math.max(0, ...bodies.flatMap((body) => body?.velocity ?? []).map(Math.abs));
  const { continuous, disperse } = setup.fluid;
  // A sphere moves its own mass and half of what it displaces. A cavity's indicator is negative.
  const inertias = bodies.map((body) =>
    body?.phase === "continuous"
      ? -continuous.density - disperse.density / 2
      : disperse.density + continuous.density / 2
  );
  let [gain, last] = [1, Infinity];
  for (
    let impulses = 0;
    impulses < MOST_IMPULSES && bodies.some((body) => body?.velocity);
    impulses++
  ) {
    const lags = velocitiesAt(flow, surfaces).map((velocities, index) => {
      const wanted = bodies[index]?.velocity,
        isOuter = volume(surfaces[index]) * inertias[index] > 0;
      return wanted && isOuter
        ? lagOf(setup, flow, surfaces[index], wanted, velocities)
        : undefined;
    });
    const worst = Math.max(0, ...lags.flatMap((lag) => lag ?? []).map(Math.abs));
    if (worst <= VELOCITY_TOLERANCE * scale) return;
    // A bubble on a face of the box moves less fluid than a free one, and would overshoot.
    if (worst > last) gain /= 2;
    last = worst;
    // A hollow in a body takes the push of that body, and so cancels it there.
    const push = (index: number): Vec3 | undefined =>
      (lags[index] ?? lags.find((lag, other) => lag && sources[other] === sources[index]))
        ?.map((lag) => gain * inertias[index] * lag) as Vec3 | undefined;
    spreadFronts(flow, surfaces, { ...NO_FORCES, push });
    flow.applyImpulse();
  }
}

/** Sets the case's velocity, removes its divergence, and launches the bodies. */
async function startFlow(
  flow: Flow,
  setup: Case,
  { bodies, sources, launched, isFull }: Plan,
): Promise<void> {
  const project = (): void => {
    spreadFronts(flow, bodies, NO_FORCES, isFull);
    flow.applyImpulse();
  };
  await applyFormulas(flow, setup);
  project();
  launch(flow, setup, launched ?? { surfaces: bodies, sources });
  if (launched) project();
}

export async function firstState(
  team: Team,
  setup: Case,
  plan: Plan,
  inlets?: readonly Inlet[],
): Promise<State> {
  const flow = new Flow(
    makeGrid(team, plan.layout),
    setup.fluid,
    setup.numerics,
    undefined,
    inlets,
  );
  await startFlow(flow, setup, plan);
  const beyond = volumeBeyond(setup, plan.bodies);
  const tally = {
    time: 0,
    steps: 0,
    cellSteps: 0,
    refits: 0,
    longestStep: 0,
    volumeCorrection: 0,
    ...beyond !== 0 && { entered: beyond },
    bodyForces: firstBodyForces(setup, plan.sources),
  };
  return {
    tally,
    fronts: { ...newFronts(plan.bodies, plan.values), ...plan.isFull && { isFull: true } },
    flow,
  };
}
