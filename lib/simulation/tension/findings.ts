/** Warnings for surfactant that has left the range of its equation of state. */
import { faceAreas, totalOf } from "../../front/densities.ts";
import { EquationOfState, LEAST_TENSION } from "../../front/surfactant/equation_of_state.ts";
import type { Observation } from "../diagnostics.ts";

/** Of the fronts' area. Less is a tip or a neck, which is past in a few steps. */
const MOST_AREA = 0.05;
/** Remeshing leaves a saturated triangle a little short of 1. */
const FULL = 0.999;

/** Whether the coverage is at least this much on more than `MOST_AREA` of all fronts. */
function isWidespread({ bodies }: Observation, coverage: number): boolean {
  let [whole, part] = [0, 0];
  for (const front of bodies) {
    const areas = faceAreas(front), amounts = front.values.surfactant;
    whole += totalOf(areas);
    part += totalOf(areas.map((area, face) => amounts[face] >= coverage * area ? area : 0));
  }
  return part > MOST_AREA * whole;
}

export function* surfactantFindings(
  now: Observation,
): Generator<["saturation" | "tension_floor", string]> {
  const { surfactant, prescribed } = now.setup;
  if (!surfactant) return;
  const share = `over ${100 * MOST_AREA}% of the fronts' area`;
  if (isWidespread(now, FULL)) {
    yield [
      "saturation",
      `The surfactant is saturated on ${share}, where any more is moved aside or booked in ` +
      "lost_surfactant, and not resisted by the tension; try a smaller domain.cell.",
    ];
  }
  const law = new EquationOfState(surfactant.equation_of_state, surfactant.elasticity ?? 0);
  if (!prescribed && law.floorCoverage < 1 && isWidespread(now, law.floorCoverage)) {
    yield [
      "tension_floor",
      `The tension is at its floor, ${100 * LEAST_TENSION}% of a clean front's, on ${share}, ` +
      "which then bears no Marangoni stress; try a smaller domain.cell.",
    ];
  }
}
