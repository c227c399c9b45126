// The shape of a surface inside a small ball round a gap (see topology/detect/self_contact.ts).
import {
  clampedRatio,
  cornerOf,
  type Faces,
  placeOf,
  type Triangle,
  TRIANGLE_BYTES,
} from "./triangle";
import { type List, type Vector, vectorAt } from "./vector";

/** A dent in a thread is a fold too, though it shows only in a ball of this many gaps. */
const DENT: f64 = 3;
/** Gaps within this many radii of one found to be a fold are taken to be that fold. */
const SAME_FOLD: f64 = 0.25;
/** Besides the two kinds of gap, 0 and 1. */
const FILM = 2, FOLD = 3;

@unmanaged
export class Gap {
  x: f64;
  y: f64;
  z: f64;
  width: f64;
  first: i32;
  second: i32;
  /** The faces of the box in which the second face is the mirror image of the first. */
  mirrors: i32;
  /** Those that are nearer to it than the faces opposite. */
  nearer: i32;
}

@unmanaged
export class Flood {
  /** The address of a `Faces`, whose shift is room for three f64 if it has periods. */
  faces: usize;
  opposites: usize;
  /** A byte a vertex: the faces of the box that it slides in. 0 for a closed surface. */
  bonds: usize;
  /** Three f64: the period of each axis that the surface wraps round, else 0. 0 if there is none. */
  periods: usize;
  /** An i32 for each face and each vertex, which are zeros at first, and room to list them. */
  faceMarks: usize;
  vertexMarks: usize;
  lists: usize;
  /** The balls that have been flooded, by which the marks tell them apart. */
  balls: i32;
}

const triangle = changetype<Triangle>(memory.data(TRIANGLE_BYTES));
const u = vectorAt(memory.data(24)), v = vectorAt(memory.data(24));
const reached = changetype<List<usize>>(memory.data(8));
const vertices = changetype<List<usize>>(memory.data(8));

// The ball at hand.
let flood = changetype<Flood>(0), faces = changetype<Faces>(0), center = vectorAt(0);

/** A mark is four times the number of the ball that set it, plus these. */
const LISTED = 1, TORN = 2;

// @inline
function hasMark(marks: usize, index: i32, flag: i32): bool {
  return (load<i32>(marks + 4 * <usize> index) & (~3 | flag)) == (flood.balls << 2 | flag);
}

// @inline
function setMark(marks: usize, index: i32, flag: i32): void {
  const at = marks + 4 * <usize> index;
  store<i32>(at, max(load<i32>(at), flood.balls << 2) | flag);
}

// @inline
function list(all: List<usize>, marks: usize, index: i32): void {
  if (hasMark(marks, index, LISTED)) return;
  setMark(marks, index, LISTED);
  all.push(index);
}

/** The whole periods that bring a face near the centre. */
function shiftOf(face: i32, out: Vector): Vector {
  for (let axis = 0; axis < 3; axis++) {
    const period = vectorAt(flood.periods).part(axis);
    const apart = center.part(axis) - placeOf(faces, face, 0).part(axis);
    out.setPart(axis, period == 0 ? 0 : period * Math.round(apart / period));
  }
  return out;
}

/** Whether the ball holds the faces on the two sides of an edge in different periods. */
function isTorn(face: i32, corner: i32, across: i32): bool {
  const beyond = across / 3, periods = vectorAt(flood.periods);
  u.sum(placeOf(faces, face, corner), shiftOf(face, u));
  v.sum(placeOf(faces, beyond, (across + 1) % 3), shiftOf(beyond, v));
  let least: f64 = Infinity;
  for (let axis = 0; axis < 3; axis++) {
    if (periods.part(axis) != 0) least = min(least, periods.part(axis));
  }
  return u.difference(u, v).length() > least / 2;
}

// @inline
function bondsOf(vertex: i32): i32 {
  return flood.bonds ? load<u8>(flood.bonds + <usize> vertex) : 0;
}

/** What lies in a mirror counts half. Where the ball is wider than the box, it ends at the far faces. */
// @inline
function weightOf(bonds: i32, nearer: i32): f64 {
  return bonds == 0 ? 1 : bonds & ~nearer ? 0 : 1 / <f64> (1 << popcnt(bonds));
}

// @inline
function squaredToSide(k: i32): f64 {
  const corner = triangle.corner(k), side = triangle.side(k);
  const along = clampedRatio(u.difference(center, corner).dot(side), side.squared());
  return u.difference(center, u.copy(corner).addScaled(side, along)).squared();
}

/**
 * Floods from one face across the edges that enter the ball. A disc has V - E + F = 1, and the whole
 * has a part on each side of a mirror. A tube or a sphere is named by what it holds: the disperse
 * phase (1) if its normals point away from the centre.
 */
function shapeInBall(gap: Gap, radius: f64): i32 {
  center = changetype<Vector>(gap);
  flood.balls++;
  vertices.place(reached.place(flood.lists, faces.count), 0);
  list(reached, flood.faceMarks, gap.first);
  let halfEdges = 0, touched = 0, boundaryEdges: f64 = 0, outwardFlux: f64 = 0;
  for (let n = 0; n < reached.length; n++) {
    const face = <i32> reached.at(n);
    if (flood.periods) shiftOf(face, vectorAt(faces.shift));
    outwardFlux -= triangle.load(faces, face).height(center);
    for (let k = 0; k < 3; k++) {
      const from = cornerOf(faces.glued, face, k), to = cornerOf(faces.glued, face, (k + 1) % 3);
      const isInside = u.difference(triangle.corner(k), center).squared() < radius * radius;
      if (isInside) list(vertices, flood.vertexMarks, from);
      else if (squaredToSide(k) >= radius * radius) continue;
      const across = cornerOf(flood.opposites, face, k);
      if (across < 0) {
        boundaryEdges += weightOf(bondsOf(from) & bondsOf(to), gap.nearer);
        touched |= bondsOf(from) & bondsOf(to) & gap.nearer;
      } else if (flood.periods && isTorn(face, k, across)) {
        setMark(flood.vertexMarks, from, TORN), setMark(flood.vertexMarks, to, TORN);
      } else {
        list(reached, flood.faceMarks, <u32> across / 3);
        halfEdges++;
      }
    }
  }
  if (!hasMark(flood.faceMarks, gap.second, LISTED) || gap.mirrors & ~touched) return FILM;
  let corners: f64 = 0;
  for (let n = 0; n < vertices.length; n++) {
    const vertex = <i32> vertices.at(n);
    if (!hasMark(flood.vertexMarks, vertex, TORN)) corners += weightOf(bondsOf(vertex), gap.nearer);
  }
  const part = corners - <f64> (halfEdges + 1 >> 1) - boundaryEdges + <f64> reached.length;
  if (part * <f64> (1 << popcnt(touched)) == 1) return FOLD;
  return outwardFlux > 0 ? 1 : 0;
}

// @inline
function gapAt(gaps: usize, index: i32): Gap {
  return changetype<Gap>(gaps + offsetof<Gap>() * <usize> index);
}

/**
 * Leaves at `found` the index of the first of the gaps [start, end) that is a film, or a neck of this
 * kind; −1 if there is none. The gaps before it are overwritten.
 */
export function findTrueGap(
  start: i32,
  end: i32,
  job: usize,
  gaps: usize,
  kind: i32,
  radius: f64,
  found: usize,
): void {
  flood = changetype<Flood>(job), faces = changetype<Faces>(flood.faces);
  store<i32>(found, -1);
  for (let index = start, folds = start; index < end; index++) {
    const gap = gapAt(gaps, index), place = changetype<Vector>(gap);
    let fold = folds - 1;
    while (fold >= start && !isSameFold(changetype<Vector>(gapAt(gaps, fold)), place, radius)) {
      fold--;
    }
    if (fold >= start) continue;
    const shape = shapeInBall(gap, radius);
    if (shape == FOLD) changetype<Vector>(gapAt(gaps, folds++)).copy(place);
    if (
      shape == FILM || (shape == kind && shapeInBall(gap, min(radius, DENT * gap.width)) != FOLD)
    ) {
      return store<i32>(found, index);
    }
  }
}

// @inline
function isSameFold(fold: Vector, place: Vector, radius: f64): bool {
  return u.difference(fold, place).squared() < SAME_FOLD * SAME_FOLD * radius * radius;
}
