// The pairs of faces that may be near each other. Every test errs towards keeping a pair.
import { add, all, get, least, most, mul, sub } from "../simd";
import {
  CENTER,
  CORNERS,
  countOf,
  endOf,
  halvesOf,
  HIGH,
  isLeaf,
  largest,
  LOW,
  MOST_NORMAL,
  NODE_SIZE,
  NORMAL,
  startOf,
  X,
  Y,
  Z,
} from "./tree";

type Visitor = (first: i32, second: i32, atLeast: f64) => void;

/** A search falls into parts, each of two nodes with at most this many faces together. */
const PART_FACES: usize = 512;
/** Of the largest coordinate, and of a unit normal: well above the round-off of f32. */
const ROUND_OFF: f32 = 2e-6;

// The search at hand.
let firstRoot: usize = 0, secondRoot: usize = 0;
/** Faces may be opposed if |n₁ − n₂|² is above this. */
let leastTurn: f32 = 0;
let opposedReach: f32 = 0, slack: f32 = 0;
let wantsTouching: bool = false, wantsNeighbours: bool = false;
let ownPart: i32 = 0, partCount: i32 = 0, partsSeen: i32 = 0;
/** Gets each pair, by the faces' indices, with a lower bound on its distance. */
let visit = changetype<Visitor>(0);
/** The nodes and faces that the last search tested. */
export let work: f64 = 0;

// @inline
function squared(lanes: v128): f32 {
  const squares = mul(lanes, lanes);
  const pairs = add(squares, v128.shuffle<f32>(squares, squares, 1, 0, 0, 0));
  return f32x4.extract_lane(add(pairs, v128.shuffle<f32>(squares, squares, 2, 0, 0, 0)), 0);
}

/** For two nodes or two faces: whether either is marked, and their boxes are within `reach`. */
// @inline
function areWithin(a: usize, b: usize, reach: f32): bool {
  const gaps = most(sub(get(a + LOW), get(b + HIGH)), sub(get(b + LOW), get(a + HIGH)));
  return squared(most(gaps, all(0))) <= (reach + slack) * (reach + slack) &&
    load<f32>(a + HIGH, 12) + load<f32>(b + HIGH, 12) > 0;
}

// @inline
function mayOppose(a: usize, b: usize): bool {
  const ahead = sub(get(a + MOST_NORMAL), get(b + NORMAL));
  return squared(most(ahead, sub(get(b + MOST_NORMAL), get(a + NORMAL)))) > leastTurn;
}

/** The places of a face's corners along a direction. */
// @inline
function shadow(face: usize, along: v128): v128 {
  const x = mul(get(face + X), v128.shuffle<f32>(along, along, 0, 0, 0, 0));
  const y = mul(get(face + Y), v128.shuffle<f32>(along, along, 1, 1, 1, 1));
  return add(add(x, y), mul(get(face + Z), v128.shuffle<f32>(along, along, 2, 2, 2, 2)));
}

// @inline
function smallest(lanes: v128): f32 {
  const turned = least(lanes, v128.shuffle<f32>(lanes, lanes, 1, 0, 0, 0));
  return f32x4.extract_lane(least(turned, v128.shuffle<f32>(lanes, lanes, 2, 0, 0, 0)), 0);
}

/** The gap between the shadows of two faces on a direction; 0 if they overlap. */
// @inline
function separation(f: usize, g: usize, along: v128): f32 {
  const first = shadow(f, along), second = shadow(g, along), length = sqrt(squared(along));
  const gap = max(smallest(second) - largest(first), smallest(first) - largest(second));
  return gap > slack * length && length > 0 ? gap / length - slack : 0;
}

/** The lanes of f's corners that are also g's. */
// @inline
function sharedLanes(f: usize, g: usize): v128 {
  const own = get(f + CORNERS), other = get(g + CORNERS);
  const first = i32x4.eq(own, v128.shuffle<i32>(other, other, 0, 0, 0, 0));
  const second = i32x4.eq(own, v128.shuffle<i32>(other, other, 1, 1, 1, 1));
  return v128.or(
    v128.or(first, second),
    i32x4.eq(own, v128.shuffle<i32>(other, other, 2, 2, 2, 2)),
  );
}

/** Whether two faces with one common corner lie on either side of a plane through it. */
function meetOnlyAtCorner(f: usize, g: usize): bool {
  const along = sub(get(g + CENTER), get(f + CENTER)), margin = slack * sqrt(squared(along));
  const first = shadow(f, along), second = shadow(g, along), shared = sharedLanes(f, g);
  const corner = largest(v128.bitselect(first, all(-Infinity), shared));
  return largest(v128.bitselect(all(-Infinity), first, shared)) < corner - margin &&
    smallest(v128.bitselect(all(Infinity), second, sharedLanes(g, f))) > corner + margin;
}

/** Tests a face against those listed from `start` up to `end`. */
function meetFaces(f: usize, start: usize, end: usize): void {
  const normal = get(f + NORMAL);
  work += <f64> ((end - start) >> 2);
  for (let at = start; at < end; at += 4) {
    const g = load<usize>(at), other = get(g + NORMAL), apart = sub(normal, other);
    const isOpposed = squared(apart) > leastTurn, reach: f32 = isOpposed ? opposedReach : 0;
    if (!(isOpposed || wantsTouching) || !areWithin(f, g, reach)) continue;
    const shared = firstRoot == secondRoot ? popcnt(i32x4.bitmask(sharedLanes(f, g)) & 7) : 0;
    if (shared > 0 && (shared > 1 || !wantsNeighbours || meetOnlyAtCorner(f, g))) continue;
    // Along the line of centres, then along the normals for faces that lie over each other.
    const beside = separation(f, g, sub(get(g + CENTER), get(f + CENTER)));
    if (beside > reach) continue;
    const atLeast = max(beside, separation(f, g, isOpposed ? apart : add(normal, other)));
    if (atLeast <= reach) visit(load<i32>(f + CORNERS, 12), load<i32>(g + CORNERS, 12), atLeast);
  }
}

// @inline
function takesNextPart(): bool {
  return partsSeen++ % partCount == ownPart;
}

function within(node: usize, isInPart: bool): void {
  if (load<f32>(node + HIGH, 12) <= 0 || !(wantsTouching || mayOppose(node, node))) return;
  if (!isInPart && countOf(node) * 2 <= PART_FACES) {
    if (takesNextPart()) within(node, true);
  } else if (isLeaf(node)) {
    const end = endOf(node);
    for (let at = startOf(node); at < end; at += 4) meetFaces(load<usize>(at), at + 4, end);
  } else {
    const halves = halvesOf(firstRoot, node);
    within(halves, isInPart);
    within(halves + NODE_SIZE, isInPart);
    between(halves, halves + NODE_SIZE, isInPart);
  }
}

function between(a: usize, b: usize, isInPart: bool): void {
  work++;
  const isOpposed = mayOppose(a, b);
  if (!(isOpposed || wantsTouching) || !areWithin(a, b, isOpposed ? opposedReach : 0)) return;
  if (!isInPart && countOf(a) + countOf(b) <= PART_FACES) {
    if (takesNextPart()) between(a, b, true);
  } else if (!isLeaf(b) && (isLeaf(a) || widthOf(a) < widthOf(b))) {
    const halves = halvesOf(secondRoot, b);
    between(a, halves, isInPart);
    between(a, halves + NODE_SIZE, isInPart);
  } else if (!isLeaf(a)) {
    const halves = halvesOf(firstRoot, a);
    between(halves, b, isInPart);
    between(halves + NODE_SIZE, b, isInPart);
  } else {
    const end = endOf(a);
    for (let at = startOf(a); at < end; at += 4) meetFaces(load<usize>(at), startOf(b), endOf(b));
  }
}

// @inline
function widthOf(node: usize): f32 {
  return largest(sub(get(node + HIGH), get(node + LOW)));
}

// @inline
function farthestOf(root: usize): f32 {
  return largest(most(f32x4.abs(get(root + LOW)), f32x4.abs(get(root + HIGH))));
}

/**
 * Traverses two trees together, or one against itself, meeting each pair once. Of every `parts`
 * parts it does the one numbered `part`.
 */
export function traverse(
  first: usize,
  second: usize,
  opposed: f32,
  reach: f32,
  anyTouching: bool,
  neighbours: bool,
  part: i32,
  parts: i32,
  visitor: Visitor,
): void {
  visit = visitor;
  firstRoot = first, secondRoot = second;
  leastTurn = 2 - 2 * opposed - 8 * ROUND_OFF;
  opposedReach = reach, slack = ROUND_OFF * max(farthestOf(first), farthestOf(second));
  wantsTouching = anyTouching, wantsNeighbours = neighbours;
  ownPart = part, partCount = parts, partsSeen = 0, work = 0;
  if (first == second) within(first, false);
  else between(first, second, false);
}
