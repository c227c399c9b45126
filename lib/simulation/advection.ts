/** What a case asks of the fronts' motion. */
import type { Case } from "../case/case.ts";
import { hasLeft } from "../coupling/open_faces/cap.ts";
import type { Motion } from "../front/advection.ts";
import type { Smoothing } from "../front/smoothing.ts";
import type { Axes } from "../grid/grid.ts";
import type { Space } from "../mesh/surface.ts";
import { type Fronts, replaceFamily, type TopologyEvent } from "../topology/fronts.ts";
import { edgeLength, finestCell } from "./domain.ts";
import { capillaryLimit } from "./steps/time_step.ts";

/** In cells⁴ a capillary time step or a cell crossed. */
const RIPPLE_DIFFUSION = 0.003;

/** `crossingRate` is the most cells that the flow crosses in unit time. */
export function frontMotion(setup: Case, space: Space, dt: number, crossingRate: number): Motion {
  const isDamped = setup.numerics.ripple_damping && !setup.prescribed;
  const smoothing = isDamped ? smoothingOf(setup, dt, crossingRate) : undefined;
  return { dt, space, correctsVolume: setup.front.volume_correction, smoothing };
}

/**
 * The grid cannot see ripples shorter than two cells. Aliasing feeds them at about 0.04 of the
 * capillary rate, and so does a front's passage from cell to cell. Diffusion at the faster of the
 * two rates damps them, and takes 0.02% a step from a wave of twelve cells.
 */
function smoothingOf(setup: Case, dt: number, crossingRate: number): Smoothing {
  const cell = finestCell(setup), rate = Math.max(1 / capillaryLimit(setup, cell), crossingRate);
  const { continuous, disperse, surface_tension: tension } = setup.fluid;
  const fluids = {
    tension,
    density: continuous.density + disperse.density,
    viscosity: continuous.viscosity + disperse.viscosity,
  };
  return {
    cell,
    edge: edgeLength(setup) / cell,
    rippleDiffusion: RIPPLE_DIFFUSION * dt * rate,
    fluids,
  };
}

/** Takes away the bodies that have wholly left through an open face, and books their volume. */
export function removeDeparted(fronts: Fronts, axes: Axes, time: number): TopologyEvent[] {
  const parents = fronts.bodies.filter((body) => hasLeft(axes, body));
  return replaceFamily(fronts, { parents, children: [], fragments: [] }, time);
}
