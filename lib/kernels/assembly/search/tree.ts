// A tree of boxes round faces, in six dimensions: where they lie, and where their normals point.
import { add, all, get, least, most, put, sub } from "../simd";

// A face. The fourth lane of HIGH is 1 if it is marked; X, Y and Z hold its corners, the first twice.
export const LOW: usize = 0, HIGH: usize = 16, NORMAL: usize = 32, CORNERS: usize = 48;
export const X: usize = 64, Y: usize = 80, Z: usize = 96, CENTER: usize = 112;
// A node starts as a face does, with NORMAL as the least of its normals. Its faces' addresses are
// listed from START up to END. Its second half follows the first; HALVES is 0 until they are made.
export const MOST_NORMAL: usize = 48;
const START: usize = 64, END: usize = 68, HALVES: usize = 72;
export const NODE_SIZE: usize = 80;
// After the root: where its next node goes, and the length that a unit of normal counts as.
const ROOT_NEXT: usize = NODE_SIZE, ROOT_WEIGHT: usize = NODE_SIZE + 4;
const FACE_SIZE: usize = 128;

/** A node of at most this many faces is never split. */
const LEAF: usize = 4;
/** In faces: a node under about twice this wide is split by its normals, if they are opposed. */
const NORMAL_WEIGHT: f32 = 3;

/** The most bytes that a tree of this many faces takes. */
export function treeBytes(count: i32): f64 {
  return <f64> (FACE_SIZE + 4 + 2 * NODE_SIZE) * count + <f64> (3 * NODE_SIZE);
}

// @inline
export function startOf(node: usize): usize {
  return load<usize>(node + START);
}
// @inline
export function endOf(node: usize): usize {
  return load<usize>(node + END);
}
// @inline
export function countOf(node: usize): usize {
  return (endOf(node) - startOf(node)) >> 2;
}
// @inline
export function isLeaf(node: usize): bool {
  return countOf(node) <= LEAF;
}
/** The largest of the first three lanes. */
// @inline
export function largest(lanes: v128): f32 {
  const turned = most(lanes, v128.shuffle<f32>(lanes, lanes, 1, 0, 0, 0));
  return f32x4.extract_lane(most(turned, v128.shuffle<f32>(lanes, lanes, 2, 0, 0, 0)), 0);
}

// @inline
function cornerAt(positions: usize, vertex: i32, frame: usize): v128 {
  const at = positions + 24 * <usize> vertex, scale = load<f64>(frame, 24);
  return f32x4(
    <f32> ((load<f64>(at) - load<f64>(frame)) * scale),
    <f32> ((load<f64>(at, 8) - load<f64>(frame, 8)) * scale),
    <f32> ((load<f64>(at, 16) - load<f64>(frame, 16)) * scale),
    0,
  );
}

// @inline
function unitNormal(a: usize, b: usize, c: usize): v128 {
  const ux = load<f64>(b) - load<f64>(a), vx = load<f64>(c) - load<f64>(a);
  const uy = load<f64>(b, 8) - load<f64>(a, 8), vy = load<f64>(c, 8) - load<f64>(a, 8);
  const uz = load<f64>(b, 16) - load<f64>(a, 16), vz = load<f64>(c, 16) - load<f64>(a, 16);
  const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
  const length = sqrt(x * x + y * y + z * z), inverse = length > 0 ? 1 / length : 0;
  return f32x4(<f32> (x * inverse), <f32> (y * inverse), <f32> (z * inverse), 0);
}

function enclose(node: usize, start: usize, end: usize): void {
  let low = all(Infinity), high = all(-Infinity), leastNormal = low, mostNormal = high;
  for (let at = start; at < end; at += 4) {
    const face = load<usize>(at), normal = get(face + NORMAL);
    low = least(low, get(face + LOW));
    high = most(high, get(face + HIGH));
    leastNormal = least(leastNormal, normal);
    mostNormal = most(mostNormal, normal);
  }
  put(node + LOW, low);
  put(node + HIGH, high);
  put(node + NORMAL, leastNormal);
  put(node + MOST_NORMAL, mostNormal);
  store<usize>(node + START, start);
  store<usize>(node + END, end);
  store<usize>(node + HALVES, 0);
}

/**
 * Starts a tree at the address `faces`, and returns its root. `frame` has the origin
 * and the scale of the tree's coordinates, as four f64. `marks` has a byte a face, or is 0 for all.
 */
export function plant(
  faces: usize,
  positions: usize,
  triangles: usize,
  count: i32,
  marks: usize,
  frame: usize,
): usize {
  const list = faces + FACE_SIZE * <usize> count;
  let sizes = all(0);
  for (let index = 0; index < count; index++) {
    const face = faces + FACE_SIZE * <usize> index, corners = get(triangles + 12 * <usize> index);
    const i = i32x4.extract_lane(corners, 0), j = i32x4.extract_lane(corners, 1);
    const k = i32x4.extract_lane(corners, 2);
    const a = cornerAt(positions, i, frame), b = cornerAt(positions, j, frame);
    const c = cornerAt(positions, k, frame);
    const low = least(least(a, b), c), high = most(most(a, b), c);
    const isMarked = marks == 0 || load<u8>(marks + <usize> index) != 0;
    put(face + LOW, low);
    put(face + HIGH, f32x4.replace_lane(high, 3, isMarked ? 1 : 0));
    put(
      face + NORMAL,
      unitNormal(
        positions + 24 * <usize> i,
        positions + 24 * <usize> j,
        positions + 24 * <usize> k,
      ),
    );
    put(face + CORNERS, i32x4.replace_lane(corners, 3, index));
    const xy = v128.shuffle<f32>(a, b, 0, 4, 1, 5), z = v128.shuffle<f32>(a, b, 2, 6, 2, 2);
    put(face + X, v128.shuffle<f32>(xy, c, 0, 1, 4, 0));
    put(face + Y, v128.shuffle<f32>(xy, c, 2, 3, 5, 2));
    put(face + Z, v128.shuffle<f32>(z, c, 0, 1, 6, 0));
    put(face + CENTER, f32x4.mul(add(add(a, b), c), all(1.0 / 3)));
    store<usize>(list + 4 * <usize> index, face);
    sizes = add(sizes, sub(high, low));
  }
  const root = (list + 4 * <usize> count + 15) & ~15;
  enclose(root, list, list + 4 * <usize> count);
  store<usize>(root + ROOT_NEXT, root + 2 * NODE_SIZE);
  store<f32>(root + ROOT_WEIGHT, NORMAL_WEIGHT * largest(sizes) / <f32> count);
  return root;
}

/** Brings to the front the faces whose f32 at `offset` is below `level`. Returns where the rest start. */
function partition(start: usize, end: usize, offset: usize, level: f32): usize {
  let middle = start;
  for (let at = start; at < end; at += 4) {
    const face = load<usize>(at);
    store<usize>(at, load<usize>(middle));
    store<usize>(middle, face);
    middle += <usize> (load<f32>(face + offset) < level) << 2;
  }
  return middle;
}

/** Cuts a node across the longest of its six sides, and returns its first half. */
function split(root: usize, node: usize): usize {
  const spans = sub(get(node + HIGH), get(node + LOW));
  const turns = sub(get(node + MOST_NORMAL), get(node + NORMAL));
  const byNormal = load<f32>(root + ROOT_WEIGHT) * largest(turns) > largest(spans);
  const sides = byNormal ? turns : spans, longest = largest(sides);
  const axis: usize = 4 * <usize> ctz(i32x4.bitmask(f32x4.eq(sides, all(longest))) | 4);
  const from = node + axis + (byNormal ? NORMAL : LOW);
  const start = startOf(node),
    end = endOf(node),
    level = (load<f32>(from) + load<f32>(from, 16)) / 2;
  let middle = partition(start, end, axis + (byNormal ? NORMAL : CENTER), level);
  if (middle == start || middle == end) middle = start + (countOf(node) >> 1 << 2);
  const halves = load<usize>(root + ROOT_NEXT);
  store<usize>(root + ROOT_NEXT, halves + 2 * NODE_SIZE);
  store<usize>(node + HALVES, halves);
  enclose(halves, start, middle);
  enclose(halves + NODE_SIZE, middle, end);
  return halves;
}

/** The first half of a node that is no leaf. Nodes are split only when a search needs it. */
// @inline
export function halvesOf(root: usize, node: usize): usize {
  const halves = load<usize>(node + HALVES);
  return halves != 0 ? halves : split(root, node);
}
