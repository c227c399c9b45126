import type { Box, BoxTree } from "./box_tree.ts";
import type { Vec3 } from "./surface.ts";
import { Register } from "./vector_register.ts";

// Scratch: nothing is kept in these between calls.
const offset = new Register(), direction = new Register(), point = new Register();

/** Which pairs of faces a search is for. */
export interface NearQuery {
  /** Faces are opposed if the cosine between their normals is below this, which is at most 0. */
  opposed: number;
  /** The greatest distance between opposed faces. */
  reach: number;
  /** Whether faces that are not opposed are wanted too, when they touch. */
  anyTouching: boolean;
  /** Gets every pair that is wanted, and some more, each with a lower bound on its distance. */
  visit(first: number, second: number, atLeast: number): void;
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
  if (second) search.between(first.root, second.root);
  else search.within(first.root);
  return search.work;
}

class Search {
  work = 0;

  constructor(
    private readonly query: NearQuery,
    private readonly first: BoxTree,
    private readonly second: BoxTree,
    private readonly shift: Register,
  ) {}

  within(box: Box): void {
    if (!this.query.anyTouching && !mayOppose(box, box, this.query.opposed)) return;
    if (box.isLeaf) {
      for (let i = box.start; i < box.end; i++) this.meetFaces(i, i + 1, box.end);
      return;
    }
    const [left, right] = this.first.children(box);
    this.within(left);
    this.within(right);
    this.between(left, right);
  }

  between(a: Box, b: Box): void {
    const { query } = this;
    this.work++;
    const isOpposed = mayOppose(a, b, query.opposed);
    if (!isOpposed && !query.anyTouching) return;
    const limit = isOpposed ? query.reach * query.reach : 0;
    offset.difference(b.center, a.center).addScaled(this.shift, 1);
    if (squaredGap(a, b) > limit || squaredGap(b, a) > limit) return;
    if (a.isLeaf && b.isLeaf) {
      for (let i = a.start; i < a.end; i++) this.meetFaces(i, b.start, b.end);
    } else if (splitsFirst(a, b)) {
      const halves = this.first.children(a);
      this.between(halves[0], b);
      this.between(halves[1], b);
    } else {
      const halves = this.second.children(b);
      this.between(a, halves[0]);
      this.between(a, halves[1]);
    }
  }

  /** Tests the face at place `i` of the first tree against places `start` to `end` of the second. */
  private meetFaces(i: number, start: number, end: number): void {
    const { query, first, second } = this, f = first.order[i];
    for (let j = start; j < end; j++) {
      const g = second.order[j];
      this.work++;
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

/** Whether two cones hold normals whose cosine is below `opposed`: the axes' angle plus both cones'. */
function mayOppose(a: Box, b: Box, opposed: number): boolean {
  if (a.cosine < 0 || b.cosine < 0) return true;
  const cosine = a.cosine * b.cosine - a.sine * b.sine,
    sine = a.sine * b.cosine + a.cosine * b.sine;
  const axes = a.coneAxis.dot(b.coneAxis);
  return axes < -cosine || axes * cosine - Math.sqrt(Math.max(0, 1 - axes * axes)) * sine < opposed;
}

/** A lower bound on the squared distance of two boxes `offset` apart, from the axes of the first. */
function squaredGap(a: Box, b: Box): number {
  const x = Math.abs(offset.dot(a.u)) - a.half.x - b.radiusAlong(a.u);
  const y = Math.abs(offset.dot(a.v)) - a.half.y - b.radiusAlong(a.v);
  const z = Math.abs(offset.dot(a.w)) - a.half.z - b.radiusAlong(a.w);
  return (x > 0 ? x * x : 0) + (y > 0 ? y * y : 0) + (z > 0 ? z * z : 0);
}

function splitsFirst(a: Box, b: Box): boolean {
  return b.isLeaf || (!a.isLeaf && a.half.squared() > b.half.squared());
}
