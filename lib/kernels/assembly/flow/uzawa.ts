// The vector operations of conjugate gradients on the viscous pressure, each on one component.
import { type Block, type Doubles, type Floats, leaveSum, rowAt } from "../block";
import { add, addD, all, allD, get, getWidened, mul, mulD, put, totalD } from "../simd";

/** out = source + keep · out. */
export function combineFloats(
  start: i32,
  end: i32,
  block: Block,
  source: Floats,
  out: Floats,
  keep: f64,
): void {
  const columns = block.columns, kept = all(keep);
  for (let k = start; k < end; k++) {
    for (let j = 0; j < block.rows; j++) {
      for (let i = 0, at = rowAt(block, j, k); i < columns; i += 4, at += 16) {
        put(out + at, add(get(source + at), mul(kept, get(out + at))));
      }
    }
  }
}

/** out = weight · source + keep · out. */
export function combineDoubles(
  start: i32,
  end: i32,
  block: Block,
  source: Doubles,
  out: Doubles,
  weight: f64,
  keep: f64,
): void {
  const columns = block.columns, share = allD(weight), kept = allD(keep);
  for (let k = start; k < end; k++) {
    for (let j = 0; j < block.rows; j++) {
      for (let i = 0, at = 2 * rowAt(block, j, k); i < columns; i += 2, at += 16) {
        put(out + at, addD(mulD(share, get(source + at)), mulD(kept, get(out + at))));
      }
    }
  }
}

/** Sums pressure · divergence. The divergence is zero outside the domain. */
export function sumPressureWork(
  start: i32,
  end: i32,
  block: Block,
  pressure: Doubles,
  divergence: Floats,
): void {
  const columns = block.columns;
  for (let k = start; k < end; k++) {
    let sum = allD(0);
    for (let j = 0; j < block.rows; j++) {
      for (let i = 0, at = rowAt(block, j, k); i < columns; i += 2, at += 8) {
        sum = addD(sum, mulD(get(pressure + 2 * at), getWidened(divergence + at)));
      }
    }
    leaveSum(block, k, 0, totalD(sum));
  }
}
