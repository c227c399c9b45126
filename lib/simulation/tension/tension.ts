/** A surface tension that varies: by a formula of position, through surfactant, or both. */
import type { Case } from "../../case/case.ts";
import { faceAreas, faceMeans } from "../../front/densities.ts";
import type { Front } from "../../front/front.ts";
import { coverageOf, saturate, withSurfactant } from "../../front/surfactant/coverage.ts";
import { Diffusion } from "../../front/surfactant/diffusion.ts";
import { EquationOfState } from "../../front/surfactant/equation_of_state.ts";
import { elementary } from "../../kernels/elementary.ts";
import type { Surface } from "../../mesh/surface.ts";
import type { Fronts } from "../../topology/change.ts";
import { finestCell } from "../domain.ts";
import { capillaryLimit } from "../steps/time_step.ts";
import { cleanTensionOf, type VertexField } from "./formulas.ts";

/**
 * In cells. A stress ∇σ puts a kink in the velocity, which the grid rounds off. A flat front is then
 * slower than it should be by about this length times ∇σ/μ, with the larger viscosity.
 */
const SLIP_LENGTH = 1 / 6;

function largest(values: Float64Array): number {
  let most = 0;
  for (let at = 0; at < values.length; at++) if (values[at] > most) most = values[at];
  return most;
}

export class VariableTension {
  private readonly law?: EquationOfState;
  private readonly cell: number;

  private constructor(private readonly setup: Case, private readonly formula?: VertexField) {
    const { surfactant } = setup;
    this.law = surfactant &&
      new EquationOfState(surfactant.equation_of_state, surfactant.elasticity ?? 0);
    this.cell = finestCell(setup);
  }

  /** Undefined for a case whose tension is one number. */
  static async of(setup: Case): Promise<VariableTension | undefined> {
    const formula = await cleanTensionOf(setup);
    return formula || setup.surfactant ? new VariableTension(setup, formula) : undefined;
  }

  /** σ at each vertex. */
  on(front: Front): Float64Array {
    const tensions = this.clean(front), { law } = this;
    if (!law) return tensions;
    const coverage = coverageOf(front);
    for (let v = 0; v < tensions.length; v++) tensions[v] *= law.tension(coverage[v]);
    return tensions;
  }

  /**
   * The capillary limit of the largest clean tension, and the like for the waves that stretch the
   * surfactant: those have the Gibbs elasticity for their tension, and both viscosities in parallel.
   */
  stepLimit(fronts: readonly Front[]): number {
    const { setup, law, cell, formula } = this, { continuous, disperse } = setup.fluid;
    if (setup.prescribed) return Infinity;
    let [tension, elasticity] = [0, 0];
    for (const front of fronts) {
      const clean = formula ? largest(formula(front)) : setup.fluid.surface_tension;
      tension = Math.max(tension, clean);
      if (!law) continue;
      const coverage = Math.min(largest(coverageOf(front)), law.floorCoverage);
      elasticity = Math.max(elasticity, clean * law.elasticity(coverage));
    }
    const limit = (fluid: Partial<Case["fluid"]>): number =>
      capillaryLimit({ ...setup, fluid: { ...setup.fluid, ...fluid } }, cell);
    const mean = {
      density: (continuous.density + disperse.density) / 2,
      viscosity: (continuous.viscosity + disperse.viscosity) / 2,
    };
    return Math.min(
      limit({ surface_tension: tension }),
      limit({ surface_tension: elasticity, continuous: mean, disperse: mean }),
    );
  }

  /** A front that has just been carried for dt, with its surfactant diffused to first order. */
  predict(front: Front, dt: number): Front {
    const step = this.diffusionOn(front, front, dt);
    return step ? withSurfactant(front, step.diffusion.predict(step.amounts, step.areas)) : front;
  }

  /** The last of three states of one mesh over a step, with its surfactant diffused. */
  diffuse(first: Surface, midway: Front, last: Front, dt: number): Front {
    const step = this.diffusionOn(midway, last, dt);
    if (!step) return last;
    const amounts = step.diffusion.advance(step.amounts, faceAreas(first), faceAreas(last));
    return withSurfactant(last, amounts);
  }

  /** Keeps the coverage at most 1, and books what a full front sheds. */
  saturate(fronts: Fronts): void {
    if (!this.law) return;
    fronts.bodies = fronts.bodies.map((body) => {
      const { front, shed } = saturate(body), lost = fronts.lostValues;
      if (shed > 0) fronts.lostValues = { ...lost, surfactant: (lost?.surfactant ?? 0) + shed };
      return front;
    });
  }

  private clean(surface: Surface): Float64Array {
    return this.formula?.(surface) ??
      new Float64Array(surface.positions.length / 3).fill(this.setup.fluid.surface_tension);
  }

  /**
   * The slip that the grid misses, per unit of ∇σ; infinite with no viscosity. Its length is at most
   * that of the layer which an elastic wave of number 1/Δx drags along, (μ² Δx² / ρE)^⅓.
   */
  private mobility(elasticity: number): number {
    const { cell, setup: { fluid: { continuous, disperse } } } = this;
    const viscosity = Math.max(continuous.viscosity, disperse.viscosity);
    const density = Math.max(continuous.density, disperse.density);
    const steady = SLIP_LENGTH * cell / viscosity;
    const cubed = cell * cell / (density * elasticity * viscosity);
    return cubed < steady * steady * steady ? elementary.cbrt(cubed) : steady;
  }

  /**
   * The diffusion for dt on `front`, and the amounts of `carrier` that it is to act on. The slip
   * m ∇σ carries Γ m ∇σ: a diffusivity m E, and a drift up the gradient of the clean tension.
   */
  private diffusionOn(front: Front, carrier: Front, dt: number) {
    const { law, formula, setup: { surfactant, prescribed, numerics, fluid } } = this;
    if (!law || !surfactant) return undefined;
    const slips = !prescribed && numerics.sharpening && !!surfactant.elasticity;
    if (!slips && surfactant.diffusivity === 0) return undefined;
    const areas = faceAreas(front), spreads = areas.slice().fill(surfactant.diffusivity * dt);
    let amounts = carrier.values.surfactant;
    if (slips) {
      const clean = formula && faceMeans(front, formula(front)), drifts = clean?.slice();
      const own = front.values.surfactant;
      for (let face = 0; face < areas.length; face++) {
        const coverage = own[face] < areas[face] ? own[face] / areas[face] : 1;
        const elasticity = (clean ? clean[face] : fluid.surface_tension) * law.elasticity(coverage);
        const reach = this.mobility(elasticity) * dt;
        if (elasticity > 0) spreads[face] += reach * elasticity;
        if (drifts) drifts[face] = reach < Infinity ? reach * law.tension(coverage) : 0;
      }
      if (clean) amounts = new Diffusion(front, areas, drifts!).drift(amounts, areas, clean);
    }
    return { diffusion: new Diffusion(front, areas, spreads), amounts, areas };
  }
}
