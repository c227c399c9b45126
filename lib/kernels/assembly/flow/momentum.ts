// Explicit forces, and the rate that limits the step.
import {
  along,
  type AnyField,
  type Block,
  type Doubles,
  type Floats,
  FREE_D,
  GAP,
  INSIDE_D,
  INVERSE_WIDTH_D,
  leaveSum,
  metric,
  RECORD,
  record,
  rowAt,
  rowMask,
  rowProduct,
  strideOf,
  WIDTH,
} from "../block";
import { faceGradient } from "./projection";
import {
  addD,
  allD,
  get,
  getWidened,
  largestD,
  mul,
  mulD,
  put,
  putNarrowed,
  subD,
  totalD,
  widenLow,
} from "../simd";

/** Zeroes the planes of a field's components. */
export function clear(
  start: i32,
  end: i32,
  block: Block,
  field: AnyField,
  bytes: i32,
  components: i32,
): void {
  const size = <usize> bytes / 4, corner = rowAt(block, -2, start) - 8;
  for (let axis = 0; axis < components; axis++) {
    const first = field + (corner + axis * block.component) * size;
    memory.fill(first, 0, (end - start) * block.strideZ * size);
  }
}

/**
 * Turns one component of a force into the velocity after the step's explicit terms:
 * force ← u + advected + fall + (perForce · force − support − perPressure · ∇p) / ρ.
 */
export function accelerate(
  start: i32,
  end: i32,
  block: Block,
  axis: i32,
  force: Doubles,
  velocity: Doubles,
  advected: Floats,
  density: Floats,
  pressure: Doubles,
  fall: f64,
  support: f64,
  perForce: f64,
  perPressure: f64,
): void {
  const columns = (block.columns + 3) & ~3, step = strideOf(block, axis);
  const shift = axis * block.component;
  for (let k = start; k < end; k++) {
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      const rowFree = rowMask(y, z, axis, FREE_D, INSIDE_D);
      let at = rowAt(block, j, k), x = block.metricsX;
      for (let i = 0; i < columns; i += 2, at += 8, x += 2 * RECORD) {
        const face = at + shift, own = axis == 0 ? x : axis == 1 ? y : z;
        const push = subD(
          subD(mulD(allD(perForce), get(force + 2 * face)), allD(support)),
          mulD(allD(perPressure), faceGradient(pressure + 2 * at, step, own)),
        );
        const gain = addD(f64x2.div(push, getWidened(density + face)), allD(fall));
        const value = addD(get(velocity + 2 * face), addD(getWidened(advected + face), gain));
        put(
          force + 2 * face,
          v128.and(v128.and(rowFree, along(x, axis == 0, FREE_D, INSIDE_D)), value),
        );
      }
    }
  }
}

/**
 * change = after − before, and zero where the velocity is not an unknown: a checkpoint keeps no
 * ghosts, so none may reach the next step's sums.
 */
export function findChange(
  start: i32,
  end: i32,
  block: Block,
  before: Doubles,
  after: Doubles,
  change: Floats,
): void {
  const columns = (block.columns + 3) & ~3;
  for (let axis = 0; axis < 3; axis++) {
    for (let k = start; k < end; k++) {
      for (let j = 0; j < block.rows; j++) {
        const y = record(block.metricsY, j), z = record(block.metricsZ, k);
        const rowFree = rowMask(y, z, axis, FREE_D, INSIDE_D);
        let at = rowAt(block, j, k) + axis * block.component;
        let free = block.metricsX + (axis == 0 ? FREE_D : INSIDE_D);
        for (let i = 0; i < columns; i += 2, at += 8, free += 2 * RECORD) {
          const gain = subD(get(after + 2 * at), get(before + 2 * at));
          putNarrowed(change + at, v128.and(v128.and(rowFree, get(free)), gain));
        }
      }
    }
  }
}

/** Sums V ρ u over the faces across one axis, and in slot 1 V ρ. */
export function sumMomentum(
  start: i32,
  end: i32,
  block: Block,
  axis: i32,
  velocity: Doubles,
  density: Floats,
): void {
  const columns = block.columns;
  for (let k = start; k < end; k++) {
    let momentum = allD(0), whole = allD(0);
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      const rowVolume = rowProduct(y, z, axis, GAP, WIDTH),
        rowFree = rowMask(y, z, axis, FREE_D, INSIDE_D);
      let at = rowAt(block, j, k) + axis * block.component, x = block.metricsX;
      for (let i = 0; i < columns; i += 2, at += 8, x += 2 * RECORD) {
        const free = v128.and(rowFree, along(x, axis == 0, FREE_D, INSIDE_D));
        const mass = mulD(
          widenLow(mul(rowVolume, along(x, axis == 0, GAP, WIDTH))),
          getWidened(density + at),
        );
        momentum = addD(momentum, v128.and(free, mulD(mass, get(velocity + 2 * at))));
        whole = addD(whole, v128.and(free, mass));
      }
    }
    leaveSum(block, k, 0, totalD(momentum));
    leaveSum(block, k, 1, totalD(whole));
  }
}

/** Adds `amount` to one component of a velocity and of its change. */
export function addUniform(
  start: i32,
  end: i32,
  block: Block,
  axis: i32,
  velocity: Doubles,
  change: Floats,
  amount: f64,
): void {
  const columns = block.columns;
  for (let k = start; k < end; k++) {
    for (let j = 0; j < block.rows; j++) {
      const rowFree = rowMask(
        record(block.metricsY, j),
        record(block.metricsZ, k),
        axis,
        FREE_D,
        INSIDE_D,
      );
      let at = rowAt(block, j, k) + axis * block.component, x = block.metricsX;
      for (let i = 0; i < columns; i += 2, at += 8, x += 2 * RECORD) {
        const gain = v128.and(
          v128.and(rowFree, along(x, axis == 0, FREE_D, INSIDE_D)),
          allD(amount),
        );
        put(velocity + 2 * at, addD(get(velocity + 2 * at), gain));
        putNarrowed(change + at, addD(getWidened(change + at), gain));
      }
    }
  }
}

// @inline
function crossing(u: usize, step: usize, records: usize): v128 {
  const speed = f64x2.pmax(f64x2.abs(get(u)), f64x2.abs(get(u + 2 * step)));
  return mulD(speed, metric(records, INVERSE_WIDTH_D));
}

/** Leaves each plane's largest Σ |u| / width, and its sum, which no NaN escapes. */
export function findCrossingRate(start: i32, end: i32, block: Block, velocity: Doubles): void {
  const columns = block.columns, sy = block.strideY, sz = block.strideZ;
  const v = velocity + 2 * block.component, w = v + 2 * block.component;
  for (let k = start; k < end; k++) {
    let largest = allD(0), sum = allD(0);
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      const rowInside = v128.and(metric(y, INSIDE_D), metric(z, INSIDE_D));
      let at = 2 * rowAt(block, j, k), x = block.metricsX;
      for (let i = 0; i < columns; i += 2, at += 16, x += 2 * RECORD) {
        const rate = v128.and(
          v128.and(rowInside, metric(x, INSIDE_D)),
          addD(
            addD(crossing(velocity + at, 4, x), crossing(v + at, sy, y)),
            crossing(w + at, sz, z),
          ),
        );
        largest = f64x2.pmax(largest, rate);
        sum = addD(sum, rate);
      }
    }
    leaveSum(block, k, 0, largestD(largest));
    leaveSum(block, k, 1, totalD(sum));
  }
}
