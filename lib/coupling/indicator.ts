/** The indicator of closed surfaces on a grid of its own, as marching cubes needs it. */
import type { Surface } from "../mesh/surface.ts";
import type { Vec3 } from "../std/vectors.ts";
import type { Team } from "../parallel/team.ts";
import { buildPatch, cellsAround, type Patch, type Planes, type Tiling } from "./patch.ts";

export interface Lattice extends Tiling {
  /** In cells. */
  size: Vec3;
}

const SWEEPS = 10;
/** Cells that are solved at a time, to bound the memory. */
const CHUNK_CELLS = 4e6;
const LEAST_CHUNK_PLANES = 32;

/** Adds the planes [start, end) of a patch to `values`, whose first plane is `first`. */
function addPatch(
  team: Team,
  { low, high, indicator }: Patch,
  [start, end]: Planes,
  values: Float64Array,
  [nx, ny]: Vec3,
  first: number,
): void {
  const [width, height, depth] = high.map((top, axis) => top - low[axis]);
  const source = team.heap.doubles(indicator, width * height * depth);
  const [left, right] = [Math.max(low[0], 0), Math.min(high[0], nx)];
  for (let k = start; k < end; k++) {
    for (let j = Math.max(low[1], 0); j < Math.min(high[1], ny); j++) {
      const from = ((k - low[2]) * height + j - low[1]) * width - low[0];
      const to = ((k - first) * ny + j) * nx;
      for (let i = left; i < right; i++) values[to + i] += source[from + i];
    }
  }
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
    const whole = cellsAround(surface, lattice);
    const { low, high } = whole;
    const planeCells = (high[0] - low[0]) * (high[1] - low[1]);
    const chunk = Math.max(LEAST_CHUNK_PLANES, Math.floor(CHUNK_CELLS / planeCells));
    const end = Math.min(last, high[2]);
    for (let start = Math.max(first, low[2]); start < end; start += chunk) {
      const planes: Planes = [start, Math.min(end, start + chunk)];
      team.heap.scoped(() => {
        const patch = buildPatch(team, surface, lattice, whole, planes, SWEEPS);
        addPatch(team, patch, planes, values, lattice.size, first);
      });
    }
  }
  return values;
}
