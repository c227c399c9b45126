// Fluid properties, explicit forces, and the rate that limits the step.
import {
  along,
  type AnyField,
  type Block,
  type Doubles,
  type Floats,
  FREE_D,
  INSIDE_D,
  INVERSE_WIDTH_D,
  leaveSum,
  metric,
  RECORD,
  record,
  rowAt,
  rowMask,
  strideOf,
} from "./block";
import { faceGradient } from "./projection";
import {
  add,
  addD,
  all,
  allD,
  get,
  getWidened,
  largestD,
  least,
  most,
  mul,
  mulD,
  put,
  putNarrowed,
  sub,
  subD,
  totalD,
} from "./simd";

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

// @inline
function fraction(indicator: usize): v128 {
  return least(most(get(indicator), all(0)), all(1));
}

// @inline
function blend(outer: v128, inner: v128, fraction: v128): v128 {
  return add(mul(outer, sub(all(1), fraction)), mul(inner, fraction));
}

/** Density on faces, relative to the continuous phase, and 1 / viscosity in cells. */
export function mixFluids(
  start: i32,
  end: i32,
  block: Block,
  indicator: Floats,
  density: Floats,
  fluidity: Floats,
  densityRatio: f64,
  outerViscosity: f64,
  innerViscosity: f64,
): void {
  const columns = block.columns, sy = block.strideY, sz = block.strideZ, next = block.component;
  const outer = all(0.5), inner = all(densityRatio / 2);
  for (let k = start; k < end; k++) {
    for (let j = 0; j < block.rows; j++) {
      for (let i = 0, at = rowAt(block, j, k); i < columns; i += 4, at += 16) {
        const cell = indicator + at, here = fraction(cell), half = blend(outer, inner, here);
        put(
          fluidity + at,
          f32x4.div(all(1), blend(all(outerViscosity), all(innerViscosity), here)),
        );
        put(density + at, add(half, blend(outer, inner, fraction(cell - 4))));
        put(density + next + at, add(half, blend(outer, inner, fraction(cell - sy))));
        put(density + 2 * next + at, add(half, blend(outer, inner, fraction(cell - sz))));
      }
    }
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

/** change = after − before. */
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
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 2, at += 8) {
          putNarrowed(change + at, subD(get(after + 2 * at), get(before + 2 * at)));
        }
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
