/** A front spread onto the cells round it, with the indicator solved there. */
import type { CellBox } from "../grid/regions.ts";
import * as kernels from "../kernels/generated/calls.ts";
import * as layouts from "../kernels/generated/layouts.ts";
import { vertexNormals } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import type { Span, Team } from "../parallel/team.ts";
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
  /** The addresses of the front's arrays, and its count of triangles. */
  mesh: { positions: number; normals: number; triangles: number; elements: number; count: number };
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

function allocatePatch(team: Team, tiling: Tiling, { low, high }: CellBox, parity: number) {
  const [nx, ny, nz] = high.map((end, axis) => end - low[axis]);
  const nodes = team.heap.reserve(nx * ny * nz * layouts.NODE);
  const indicator = team.heap.reserve(nx * ny * nz * 8);
  const band = team.heap.reserve((nx * ny + 4) * nz * layouts.BAND_ENTRY);
  const [i0, j0, k0] = low, [hx, hy, hz] = tiling.cell, [originX, originY, originZ] = tiling.origin;
  const lattice = { i0, j0, k0, nx, ny, nz, parity, hx, hy, hz, originX, originY, originZ };
  const address = team.heap.store(layouts.Patch.pack([{ ...lattice, nodes, indicator, band }]));
  return { low, high, nodes, indicator, address };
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

/** Builds on the heap the planes `wanted` of a front's patch. */
export function buildPatch(
  team: Team,
  placed: Placed,
  wanted: Planes,
  sweeps: number,
  { tension, tensions, pressures }: Traction = { tension: 0 },
  division?: Division,
): Patch {
  const { surface, tiling, whole, folding } = placed;
  const [bottom, top] = planesNeeded(placed, wanted, sweeps);
  const low = whole.low.with(2, bottom) as Vec3, high = whole.high.with(2, top) as Vec3;
  const patch = allocatePatch(team, tiling, { low, high }, bottom - whole.low[2]);

  const count = surface.triangles.length / 3;
  const elements = team.heap.reserve(count * layouts.ELEMENT);
  const [positions, normals, triangles] = [
    surface.positions,
    vertexNormals(surface),
    surface.triangles,
  ]
    .map((values) => team.heap.store(values));
  const faces: Span = { start: 0, end: count, cost: 8 * count };
  kernels.describeElements(team, faces, {
    patch: patch.address,
    positions,
    normals,
    triangles,
    elements,
    uniformTension: tension,
    tensions: tensions ? team.heap.store(tensions) : 0,
    pressures: pressures ? team.heap.store(pressures) : 0,
  });

  const planes: Span = { start: 0, end: top - bottom, cost: 64 * count };
  const [start, end] = (division?.own ?? [bottom, top]).map((plane) => plane - bottom);
  kernels.spreadElements(team, { ...planes, start, end }, {
    patch: patch.address,
    elements,
    count,
    withCentres: true,
  });
  const planeBytes = (high[0] - low[0]) * (high[1] - low[1]) * layouts.NODE;
  division?.trade((plane) =>
    team.heap.bytes(patch.nodes + (plane - bottom) * planeBytes, planeBytes)
  );

  folding?.foldNodes(team, patch);
  folding?.startRows(team, patch);
  kernels.guessIndicator(team, planes, { patch: patch.address, isStarted: !!folding });
  const band: Span = { ...planes, cost: 2 * count };
  for (let half = 0; half < 2 * sweeps; half++) {
    kernels.relaxIndicator(team, band, {
      patch: patch.address,
      colour: half % 2,
      over: OVER_RELAXATION,
    });
  }
  folding?.copyImages(team, patch);
  return { ...patch, folding, mesh: { positions, normals, triangles, elements, count } };
}
