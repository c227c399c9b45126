import { evenMesh, refineMesh } from "../../kernels/generated/calls.ts";
import { FROZEN, MOVABLE, PINNED } from "../../kernels/generated/layouts.ts";
import type { Crew } from "../../parallel/tasks.ts";
import { next } from "../connectivity.ts";
import { facesWhere } from "../ends/faces.ts";
import { type Crossing, findSteepCrossings } from "../search/crossings.ts";
import { edit, type Remeshed } from "./editing.ts";
import type { Surface } from "../surface.ts";
import { vectorAt } from "../../std/vectors.ts";

export type { Remeshed };

/** Each attempt pins a zone twice as wide; the last pins all, so that the shape cannot change. */
const MAX_ATTEMPTS = 8;

export interface RemeshOptions {
  /** Nonzero for each vertex that must keep its bits. A triangle of three such vertices stays. */
  frozen?: Uint8Array;
  /** Whether the vertices on an inflow's rim may be edited, as those of a mesh that is new. */
  movesRims?: boolean;
  /** Who shares the search for crossings; by default nobody. */
  crew?: Crew;
}

/**
 * A surface of the same shape, topology and volume with edges of about `edge`, shorter where it is
 * sharply curved. The input is never written to, and is itself returned if it needs no work.
 */
export function remesh(surface: Surface, edge: number, options?: RemeshOptions): Surface {
  return remeshTracked(surface, edge, options).surface;
}

/**
 * `remesh`, with an account of what it did. Each edit checks its own neighbourhood. If together they
 * have pushed one part of the surface through another, or left volume owing, the work is done again with the
 * vertices there pinned.
 */
export function remeshTracked(
  surface: Surface,
  edge: number,
  { frozen, movesRims, crew }: RemeshOptions = {},
): Remeshed {
  const mobility = frozen?.map((flag) => flag ? FROZEN : MOVABLE) ??
    new Uint8Array(surface.positions.length / 3);
  const { ends } = surface;
  if (ends && !movesRims) {
    const inflows = facesWhere(ends.box, ({ kind }) => kind === "inflow");
    ends.faces.forEach((faces, v) => mobility[v] ||= faces & inflows ? PINNED : MOVABLE);
  }
  for (let attempt = 1;; attempt++) {
    if (attempt === MAX_ATTEMPTS) mobility.forEach((old, v) => mobility[v] = old || PINNED);
    const { unpaid, ...result } = edit(evenMesh, surface, edge, mobility);
    if (result.surface === surface || attempt === MAX_ATTEMPTS) return result;
    const culprits = unpaid.length > 0
      ? Array.from(unpaid, inputNear)
      : newlyCrossed(surface, result, crew);
    if (culprits.length === 0) return result;
    surroundings(surface, culprits, 1 << (attempt - 1)).forEach((isNear, v) => {
      if (isNear) mobility[v] ||= PINNED;
    });
  }
}

/** The input vertices near which edits have made faces cross. */
function newlyCrossed(input: Surface, result: Remeshed, crew?: Crew): number[] {
  const crossings = findSteepCrossings(result.surface, () => changedFaces(input, result), crew);
  if (crossings.length === 0) return [];
  // Where the input already crosses itself, edits are not to blame and may yet undo the fold.
  const tangled = surroundings(
    input,
    cornersOf(input, findSteepCrossings(input, undefined, crew)),
    2,
  );
  return cornersOf(result.surface, crossings).map((v) => inputNear(result.origins[v]))
    .filter((v) => !tangled[v]);
}

function inputNear(source: number): number {
  return source < 0 ? ~source : source;
}

/** Marks the faces that have a new or moved corner. */
function changedFaces(before: Surface, { surface, origins }: Remeshed): Uint8Array {
  const { positions: p, triangles: t } = surface, old = before.positions;
  const moved = new Uint8Array(origins.length), marks = new Uint8Array(t.length / 3);
  for (let v = 0; v < moved.length; v++) {
    const i = 3 * v, j = 3 * origins[v];
    moved[v] = j >= 0 && p[i] === old[j] && p[i + 1] === old[j + 1] && p[i + 2] === old[j + 2]
      ? 0
      : 1;
  }
  for (let f = 0; f < marks.length; f++) {
    marks[f] = moved[t[3 * f]] | moved[t[3 * f + 1]] | moved[t[3 * f + 2]];
  }
  return marks;
}

function cornersOf({ triangles }: Surface, crossings: Crossing[]): number[] {
  return crossings.flat().flatMap((face) => vectorAt(triangles, face));
}

/** Marks the vertices that are at most `rings` edges from one of the seeds. */
function surroundings(
  { positions, triangles }: Surface,
  seeds: number[],
  rings: number,
): Uint8Array {
  const marks = new Uint8Array(positions.length / 3);
  for (const vertex of seeds) marks[vertex] = 1;
  for (let ring = 1; ring <= rings && seeds.length > 0; ring++) {
    for (let h = 0; h < triangles.length; h++) {
      if (marks[triangles[h]] === ring) marks[triangles[next(h)]] ||= ring + 1;
    }
  }
  return marks;
}

/** The very same shape with no edge above `maxEdge`. */
export function refine(surface: Surface, maxEdge: number): Surface {
  return edit(refineMesh, surface, maxEdge, new Uint8Array(surface.positions.length / 3)).surface;
}
