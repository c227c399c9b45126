/** From the fronts to the flow's grid: the indicator, surface tension and forces on bodies. */
import type { Flow } from "../flow/flow.ts";
import { fineCells, type Zone } from "../grid/axis.ts";
import type { Grid } from "../grid/grid.ts";
import { reachOf } from "../grid/open_faces.ts";
import type { CellBox } from "../grid/regions.ts";
import * as kernels from "../kernels/generated/calls.ts";
import * as layouts from "../kernels/generated/layouts.ts";
import { axisOf } from "../mesh/ends/faces.ts";
import { volume } from "../mesh/measures.ts";
import { backgroundOf } from "../mesh/search/winding.ts";
import type { Surface } from "../mesh/surface.ts";
import { isWorthSplitting } from "../parallel/share_out.ts";
import type { Team } from "../parallel/team.ts";
import { sum } from "../std/sum.ts";
import type { Vec3 } from "../std/vectors.ts";
import { divide } from "./division.ts";
import { type Landing, landings, planesInto, planesReached } from "./landings.ts";
import { addMarangoni, type Deposited, withLever } from "./marangoni.ts";
import {
  across,
  buildPatches,
  bytesOfPatch,
  type Order,
  type Patch,
  place,
  type Placed,
  planesNeeded,
  type Traction,
} from "./patch.ts";
import { PESKIN_BLUR, type Planes, tilingOf } from "./tiling.ts";

/** What one front bears in place of the plain tension. */
export interface Load extends Traction {
  /** The force per volume on its inside whose head, −weight · x, is among the pressures. */
  weight: Vec3;
}

export interface Forces {
  tension: number;
  /** By the surface's index, the tension at each vertex, if it varies. `tension` is then its scale. */
  tensions?: readonly Float64Array[];
  /** Whether the tension is put in the form that the pressure can cancel exactly. */
  balanced: boolean;
  /** A force per volume on the inside of the surface of this index. */
  push?: (index: number) => Vec3 | undefined;
  /** By the surface's index. */
  loads?: readonly (Load | undefined)[];
}

export const NO_FORCES: Forces = { tension: 0, balanced: false };

/** The first guess is good to about 0.02; these sweeps bring that to 0.001. */
const SWEEPS = 4;
/** The patches that each thread builds at a time. */
const BATCH_BYTES = 4 * 2 ** 20;

/** Sharpening reads a plane on either side, and the force on a face the plane below. */
function planesRead([start, end]: Planes): Planes {
  return [start - 2, end + 1];
}

/** Takes the blur of Peskin's weights out of the indicator, so that thin parts keep their fluid. */
function sharpen(team: Team, patches: Patch[]): void {
  const bands = across(team, patches, 3);
  kernels.sharpenIndicator(bands, { strength: PESKIN_BLUR });
  kernels.commitBand(bands, {});
  for (const patch of patches) patch.folding?.copyImages(team, patch);
}

/** The density outside a surface, where the indicator is `outside`, and its jump; over the mean. */
function densityLine(
  { fluids: { continuous, disperse } }: Flow,
  outside: 0 | 1,
): { density: number; densitySlope: number } {
  const mean = (continuous.density + disperse.density) / 2;
  const jump = disperse.density - continuous.density;
  return { density: (continuous.density + outside * jump) / mean, densitySlope: jump / mean };
}

/** The kernels' `Deposit`. `tables` has the address of each axis's landings. */
function storeJob(
  flow: Flow,
  [pushX, pushY, pushZ]: Vec3 = [0, 0, 0],
  [landingsX, landingsY, landingsZ]: number[] = [0, 0, 0],
  outside: 0 | 1 = 0,
  balanced = false,
  [weightX, weightY, weightZ]: Vec3 = [0, 0, 0],
): number {
  const { grid, fields } = flow;
  return grid.team.heap.store(layouts.Deposit.pack([{
    ...{ landingsX, landingsY, landingsZ, pushX, pushY, pushZ, balanced },
    ...{ weightX, weightY, weightZ, outside },
    densityRatio: flow.fluids.disperse.density / flow.fluids.continuous.density,
    ...densityLine(flow, outside),
    indicator: fields.indicator,
    force: fields.next,
    surplus: fields.scratch.betweenSteps.surplus,
    perForce: 1 / flow.fluids.continuous.density,
  }]));
}

/** Adds a whole number to the indicator in a box of the grid's cells, which then feel the push. */
function fill(flow: Flow, grid: Grid, cells: Zone[], value: number, push?: Vec3): void {
  const [[firstColumn, endColumn], [firstRow, endRow], [bottom, top]] = cells;
  const start = Math.max(bottom, grid.planes.start), end = Math.min(top, grid.planes.end);
  if (value === 0 || start >= end) return;
  grid.team.heap.scoped(() =>
    kernels.depositUniform(grid.over({ ...grid.planes, start, end }), {
      job: storeJob(flow, push),
      ...{ value, firstColumn, endColumn, firstRow, endRow },
    })
  );
}

function allCells(grid: Grid): Zone[] {
  return reachOf(grid).map((count) => [0, count]);
}

/** Adds what lies outside the patch of a front that ends on the box, such as the depths of a pool. */
function fillBeyond(flow: Flow, grid: Grid, { whole, folding }: Placed, push?: Vec3): void {
  if (!folding) return;
  fill(flow, grid, allCells(grid), folding.offset, push);
  const face = folding.phases.indexOf(1 - folding.outside), axis = axisOf(face);
  if (face < 0) return;
  const { faces } = grid.axes[axis],
    cellsBelow = (index: number): number => faces.slice(1).filter((top) => top <= index).length;
  // The patch's first layer is not deposited.
  const beyond: Zone = face & 1
    ? [cellsBelow(whole.high[axis]), reachOf(grid)[axis]]
    : [0, cellsBelow(whole.low[axis] + 1)];
  if (!(face & 1) && beyond[1] === grid.cells[axis]) beyond[1] = reachOf(grid)[axis];
  if (beyond[0] < grid.cells[axis]) {
    fill(flow, grid, allCells(grid).with(axis, beyond), 1 - 2 * folding.outside, push);
  }
}

/** A box of finest cells that a front reaches, and where the planes of its whole patch land there. */
interface Target {
  box: Grid;
  alongZ: Landing[];
  along(axis: number, cells: CellBox): Landing[];
}

/** What this rank does for the surface of this index. */
interface Spreading extends Order {
  index: number;
  outside: 0 | 1;
  targets: Target[];
}

/** `fines` has the `fineCells` of each box's axes. */
function targetsOf(
  grid: Grid,
  fines: Map<Grid, Int32Array[]>,
  { whole, folding }: Placed,
  weight?: Vec3,
): Target[] {
  return grid.finestAt(whole.low.map((start, at) => [start - 1, whole.high[at]])).map((box) => {
    const along = (axis: number, { low, high }: CellBox): Landing[] =>
      landings(
        box.axes[axis],
        fines.get(box)![axis],
        [low[axis], high[axis]],
        !!folding?.limits[axis],
        weight?.[axis],
      );
    return { box, along, alongZ: along(2, whole) };
  });
}

function slabOf({ cuts }: Grid, rank: number): number[] {
  return [cuts[rank], cuts[rank + 1]];
}

/** From the first to the last plane of a patch that lands in a rank's slab of any box. */
function shareOf({ whole }: Placed, targets: Target[], rank: number): Planes | undefined {
  const ends = targets.flatMap(({ box, alongZ }) =>
    planesInto(alongZ, whole.low[2], slabOf(box, rank)) ?? []
  );
  return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : undefined;
}

/** None if the front misses this rank's slabs. `isShared` says whether the ranks split the work. */
function planSpreading(
  flow: Flow,
  placed: Placed,
  targets: Target[],
  index: number,
  forces: Forces,
  isShared: boolean,
): Spreading | undefined {
  const { surface, folding } = placed, { ranks } = flow.grid;
  const own = shareOf(placed, targets, ranks.rank);
  if (!own) return undefined;
  const needs = (share: Planes): Planes => planesNeeded(placed, planesRead(share), SWEEPS);
  const shares = (): (Planes | undefined)[] =>
    Array.from({ length: ranks.size }, (_, rank) => shareOf(placed, targets, rank));
  const tensions = forces.tensions?.[index];
  const plain = forces.loads?.[index] ?? { tension: forces.tension, tensions };
  return {
    ...{ placed, targets, index, wanted: planesRead(own) },
    traction: tensions ? withLever(flow, surface, plain, tensions, forces.tension) : plain,
    outside: folding?.outside ?? (volume(surface) < 0 ? 1 : 0),
    division: isShared ? divide(ranks, shares(), needs) : undefined,
  };
}

function deposit(flow: Flow, patch: Patch, { index, outside, targets }: Spreading, forces: Forces) {
  const { team, ranks } = flow.grid, weight = forces.loads?.[index]?.weight;
  const deposited = targets.flatMap(({ box, along, alongZ }): Deposited[] => {
    const [start, end] = planesReached(alongZ, slabOf(box, ranks.rank));
    if (start >= end) return [];
    const tables = [0, 1, 2].map((axis) =>
      team.heap.store(layouts.Landing.pack(along(axis, patch)))
    );
    const job = storeJob(flow, forces.push?.(index), tables, outside, forces.balanced, weight);
    const slab = box.over({ start, end, cost: 12 * patch.count });
    kernels.depositPatch(slab, { patch: patch.address, job });
    return [{ slab, job }];
  });
  const tensions = forces.tensions?.[index];
  if (tensions) addMarangoni(flow, patch, deposited, tensions, forces.tension, outside);
}

/** Runs of fronts whose patches fit in the threads' caches together. A large one is alone. */
function batchesOf(all: Spreading[], threads: number): Spreading[][] {
  const batches: Spreading[][] = [];
  let bytes = Infinity;
  for (const spreading of all) {
    const own = bytesOfPatch(spreading.placed);
    if (bytes + own > BATCH_BYTES * threads) batches.push([]), bytes = 0;
    batches.at(-1)!.push(spreading);
    bytes += own;
  }
  return batches;
}

/**
 * Sets the flow's indicator and force from the surfaces, which must lie in its fine cells. If there
 * are none, `isFull` says whether the disperse phase fills the box.
 */
export function spreadFronts(
  flow: Flow,
  surfaces: readonly Surface[],
  forces: Forces,
  isFull = false,
): void {
  const { axes, ranks, team, boxes, finest } = flow.grid, tiling = tilingOf(axes);
  const fines = new Map(finest.map((box) => [box, box.axes.map(fineCells)]));
  const corners = sum(surfaces.map(({ triangles }) => triangles.length));
  const all = surfaces.map((surface) => place(surface, tiling));
  flow.clearSources();
  // Whole numbers go first, so that they cancel without round-off.
  const background = surfaces.length > 0 ? backgroundOf(surfaces) : +isFull;
  for (const box of boxes) {
    fill(flow, box, allCells(box), background);
    all.forEach((placed, at) => fillBeyond(flow, box, placed, placed.folding && forces.push?.(at)));
  }
  const spreadings = all.flatMap((placed, index) => {
    const isShared = isWorthSplitting(placed.surface.triangles.length, corners, ranks.size);
    const targets = targetsOf(flow.grid, fines, placed, forces.loads?.[index]?.weight);
    return planSpreading(flow, placed, targets, index, forces, isShared) ?? [];
  });
  for (const batch of batchesOf(spreadings, team.threads)) {
    team.heap.scoped(() => {
      const patches = buildPatches(team, batch, SWEEPS);
      if (flow.scheme.sharpening) sharpen(team, patches);
      patches.forEach((patch, n) => deposit(flow, patch, batch[n], forces));
    });
  }
}
