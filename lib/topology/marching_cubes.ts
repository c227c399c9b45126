/** Marching cubes to a connected mesh with the topology of the trilinear field. */
import type { Surface, Vec3 } from "../mesh/surface.ts";
import { ALONE, bytesOf, type Communicator, share } from "../parallel/communicator.ts";
import { CLASS_COUNT } from "./cube_classes.ts";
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

function gatherSlabs(own: Slab, ranks: Communicator): Slab[] {
  if (ranks.size === 1) return [own];
  const gather = (array: ArrayBufferView): ArrayBuffer[] =>
    ranks.gather(bytesOf(array)).map((bytes) => new Uint8Array(bytes).buffer);
  const positions = gather(own.positions), triangles = gather(own.triangles);
  return gather(Int32Array.of(own.bottomCount, own.topStart, ...own.cubeClasses)).map(
    (counts, rank) => {
      const [bottomCount, topStart, ...cubeClasses] = new Int32Array(counts);
      return {
        positions: new Float64Array(positions[rank]),
        triangles: new Int32Array(triangles[rank]),
        bottomCount,
        topStart,
        cubeClasses,
      };
    },
  );
}

/** Stacks slabs. Each one's bottom plane is the top plane of the one before, and is kept once. */
function stack(slabs: Slab[]): Isosurface {
  const total = (count: (slab: Slab) => number): number =>
    slabs.reduce((sum, slab) => sum + count(slab), 0);
  const shared = total((slab) => slab.bottomCount) - slabs[0].bottomCount;
  const positions = new Float64Array(total((slab) => slab.positions.length) - 3 * shared);
  const triangles = new Int32Array(total((slab) => slab.triangles.length));
  let vertexCount = 0, cornerCount = 0, seam = 0;
  for (const slab of slabs) {
    const skipped = slab === slabs[0] ? 0 : slab.bottomCount, offset = vertexCount - skipped;
    const renumber = (vertex: number): number => vertex + (vertex < skipped ? seam : offset);
    positions.set(slab.positions.subarray(3 * skipped), 3 * vertexCount);
    for (let n = 0; n < slab.triangles.length; n++) {
      triangles[cornerCount++] = renumber(slab.triangles[n]);
    }
    vertexCount = offset + slab.positions.length / 3;
    seam = renumber(slab.topStart);
  }
  const cubeClasses = Array.from(
    { length: CLASS_COUNT },
    (_, kind) => total((slab) => slab.cubeClasses[kind]),
  );
  return { positions, triangles, cubeClasses };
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
  const surface = stack(gatherSlabs(marchSlab(field, layers, chunkPoints), ranks));
  const { positions } = surface, { origin, cell } = field;
  for (let n = 0; n < positions.length; n++) positions[n] = origin[n % 3] + cell * positions[n];
  return surface;
}
