/** Keeps the fronts' triangles near one size. */
import { opposites, rememberOpposites } from "../mesh/connectivity.ts";
import { recut } from "../mesh/ends/seams.ts";
import { countFaces } from "../mesh/measures.ts";
import { remeshTracked } from "../mesh/remesh/remesh.ts";
import type { Space } from "../mesh/surface.ts";
import { indexOfLarge, shareBeside } from "../parallel/share_out.ts";
import { type Crew, declareTask, SOLO } from "../parallel/tasks.ts";
import type { Moved } from "./advection.ts";
import { type Front, newFront, remeshed } from "./front.ts";
import { confine } from "./walls.ts";

/** A front with its opposite half-edges, which another thread would have to find again. */
interface Linked {
  front: Front;
  opposite: Int32Array;
}

/** Of all triangles. Only the searches of one front are shared, so the rest must be few to pay. */
const LARGE_SHARE = 0.9;

const REMESH_FRONT = declareTask(import.meta.url, remeshFront);

/** The fronts with edges of about `edge`, inside the walls. */
export function remeshFronts(
  fronts: readonly Front[],
  edge: number,
  space: Space,
  crew: Crew = SOLO,
): Moved {
  const inputs = fronts.map((front) => ({ old: linked(front), edge, space }));
  const sizes = fronts.map(countFaces), large = indexOfLarge(sizes, LARGE_SHARE);
  const results = shareBeside(
    crew,
    REMESH_FRONT,
    inputs,
    sizes,
    large,
    (input) => remeshFront(input, crew),
  );
  return {
    fronts: results.map(({ changed }, n) => changed ? unlinked(changed) : fronts[n]),
    travel: results.reduce((most, { travel }) => Math.max(most, travel), 0),
  };
}

function remeshFront(
  { old, edge, space }: { old: Linked; edge: number; space: Space },
  crew?: Crew,
): { changed?: Linked; travel: number } {
  const edited = remeshTracked(unlinked(old), edge, { crew });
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
