import { next, opposites } from "./connectivity.ts";
import { EditableMesh, FROZEN } from "./editable_mesh.ts";
import { Edits } from "./edits.ts";
import { FaceScan } from "./face_scan.ts";
import type { Surface } from "./surface.ts";
import { squaredDistance } from "./vectors.ts";

/** After this many rounds of edits only splits go on, and those come to an end. */
const MAX_ROUNDS = 24;

export interface RemeshOptions {
  /** Nonzero for each vertex that must keep its bits. A triangle of three such vertices stays. */
  frozen?: Uint8Array;
}

export interface Remeshed {
  surface: Surface;
  /** For each vertex its index in the input, or a negative number if it is new. */
  origins: Int32Array;
  /** No point of the new surface is farther than this from the old one. */
  travel: number;
}

/**
 * A surface of the same shape, topology and volume with edges of about `edge`, shorter where it is
 * sharply curved. The input is never written to, and is itself returned if it needs no work.
 */
export function remesh(surface: Surface, edge: number, options?: RemeshOptions): Surface {
  return remeshTracked(surface, edge, options).surface;
}

/** `remesh`, with an account of what it did. */
export function remeshTracked(
  surface: Surface,
  edge: number,
  { frozen }: RemeshOptions = {},
): Remeshed {
  const mobility = frozen?.map((flag) => flag ? FROZEN : 0) ??
    new Uint8Array(surface.positions.length / 3);
  return editInRounds(surface, edge, mobility);
}

function unchanged(surface: Surface): Remeshed {
  const origins = new Int32Array(surface.positions.length / 3);
  for (let v = 0; v < origins.length; v++) origins[v] = v;
  return { surface, origins, travel: 0 };
}

/** Each round mends the suspect faces; the next looks only at the faces that it changed. */
function editInRounds(surface: Surface, edge: number, mobility: Uint8Array): Remeshed {
  const scan = new FaceScan(edge);
  let suspects = scan.all(surface, opposites(surface));
  if (suspects.length === 0) return unchanged(surface);
  const mesh = new EditableMesh(surface, mobility);
  const edits = new Edits(mesh, edge);
  for (let round = 0; suspects.length > 0; round++) {
    for (const face of suspects) {
      if (round < MAX_ROUNDS) edits.mend(face);
      else edits.split(face);
    }
    edits.endRound();
    const changed = mesh.touched.drain().filter((face) => mesh.hasFace(face));
    if (round === 0 && changed.length === 0) return unchanged(surface);
    suspects = round < 2 * MAX_ROUNDS ? scan.some(mesh, mesh.opposite, changed) : [];
  }
  return {
    surface: mesh.finish(),
    origins: mesh.source.subarray(0, mesh.vertexCount),
    travel: edits.ledger.travel,
  };
}

/** The very same shape with no edge above `maxEdge`, by halving longest edges (Rivara 1984). */
export function refine(surface: Surface, maxEdge: number): Surface {
  const mesh = new EditableMesh(surface, new Uint8Array(0));
  const squaredLength = (h: number): number =>
    squaredDistance(mesh.positions, mesh.triangles[h], mesh.head(h));
  const longer = (h: number, other: number): number =>
    squaredLength(other) > squaredLength(h) ? other : h;
  const longestSide = (h: number): number => longer(longer(h, next(h)), next(next(h)));
  for (let face = 0; face < mesh.faceCount; face++) {
    for (let h; squaredLength(h = longestSide(3 * face)) > maxEdge * maxEdge;) {
      while (longestSide(mesh.opposite[h]) !== mesh.opposite[h]) h = longestSide(mesh.opposite[h]);
      mesh.split(h);
    }
  }
  return 3 * mesh.faceCount === surface.triangles.length ? surface : mesh.finish();
}
