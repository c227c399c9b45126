/** Two questions about a body that is near itself, which a pair of faces alone cannot answer. */
import { faceOf, next, opposites } from "../../mesh/connectivity.ts";
import { facesIn } from "../../mesh/ends/faces.ts";
import { glued, periodsOf } from "../../mesh/ends/seams.ts";
import { IndexSet } from "../../mesh/index_set.ts";
import { backgroundOf, windingAlong, windingAt } from "../../mesh/search/winding.ts";
import type { Box, Surface } from "../../mesh/surface.ts";
import { Triangle } from "../../mesh/search/triangle_pair.ts";
import { Register } from "../../mesh/vector_register.ts";
import { sum } from "../../std/sum.ts";
import { add, dot, norm, scale, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import type { ContactKind, FacingPair } from "./facing_pairs.ts";

/** The radius, in thresholds, of the ball in which a gap is examined. */
const BALL = 2;
/** A dent in a thread is a fold too, though it shows only in a ball of this many gaps. */
const DENT = 3;
/** Gaps within this many thresholds of one found to be a fold are taken to be that fold. */
const SAME_FOLD = 0.5;
/** In sizes of a triangle. */
const HAIR = 1e-5;

// Scratch: nothing is kept in these between calls.
const reached = new IndexSet(), vertices = new IndexSet();
const center = new Register(), nearest = new Register(), triangle = new Triangle();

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

/** For each axis, the face of the box that is nearer to a point. */
function nearerFaces({ min, max }: Box, place: Vec3): number {
  return sum(place.map((x, axis) => 1 << 2 * axis + +(2 * x > min[axis] + max[axis])));
}

/**
 * Floods from one face across the edges that enter the ball. A disc has V - E + F = 1. A tube or a
 * sphere is named by what it holds: the disperse phase if its normals point away from the centre.
 * What lies in a mirror counts half, and the whole has a part on each side. Where the ball is wider
 * than the box, it ends at the far faces.
 */
function shapeInBall(
  surface: Surface,
  { faces, place, mirrors = 0 }: FacingPair,
  radius: number,
): "film" | "fold" | ContactKind {
  const mesh = glued(surface), { triangles } = mesh, opposite = opposites(mesh), { ends } = surface;
  center.set(...place);
  const near = ends ? nearerFaces(ends.box, place) : 0, periods = periodsOf(surface);
  const shiftOf = (face: number): Vec3 | undefined =>
    periods?.map((period, axis) =>
      period &&
      period *
        Math.round(
          (place[axis] - surface.positions[3 * surface.triangles[3 * face] + axis]) / period,
        )
    ) as Vec3 | undefined;
  const cornerOf = (h: number): Vec3 =>
    add(vectorAt(surface.positions, surface.triangles[h]), shiftOf(faceOf(h))!);
  const isTorn = (h: number): boolean =>
    !!periods &&
    norm(subtract(cornerOf(h), cornerOf(next(opposite[h])))) >
      Math.min(...periods.filter(Boolean)) / 2;
  const weightOf = (bonds = 0): number =>
    bonds === 0 ? 1 : bonds & ~near ? 0 : 1 / (1 << facesIn(bonds).length);

  const torn: number[] = [];
  reached.drain(), vertices.drain();
  reached.add(faces[0]);
  let halfEdges = 0, boundaryEdges = 0, touched = 0, outwardFlux = 0;
  for (const face of reached.members) {
    outwardFlux -= triangle.load(surface, face, shiftOf(face)).height(center);
    for (let k = 0, h = 3 * face; k < 3; k++, h++) {
      const isInside = nearest.difference(triangle.corners[k], center).squared() < radius * radius;
      if (isInside) vertices.add(triangles[h]);
      else if (triangle.nearestOnSide(k, center, nearest) >= radius * radius) continue;
      if (opposite[h] < 0) {
        const bonds = ends!.faces[triangles[h]] & ends!.faces[triangles[next(h)]];
        boundaryEdges += weightOf(bonds);
        touched |= bonds & near;
      } else if (isTorn(h)) torn.push(triangles[h], triangles[next(h)]);
      else {
        reached.add(faceOf(opposite[h]));
        halfEdges++;
      }
    }
  }
  if (!reached.has(faces[1]) || mirrors & ~touched) return "film";
  const corners = sum(
    vertices.members.map((vertex) => torn.includes(vertex) ? 0 : weightOf(ends?.faces[vertex])),
  );
  const part = corners - Math.round(halfEdges / 2) - boundaryEdges + reached.members.length;
  if (part * (1 << facesIn(touched).length) === 1) return "fold";
  return outwardFlux > 0 ? "breakup" : "coalescence";
}

/** The crossing that lies farthest from its faces' edges, where no third face confuses the count. */
function plainestCrossing(surface: Surface, pairs: FacingPair[]): FacingPair {
  let best = pairs[0], deepest = 0;
  for (const pair of pairs.filter(({ gap }) => gap === 0)) {
    center.set(...pair.place);
    const inset = Math.min(...pair.faces.map((face) => triangle.load(surface, face).inset(center)));
    if (inset > deepest) best = pair, deepest = inset;
  }
  return best;
}

/**
 * The kind of gap that closed where a body now crosses itself. In front of both faces the surface
 * winds 0 times round a point if it has run into itself, and -1 times if a film has turned inside
 * out. The winding number is counted along a ray from the crossing.
 */
export function kindOfCrossing(surface: Surface, pairs: FacingPair[]): ContactKind {
  const { faces, place } = plainestCrossing(surface, pairs);
  if (surface.ends) {
    const [first, second] = faces.map((face) => new Triangle().load(surface, face).normal);
    const step = HAIR * Math.sqrt(first.length()),
      { x, y, z } = first.normalize().addScaled(second.normalize(), 1);
    const before = add(place, scale([x, y, z], step));
    return backgroundOf([surface]) + windingAt([surface], before, surface.ends.box) >= 0
      ? "coalescence"
      : "breakup";
  }
  // Any direction that no mesh is likely to line up with.
  const ray: Vec3 = [Math.SQRT2, Math.E, Math.PI], along = new Register().set(...ray);
  const entered = faces.filter((face) => new Triangle().load(surface, face).normal.dot(along) < 0);
  const winding = backgroundOf([surface]) + windingAlong(surface, place, ray, faces) -
    entered.length;
  return winding >= 0 ? "coalescence" : "breakup";
}
