import { norm } from "../../std/vectors.ts";
import type { Case } from "../../case/case.ts";
import { hasFronts } from "../../case/has_fronts.ts";
import { spreadViscosity } from "../../flow/properties.ts";

/**
 * The capillary limit is the root of dt² = VISCOUS · (μΔx/σ) · dt + INERTIAL² · ρΔx³/σ, in the form
 * of Galusinski and Vigneaux (2008), with the mean ρ and the geometric mean μ. Peskin's weights
 * hide the shortest waves, which allows more than a sharp interface does.
 */
const INERTIAL = 1.2;
const VISCOUS = 2.5;
/** Part of the tension acts outside a viscous drop's sharp core, which therefore helps only so far. */
const CORE_CONTRAST = 36;
/** The two-step formulas lose stability if a step is much longer than the last. */
const MOST_GROWTH = 1.5;
/** Steps far under their limit follow a start that is dying away, with an error of (growth − 1)². */
const STARTING_GROWTH = 1.3;
const STARTING_SHARE = 1 / 6;
/**
 * The shortest first step, over the usual one. Fronts lose up to half of it at the speed that they
 * will reach, and gain up to half of it at a speed that viscosity may end at once.
 */
const LEAST_START = { resting: 1 / 16, moving: 1e-3 };
/**
 * Of the limit from rest. The first step sees the fronts where they start, and a bubble's gas
 * outruns its front, so a whole one would end at thrice the Courant limit.
 */
const FIRST_FALL = 1 / 4;
/** Of the capillary limit. A line that starts far from its angle is at once the fastest thing there is. */
const FIRST_WETTING = 1 / 8;
/** Round-off in a time may not cost an extra step. */
const ROUND_OFF = 1e-9;

export function capillaryLimit(setup: Case, cell: number): number {
  const { fluid, numerics } = setup;
  const { continuous, disperse, surface_tension: tension } = fluid;
  if (tension === 0 || !hasFronts(setup)) return Infinity;
  const density = (continuous.density + disperse.density) / 2;
  const inner = Math.min(
    disperse.viscosity,
    CORE_CONTRAST * spreadViscosity(fluid, numerics, cell),
  );
  const viscosity = Math.sqrt(continuous.viscosity * inner);
  const viscous = VISCOUS * viscosity * cell / tension;
  const inertial = INERTIAL * INERTIAL * density * cell * cell * cell / tension;
  return viscous / 2 + Math.sqrt(viscous * viscous / 4 + inertial);
}

function longestSide({ domain }: Case): number {
  return Math.max(...domain.max.map((high, axis) => high - domain.min[axis]));
}

/**
 * From rest, a bubble starts at twice the acceleration that drives it. But in a creeping flow
 * nothing outruns ρ a L² / 8μ, the speed at which fluid falls between walls a box's length apart.
 */
function fallLimit(setup: Case, cell: number): number {
  const { fluid, body, time } = setup;
  const drive = Math.max(0, ...body.map(({ drive }) => drive ? norm(drive.acceleration) : 0));
  const acceleration = norm(fluid.gravity) + drive, { continuous, disperse } = fluid;
  if (acceleration === 0) return Infinity;
  const length = longestSide(setup);
  const terminal = Math.max(continuous.density, disperse.density) * acceleration * length * length /
    (8 * Math.min(continuous.viscosity, disperse.viscosity));
  return Math.max(Math.sqrt(time.cfl * cell / (2 * acceleration)), time.cfl * cell / terminal);
}

/** The longest stable step, given the flow's largest Σ |u| / width. */
export function stableStep(setup: Case, cell: number, crossingRate: number): number {
  const wallSpeeds = Object.values(setup.boundary).flat().map(({ velocity }) => norm(velocity));
  const courant = setup.time.cfl / Math.max(crossingRate, ...wallSpeeds.map((u) => u / cell));
  const limit = Math.min(courant, setup.time.max_step ?? Infinity);
  if (setup.prescribed) return limit;
  return Math.min(limit, capillaryLimit(setup, cell), fallLimit(setup, cell));
}

/**
 * Viscosity reshapes a flow that has just started within ρΔx²/μ, which may be far less than the
 * `usual` step. The first step is then well within that time, and the next ones grow from it.
 */
export function firstStep(setup: Case, cell: number, usual: number, isMoving: boolean): number {
  if (setup.prescribed) return usual;
  const { continuous, disperse } = setup.fluid;
  const density = Math.max(continuous.density, disperse.density), length = longestSide(setup);
  // A front makes the shortest waves. Without one, the start is as smooth as the user made it.
  const scale = hasFronts(setup) ? cell : length / (2 * Math.PI);
  const diffusion = density * scale * scale / Math.max(continuous.viscosity, disperse.viscosity);
  const least = usual * (isMoving ? LEAST_START.moving : LEAST_START.resting);
  // A flow that creeps from rest has its speed at once, and no step could follow its start.
  if (!isMoving && density * length * length / continuous.viscosity < least) return usual;
  const share = Math.min(1, diffusion / usual);
  const falling = hasFronts(setup) ? FIRST_FALL * fallLimit(setup, cell) : Infinity;
  const wets = Object.values(setup.boundary).flat().some(({ contact_angle }) => contact_angle);
  const wetting = wets ? FIRST_WETTING * capillaryLimit(setup, cell) : Infinity;
  return Math.min(falling, wetting, Math.max(share * share * share * usual, least));
}

/** The next of the fewest equal steps that cover `remaining`; the last is exactly that. */
export function nextStep(stable: number, lastStep: number, remaining: number): number {
  const isStarting = lastStep < STARTING_SHARE * Math.min(stable, remaining);
  const growth = isStarting ? STARTING_GROWTH : MOST_GROWTH;
  const longest = lastStep > 0 ? Math.min(stable, growth * lastStep) : stable;
  return remaining / Math.max(1, Math.ceil(remaining / longest - ROUND_OFF));
}
