/** Two questions about a body that is near itself, which a pair of faces alone cannot answer. */
import { faceOf, opposites } from "../../mesh/connectivity.ts";
import { backgroundOf, windingAlong } from "../../mesh/search/winding.ts";
import type { Surface } from "../../mesh/surface.ts";
import { Triangle } from "../../mesh/search/triangle_pair.ts";
import { Register } from "../../mesh/vector_register.ts";
import { dot, subtract, type Vec3 } from "../../std/vectors.ts";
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
  kind: ContactKind,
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
    const shape = shapeInBall(surface, pair, BALL * threshold);
    if (shape === "fold") folds.push(pair.place);
    if (shape === "film") return pair;
    if (shape !== kind) continue;
    if (shapeInBall(surface, pair, Math.min(BALL * threshold, DENT * pair.gap)) !== "fold") {
      return pair;
    }
  }
}

/**
 * Floods from one face across the edges that enter the ball. A disc has V - E + F = 1. A tube or a
 * sphere is named by what it holds: the disperse phase if its normals point away from the centre.
 */
function shapeInBall(
  surface: Surface,
  { faces, place }: FacingPair,
  radius: number,
): "film" | "fold" | ContactKind {
  const opposite = opposites(surface);
  const center = new Register().set(...place), nearest = new Register(), triangle = new Triangle();
  const reached = new Set([faces[0]]), vertices = new Set<number>();
  let halfEdges = 0, outwardFlux = 0;
  for (const face of reached) {
    outwardFlux -= triangle.load(surface, face).height(center);
    for (let k = 0; k < 3; k++) {
      const isInside = nearest.difference(triangle.corners[k], center).squared() < radius * radius;
      if (isInside) vertices.add(surface.triangles[3 * face + k]);
      else if (triangle.nearestOnSide(k, center, nearest) >= radius * radius) continue;
      reached.add(faceOf(opposite[3 * face + k]));
      halfEdges++;
    }
  }
  if (!reached.has(faces[1])) return "film";
  if (vertices.size - Math.round(halfEdges / 2) + reached.size === 1) return "fold";
  return outwardFlux > 0 ? "breakup" : "coalescence";
}

/**
 * The kind of gap that closed where a body now crosses itself. In front of both faces the surface
 * winds 0 times round a point if it has run into itself, and -1 times if a film has turned inside
 * out. The winding number is counted along a ray from the crossing.
 */
export function kindOfCrossing(surface: Surface, { faces, place }: FacingPair): ContactKind {
  // Any direction that no mesh is likely to line up with.
  const ray: Vec3 = [Math.SQRT2, Math.E, Math.PI], along = new Register().set(...ray);
  const entered = faces.filter((face) => new Triangle().load(surface, face).normal.dot(along) < 0);
  const winding = backgroundOf([surface]) + windingAlong(surface, place, ray, faces) -
    entered.length;
  return winding >= 0 ? "coalescence" : "breakup";
}
