import {
  AXES,
  BOX,
  type BoxTree,
  CENTER,
  CONE,
  COSINE,
  dotAt,
  END,
  HALF,
  MARKED,
  ROOT,
  SINE,
  START,
} from "./box_tree.ts";
import type { Vec3 } from "../../std/vectors.ts";
import { Register } from "../vector_register.ts";

/** A search falls into parts, each of two boxes with at most this many faces together. */
const PART_FACES = 1024;

// Scratch: nothing is kept in these between calls.
const offset = new Float64Array(3), shadows = new Float64Array(3);
const direction = new Register(), point = new Register();

/** Which pairs of faces a search is for. */
export interface NearQuery {
  /** Faces are opposed if the cosine between their normals is below this. */
  opposed: number;
  /** The greatest distance between opposed faces. */
  reach: number;
  /** Whether faces that are not opposed are wanted too, when they touch. */
  anyTouching: boolean;
  /** Gets every pair that is wanted, and some more, each with a lower bound on its distance. */
  visit(first: number, second: number, atLeast: number): void;
  /** Asked before each part of the search, always in the same order. With false it is left out. */
  wantsPart?(): boolean;
}

/**
 * Traverses two trees together, the second moved by `shift`; or, with only `first`, one against
 * itself, meeting each pair once. Returns the work done, in pairs of boxes and of faces tested.
 */
export function findNearFaces(
  query: NearQuery,
  first: BoxTree,
  second?: BoxTree,
  shift: Vec3 = [0, 0, 0],
): number {
  const search = new Search(query, first, second ?? first, new Register().set(...shift));
  if (second) search.between(ROOT, ROOT);
  else search.within(ROOT);
  return search.work;
}

class Search {
  work = 0;
  private isInPart = false;

  constructor(
    private readonly query: NearQuery,
    private readonly first: BoxTree,
    private readonly second: BoxTree,
    private readonly shift: Register,
  ) {}

  within(box: number): void {
    const { query, first } = this, { boxes } = first;
    if (boxes[box + MARKED] === 0 || !(query.anyTouching || this.mayOppose(box, box))) return;
    if (this.startsPart(box, box)) return this.searchPart(box);
    if (first.isLeaf(box)) {
      const end = boxes[box + END] | 0;
      for (let i = boxes[box + START] | 0; i < end; i++) this.meetFaces(i, i + 1, end);
      return;
    }
    const halves = first.halves(box);
    this.within(halves);
    this.within(halves + BOX);
    this.between(halves, halves + BOX);
  }

  between(a: number, b: number): void {
    const { query, first, second } = this, p = first.boxes, q = second.boxes;
    this.work++;
    if (p[a + MARKED] + q[b + MARKED] === 0) return;
    const isOpposed = this.mayOppose(a, b);
    if (!(isOpposed || query.anyTouching) || this.areApart(a, b, isOpposed)) return;
    if (this.startsPart(a, b)) return this.searchPart(a, b);
    const isSmaller = dotAt(p, a + HALF, p, a + HALF) < dotAt(q, b + HALF, q, b + HALF);
    if (!second.isLeaf(b) && (isSmaller || first.isLeaf(a))) {
      const halves = second.halves(b);
      this.between(a, halves);
      this.between(a, halves + BOX);
    } else if (!first.isLeaf(a)) {
      const halves = first.halves(a);
      this.between(halves, b);
      this.between(halves + BOX, b);
    } else {
      for (let i = p[a + START] | 0; i < p[a + END]; i++) {
        this.meetFaces(i, q[b + START] | 0, q[b + END] | 0);
      }
    }
  }

  private startsPart(a: number, b: number): boolean {
    if (this.isInPart || !this.query.wantsPart) return false;
    const p = this.first.boxes, q = this.second.boxes;
    return p[a + END] - p[a + START] + q[b + END] - q[b + START] <= PART_FACES;
  }

  private searchPart(a: number, b?: number): void {
    if (!this.query.wantsPart!()) return;
    this.isInPart = true;
    if (b === undefined) this.within(a);
    else this.between(a, b);
    this.isInPart = false;
  }

  /** The widest angle between normals of two boxes is that of the cones' axes plus both cones'. */
  private mayOppose(a: number, b: number): boolean {
    const p = this.first.boxes, q = this.second.boxes;
    if (p[a + COSINE] < 0 || q[b + COSINE] < 0) return true;
    const cosine = p[a + COSINE] * q[b + COSINE] - p[a + SINE] * q[b + SINE];
    const sine = p[a + SINE] * q[b + COSINE] + p[a + COSINE] * q[b + SINE];
    const axes = dotAt(p, a + CONE, q, b + CONE);
    return axes < -cosine ||
      axes * cosine - Math.sqrt(Math.abs(1 - axes * axes)) * sine < this.query.opposed;
  }

  /** The gaps along the three axes of either box add up, by Pythagoras, to a bound on the distance. */
  private areApart(a: number, b: number, isOpposed: boolean): boolean {
    const { shift } = this, p = this.first.boxes, q = this.second.boxes;
    const limit = isOpposed ? this.query.reach * this.query.reach : 0;
    offset[0] = q[b + CENTER] + shift.x - p[a + CENTER];
    offset[1] = q[b + CENTER + 1] + shift.y - p[a + CENTER + 1];
    offset[2] = q[b + CENTER + 2] + shift.z - p[a + CENTER + 2];
    shadows[0] = shadows[1] = shadows[2] = 0;
    let alongA = 0, alongB = 0;
    for (let i = 0, axis = a + AXES; i < 3; i++, axis += 3) {
      const x = p[axis], y = p[axis + 1], z = p[axis + 2], half = p[a + HALF + i];
      let gap = Math.abs(x * offset[0] + y * offset[1] + z * offset[2]) - half;
      for (let j = 0, other = b + AXES; j < 3; j++, other += 3) {
        const cosine = Math.abs(x * q[other] + y * q[other + 1] + z * q[other + 2]);
        gap -= cosine * q[b + HALF + j];
        shadows[j] += cosine * half;
      }
      alongA += squareIfPositive(gap);
    }
    if (alongA > limit) return true;
    for (let j = 0; j < 3; j++) {
      const centers = Math.abs(dotAt(q, b + AXES + 3 * j, offset, 0));
      alongB += squareIfPositive(centers - q[b + HALF + j] - shadows[j]);
    }
    return alongB > limit;
  }

  /** Tests the face at place `i` of the first tree against places `start` to `end` of the second. */
  private meetFaces(i: number, start: number, end: number): void {
    const { query, first, second } = this, f = first.order[i];
    for (let j = start; j < end; j++) {
      const g = second.order[j];
      this.work++;
      if (first.marks?.[f] === 0 && second.marks?.[g] === 0) continue;
      const cosine = direction.load(first.normals, f).dot(point.load(second.normals, g));
      const isOpposed = cosine < query.opposed;
      if (!isOpposed && !query.anyTouching) continue;
      const reach = isOpposed ? query.reach : 0;
      // Along the normals for faces that lie over each other, then along the line of centres.
      const across = this.separation(f, g, direction.addScaled(point, isOpposed ? -1 : 1));
      if (across > reach) continue;
      direction.toward(point.load(first.centers, f), second.centers, g).addScaled(this.shift, 1);
      const atLeast = Math.max(across, this.separation(f, g, direction));
      if (atLeast <= reach) query.visit(f, g, atLeast);
    }
  }

  /** The gap between the shadows of two faces on a direction; 0 if they overlap. */
  private separation(f: number, g: number, along: Register): number {
    const { positions: p, triangles: s } = this.first.surface;
    const { positions: q, triangles: t } = this.second.surface;
    const a0 = along.dotAt(p, s[3 * f]), a1 = along.dotAt(p, s[3 * f + 1]);
    const a2 = along.dotAt(p, s[3 * f + 2]);
    const b0 = along.dotAt(q, t[3 * g]), b1 = along.dotAt(q, t[3 * g + 1]);
    const b2 = along.dotAt(q, t[3 * g + 2]);
    const moved = along.dot(this.shift);
    const gap = Math.max(
      Math.min(b0, b1, b2) + moved - Math.max(a0, a1, a2),
      Math.min(a0, a1, a2) - moved - Math.max(b0, b1, b2),
    );
    return gap > 0 ? gap / along.length() : 0;
  }
}

function squareIfPositive(x: number): number {
  return x * (x + Math.abs(x)) / 2;
}
