/**
 * The energy and the momentum that a run has made from nothing. Between two budgets each rate is
 * taken at whichever end excuses the run more, so that sampling alone does not accuse it.
 */
import { sum } from "../../std/sum.ts";
import { dot, norm, subtract } from "../../std/vectors.ts";
import type { BodyBudget, Budget } from "./budget.ts";

/**
 * What has been gained without cause since the last time that nothing was, and what has changed
 * hands meanwhile. An early loss thus hides no later gain.
 */
export interface Balance {
  excess: number;
  turnover: number;
}

/** Plain JSON. */
export interface Balances {
  energy: Balance;
  /** Along +x, −x, +y, −y, +z and −z. */
  momentum: Balance[];
  peakKineticEnergy: number;
  peakMomentum: number;
}

/** The excess that is allowed, as shares of the turnover, of the peak, and of the surface energy. */
const ENERGY_ALLOWANCE = { turnover: 0.2, peak: 0.25, surface: 0.02 };
const MOMENTUM_ALLOWANCE = { turnover: 0.05, peak: 0.05 };
/** The least ratio of a lasting rate of dissipation from one look to the next. */
const LASTING = 0.8;
/** Of an inflow's size, from one look to the next. */
const MOST_INFLOW_CHANGE = 0.05;
/** Of the bodies' potential energy: in still water there is no other scale. */
const ROUND_OFF = 1e-10;
const EVEN: Balance = { excess: 0, turnover: 0 };

export function firstBalances({ kineticEnergy, grossMomentum }: Budget): Balances {
  return {
    energy: EVEN,
    momentum: Array(6).fill(EVEN),
    peakKineticEnergy: kineticEnergy,
    peakMomentum: grossMomentum,
  };
}

function extend({ excess, turnover }: Balance, gain: number, moved: number): Balance {
  return excess + gain > 0 ? { excess: excess + gain, turnover: turnover + moved } : EVEN;
}

/**
 * The most work that can have been done on the bodies. It follows their centroids, and not the
 * fluid in them, so that a body which is held still while its fluid flows gives none.
 */
function workOnBodies(before: Budget, after: Budget): number {
  const gone = new Map(before.bodies.map((body) => [body.id, body])), made: BodyBudget[] = [];
  let work = 0;
  for (const body of after.bodies) {
    const old = gone.get(body.id);
    if (!old || body.isEndless) {
      made.push(body);
      continue;
    }
    gone.delete(body.id);
    const path = subtract(body.centroid, old.centroid);
    const least = old.isLeaving || body.isLeaving ? 0 : -Infinity;
    work += Math.max(dot(old.force, path), dot(body.force, path), least);
  }
  const powers = [[...gone.values()], made].map((bodies) => sum(bodies.map(({ power }) => power)));
  return work + Math.max(...powers) * (after.time - before.time);
}

/**
 * A motion that viscosity stops within a step still takes the solver a few steps to remove. Its
 * rate of dissipation, held for that long, would be more than all its energy. So only a lasting
 * rate counts for more than the kinetic energy that was lost.
 */
function leastHeat(before: Budget, after: Budget): number {
  const rates = [before.dissipation, after.dissipation], least = Math.min(...rates);
  const heat = least * (after.time - before.time),
    isLasting = least >= LASTING * Math.max(...rates);
  return isLasting ? heat : Math.min(heat, Math.max(0, before.kineticEnergy - after.kineticEnergy));
}

/** σ̄ ΔA. A change in the mean tension σ̄ itself takes nothing from the flow. */
function stretchingWork(before: Budget, after: Budget): number {
  if (!before.area || !after.area) return after.surfaceEnergy - before.surfaceEnergy;
  const tension = (before.surfaceEnergy / before.area + after.surfaceEnergy / after.area) / 2;
  return tension * (after.area - before.area);
}

/** Δ(kinetic + surface energy) ≤ work − dissipation. */
function extendEnergy(balance: Balance, before: Budget, after: Budget): Balance {
  const span = after.time - before.time;
  // The centroid of a body that is fed or drained does not move as its fluid does.
  const fed = Math.max(before.weightPower ?? -Infinity, after.weightPower ?? -Infinity) * span;
  const work = Math.max(workOnBodies(before, after), span > 0 ? fed : -Infinity) +
    Math.max(before.power, after.power) * span;
  const passed = Math.max(before.throughput ?? 0, after.throughput ?? 0) * span;
  const heat = leastHeat(before, after);
  const stretch = stretchingWork(before, after) +
    ((after.wallEnergy ?? 0) - (before.wallEnergy ?? 0));
  const gain = after.kineticEnergy - before.kineticEnergy + stretch + heat - work;
  return extend(balance, gain, Math.max(Math.abs(work), passed / 2) + Math.abs(stretch));
}

/** Δ momentum = impulse, in each of the six directions. */
function extendMomentum(balances: Balance[], before: Budget, after: Budget): Balance[] {
  const [first, last] = [before.force, after.force], span = after.time - before.time;
  if (!first || !last) return balances;
  const doubt = Math.max(before.forceDoubt, after.forceDoubt);
  return balances.map((balance, direction) => {
    const axis = direction >> 1, sign = direction % 2 ? -1 : 1;
    const impulse = (Math.max(sign * first[axis], sign * last[axis]) + doubt) * span;
    const gain = sign * (after.momentum[axis] - before.momentum[axis]) - impulse;
    return extend(balance, gain, Math.max(before.grossForce, after.grossForce) * span);
  });
}

/** An inflow that changes much between two looks does work, and gives an impulse, that neither sees. */
function isFollowed({ inflow: before }: Budget, { inflow: after }: Budget): boolean {
  return !before || !after ||
    after.variation - before.variation <= MOST_INFLOW_CHANGE * Math.min(before.size, after.size);
}

export function extendBalances(balances: Balances, before: Budget, after: Budget): Balances {
  const isJudged = isFollowed(before, after);
  return {
    energy: isJudged && !before.isUnbounded && !after.isUnbounded
      ? extendEnergy(balances.energy, before, after)
      : balances.energy,
    momentum: isJudged ? extendMomentum(balances.momentum, before, after) : balances.momentum,
    peakKineticEnergy: Math.max(balances.peakKineticEnergy, after.kineticEnergy),
    peakMomentum: Math.max(balances.peakMomentum, after.grossMomentum),
  };
}

/** The excess of energy over what is allowed: above 1, it is out of balance. */
export function energyImbalance({ energy, peakKineticEnergy }: Balances, now: Budget): number {
  const { turnover, peak, surface } = ENERGY_ALLOWANCE;
  const allowed = turnover * energy.turnover + peak * peakKineticEnergy +
    surface * now.surfaceEnergy +
    ROUND_OFF * sum(now.bodies.map(({ force, centroid }) => norm(force) * norm(centroid)));
  return energy.excess > 0 ? energy.excess / allowed : 0;
}

/** The same for momentum, in each direction. */
export function momentumImbalances({ momentum, peakMomentum }: Balances): number[] {
  const { turnover, peak } = MOMENTUM_ALLOWANCE;
  return momentum.map((balance) =>
    balance.excess > 0 ? balance.excess / (turnover * balance.turnover + peak * peakMomentum) : 0
  );
}
