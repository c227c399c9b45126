/** Marching cubes to a connected mesh with the topology of the trilinear field. */
import type { Surface } from "../../mesh/surface.ts";
import type { Vec3 } from "../../std/vectors.ts";
import {
  ALONE,
  bytesOf,
  type Communicator,
  gatherJson,
  share,
} from "../../parallel/communicator.ts";
import { sum } from "../../std/sum.ts";
import { type Slab, SlabMarcher } from "./slab_marcher.ts";

/** Values of order one, positive inside, at the points origin + (i, j, k) · cell. */
export interface Field {
  origin: Vec3;
  cell: number;
  /** In points. */
  size: Vec3;
  /** The planes [start, end) of z, x fastest. */
  planes(start: number, end: number): Float64Array;
}

export interface Isosurface extends Surface {
  /** How many cubes of each of the 15 classes were cut. Empty cubes are not counted. */
  cubeClasses: number[];
}

/** What the other ranks need to know of a slab. */
type Counts = Omit<Slab, keyof Surface> & { vertices: number };

/** Points that are asked for at a time, to bound the memory. */
const CHUNK_POINTS = 4e6;

function marchSlab(field: Field, [first, last]: [number, number], chunkPoints: number): Slab {
  const [nx, ny] = field.size, area = nx * ny;
  const marcher = new SlabMarcher(nx, ny), chunk = Math.ceil(chunkPoints / area);
  for (let start = first; start <= last; start += chunk) {
    const end = Math.min(start + chunk, last + 1), values = field.planes(start, end);
    for (let k = start; k < end; k++) {
      marcher.addPlane(values.subarray((k - start) * area, (k - start + 1) * area), k);
    }
  }
  return marcher.finish();
}

/**
 * A slab's part of the whole mesh, given the counts of the slabs below it. Each one's bottom plane
 * is the top plane of the one before, and is kept once.
 */
function placeSlab(slab: Slab, below: Counts[], { origin, cell }: Field): Surface {
  let skipped = 0, offset = 0, seam = 0;
  const renumber = (vertex: number): number => vertex + (vertex < skipped ? seam : offset);
  below.forEach(({ vertices, topStart }, index) => {
    seam = renumber(topStart);
    skipped = (below[index + 1] ?? slab).bottomCount;
    offset += vertices - skipped;
  });
  const { triangles } = slab, positions = slab.positions.subarray(3 * skipped);
  for (let n = 0; n < triangles.length; n++) triangles[n] = renumber(triangles[n]);
  for (let n = 0; n < positions.length; n++) positions[n] = origin[n % 3] + cell * positions[n];
  return { positions, triangles };
}

/** Every rank's array, end to end. */
function joinAll(ranks: Communicator, own: ArrayBufferView): ArrayBuffer {
  const parts = ranks.gather(bytesOf(own));
  const all = new Uint8Array(sum(parts.map((part) => part.length)));
  let end = 0;
  for (const part of parts) {
    all.set(part, end);
    end += part.length;
  }
  return all.buffer;
}

/**
 * The surface where the field is zero. It is closed if the outermost points have one sign. Each
 * rank marches its own layers; neither their number nor the chunk size changes a bit.
 */
export function marchingCubes(
  field: Field,
  ranks: Communicator = ALONE,
  chunkPoints: number = CHUNK_POINTS,
): Isosurface {
  const layers = share(0, field.size[2] - 1, ranks.rank, ranks.size);
  const slab = marchSlab(field, layers, chunkPoints), { bottomCount, topStart, cubeClasses } = slab;
  const vertices = slab.positions.length / 3;
  const counts = gatherJson<Counts>(ranks, { vertices, bottomCount, topStart, cubeClasses });
  const { positions, triangles } = placeSlab(slab, counts.slice(0, ranks.rank), field);
  return {
    positions: new Float64Array(joinAll(ranks, positions)),
    triangles: new Int32Array(joinAll(ranks, triangles)),
    cubeClasses: cubeClasses.map((_, kind) => sum(counts.map((each) => each.cubeClasses[kind]))),
  };
}
