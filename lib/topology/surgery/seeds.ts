/** The vertices that a splice cuts round, for a contact on the combined surface of its bodies. */
import { faceOf, next } from "../../mesh/connectivity.ts";
import type { Surface } from "../../mesh/surface.ts";
import { sum } from "../../std/sum.ts";
import { dot, norm, subtract, vectorAt } from "../../std/vectors.ts";
import type { Contact } from "../detect/detection.ts";
import type { Cuttable } from "./cut.ts";
import type { TopologySettings } from "./settings.ts";
import { PointTree } from "../../mesh/search/point_tree.ts";

/** From the most to the fewest. */
export interface Seeds {
  /** Those of all flagged triangles. */
  zone: number[];
  /** Those that have only flagged triangles, and the spot. */
  core: number[];
  /** On each side of the narrowest gap, the nearest. */
  spot: number[];
}

/** In thresholds: a rupture runs on to this thickness, so that what it leaves is not flagged next. */
const LEAST_RUN = 1.2;
/** Or to the cell, if that is under this. Disperse sheets feed satellites. */
const MOST_RUN = { breakup: 2, coalescence: 5 };
/** Of the way from the threshold to that thickness, try by try. */
const RUN_SHARES = [1, 0.75, 0.5, 0.25];
/** The cosine between the normals on the two sides of a sheet is below this. */
const OPPOSED = -0.5;

export function thresholdOf({ kind }: Contact, settings: TopologySettings): number {
  return kind === "coalescence" ? settings.coalescenceThreshold : settings.breakupThreshold;
}

/** 1 if the normals point into the gap, −1 if they point away from it. */
export function sideOf({ kind }: Contact): number {
  return kind === "coalescence" ? 1 : -1;
}

/** The flagged triangles of the parents, numbered as when they are combined. */
export function flaggedFaces(
  { triangles: [first, second] }: Contact,
  parents: Surface[],
): number[] {
  const offset = parents.length > 1 ? parents[0].triangles.length / 3 : 0;
  return [...first, ...second.map((face) => face + offset)];
}

/** Some triangles of the parents, with their copies in a surface that repeats the parents' triangles. */
export function withCopies(
  faces: number[],
  parents: Surface[],
  { triangles }: Surface,
): Set<number> {
  const count = sum(parents.map(({ triangles }) => triangles.length / 3)), all = new Set<number>();
  for (let first = 0; 3 * first < triangles.length; first += count) {
    for (const face of faces) all.add(first + face);
  }
  return all;
}

/** The surface is the parents, or so many copies of them. */
export function seedsOf(
  { surface, stars, normals }: Cuttable,
  contact: Contact,
  parents: Surface[],
): Seeds {
  const { positions, triangles } = surface,
    flagged = withCopies(flaggedFaces(contact, parents), parents, surface);
  const zone = new Set([...flagged].flatMap((face) => vectorAt(triangles, face)));
  const core = [...zone].filter((vertex) =>
    stars.halfEdges.subarray(stars.start[vertex], stars.start[vertex + 1])
      .every((h) => flagged.has(faceOf(h)))
  );

  const tree = new PointTree(positions, zone);
  const near = tree.nearest(contact.place, Infinity).index;
  const isOpposed = (vertex: number): boolean =>
    dot(vectorAt(normals, vertex), vectorAt(normals, near)) < 0;
  const spot = [near, tree.nearest(contact.place, Infinity, isOpposed).index].filter((v) => v >= 0);
  return { zone: [...zone], core: [...core, ...spot], spot };
}

/** A function for the gap across the sheet at a vertex; Infinity where it is well over `limit`. */
function thicknessGauge(
  { surface, normals }: Cuttable,
  side: number,
  limit: number,
): (vertex: number) => number {
  const { positions } = surface, tree = new PointTree(positions);
  const gapBetween = (a: number, b: number): number => {
    const normalA = vectorAt(normals, a), normalB = vectorAt(normals, b);
    if (dot(normalA, normalB) > OPPOSED) return 0;
    const across = subtract(normalA, normalB);
    return side * dot(subtract(vectorAt(positions, b), vectorAt(positions, a)), across) /
      norm(across);
  };
  return (vertex) => {
    const isAcross = (other: number): boolean => gapBetween(vertex, other) > 0;
    const { index } = tree.nearest(vectorAt(positions, vertex), limit, isAcross);
    return index < 0 ? Infinity : gapBetween(vertex, index);
  };
}

/**
 * The zone with all the thin sheet that hangs together with it, for stricter and stricter meanings
 * of thin. The flow cannot widen a hole in a sheet that is thinner than its cells, so a rupture has
 * to run through it, or it would be pierced again and again into lace.
 */
export function* sheetsAround(
  whole: Cuttable,
  zone: number[],
  contact: Contact,
  settings: TopologySettings,
): Generator<number[]> {
  const threshold = thresholdOf(contact, settings),
    { surface, stars: { start, halfEdges } } = whole;
  const longest = Math.min(settings.cell, MOST_RUN[contact.kind] * threshold);
  const run = Math.max(LEAST_RUN * threshold, longest);
  const thickness = thicknessGauge(whole, sideOf(contact), norm([run, settings.edge, 0]));
  let lastSize = Infinity;
  for (const share of RUN_SHARES) {
    const sheet = [...zone], seen = new Set(zone), thin = threshold + share * (run - threshold);
    for (const vertex of sheet) {
      for (const h of halfEdges.subarray(start[vertex], start[vertex + 1])) {
        const other = surface.triangles[next(h)];
        if (!seen.has(other) && thickness(other) < thin) sheet.push(other);
        seen.add(other);
      }
    }
    if (sheet.length < lastSize) yield sheet;
    lastSize = sheet.length;
  }
}
