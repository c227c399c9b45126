import { type Block, type Doubles, type Floats, rowAt } from "../block";
import { addD, allD, get, getWidened, mulD, put } from "../simd";

/** velocity += share · change. */
export function extrapolate(
  start: i32,
  end: i32,
  block: Block,
  velocity: Doubles,
  change: Floats,
  share: f64,
): void {
  const columns = block.columns, weight = allD(share);
  for (let axis = 0; axis < 3; axis++) {
    for (let k = start; k < end; k++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 2, at += 8) {
          const face = velocity + 2 * at;
          put(face, addD(get(face), mulD(weight, getWidened(change + at))));
        }
      }
    }
  }
}
