/** Two questions about a body that is near itself, which a pair of faces alone cannot answer. */
import { findTrueGap } from "../../kernels/generated/calls.ts";
import { Faces, Flood, Gap } from "../../kernels/generated/layouts.ts";
import { ownTeam } from "../../kernels/kernels.ts";
import { opposites } from "../../mesh/connectivity.ts";
import { glued, periodsOf } from "../../mesh/ends/seams.ts";
import { countFaces } from "../../mesh/measures.ts";
import { backgroundOf, windingAlong, windingAt } from "../../mesh/search/winding.ts";
import type { Box, Surface } from "../../mesh/surface.ts";
import { Triangle } from "../../mesh/search/triangle.ts";
import { Register } from "../../mesh/vector_register.ts";
import { sum } from "../../std/sum.ts";
import { add, scale, type Vec3 } from "../../std/vectors.ts";
import {
  CONTACT_KINDS,
  type ContactKind,
  type FacingPair,
  type Thresholds,
} from "./facing_pairs.ts";

/** The radius, in thresholds, of the ball in which a gap is examined. */
const BALL = 2;
/** In sizes of a triangle. */
const HAIR = 1e-5;

// Scratch: nothing is kept in these between calls.
const center = new Register(), triangle = new Triangle();

/** For each axis, the face of the box that is nearer to a point. */
function nearerFaces({ min, max }: Box, place: Vec3): number {
  return sum(place.map((x, axis) => 1 << 2 * axis + +(2 * x > min[axis] + max[axis])));
}

/** Returns the address of the kernels' `Flood`. */
function storeFlood(surface: Surface): number {
  const { heap } = ownTeam(), mesh = glued(surface), periods = periodsOf(surface);
  const count = countFaces(surface), vertices = mesh.positions.length / 3;
  const positions = heap.store(surface.positions), triangles = heap.store(surface.triangles);
  const joined = periods
    ? { glued: heap.store(mesh.triangles), shift: heap.reserve(24) }
    : { glued: triangles, shift: 0 };
  return heap.store(Flood.pack([{
    faces: heap.store(Faces.pack([{ positions, triangles, count, ...joined }])),
    opposites: heap.store(opposites(mesh)),
    bonds: surface.ends ? heap.store(surface.ends.faces) : 0,
    periods: periods ? heap.store(Float64Array.from(periods)) : 0,
    faceMarks: heap.allocate(4 * count),
    vertexMarks: heap.allocate(4 * vertices),
    lists: heap.reserve(4 * (count + vertices)),
    balls: 0,
  }]));
}

/** Tells the gaps within one surface from its folds. */
export class GapJudge {
  private flood?: number;

  private constructor(private readonly surface: Surface, private readonly thresholds: Thresholds) {}

  /** The judge lives on this thread's heap while `work` lasts. */
  static use<T>(surface: Surface, thresholds: Thresholds, work: (judge: GapJudge) => T): T {
    return ownTeam().heap.scoped(() => work(new GapJudge(surface, thresholds)));
  }

  /**
   * The first of `pairs` that is a film or a neck, and not just neighbours across a fold, rim or tip.
   * Inside a small ball round a fold the surface is a single disc. A film is two discs there, a neck
   * a tube, and a tiny drop a sphere.
   */
  firstTrueGap(pairs: FacingPair[], kind: ContactKind): FacingPair | undefined {
    const team = ownTeam(), { heap } = team, box = this.surface.ends?.box;
    const job = this.flood ??= storeFlood(this.surface), found = heap.reserve(4);
    const gaps = heap.store(Gap.pack(pairs.map(({ faces, gap, place, mirrors = 0 }) => ({
      x: place[0],
      y: place[1],
      z: place[2],
      width: gap,
      first: faces[0],
      second: faces[1],
      mirrors,
      nearer: box ? nearerFaces(box, place) : 0,
    }))));
    findTrueGap(team, { start: 0, end: pairs.length, cost: 0 }, {
      ...{ job, gaps, found },
      kind: CONTACT_KINDS.indexOf(kind),
      radius: BALL * this.thresholds[kind],
    });
    return pairs[heap.integers(found, 1)[0]];
  }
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
