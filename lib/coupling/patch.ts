/** A front spread onto the cells round it, with the indicator solved there. */
import { bounds, vertexNormals } from "../mesh/measures.ts";
import type { Surface, Vec3 } from "../mesh/surface.ts";
import type { Span, Team } from "../parallel/team.ts";

/** Uniform cells without end: cell i of an axis spans origin + [i, i + 1] · cell. */
export interface Tiling {
  origin: Vec3;
  cell: Vec3;
}

/** The cells [low, high) of a tiling. */
export interface CellBox {
  low: Vec3;
  high: Vec3;
}

export interface Patch extends CellBox {
  /** Of the kernels' `Patch`. */
  address: number;
  /** Of the indicator, x fastest. */
  indicator: number;
}

/** Peskin's weights reach two cells; one more holds the indicator's boundary value. */
export const REACH = 3;
/** Near the best over-relaxation for a band of about five cells. */
const OVER_RELAXATION = 1.45;

/** Sizes in `kernels/assembly/patch.ts` and `indicator.ts`. */
const NODE_BYTES = 64;
const ELEMENT_BYTES = 96;
const BAND_ENTRY_BYTES = 16;
export const PATCH_BYTES_PER_CELL: number = NODE_BYTES + BAND_ENTRY_BYTES + 8;

/** The cells that a surface's patch covers. */
export function cellsAround(surface: Surface, { origin, cell }: Tiling): CellBox {
  const { min, max } = bounds(surface);
  const index = (place: number, axis: number): number =>
    Math.floor((place - origin[axis]) / cell[axis]);
  return {
    low: min.map((place, axis) => index(place, axis) - REACH) as Vec3,
    high: max.map((place, axis) => index(place, axis) + 1 + REACH) as Vec3,
  };
}

function allocatePatch(team: Team, tiling: Tiling, { low, high }: CellBox, parity: number): Patch {
  const [nx, ny, nz] = high.map((end, axis) => end - low[axis]);
  const nodes = team.heap.reserve(nx * ny * nz * NODE_BYTES);
  const indicator = team.heap.reserve(nx * ny * nz * 8);
  const band = team.heap.reserve((nx * ny + 4) * nz * BAND_ENTRY_BYTES);
  const record = new ArrayBuffer(88);
  new Int32Array(record).set([...low, nx, ny, nz, parity, nodes, indicator, band]);
  new Float64Array(record, 40).set([...tiling.cell, ...tiling.origin]);
  return { low, high, indicator, address: team.heap.store(new Uint8Array(record)) };
}

/**
 * Builds on the heap the planes `wanted` of the patch that covers `whole`. A sweep carries news
 * two planes, so with that many extra, any choice of planes gives the same bits.
 */
export function buildPatch(
  team: Team,
  surface: Surface,
  tiling: Tiling,
  whole: CellBox,
  wanted: [number, number],
  sweeps: number,
): Patch {
  const extra = 2 * sweeps;
  const low: Vec3 = [whole.low[0], whole.low[1], Math.max(whole.low[2], wanted[0] - extra)];
  const high: Vec3 = [whole.high[0], whole.high[1], Math.min(whole.high[2], wanted[1] + extra)];
  const patch = allocatePatch(team, tiling, { low, high }, low[2] - whole.low[2]);

  const count = surface.triangles.length / 3;
  const elements = team.heap.reserve(count * ELEMENT_BYTES);
  const mesh = [surface.positions, vertexNormals(surface), surface.triangles]
    .map((values) => team.heap.store(values));
  const triangles: Span = { start: 0, end: count, cost: 8 * count };
  team.run("describeElements", triangles, patch.address, ...mesh, elements);

  const planes: Span = { start: 0, end: high[2] - low[2], cost: 64 * count };
  team.run("spreadElements", planes, patch.address, elements, count);
  team.run("guessIndicator", planes, patch.address);
  const band: Span = { ...planes, cost: 2 * count };
  for (let half = 0; half < 2 * sweeps; half++) {
    team.run("relaxIndicator", band, patch.address, half % 2, OVER_RELAXATION);
  }
  return patch;
}
