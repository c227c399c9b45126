/**
 * A drop far more viscous than its surroundings moves as a solid. Only the fluid round it resists
 * that, but on a coarse grid the drop has grown into its neighbours or the walls, so a multigrid
 * cycle barely moves it. Its six rigid motions Z are therefore solved apart: z += Z (ZᵀA Z)⁻¹ Zᵀ r.
 */
import type { Field } from "../../grid/grid.ts";
import type { Regions } from "../../grid/regions.ts";
import * as kernels from "../../kernels/generated/calls.ts";
import { sum } from "../../std/sum.ts";

/** Three translations and three rotations, as the coefficients of a linear field in `addRigidMotion`. */
const MOTIONS = [
  [1, 0, 0, 0, 0, 0, 0, 0, 0],
  [0, 1, 0, 0, 0, 0, 0, 0, 0],
  [0, 0, 1, 0, 0, 0, 0, 0, 0],
  [0, 0, 0, 0, 0, -1, 0, 0, 1],
  [0, 0, 0, 0, 1, 0, 0, -1, 0],
  [0, 0, 0, -1, 0, 0, 1, 0, 0],
];
/** A motion that adds less than this share to those before it is one of them. */
const DEPENDENT = 1e-4;

function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return sum(Array.from(a, (value, at) => value * b[at]));
}

/** Combinations of the motions that are orthonormal under A, given the loads A z of each. */
function orthonormalMotions(loads: Float64Array[]): number[][] {
  const found: { motion: number[]; load: number[] }[] = [];
  MOTIONS.forEach((given, index) => {
    let motion = given, load = [...loads[index]];
    for (const other of found) {
      const overlap = dot(other.motion, load);
      motion = motion.map((value, at) => value - overlap * other.motion[at]);
      load = load.map((value, at) => value - overlap * other.load[at]);
    }
    const energy = dot(motion, load), scale = 1 / Math.sqrt(energy);
    if (!(energy > DEPENDENT * Math.abs(dot(given, loads[index])))) return;
    found.push({
      motion: motion.map((value) => scale * value),
      load: load.map((value) => scale * value),
    });
  });
  return found.map(({ motion }) => motion);
}

export class RigidMotions {
  private readonly bases: number[][][];

  /**
   * A core holds the faces where `inverse` is under `limit`. `imageOf` returns A times the field
   * that it has the given function fill.
   */
  constructor(
    private readonly regions: Regions,
    private readonly cores: { inverse: Field<4>; limit: number },
    imageOf: (fill: (field: Field<4>) => void) => Field<4>,
  ) {
    const loads = MOTIONS.map((motion) =>
      this.loadsOf(imageOf((field) => this.add(Array(regions.count).fill(motion), field)))
    );
    this.bases = Array.from(
      { length: regions.count },
      (_, region) => orthonormalMotions(loads.map((all) => all[region])),
    );
  }

  /** Adds to `out` the rigid motions that `residual` calls for. Returns their product with it. */
  correct(residual: Field<4>, out: Field<4>): number {
    const loads = this.loadsOf(residual);
    const motions = this.bases.map((basis, region) => {
      const amounts = basis.map((motion) => dot(motion, loads[region]));
      return MOTIONS[0].map((_, at) =>
        sum(basis.map((motion, index) => amounts[index] * motion[at]))
      );
    });
    this.add(motions, out);
    return sum(motions.map((motion, region) => dot(motion, loads[region])));
  }

  private loadsOf(force: Field<4>): Float64Array[] {
    const { regions, regions: { slab, table } } = this;
    return regions.sum(() => kernels.sumRigidLoads(slab, { table, force, ...this.cores }));
  }

  private add(motions: number[][], out: Field<4>): void {
    const { regions, regions: { slab, table } } = this;
    regions.set(motions);
    kernels.addRigidMotion(slab, { table, out, ...this.cores });
  }
}
