/**
 * Reaches a time that lies a sliver of a step ahead, without a step. A step that short would put
 * the divergence that the last one left, over dt, into the pressure, and the steps after it would
 * take long to grow back. So the fronts and the velocity coast there at their present rates. The
 * next step takes that back, and starts where the last one ended.
 */
import { NO_FORCES, spreadFronts } from "../coupling/spread.ts";
import type { Flow } from "../flow/flow.ts";
import type { Front } from "../front/front.ts";
import * as kernels from "../kernels/generated/calls.ts";
import type { State } from "./state.ts";

/** As a share of the step before. */
const SLIVER = 0.05;
/** A Courant number, and the least factor on the tolerance of the start's projection. */
const SHORT_START = 0.01;
const TIGHTEST_TOLERANCE = 1e-7;

function extrapolate(flow: Flow, span: number): void {
  const { velocity, change } = flow.fields;
  kernels.extrapolate(flow.grid, { velocity, change, share: span / flow.history.lastStep });
  flow.inflow?.shift(span);
  flow.refresh();
}

/** A first step has nothing to coast from. If it is short, the start must leave less divergence. */
function prepareFirstStep({ flow, fronts }: State, dt: number): void {
  const courant = flow.crossingRate * dt;
  if (courant === 0 || courant >= SHORT_START) return;
  spreadFronts(flow, fronts.bodies, NO_FORCES, fronts.isFull);
  flow.applyImpulse(Math.max(TIGHTEST_TOLERANCE, flow.scheme.tolerance * courant));
}

/** A run coasts only to its end, so nothing here belongs in a checkpoint. */
export class Coasting {
  /** Where the last step ended, if the state has coasted since. */
  private origin?: { time: number; bodies: Front[] };
  private lastTarget = 0;
  /** How many calls in a row have begun at the target of the call before. */
  private arrivals = 0;

  constructor(
    private readonly state: State,
    private readonly stableStep: () => number,
    private readonly frontsAfter: (dt: number) => Front[],
  ) {}

  /** Coasts to `target` if that is a sliver ahead. If not, leaves the state ready for a step. */
  reach(target: number): boolean {
    const { tally, fronts, flow } = this.state;
    this.arrivals = tally.time === this.lastTarget ? this.arrivals + 1 : 0;
    this.lastTarget = target;
    this.goBack();
    const span = target - tally.time, stable = this.stableStep(), { lastStep } = flow.history;
    // Nor do steps grow back from slivers that a script asked for: they start afresh.
    if (this.arrivals > 1 && lastStep < SLIVER * Math.min(span, stable)) flow.history.lastStep = 0;
    if (tally.steps === 0) prepareFirstStep(this.state, span);
    if (!(span < SLIVER * Math.min(lastStep, stable))) return false;
    this.origin = { time: tally.time, bodies: fronts.bodies };
    fronts.bodies = this.frontsAfter(span);
    extrapolate(flow, span);
    tally.time = target;
    return true;
  }

  private goBack(): void {
    const { origin, state: { tally, fronts, flow } } = this;
    if (!origin) return;
    extrapolate(flow, origin.time - tally.time);
    [tally.time, fronts.bodies, this.origin] = [origin.time, origin.bodies, undefined];
  }
}
