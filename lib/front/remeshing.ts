/** Keeps the fronts' triangles near one size. */
import { opposites, rememberOpposites } from "../mesh/connectivity.ts";
import { recut } from "../mesh/ends/seams.ts";
import { countFaces } from "../mesh/measures.ts";
import { remeshTracked } from "../mesh/remesh/remesh.ts";
import type { Space } from "../mesh/surface.ts";
import { type Crew, declareTask, SOLO } from "../parallel/tasks.ts";
import type { Moved } from "./advection.ts";
import { type Front, newFront, remeshed } from "./front.ts";
import { confine } from "./walls.ts";

/** A front with its opposite half-edges, which another thread would have to find again. */
interface Linked {
  front: Front;
  opposite: Int32Array;
}

const REMESH_FRONT = declareTask(import.meta.url, remeshFront);

/** The fronts with edges of about `edge`, inside the walls. */
export function remeshFronts(
  fronts: readonly Front[],
  edge: number,
  space: Space,
  crew: Crew = SOLO,
): Moved {
  const inputs = fronts.map((front) => ({ old: linked(front), edge, space }));
  const results = crew.shareOut(REMESH_FRONT, inputs, fronts.map(countFaces));
  return {
    fronts: results.map(({ changed }, n) => changed ? unlinked(changed) : fronts[n]),
    travel: results.reduce((most, { travel }) => Math.max(most, travel), 0),
  };
}

function remeshFront(
  { old, edge, space }: { old: Linked; edge: number; space: Space },
): { changed?: Linked; travel: number } {
  const edited = remeshTracked(unlinked(old), edge);
  let front = remeshed(old.front, edited);
  if (front !== old.front) confine(front, space);
  if (front.ends?.twins) front = newFront(front.id, recut(front, edge), front.values);
  return { changed: front === old.front ? undefined : linked(front), travel: edited.travel };
}

function linked(front: Front): Linked {
  return { front, opposite: opposites(front) };
}

function unlinked({ front, opposite }: Linked): Front {
  rememberOpposites(front.triangles, opposite);
  return front;
}
