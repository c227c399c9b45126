/** Two questions about a body that is near itself, which a pair of faces alone cannot answer. */
import { faceOf, opposites } from "../mesh/connectivity.ts";
import { volume } from "../mesh/measures.ts";
import type { Surface, Vec3 } from "../mesh/surface.ts";
import { Triangle } from "../mesh/triangle_pair.ts";
import { Register } from "../mesh/vector_register.ts";
import { dot, subtract } from "../mesh/vectors.ts";
import type { ContactKind, FacingPair } from "./facing_pairs.ts";

/** The radius, in thresholds, of the ball in which a gap is examined. */
const BALL = 2;
/** A dent in a thread is a fold too, though it shows only in a ball of this many gaps. */
const DENT = 3;
/** Gaps within this many thresholds of one found to be a fold are taken to be that fold. */
const SAME_FOLD = 0.5;

/**
 * The first of `pairs` that is a film or a neck, and not just neighbours across a fold, rim or tip.
 * Inside a small ball round a fold the surface is a single disc. A film is two discs there, a neck
 * a tube, and a tiny drop a sphere.
 */
export function firstTrueGap(
  surface: Surface,
  pairs: FacingPair[],
  threshold: number,
): FacingPair | undefined {
  const folds: Vec3[] = [];
  const isKnown = (place: Vec3): boolean =>
    folds.findLast((fold) => {
      const apart = subtract(fold, place);
      return dot(apart, apart) < SAME_FOLD * SAME_FOLD * threshold * threshold;
    }) !== undefined;
  for (const pair of pairs) {
    if (isKnown(pair.place)) continue;
    if (isOneDisc(surface, pair, BALL * threshold)) folds.push(pair.place);
    else if (!isOneDisc(surface, pair, Math.min(BALL * threshold, DENT * pair.gap))) return pair;
  }
}

/** Floods from one face across the edges that enter the ball. A disc has V - E + F = 1. */
function isOneDisc(surface: Surface, { faces, place }: FacingPair, radius: number): boolean {
  const opposite = opposites(surface);
  const center = new Register().set(...place), nearest = new Register(), triangle = new Triangle();
  const reached = new Set([faces[0]]), vertices = new Set<number>();
  let halfEdges = 0;
  for (const face of reached) {
    triangle.load(surface, face);
    for (let k = 0; k < 3; k++) {
      const isInside = nearest.difference(triangle.corners[k], center).squared() < radius * radius;
      if (isInside) vertices.add(surface.triangles[3 * face + k]);
      else if (triangle.nearestOnSide(k, center, nearest) >= radius * radius) continue;
      reached.add(faceOf(opposite[3 * face + k]));
      halfEdges++;
    }
  }
  return reached.has(faces[1]) && vertices.size - Math.round(halfEdges / 2) + reached.size === 1;
}

/**
 * The kind of gap that closed where a body now crosses itself. In front of both faces the surface
 * winds 0 times round a point if it has run into itself, and -1 times if a film has turned inside
 * out. The winding number is counted along a ray from the crossing.
 */
export function kindOfCrossing(surface: Surface, { faces, place }: FacingPair): ContactKind {
  // Any direction that no mesh is likely to line up with.
  const ray = new Register().set(Math.SQRT2, Math.E, Math.PI), start = new Register().set(...place);
  const triangle = new Triangle(), hit = new Register();
  let winding = volume(surface) < 0 ? 1 : 0;
  for (let face = 0; 3 * face < surface.triangles.length; face++) {
    const slope = triangle.load(surface, face).normal.dot(ray);
    if (face === faces[0] || face === faces[1]) {
      if (slope < 0) winding--;
      continue;
    }
    const distance = -triangle.height(start) / slope;
    if (slope === 0 || distance <= 0) continue;
    if (triangle.covers(hit.copy(start).addScaled(ray, distance))) winding += Math.sign(slope);
  }
  return winding >= 0 ? "coalescence" : "breakup";
}
