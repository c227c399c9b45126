// The pointwise passes of the implicit viscous step (see flow/viscosity.ts). The unknown x is the
// velocity's change over the step, and the solver's vectors are in cells per step.
import {
  along,
  type Block,
  GAP,
  leaveSum,
  RECORD,
  record,
  rowAt,
  rowProduct,
  WIDTH,
} from "./block";
import {
  add,
  addD,
  all,
  get,
  getNarrowed,
  mul,
  put,
  sub,
  subD,
  total,
  widenHigh,
  widenLow,
} from "./simd";

/** The first guess x = ω · x_old, and the velocity at mid-step that goes with it. */
export function guessChange(
  start: i32,
  end: i32,
  block: Block,
  u: usize,
  change: usize,
  middle: usize,
  ratio: f64,
  scale: f64,
): void {
  const columns = block.columns, omega = all(ratio), cells = all(scale);
  for (let axis = 0; axis < 3; axis++) {
    for (let k = start; k < end; k++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 4, at += 16) {
          const guess = mul(omega, get(change + at));
          put(change + at, guess);
          put(middle + at, mul(cells, add(getNarrowed(u + 2 * at), mul(all(0.5), guess))));
        }
      }
    }
  }
}

// @inline
function narrowedDifference(a: usize, b: usize): v128 {
  const low = f32x4.demote_f64x2_zero(subD(get(a), get(b)));
  return v128.shuffle<f64>(low, f32x4.demote_f64x2_zero(subD(get(a + 16), get(b + 16))), 0, 2);
}

// @inline
function addInertia(
  axis: i32,
  block: Block,
  k: i32,
  inviscid: usize,
  u: usize,
  change: usize,
  density: usize,
  r: usize,
  cells: v128,
): void {
  const columns = block.columns, z = record(block.metricsZ, k);
  for (let j = 0; j < block.rows; j++) {
    const perRow = mul(cells, rowProduct(record(block.metricsY, j), z, axis, GAP, WIDTH));
    let at = rowAt(block, j, k) + axis * block.component, x = block.metricsX;
    for (let i = 0; i < columns; i += 4, at += 16, x += 4 * RECORD) {
      const lag = sub(narrowedDifference(inviscid + 2 * at, u + 2 * at), get(change + at));
      const mass = mul(along(x, axis == 0, GAP, WIDTH), get(density + at));
      put(r + at, sub(mul(mass, mul(perRow, lag)), get(r + at)));
    }
  }
}

/** r ← V ρ (inviscid − u − x) − r, where r holds −V ∇·τ. */
export function findViscousResidual(
  start: i32,
  end: i32,
  block: Block,
  inviscid: usize,
  u: usize,
  change: usize,
  density: usize,
  r: usize,
  scale: f64,
): void {
  for (let k = start; k < end; k++) {
    addInertia(0, block, k, inviscid, u, change, density, r, all(scale));
    addInertia(1, block, k, inviscid, u, change, density, r, all(scale));
    addInertia(2, block, k, inviscid, u, change, density, r, all(scale));
  }
}

/** x += step · d, then d = r / diagonal + β d. */
export function turnViscous(
  start: i32,
  end: i32,
  block: Block,
  change: usize,
  d: usize,
  r: usize,
  inverse: usize,
  step: f64,
  beta: f64,
): void {
  const columns = block.columns, length = all(step), kept = all(beta);
  for (let axis = 0; axis < 3; axis++) {
    for (let k = start; k < end; k++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 4, at += 16) {
          const direction = get(d + at);
          put(change + at, add(get(change + at), mul(length, direction)));
          put(d + at, add(mul(get(r + at), get(inverse + at)), mul(kept, direction)));
        }
      }
    }
  }
}

/** r −= α q. Sums r² / diagonal. */
export function descendViscous(
  start: i32,
  end: i32,
  block: Block,
  r: usize,
  q: usize,
  inverse: usize,
  alpha: f64,
): void {
  const columns = block.columns, step = all(alpha);
  for (let k = start; k < end; k++) {
    let sum = all(0);
    for (let axis = 0; axis < 3; axis++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 4, at += 16) {
          const residual = sub(get(r + at), mul(step, get(q + at)));
          put(r + at, residual);
          sum = add(sum, mul(mul(residual, get(inverse + at)), residual));
        }
      }
    }
    leaveSum(block, k, 0, total(sum));
  }
}

/** out = u + x + step · d. */
export function finishViscous(
  start: i32,
  end: i32,
  block: Block,
  u: usize,
  change: usize,
  d: usize,
  out: usize,
  step: f64,
): void {
  const columns = block.columns, length = all(step);
  for (let axis = 0; axis < 3; axis++) {
    for (let k = start; k < end; k++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 4, at += 16) {
          const x = add(get(change + at), mul(length, get(d + at)));
          put(out + 2 * at, addD(get(u + 2 * at), widenLow(x)));
          put(out + 2 * at + 16, addD(get(u + 2 * at + 16), widenHigh(x)));
        }
      }
    }
  }
}
