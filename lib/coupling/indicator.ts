/** The indicator of surfaces on a grid of its own, as marching cubes needs it. */
import type { Surface } from "../mesh/surface.ts";
import type { Vec3 } from "../std/vectors.ts";
import type { Team } from "../parallel/team.ts";
import { buildPatches, type Patch, place, type Placed } from "./patch.ts";
import type { Planes, Tiling } from "./tiling.ts";

export interface Lattice extends Tiling {
  /** In cells. */
  size: Vec3;
}

const SWEEPS = 10;
/** Cells that are solved at a time, to bound the memory. */
const CHUNK_CELLS = 4e6;
const LEAST_CHUNK_PLANES = 32;

/** The cells along an axis that a patch adds to. One that ends on the box adds to all. */
function reachOf({ whole, folding }: Placed, axis: number, [start, end]: number[]): Planes {
  return folding
    ? [start, end]
    : [Math.max(start, whole.low[axis]), Math.min(end, whole.high[axis])];
}

/** Adds some planes of a patch to `values`, whose first plane is `first`. Its edge goes on beyond it. */
function addPatch(
  team: Team,
  placed: Placed,
  { low, high, indicator }: Patch,
  [start, end]: Planes,
  values: Float64Array,
  [nx, ny]: Vec3,
  first: number,
): void {
  const [width, height, depth] = high.map((top, axis) => top - low[axis]);
  const source = team.heap.doubles(indicator, width * height * depth);
  const [left, right] = reachOf(placed, 0, [0, nx]), [near, far] = reachOf(placed, 1, [0, ny]);
  const offset = placed.folding?.offset ?? 0;
  for (let k = start; k < end; k++) {
    for (let j = near; j < far; j++) {
      const from = (clamp(k - low[2], depth) * height + clamp(j - low[1], height)) * width;
      const to = ((k - first) * ny + j) * nx;
      for (let i = left; i < right; i++) {
        values[to + i] += source[from + clamp(i - low[0], width)] + offset;
      }
    }
  }
}

function clamp(index: number, count: number): number {
  return index < 0 ? 0 : index < count ? index : count - 1;
}

/**
 * Peskin spreading and the Poisson equation ∇²I = ∇·G: cell-centred values of the given planes, x
 * fastest. They are 1 inside, 0 outside, 2 in overlaps and −1 in a lone cavity. Edges should be no
 * longer than about a cell. Any choice of planes gives the same bits.
 */
export function solveIndicator(
  team: Team,
  surfaces: Surface[],
  lattice: Lattice,
  [first, last]: Planes = [0, lattice.size[2]],
): Float64Array {
  const values = new Float64Array(lattice.size[0] * lattice.size[1] * (last - first));
  for (const surface of surfaces) {
    const placed = place(surface, lattice), { low, high } = placed.whole;
    const planeCells = (high[0] - low[0]) * (high[1] - low[1]);
    const chunk = placed.folding?.isIndivisible
      ? Infinity
      : Math.max(LEAST_CHUNK_PLANES, Math.floor(CHUNK_CELLS / planeCells));
    const [bottom, top] = reachOf(placed, 2, [first, last]);
    const nearest = (plane: number): number => low[2] + clamp(plane - low[2], high[2] - low[2]);
    for (let start = bottom; start < top; start += chunk) {
      const end = Math.min(top, start + chunk);
      team.heap.scoped(() => {
        const wanted: Planes = [nearest(start), nearest(end - 1) + 1];
        const [patch] = buildPatches(team, [{ placed, wanted }], SWEEPS);
        addPatch(team, placed, patch, [start, end], values, lattice.size, first);
      });
    }
  }
  return values;
}
