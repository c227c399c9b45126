/** How surfactant lowers the tension: σ/σ₀ = 1 − β Γ, or 1 + β ln(1 − Γ) after Langmuir. */
import { elementary } from "../../kernels/elementary.ts";

/** The floor of σ/σ₀. Both laws would go on to a negative tension. */
export const LEAST_TENSION = 0.05;
/** From here Langmuir's law goes on along its tangent, or its stiffness would have no bound. */
const STIFFEST_COVERAGE = 0.99;

export class EquationOfState {
  /** The coverage at which the tension reaches its floor; over 1 if it never does. */
  readonly floorCoverage: number;
  readonly #isLinear: boolean;

  constructor(law: "linear" | "langmuir", private readonly beta: number) {
    const fall = (1 - LEAST_TENSION) / beta;
    this.#isLinear = law === "linear";
    const bend = Math.min(1 - elementary.exp(-fall), STIFFEST_COVERAGE);
    const beyondBend = Math.max(0, fall + elementary.log(1 - STIFFEST_COVERAGE));
    this.floorCoverage = this.#isLinear ? fall : bend + (1 - STIFFEST_COVERAGE) * beyondBend;
  }

  /** σ/σ₀. */
  tension(coverage: number): number {
    const bend = Math.min(coverage, STIFFEST_COVERAGE);
    const fall = this.#isLinear
      ? coverage
      : (coverage - bend) / (1 - bend) - elementary.log(1 - bend);
    return Math.max(LEAST_TENSION, 1 - this.beta * fall);
  }

  /** The Gibbs elasticity −Γ dσ/dΓ over σ₀. It grows with Γ, and is 0 on the floor. */
  elasticity(coverage: number): number {
    if (coverage > this.floorCoverage) return 0;
    return this.beta * coverage / (this.#isLinear ? 1 : 1 - Math.min(coverage, STIFFEST_COVERAGE));
  }
}
