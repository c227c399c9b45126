/** The contact pressure of a case: its strength and range, and the step that it allows. */
import type { Case } from "../case/case.ts";
import { type ContactLoad, contactLoad } from "../coupling/contact_load.ts";
import { hasNoSlipWall, isPeriodic } from "../grid/axis.ts";
import { elementary } from "../kernels/elementary.ts";
import { facesReached, facesWhere, spansBox } from "../mesh/ends/faces.ts";
import { volume } from "../mesh/measures.ts";
import type { Body } from "../mesh/surface.ts";
import type { Crew } from "../parallel/tasks.ts";
import { sum } from "../std/sum.ts";
import { add, norm, scale, subtract, type Vec3 } from "../std/vectors.ts";
import type { TopologySettings } from "../topology/change.ts";
import { type ContactMemory, continued } from "../topology/contact/criteria.ts";
import { NARROWEST } from "../topology/contact/keep_apart.ts";
import { findRepulsions, isWithinOneSurface, wallsTouched } from "../topology/contact/repulsion.ts";
import { detectZones } from "../topology/detect/detection.ts";
import type { Thresholds } from "../topology/detect/facing_pairs.ts";
import { finestCell, rulersOf } from "./domain.ts";
import { capillaryLimit } from "./steps/time_step.ts";

/** By the body's index; none for a body that touches nothing. */
export type Loads = (ContactLoad | undefined)[];

/** In cells. With its mirror image, a front is then as far off as the default threshold. */
export const WALL_RANGE = 1 / 4;
/** The largest pressure over the largest load, which then closes half of the gap. */
const RESERVE = 4;

/** The pressure under the deepest heap that gravity and the drives can make of the bodies. */
function heaviestLoad({ domain, fluid, body }: Case, bodies: readonly Body[]): number {
  const size = Math.abs(sum(bodies.map(volume))), box = subtract(domain.max, domain.min);
  const diameter = elementary.cbrt(6 * size / Math.PI), share = size / (box[0] * box[1] * box[2]);
  const head = (acceleration: Vec3): number =>
    Math.max(
      norm(acceleration) * diameter,
      share * sum(acceleration.map((along, axis) => Math.abs(along) * box[axis])),
    );
  const driven = body.reduce(
    (most, { drive }) => Math.max(most, drive ? head(drive.acceleration) : 0),
    0,
  );
  return Math.abs(fluid.disperse.density - fluid.continuous.density) *
    (head(fluid.gravity) + driven);
}

/** The Laplace pressure of the smallest drop that the grid resolves, or the bodies' weight. */
function largestLoad(setup: Case, bodies: readonly Body[]): number {
  return Math.max(setup.fluid.surface_tension / finestCell(setup), heaviestLoad(setup, bodies));
}

/** The contact pressure at a gap of 0. */
export function contactStrength(setup: Case, bodies: readonly Body[]): number {
  return RESERVE * largestLoad(setup, bodies);
}

/**
 * The excess weight per volume that a loaded front bears. Where a mean pressure gradient carries the
 * box's weight, that is left to the flow: the gradient balances the grid's mass, not the fronts'.
 */
function borneWeight(setup: Case): Vec3 {
  const { gravity, disperse, continuous } = setup.fluid, rulers = rulersOf(setup);
  return gravity.map((g, axis) =>
    isPeriodic(rulers[axis]) && !hasNoSlipWall(rulers)
      ? 0
      : g * (disperse.density - continuous.density)
  ) as Vec3;
}

/** Whether a body is more than a part of a free one that mirrors cut off. The box then bears its weight. */
function leansOnBox(body: Body): boolean {
  if (!body.ends) return false;
  const mirrors = facesWhere(body.ends.box, ({ kind }) => kind === "mirror");
  return spansBox(body) || (facesReached(body) & ~mirrors) !== 0;
}

export class Contacts {
  private readonly cell: number;
  private readonly thresholds: Thresholds;

  constructor(
    private readonly setup: Case,
    private readonly topology: TopologySettings,
    private readonly crew: Crew,
  ) {
    this.cell = finestCell(setup);
    this.thresholds = {
      breakup: topology.breakupThreshold,
      coalescence: topology.coalescenceThreshold,
    };
  }

  /**
   * While a front touches anything, the capillary limit of a tension that could bear its load. A film
   * between two fronts is shaken by both, and has only its own thickness of fluid to slow it.
   */
  stepLimit(bodies: readonly Body[], memory: ContactMemory): number {
    const { setup, cell, thresholds, topology: { space } } = this;
    const held = memory.running.filter(({ isHeld }) => isHeld);
    const isOnWall = (body: Body): boolean =>
      wallsTouched(body, space, WALL_RANGE * cell, thresholds).length > 0;
    if (setup.prescribed || (held.length === 0 && !bodies.some(isOnWall))) return Infinity;
    const fluid = { ...setup.fluid, surface_tension: largestLoad(setup, bodies) * cell };
    let limit = capillaryLimit({ ...setup, fluid }, cell);
    for (const { kind, gap } of held.filter((contact) => !isWithinOneSurface(contact))) {
      const phase = kind === "coalescence" ? "continuous" : "disperse";
      const share = Math.min(1, Math.max(gap, NARROWEST * thresholds[kind]) / cell);
      const { density, viscosity } = fluid[phase];
      const film = { [phase]: { density: share * density, viscosity: share * viscosity } };
      limit = Math.min(limit, capillaryLimit({ ...setup, fluid: { ...fluid, ...film } }, cell));
    }
    return limit;
  }

  /**
   * The load on each body that touches a wall or leans on the box, or whose contact the last step held. `push` gives the
   * force per volume on a body besides gravity, and `tensionsOf` its tension if that varies.
   */
  loads(
    bodies: readonly Body[],
    memory: ContactMemory,
    push: (index: number) => Vec3 | undefined,
    tensionsOf?: (index: number) => Float64Array | undefined,
  ): Loads {
    const { setup: { fluid, numerics }, cell, thresholds, topology: { space }, crew } = this;
    const held = memory.running.filter(({ isHeld }) => isHeld);
    const ids = new Set(held.flatMap((contact) => contact.bodies));
    // Since the last step, no point has moved by a cell.
    const zones = detectZones(bodies.filter(({ id }) => ids.has(id)), thresholds, space, crew)
      .filter((zone) => continued(zone, held, cell).length > 0);
    const repulsions = findRepulsions(bodies, zones, thresholds, space, WALL_RANGE * cell);
    const strength = repulsions.some(Boolean) ? contactStrength(this.setup, bodies) : 0;
    if (strength === 0 && !bodies.some(leansOnBox)) return [];
    const gravity = borneWeight(this.setup);
    return repulsions.map((repulsion, index) => {
      const body = bodies[index];
      if (!repulsion && !leansOnBox(body)) return undefined;
      return contactLoad(body, {
        pressures: repulsion?.pressures.map((pressure) => strength * pressure) ??
          new Float64Array(body.positions.length / 3),
        force: scale(repulsion?.force ?? [0, 0, 0], strength),
        tension: fluid.surface_tension,
        tensions: tensionsOf?.(index),
        balanced: fluid.surface_tension_model === "balanced",
        sharpenedOn: numerics.sharpening && leansOnBox(body) ? cell : undefined,
        weight: add(gravity, push(index) ?? [0, 0, 0]),
      });
    });
  }
}
