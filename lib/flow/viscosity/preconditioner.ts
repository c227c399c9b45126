/** Approximate inverses of the viscous operator, each as cheap as the step's stiffness allows. */
import type { Field } from "../../grid/grid.ts";
import type { Regions } from "../../grid/regions.ts";
import * as kernels from "../../kernels/generated/calls.ts";
import type { ViscousMultigrid } from "./multigrid.ts";
import type { ViscousOperator } from "./operator.ts";
import { RigidMotions } from "./rigid_motions.ts";

export interface Preconditioner {
  /** Sets the operator's `result` from its `source`, and returns their product. */
  apply(): number;
  /**
   * A solve ends with x += lastStep · result, which needs no product with the operator. No length
   * suits a viscous drop, which a cycle moves too little: a whole iteration then finds it.
   */
  lastStep?: number;
  /** The error that is then left, in the energy norm, over √(source · result). */
  errorShare: number;
}

/** The eigenvalues of D⁻¹ A lie in [1 / (1 + stiffness), 1], which bounds the error. */
export function diagonal({ grid, level, stiffness }: ViscousOperator): Preconditioner {
  const { inverse, source, result: out } = level, least = 1 / (1 + stiffness);
  return {
    apply() {
      kernels.scaleByDiagonal(grid, { inverse, source, out, weight: 1 });
      return grid.total();
    },
    lastStep: 2 / (1 + least),
    errorShare: (1 - least) / (1 + least) / Math.sqrt(least),
  };
}

/** A cycle leaves at most about 0.3 of any error: the square of what two sweeps leave. */
export function cycle(operator: ViscousOperator, multigrid: ViscousMultigrid): Preconditioner {
  return {
    apply() {
      multigrid.run(operator);
      return operator.grid.total();
    },
    lastStep: 1,
    errorShare: 0.3,
  };
}

/**
 * A cycle, and the rigid motions of the cores, whose diagonal is `contrast` times `softDiagonal`.
 * Cores that share a region are moved together. The cycle then sees an error in their motion
 * against each other only as through their own viscosity, so the bound on it grows with the contrast.
 */
export function cycleWithCores(
  operator: ViscousOperator,
  multigrid: ViscousMultigrid,
  regions: Regions,
  softDiagonal: number,
  contrast: number,
  scratch: Field<4>,
): Preconditioner {
  const { grid, level: { inverse, source, result, spare } } = operator;
  const motions = new RigidMotions(regions, { inverse, limit: 1 / (2 * softDiagonal) }, (fill) => {
    grid.clear(scratch);
    fill(scratch);
    operator.apply(scratch, spare);
    return spare;
  });
  const smooth = cycle(operator, multigrid);
  return {
    apply: () => smooth.apply() + motions.correct(source, result),
    errorShare: regions.isCrowded ? Math.max(2, Math.sqrt(contrast / 8)) : 2,
  };
}
