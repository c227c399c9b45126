// Sums over the boxes of cells round the bodies, and fields that are set there (see grid/regions.ts).
import {
  along,
  type Block,
  type Doubles,
  type Floats,
  FREE,
  INSIDE,
  record,
  rowAt,
  rowMask,
  strideOf,
  withoutIdle,
} from "../block";
import {
  add,
  addD,
  all,
  fraction,
  get,
  getNarrowed,
  mul,
  put,
  sub,
  total,
  widenHigh,
  widenLow,
} from "../simd";

/** The part of a region that lies in one plane. */
@unmanaged
export class Rectangle {
  i0: i32;
  i1: i32;
  j0: i32;
  j1: i32;
  /** The centre of the plane's cell (0, 0) from that of the region, in cells. */
  x: f32;
  y: f32;
  z: f32;
  region: i32;
}

@unmanaged
export class RegionTable {
  /** For each plane and one more, the index of its first rectangle. */
  firsts: usize;
  rectangles: usize;
  /** REGION_SLOTS f64 for each rectangle, and as many for each region. */
  sums: usize;
  values: usize;
}

export const REGION_SLOTS: usize = 9;

// @inline
function firstIn(block: Block, table: RegionTable, plane: i32): i32 {
  return load<i32>(table.firsts + <usize> (block.planesBefore + plane) * 4);
}

// @inline
function rectangleOf(table: RegionTable, index: i32): Rectangle {
  return changetype<Rectangle>(table.rectangles + <usize> index * offsetof<Rectangle>());
}

// @inline
function leave(table: RegionTable, index: i32, slot: i32, lanes: v128): void {
  store<f64>(table.sums + (<usize> index * REGION_SLOTS + slot) * 8, total(lanes));
}

// @inline
function valueOf(table: RegionTable, part: Rectangle, slot: i32): v128 {
  return all(load<f64>(table.values + (<usize> part.region * REGION_SLOTS + slot) * 8));
}

/** The lanes from column i on that lie in the rectangle. */
// @inline
function lanesIn(part: Rectangle, i: i32): v128 {
  return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(part.i1 - i));
}

/**
 * Sums (I − I_old) u and I − I_old into slots 0 to 3, then I u and I into slots 4 to 7, and I |u|² into slot 8.
 */
export function sumIndicatorChange(
  start: i32,
  end: i32,
  block: Block,
  table: RegionTable,
  indicator: Floats,
  previous: Floats,
  velocity: Doubles,
): void {
  const sy = block.strideY, sz = block.strideZ, next = block.component;
  for (let k = start; k < end; k++) {
    for (let n = firstIn(block, table, k); n < firstIn(block, table, k + 1); n++) {
      const part = rectangleOf(table, n);
      let gainX = all(0), gainY = all(0), gainZ = all(0), gain = all(0);
      let heldX = all(0), heldY = all(0), heldZ = all(0), held = all(0), squares = all(0);
      for (let j = part.j0; j < part.j1; j++) {
        for (
          let i = part.i0, at = rowAt(block, j, k) + <usize> i * 4;
          i < part.i1;
          i += 4, at += 16
        ) {
          const lanes = withoutIdle(block, at, lanesIn(part, i));
          const now = v128.and(lanes, fraction(indicator + at));
          const change = sub(now, v128.and(lanes, get(previous + at)));
          if (!v128.any_true(v128.or(now, change))) continue;
          const u = atCentre(velocity, at, 4, lanes), v = atCentre(velocity, at + next, sy, lanes);
          const w = atCentre(velocity, at + 2 * next, sz, lanes);
          gainX = add(gainX, mul(change, u));
          gainY = add(gainY, mul(change, v));
          gainZ = add(gainZ, mul(change, w));
          gain = add(gain, change);
          heldX = add(heldX, mul(now, u));
          heldY = add(heldY, mul(now, v));
          heldZ = add(heldZ, mul(now, w));
          held = add(held, now);
          squares = add(squares, mul(now, add(add(mul(u, u), mul(v, v)), mul(w, w))));
        }
      }
      leave(table, n, 0, gainX);
      leave(table, n, 1, gainY);
      leave(table, n, 2, gainZ);
      leave(table, n, 3, gain);
      leave(table, n, 4, heldX);
      leave(table, n, 5, heldY);
      leave(table, n, 6, heldZ);
      leave(table, n, 7, held);
      leave(table, n, 8, squares);
    }
  }
}

// @inline
function atCentre(velocity: Doubles, at: usize, step: usize, lanes: v128): v128 {
  const sum = add(getNarrowed(velocity + 2 * at), getNarrowed(velocity + 2 * (at + step)));
  return v128.and(lanes, mul(all(0.5), sum));
}

/** The faces of one component, from column i on, that lie in the rectangle and are unknowns. */
// @inline
function freeFaces(block: Block, part: Rectangle, axis: i32, i: i32, j: i32, k: i32): v128 {
  const row = rowMask(record(block.metricsY, j), record(block.metricsZ, k), axis, FREE, INSIDE);
  const column = along(record(block.metricsX, i), axis == 0, FREE, INSIDE);
  return v128.and(lanesIn(part, i), v128.and(row, column));
}

/** The bodies' share of four faces: I, or 1 − I where `inverted` is 1. */
// @inline
function onFaces(indicator: usize, step: usize, inverted: v128): v128 {
  return f32x4.abs(sub(mul(all(0.5), add(get(indicator), get(indicator - step))), inverted));
}

/**
 * Sums the components of excess + dt · surplus into slots 0 to 2, and ρ I into slots 3 to 5. Where
 * slot 3 of a region's values is 1, here and in `pushBodies`, 1 − I stands for I.
 */
export function sumExcessMomentum(
  start: i32,
  end: i32,
  block: Block,
  table: RegionTable,
  excess: Floats,
  surplus: Floats,
  dt: f64,
  density: Floats,
  indicator: Floats,
): void {
  for (let k = start; k < end; k++) {
    for (let n = firstIn(block, table, k); n < firstIn(block, table, k + 1); n++) {
      const part = rectangleOf(table, n);
      for (let axis = 0; axis < 3; axis++) {
        const shift = axis * block.component, step = strideOf(block, axis);
        const inverted = valueOf(table, part, 3);
        let momentum = all(0), mass = all(0);
        for (let j = part.j0; j < part.j1; j++) {
          for (
            let i = part.i0, at = rowAt(block, j, k) + <usize> i * 4;
            i < part.i1;
            i += 4, at += 16
          ) {
            const lanes = withoutIdle(block, at, lanesIn(part, i));
            const free = v128.and(lanes, freeFaces(block, part, axis, i, j, k));
            const share = mul(get(density + shift + at), onFaces(indicator + at, step, inverted));
            const made = add(get(excess + shift + at), mul(all(dt), get(surplus + shift + at)));
            momentum = add(momentum, v128.and(lanes, made));
            mass = add(mass, v128.and(free, share));
          }
        }
        leave(table, n, axis, momentum);
        leave(table, n, 3 + axis, mass);
      }
    }
  }
}

/** force += ρ I c, with the vector c in slots 0 to 2 of each region's values. */
export function pushBodies(
  start: i32,
  end: i32,
  block: Block,
  table: RegionTable,
  indicator: Floats,
  density: Floats,
  force: Doubles,
): void {
  for (let k = start; k < end; k++) {
    for (let n = firstIn(block, table, k); n < firstIn(block, table, k + 1); n++) {
      const part = rectangleOf(table, n);
      for (let axis = 0; axis < 3; axis++) {
        const shift = axis * block.component, step = strideOf(block, axis);
        const amount = valueOf(table, part, axis), inverted = valueOf(table, part, 3);
        for (let j = part.j0; j < part.j1; j++) {
          for (
            let i = part.i0, at = rowAt(block, j, k) + <usize> i * 4;
            i < part.i1;
            i += 4, at += 16
          ) {
            const mass = mul(get(density + shift + at), onFaces(indicator + at, step, inverted));
            const gain = v128.and(freeFaces(block, part, axis, i, j, k), mul(amount, mass)),
              target = force + 2 * (shift + at);
            put(target, addD(get(target), widenLow(gain)));
            put(target + 16, addD(get(target + 16), widenHigh(gain)));
          }
        }
      }
    }
  }
}

/** Along `axis`, the places of four faces of the component `own`, from the region's centre. */
// @inline
function place(part: Rectangle, axis: i32, own: i32, i: i32, j: i32): v128 {
  const back: f32 = axis == own ? 0.5 : 0;
  if (axis == 0) return add(f32x4(0, 1, 2, 3), f32x4.splat(part.x + <f32> i - back));
  return f32x4.splat((axis == 1 ? part.y + <f32> j : part.z) - back);
}

/** The faces in the rectangle whose diagonal is over 1 / `limit`: those that a stiff core holds. */
// @inline
function heldFaces(part: Rectangle, i: i32, inverse: usize, limit: v128): v128 {
  const held = v128.and(f32x4.gt(get(inverse), all(0)), f32x4.lt(get(inverse), limit));
  return v128.and(lanesIn(part, i), held);
}

/**
 * Over the faces that stiff cores hold, sums each component f_a of `force` into slot a, and its
 * moments f_a x_b into slots 3 + 2a and 4 + 2a, for the two axes b that follow a.
 */
export function sumRigidLoads(
  start: i32,
  end: i32,
  block: Block,
  table: RegionTable,
  force: Floats,
  inverse: Floats,
  limit: f64,
): void {
  for (let k = start; k < end; k++) {
    for (let n = firstIn(block, table, k); n < firstIn(block, table, k + 1); n++) {
      const part = rectangleOf(table, n);
      for (let axis = 0; axis < 3; axis++) {
        let sum = all(0), first = all(0), second = all(0);
        for (let j = part.j0; j < part.j1; j++) {
          let at = rowAt(block, j, k) + axis * block.component + <usize> part.i0 * 4;
          for (let i = part.i0; i < part.i1; i += 4, at += 16) {
            const load = v128.and(heldFaces(part, i, inverse + at, all(limit)), get(force + at));
            sum = add(sum, load);
            first = add(first, mul(load, place(part, (axis + 1) % 3, axis, i, j)));
            second = add(second, mul(load, place(part, (axis + 2) % 3, axis, i, j)));
          }
        }
        leave(table, n, axis, sum);
        leave(table, n, 3 + 2 * axis, first);
        leave(table, n, 4 + 2 * axis, second);
      }
    }
  }
}

/** The transpose of `sumRigidLoads`: adds to `out` the linear field that each region's values give. */
export function addRigidMotion(
  start: i32,
  end: i32,
  block: Block,
  table: RegionTable,
  out: Floats,
  inverse: Floats,
  limit: f64,
): void {
  for (let k = start; k < end; k++) {
    for (let n = firstIn(block, table, k); n < firstIn(block, table, k + 1); n++) {
      const part = rectangleOf(table, n);
      for (let axis = 0; axis < 3; axis++) {
        const mean = valueOf(table, part, axis), first = valueOf(table, part, 3 + 2 * axis);
        const second = valueOf(table, part, 4 + 2 * axis);
        for (let j = part.j0; j < part.j1; j++) {
          let at = rowAt(block, j, k) + axis * block.component + <usize> part.i0 * 4;
          for (let i = part.i0; i < part.i1; i += 4, at += 16) {
            const turn = add(
              mul(first, place(part, (axis + 1) % 3, axis, i, j)),
              mul(second, place(part, (axis + 2) % 3, axis, i, j)),
            );
            const held = heldFaces(part, i, inverse + at, all(limit));
            put(out + at, add(get(out + at), v128.and(held, add(mean, turn))));
          }
        }
      }
    }
  }
}
