/** Puts a surface on the heap for a kernel of `assembly/remesh`, and reads the result back. */
import type { evenMesh } from "../../kernels/generated/calls.ts";
import * as layouts from "../../kernels/generated/layouts.ts";
import { ownTeam } from "../../kernels/kernels.ts";
import { RunError } from "../../std/errors.ts";
import { opposites, rememberOpposites } from "../connectivity.ts";
import { FACES, placeOf, slantedFaces } from "../ends/faces.ts";
import { periodsOf, withEnds } from "../ends/seams.ts";
import { area } from "../measures.ts";
import type { Ends, Surface } from "../surface.ts";
import { type Lidded, withLids, withoutLids } from "./lids.ts";

export interface Remeshed {
  surface: Surface;
  /** For each vertex its index i in the input, or if it is new, ~i of an input vertex close by. */
  origins: Int32Array;
  /** No point of the new surface is farther than this from the old one. */
  travel: number;
}

interface Edited extends Remeshed {
  /** The origins of the vertices near which the volume could not be restored. */
  unpaid: Int32Array;
}

type Job = Parameters<typeof layouts.Editing.pack>[0][number];

/** Room for new vertices, beyond a quarter more. A kernel that runs out starts again with more. */
const LEAST_SPARE = 256;
const ONE_ITEM = { start: 0, end: 1, cost: 0 };

/** For each vertex of the mesh, the strictest of its own and its images'. A lid's middle is frozen. */
function mobilityOn({ faces }: Lidded, given: Uint8Array, ends?: Ends): Uint8Array {
  if (!ends) return given;
  const mobility = faces.map((bonds) => bonds === layouts.LID ? layouts.FROZEN : layouts.MOVABLE);
  given.forEach((own, v) => {
    const twin = ends.twins?.[v] ?? v;
    mobility[twin] = Math.max(mobility[twin], own);
  });
  return mobility;
}

function storeJob(
  surface: Surface,
  { mesh, faces }: Lidded,
  edge: number,
  mobility: Uint8Array,
  spare: number,
): Job {
  const { heap } = ownTeam(), box = surface.ends?.box;
  const vertexCount = faces.length, faceCount = mesh.triangles.length / 3;
  const mostVertices = vertexCount + spare, mostFaces = faceCount + 2 * spare;
  return {
    ...{ vertexCount, faceCount, mostVertices, mostFaces, edge },
    positions: heap.store(mesh.positions, 24 * mostVertices),
    triangles: heap.store(mesh.triangles, 12 * mostFaces),
    opposites: heap.store(opposites(mesh), 12 * mostFaces),
    mobility: heap.store(mobility),
    bonds: heap.store(faces, mostVertices),
    room: heap.reserve(layouts.VERTEX_ROOM * mostVertices + layouts.FACE_ROOM * mostFaces),
    periods: heap.store(Float64Array.from(periodsOf(surface) ?? [0, 0, 0])),
    walls: box ? heap.store(Float64Array.from(FACES, (face) => placeOf(box, face))) : 0,
    slanted: box ? slantedFaces(box) : 0,
    sources: heap.reserve(4 * mostVertices),
    unpaid: heap.reserve(4 * mostVertices),
    ...{ outcome: layouts.UNCHANGED, unpaidCount: 0, travel: 0 },
  };
}

function unchanged(surface: Surface): Edited {
  const origins = new Int32Array(surface.positions.length / 3);
  for (let v = 0; v < origins.length; v++) origins[v] = v;
  return { surface, origins, travel: 0, unpaid: new Int32Array(0) };
}

function readResult(job: Job, address: number, ends?: Ends): Edited {
  const { heap } = ownTeam(), { offsets } = layouts.Editing;
  const [vertices, faces, owing] = [offsets.vertexCount, offsets.faceCount, offsets.unpaidCount]
    .map((offset) => heap.integers(address + offset, 1)[0]);
  const positions = heap.doubles(job.positions, 3 * vertices).slice();
  const triangles = heap.integers(job.triangles, 3 * faces).slice();
  const origins = heap.integers(job.sources, vertices).slice();
  const travel = heap.doubles(address + offsets.travel, 1)[0];
  const unpaid = heap.integers(job.unpaid, owing).slice(), mesh = { positions, triangles };
  if (!ends) {
    rememberOpposites(triangles, heap.integers(job.opposites, 3 * faces).slice());
    return { surface: mesh, origins, travel, unpaid };
  }
  const bare = withoutLids({ mesh, faces: heap.bytes(job.bonds, vertices) }), { kept } = bare;
  const surface = withEnds(bare.mesh, { ...ends, faces: bare.faces });
  const olds = surface.ends!.twins?.map((twin) => kept[twin]) ?? kept;
  return { surface, origins: olds.map((old) => origins[old]), travel, unpaid };
}

/** The input is never written to, and is itself returned if the kernel leaves it alone. */
export function edit(
  kernel: typeof evenMesh,
  surface: Surface,
  edge: number,
  given: Uint8Array,
): Edited {
  const team = ownTeam(), { heap } = team, { ends, positions } = surface;
  const lidded = ends
    ? withLids(surface)
    : { mesh: surface, faces: new Uint8Array(positions.length / 3) };
  const mobility = mobilityOn(lidded, given, ends);
  for (let spare = LEAST_SPARE + (mobility.length >> 2);; spare *= 4) {
    const result = heap.scoped(() => {
      const job = storeJob(surface, lidded, edge, mobility, spare);
      const editing = heap.store(layouts.Editing.pack([job]));
      kernel(team, ONE_ITEM, { editing });
      switch (heap.integers(editing + layouts.Editing.offsets.outcome, 1)[0]) {
        case layouts.UNCHANGED:
          return unchanged(surface);
        case layouts.EDITED:
          return readResult(job, editing, ends);
        case layouts.BLOWN_UP:
          throw new RunError(
            `cannot remesh a front of area ${area(surface)} with edges of ${edge}`,
          );
      }
    });
    if (result) return result;
  }
}
