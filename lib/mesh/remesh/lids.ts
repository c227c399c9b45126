/**
 * The edits need a mesh with no boundary. So each boundary loop gets a lid: a fan of triangles round
 * one more vertex, which has no place, and which geometry passes over.
 */
import { LID } from "../../kernels/generated/layouts.ts";
import { Groups } from "../../std/union_find.ts";
import { faceOf, next } from "../connectivity.ts";
import { boundaryOf, glued } from "../ends/seams.ts";
import { enlarged } from "../enlarged.ts";
import type { Surface } from "../surface.ts";

export interface Lidded {
  mesh: Surface;
  /** For each vertex, the faces that it slides in, or LID. */
  faces: Uint8Array;
}

/** The glued form of a surface with ends. Its vertices and triangles keep their numbers. */
export function withLids(surface: Surface): Lidded {
  const { positions, triangles } = glued(surface), boundary = boundaryOf(surface);
  const count = positions.length / 3,
    loops = new Groups(count),
    middles = new Map<number, number>();
  for (const h of boundary) loops.join(triangles[h], triangles[next(h)]);
  const all = enlarged(triangles, triangles.length + 3 * boundary.length);
  boundary.forEach((h, n) => {
    const loop = loops.find(triangles[h]);
    if (!middles.has(loop)) middles.set(loop, count + middles.size);
    all.set([triangles[next(h)], triangles[h], middles.get(loop)!], triangles.length + 3 * n);
  });
  const faces = enlarged(surface.ends!.faces.subarray(0, count), count + middles.size);
  return {
    mesh: { positions: enlarged(positions, 3 * faces.length), triangles: all },
    faces: faces.fill(LID, count),
  };
}

/** The indices below `count` without some, each gap filled from the end so that most stay put. */
function withoutSome(count: number, isGone: (index: number) => boolean): Int32Array {
  const order = Int32Array.from({ length: count }, (_, index) => index);
  for (let index = count - 1; index >= 0; index--) if (isGone(index)) order[index] = order[--count];
  return order.subarray(0, count);
}

/** The glued form again, and the index that each of its vertices had. */
export function withoutLids({ mesh, faces }: Lidded): Lidded & { kept: Int32Array } {
  const { positions, triangles } = mesh, renumbered = new Int32Array(faces.length);
  const kept = withoutSome(faces.length, (vertex) => faces[vertex] === LID);
  const isLid = (face: number): boolean =>
    (faces[triangles[3 * face]] | faces[triangles[3 * face + 1]] |
      faces[triangles[3 * face + 2]]) >=
      LID;
  const order = withoutSome(triangles.length / 3, isLid);
  const bare = {
    positions: new Float64Array(3 * kept.length),
    triangles: new Int32Array(3 * order.length),
  };
  kept.forEach((old, vertex) => renumbered[old] = vertex);
  for (let at = 0; at < bare.positions.length; at++) {
    bare.positions[at] = positions[3 * kept[faceOf(at)] + at % 3];
  }
  for (let h = 0; h < bare.triangles.length; h++) {
    bare.triangles[h] = renumbered[triangles[3 * order[faceOf(h)] + h % 3]];
  }
  return { mesh: bare, faces: Uint8Array.from(kept, (old) => faces[old]), kept };
}
