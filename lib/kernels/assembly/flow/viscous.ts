// The pointwise passes of the implicit viscous step (see flow/viscosity/solver.ts). The unknown x
// is the velocity's change over the step, and the solver's vectors are in cells per step.
import {
  type Block,
  type Doubles,
  type Floats,
  FREE,
  GAP,
  INSIDE,
  INVERSE_GAP,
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
import {
  add,
  addD,
  all,
  allD,
  get,
  getNarrowed,
  mul,
  mulD,
  put,
  sub,
  subD,
  total,
  widenHigh,
  widenLow,
} from "../simd";

/** The first guess x = ratio · x_old, and the velocity at mid-step that goes with it. */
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
function scaledDifference(a: usize, b: usize, scale: v128): v128 {
  const low = f32x4.demote_f64x2_zero(mulD(scale, subD(get(a), get(b))));
  const high = f32x4.demote_f64x2_zero(mulD(scale, subD(get(a + 16), get(b + 16))));
  return v128.shuffle<f64>(low, high, 0, 2);
}

/**
 * r ← f − V ρ x − r, where r holds −V ∇·τ, and f = V (ρ (inviscid − u) − perPressure ∇q) is all the
 * other forces. Sums ρ x², and in slot 1 their work, f · middle.
 */
export function addInertia(
  start: i32,
  end: i32,
  block: Block,
  inviscid: Doubles,
  velocity: Doubles,
  change: Floats,
  middle: Floats,
  density: Floats,
  pressure: Doubles,
  residual: Floats,
  scale: f64,
  perPressure: f64,
): void {
  const columns = block.columns, cells = all(scale), pull = allD(perPressure * scale);
  for (let k = start; k < end; k++) {
    const z = record(block.metricsZ, k);
    let size = all(0), work = all(0);
    for (let axis = 0; axis < 3; axis++) {
      const below = 2 * strideOf(block, axis);
      for (let j = 0; j < block.rows; j++) {
        const y = record(block.metricsY, j), rowFree = rowMask(y, z, axis, FREE, INSIDE);
        const rowVolume = rowProduct(y, z, axis, GAP, WIDTH);
        // A volume times a gradient is the face's area times a difference.
        const rowArea = mul(rowVolume, axis == 0 ? all(1) : metric(axis == 1 ? y : z, INVERSE_GAP));
        let at = rowAt(block, j, k) + axis * block.component, q = pressure + 2 * rowAt(block, j, k);
        let width = block.metricsX + (axis == 0 ? GAP : WIDTH),
          free = block.metricsX + (axis == 0 ? FREE : INSIDE);
        for (
          let i = 0;
          i < columns;
          i += 4, at += 16, q += 32, width += 4 * RECORD, free += 4 * RECORD
        ) {
          const mask = v128.and(rowFree, get(free)), rho = get(density + at);
          const mass = mul(mul(rowVolume, get(width)), rho);
          const area = axis == 0 ? rowArea : mul(rowArea, get(width));
          const gain = scaledDifference(inviscid + 2 * at, velocity + 2 * at, allD(scale));
          const force = v128.and(
            mask,
            sub(mul(mass, gain), mul(area, scaledDifference(q, q - below, pull))),
          );
          const x = v128.and(mask, mul(cells, get(change + at)));
          put(residual + at, sub(sub(force, mul(mass, x)), get(residual + at)));
          size = add(size, mul(mul(rho, x), x));
          work = add(work, mul(force, get(middle + at)));
        }
      }
    }
    leaveSum(block, k, 0, total(size));
    leaveSum(block, k, 1, total(work));
  }
}

/** out = weight · D⁻¹ source: a Jacobi sweep from zero. Sums source · out. */
export function scaleByDiagonal(
  start: i32,
  end: i32,
  block: Block,
  inverse: Floats,
  source: Floats,
  out: Floats,
  weight: f64,
): void {
  const columns = block.columns, omega = all(weight);
  for (let k = start; k < end; k++) {
    let sum = all(0);
    for (let axis = 0; axis < 3; axis++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 4, at += 16) {
          const value = mul(mul(omega, get(inverse + at)), get(source + at));
          put(out + at, value);
          sum = add(sum, mul(value, get(source + at)));
        }
      }
    }
    leaveSum(block, k, 0, total(sum));
  }
}

/** direction = smoothed + β direction. */
export function updateViscousDirection(
  start: i32,
  end: i32,
  block: Block,
  smoothed: Floats,
  direction: Floats,
  beta: f64,
): void {
  const columns = block.columns, kept = all(beta);
  for (let axis = 0; axis < 3; axis++) {
    for (let k = start; k < end; k++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 4, at += 16) {
          put(direction + at, add(get(smoothed + at), mul(kept, get(direction + at))));
        }
      }
    }
  }
}

/** x += α direction / scale, and residual −= α image. Sums ρ (scale · x)². */
export function updateViscousSolution(
  start: i32,
  end: i32,
  block: Block,
  change: Floats,
  direction: Floats,
  residual: Floats,
  image: Floats,
  density: Floats,
  alpha: f64,
  scale: f64,
): void {
  const columns = block.columns, step = all(alpha), length = all(alpha / scale), cells = all(scale);
  for (let k = start; k < end; k++) {
    let size = all(0);
    for (let axis = 0; axis < 3; axis++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 4, at += 16) {
          const x = add(get(change + at), mul(length, get(direction + at))), scaled = mul(cells, x);
          put(change + at, x);
          put(residual + at, sub(get(residual + at), mul(step, get(image + at))));
          size = add(size, mul(mul(get(density + at), scaled), scaled));
        }
      }
    }
    leaveSum(block, k, 0, total(size));
  }
}

/** x += step · last, and out = u + x. */
export function finishViscous(
  start: i32,
  end: i32,
  block: Block,
  velocity: Doubles,
  change: Floats,
  last: Floats,
  out: Doubles,
  step: f64,
): void {
  const columns = block.columns, length = all(step);
  for (let axis = 0; axis < 3; axis++) {
    for (let k = start; k < end; k++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 4, at += 16) {
          const x = add(get(change + at), mul(length, get(last + at)));
          put(change + at, x);
          put(out + 2 * at, addD(get(velocity + 2 * at), widenLow(x)));
          put(out + 2 * at + 16, addD(get(velocity + 2 * at + 16), widenHigh(x)));
        }
      }
    }
  }
}
