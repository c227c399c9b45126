/** A front spread onto the cells round it, with the indicator solved there. */
import type { CellBox } from "../grid/regions.ts";
import type { Slab } from "../kernels/binding.ts";
import * as kernels from "../kernels/generated/calls.ts";
import * as layouts from "../kernels/generated/layouts.ts";
import { countFaces } from "../mesh/measures.ts";
import { Sheet } from "../mesh/sheet.ts";
import type { Surface } from "../mesh/surface.ts";
import type { Team } from "../parallel/team.ts";
import type { Vec3 } from "../std/vectors.ts";
import { Folding } from "./folding.ts";
import { cellsAround, type Planes, type Tiling } from "./tiling.ts";

export interface Patch extends CellBox {
  /** Of the kernels' `Patch`. */
  address: number;
  /** Of what the triangles have spread, and of the indicator; x fastest. */
  nodes: number;
  indicator: number;
  folding?: Folding;
  division?: Division;
  /** Of the front's triangles. */
  count: number;
}

/** Spreading that is split among ranks: this one does the planes `own`, and trades for the rest. */
export interface Division {
  own: Planes;
  trade(nodesOfPlane: (plane: number) => Uint8Array): void;
}

/** The forces on a front's own triangles. */
export interface Traction {
  tension: number;
  /** At each vertex, in place of that, if it varies. */
  tensions?: Float64Array;
  /** At each vertex, towards the disperse phase. */
  pressures?: Float64Array;
}

/** Near the best over-relaxation for a band of about five cells. */
const OVER_RELAXATION = 1.45;

export const PATCH_BYTES_PER_CELL: number = layouts.NODE + layouts.BAND_ENTRY + 8;

/** A front, and where its patch lies. */
export interface Placed {
  surface: Surface;
  tiling: Tiling;
  whole: CellBox;
  /** For a front that ends on the box. */
  folding?: Folding;
}

export function place(surface: Surface, tiling: Tiling): Placed {
  const whole = cellsAround(surface, tiling);
  return { surface, tiling, whole, folding: surface.ends && new Folding(surface, tiling, whole) };
}

/** Of the whole patch. A triangle has its element, its corners, and half a vertex with its normal. */
export function bytesOfPatch({ surface, whole: { low, high } }: Placed): number {
  const cells = high.reduce((product, end, axis) => product * (end - low[axis]), 1);
  return PATCH_BYTES_PER_CELL * cells + (layouts.ELEMENT + 12 + 24) * countFaces(surface);
}

/** A sweep carries news two planes, so with that many extra, any planes give the same bits. */
export function planesNeeded(
  { whole, folding }: Placed,
  [start, end]: Planes,
  sweeps: number,
): Planes {
  const { low, high } = whole;
  const planes: Planes = [
    Math.max(low[2], start - 2 * sweeps),
    Math.min(high[2], end + 2 * sweeps),
  ];
  return folding?.widen(planes) ?? planes;
}

/** What a patch is built from. */
export interface Order {
  placed: Placed;
  wanted: Planes;
  traction?: Traction;
  /** The flow's indicator outside the front. */
  outside?: 0 | 1;
  division?: Division;
}

/** Finds the normals too, if the front ends on the box. */
function storeFront(team: Team, surface: Surface, { tension, tensions, pressures }: Traction) {
  const sheet = new Sheet(team, surface), normals = sheet.reserve(3), { heap } = team;
  if (surface.ends) sheet.findNormals(normals);
  return {
    sheet: sheet.sheets,
    normals: normals.address,
    elements: heap.reserve(countFaces(surface) * layouts.ELEMENT),
    tension,
    tensions: tensions ? heap.store(tensions) : 0,
    pressures: pressures ? heap.store(pressures) : 0,
  };
}

function allocatePatch(team: Team, order: Order, sweeps: number): Patch {
  const { placed, wanted, traction = { tension: 0 }, outside = 0, division } = order;
  const { surface, tiling, whole, folding } = placed;
  const [bottom, top] = planesNeeded(placed, wanted, sweeps);
  const low = whole.low.with(2, bottom) as Vec3, high = whole.high.with(2, top) as Vec3;
  const [nx, ny, nz] = high.map((end, axis) => end - low[axis]);
  const nodes = team.heap.reserve(nx * ny * nz * layouts.NODE);
  const indicator = team.heap.reserve(nx * ny * nz * 8);
  const band = team.heap.reserve((nx * ny + 4) * nz * layouts.BAND_ENTRY);
  const [i0, j0, k0] = low, [hx, hy, hz] = tiling.cell, [originX, originY, originZ] = tiling.origin;
  const address = team.heap.store(layouts.Patch.pack([{
    ...{ i0, j0, k0, nx, ny, nz, hx, hy, hz, originX, originY, originZ, nodes, indicator, band },
    ...storeFront(team, surface, traction),
    parity: bottom - whole.low[2],
    isStarted: !!folding,
    least: -outside,
  }]));
  return { low, high, nodes, indicator, address, folding, division, count: countFaces(surface) };
}

/**
 * Some items of each patch, by default its planes, at this cost for each triangle. So the threads
 * share one patch, and of many each has the same ones from kernel to kernel.
 */
export function across(
  team: Team,
  patches: readonly Patch[],
  cost: number,
  itemsOf: (patch: Patch) => number[] = ({ low, high }) => [0, high[2] - low[2]],
): Slab {
  const parts = patches.map((patch): Slab => {
    const [start, end] = itemsOf(patch);
    return { team, address: patch.address, planes: { start, end, cost: cost * patch.count } };
  });
  return { ...parts[0], team, parts };
}

/** Builds on the heap the planes that are wanted of some fronts' patches. */
export function buildPatches(team: Team, orders: readonly Order[], sweeps: number): Patch[] {
  const patches = orders.map((order) => allocatePatch(team, order, sweeps));
  const closed = patches.filter(({ folding }) => !folding);
  kernels.findPatchNormals(across(team, closed, +(closed.length > 1), () => [0, 1]), {});
  kernels.describeElements(across(team, patches, 8, ({ count }) => [0, count]), {});
  const ownPlanes = ({ low, high, division }: Patch): number[] =>
    (division?.own ?? [low[2], high[2]]).map((plane) => plane - low[2]);
  kernels.spreadElements(across(team, patches, 64, ownPlanes), { withCentres: true });
  for (const patch of patches) {
    const { low, high, nodes, division, folding } = patch;
    const bytes = (high[0] - low[0]) * (high[1] - low[1]) * layouts.NODE;
    division?.trade((plane) => team.heap.bytes(nodes + (plane - low[2]) * bytes, bytes));
    folding?.foldNodes(team, patch);
    folding?.startRows(team, patch);
  }
  kernels.guessIndicator(across(team, patches, 64), {});
  const bands = across(team, patches, 2);
  for (let half = 0; half < 2 * sweeps; half++) {
    kernels.relaxIndicator(bands, { colour: half % 2, over: OVER_RELAXATION });
  }
  for (const patch of patches) patch.folding?.copyImages(team, patch);
  return patches;
}
