import { type Crew, declareTask, SOLO } from "../../parallel/tasks.ts";
import { combine } from "../components.ts";
import { countFaces } from "../measures.ts";
import { starRadius } from "../roundness.ts";
import type { Surface } from "../surface.ts";
import { FaceTree, FINDING, type Findings, type Part, shareSearch } from "./near_faces.ts";

/** Two triangles that pass through each other. */
export type Crossing = [number, number];

interface Search {
  surface: Surface;
  steepOnly: boolean;
  marks?: Uint8Array;
}

/** With fewer triangles, each thread's own copy and tree cost more than sharing saves. */
const LEAST_SHARED = 4000;

const CROSSINGS_IN_PART = declareTask(import.meta.url, crossingsInPart);

/** Every pair of crossing faces, within or between surfaces, numbered as in `combine(surfaces)`, in order. */
export function findCrossings(surfaces: readonly Surface[], crew: Crew = SOLO): Crossing[] {
  if (surfaces.length === 0) return [];
  return search({
    surface: surfaces.length > 1 ? combine(surfaces) : surfaces[0],
    steepOnly: false,
  }, crew);
}

/**
 * The crossings at an angle of over 60°, of the faces that `mark` marks or of all. Fronts that meet and folds
 * that crumple have such crossings, and smooth parts of the surface cost next to nothing to clear.
 */
export function findSteepCrossings(
  surface: Surface,
  mark?: () => Uint8Array,
  crew: Crew = SOLO,
): Crossing[] {
  if (starRadius(surface, 0) > 0) return [];
  return search({ surface, steepOnly: true, marks: mark?.() }, crew);
}

function crossingsInPart({ surface, steepOnly, marks, part }: Search & { part: Part }): Findings {
  return new FaceTree(surface, marks).crossings(steepOnly, part);
}

function search({ surface: { positions, triangles }, ...query }: Search, crew: Crew): Crossing[] {
  const surface = { positions, triangles }, crossings: Crossing[] = [];
  const sharers = countFaces(surface) < LEAST_SHARED ? SOLO : crew;
  for (const found of shareSearch(sharers, CROSSINGS_IN_PART, { ...query, surface })) {
    for (let at = 0; at < found.length; at += FINDING) {
      crossings.push([found[at + 1], found[at + 2]]);
    }
  }
  return crossings.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}
