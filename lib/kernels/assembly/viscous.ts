// The pointwise passes of the implicit viscous step (see flow/viscosity.ts). The unknown x is the
// velocity's change over the step, and the solver's vectors are in cells per step.
import {
  along,
  type Block,
  type Doubles,
  type Floats,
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
  velocity: Doubles,
  change: Floats,
  middle: Floats,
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
          put(middle + at, mul(cells, add(getNarrowed(velocity + 2 * at), mul(all(0.5), guess))));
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
  inviscid: Doubles,
  velocity: Doubles,
  change: Floats,
  density: Floats,
  residual: Floats,
  scale: f64,
): void {
  for (let k = start; k < end; k++) {
    addInertia(0, block, k, inviscid, velocity, change, density, residual, all(scale));
    addInertia(1, block, k, inviscid, velocity, change, density, residual, all(scale));
    addInertia(2, block, k, inviscid, velocity, change, density, residual, all(scale));
  }
}

/** x += step · d, then d = r / diagonal + β d. */
export function updateViscousDirection(
  start: i32,
  end: i32,
  block: Block,
  change: Floats,
  search: Floats,
  residual: Floats,
  inverse: Floats,
  step: f64,
  beta: f64,
): void {
  const columns = block.columns, length = all(step), kept = all(beta);
  for (let axis = 0; axis < 3; axis++) {
    for (let k = start; k < end; k++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 4, at += 16) {
          const direction = get(search + at);
          put(change + at, add(get(change + at), mul(length, direction)));
          put(search + at, add(mul(get(residual + at), get(inverse + at)), mul(kept, direction)));
        }
      }
    }
  }
}

/** r −= α q. Sums r² / diagonal. */
export function updateViscousResidual(
  start: i32,
  end: i32,
  block: Block,
  residuals: Floats,
  image: Floats,
  inverse: Floats,
  alpha: f64,
): void {
  const columns = block.columns, step = all(alpha);
  for (let k = start; k < end; k++) {
    let sum = all(0);
    for (let axis = 0; axis < 3; axis++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 4, at += 16) {
          const residual = sub(get(residuals + at), mul(step, get(image + at)));
          put(residuals + at, residual);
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
  velocity: Doubles,
  change: Floats,
  direction: Floats,
  out: Doubles,
  step: f64,
): void {
  const columns = block.columns, length = all(step);
  for (let axis = 0; axis < 3; axis++) {
    for (let k = start; k < end; k++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 4, at += 16) {
          const x = add(get(change + at), mul(length, get(direction + at)));
          put(out + 2 * at, addD(get(velocity + 2 * at), widenLow(x)));
          put(out + 2 * at + 16, addD(get(velocity + 2 * at + 16), widenHigh(x)));
        }
      }
    }
  }
}
