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
import { type Landing, landings, planesIn, planesInto } from "./landings.ts";
import { addMarangoni, withLever } from "./marangoni.ts";
import {
  buildPatch,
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

/** Sharpening reads a plane on either side, and the force on a face the plane below. */
function planesRead([start, end]: Planes): Planes {
  return [start - 2, end + 1];
}

/** Takes the blur of Peskin's weights out of the indicator, so that thin parts keep their fluid. */
function sharpen(team: Team, patch: Patch, outside: 0 | 1): void {
  const planes = { start: 0, end: patch.high[2] - patch.low[2], cost: 3 * patch.mesh.count };
  kernels.sharpenIndicator(team, planes, {
    patch: patch.address,
    strength: PESKIN_BLUR,
    least: -outside,
  });
  kernels.commitBand(team, planes, { patch: patch.address });
  patch.folding?.copyImages(team, patch);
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

/** Into one box of finest cells, with its `fineCells`. `isShared` says whether the ranks split the work on this front. */
function depositFront(
  flow: Flow,
  [grid, fine]: [Grid, Int32Array[]],
  placed: Placed,
  index: number,
  forces: Forces,
  isShared: boolean,
): void {
  const { surface, whole, folding } = placed, { team, axes, ranks, cuts } = grid;
  const slabs = cuts.slice(1).map((end, rank) => [cuts[rank], end]), load = forces.loads?.[index];
  const along = (axis: number, { low, high }: CellBox): Landing[] =>
    landings(
      axes[axis],
      fine[axis],
      [low[axis], high[axis]],
      !!folding?.limits[axis],
      load?.weight[axis],
    );
  const alongZ = along(2, whole);
  const shareOf = (slab: number[]): Planes | undefined => planesInto(alongZ, whole.low[2], slab);
  const own = shareOf(slabs[ranks.rank]);
  if (!own) return;
  const needs = (share: Planes): Planes => planesNeeded(placed, planesRead(share), SWEEPS);
  const division = isShared ? divide(ranks, slabs.map(shareOf), needs) : undefined;
  const tensions = forces.tensions?.[index], plain = load ?? { tension: forces.tension, tensions };
  const traction = tensions ? withLever(flow, surface, plain, tensions, forces.tension) : plain;
  const patch = buildPatch(team, placed, planesRead(own), SWEEPS, traction, division);
  const outside = folding?.outside ?? (volume(surface) < 0 ? 1 : 0);
  if (flow.scheme.sharpening) sharpen(team, patch, outside);

  const tables = axes.map((_, axis) => team.heap.store(layouts.Landing.pack(along(axis, patch))));
  const job = storeJob(flow, forces.push?.(index), tables, outside, forces.balanced, load?.weight);
  const planes = alongZ.flatMap((landing) => planesIn(slabs[ranks.rank], landing));
  const cost = 4 * surface.triangles.length;
  const span = { start: Math.min(...planes), end: Math.max(...planes) + 1, cost };
  kernels.depositPatch(grid.over(span), { patch: patch.address, job });
  if (tensions) {
    addMarangoni(flow, { patch, job, box: grid, span, outside }, tensions, forces.tension);
  }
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
  all.forEach((placed, index) => {
    const isShared = isWorthSplitting(placed.surface.triangles.length, corners, ranks.size);
    const { low, high } = placed.whole;
    for (const box of flow.grid.finestAt(low.map((start, at) => [start - 1, high[at]]))) {
      team.heap.scoped(() =>
        depositFront(flow, [box, fines.get(box)!], placed, index, forces, isShared)
      );
    }
  });
}
