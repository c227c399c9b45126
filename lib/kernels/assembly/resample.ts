// Between two grids, by weights that are a product over the axes (see grid/resampling.ts).
import { type Block, type Floats, rowAt, workPlane } from "./block";
import { add, all, get, mul, put } from "./simd";

/** What one index takes from the index `first` of the other grid, and from the three after it. */
@unmanaged
export class Taps {
  w0: f32;
  w1: f32;
  w2: f32;
  w3: f32;
  first: i32;
}

// @inline
function tapsOf(table: usize, index: i32): Taps {
  return changetype<Taps>(table + <usize> index * offsetof<Taps>());
}

/** The step to a tap's values. One without weight may lie outside the field, and is not read. */
// @inline
function reach(weight: f32, step: usize): usize {
  return weight != 0 ? step : 0;
}

/** Four rows, `stride` apart, into one of `count` values. */
// @inline
function mixFour(to: usize, from: usize, stride: usize, taps: Taps, count: i32): void {
  const a = from + <usize> taps.first * stride, b = a + reach(taps.w1, stride);
  const c = a + reach(taps.w2, 2 * stride), d = a + reach(taps.w3, 3 * stride);
  const w0 = all(taps.w0), w1 = all(taps.w1), w2 = all(taps.w2), w3 = all(taps.w3);
  for (let at: usize = 0; at < <usize> count * 4; at += 16) {
    const near = add(mul(w0, get(a + at)), mul(w1, get(b + at)));
    put(to + at, add(near, add(mul(w2, get(c + at)), mul(w3, get(d + at)))));
  }
}

// @inline
function weighed(row: usize, taps: Taps): v128 {
  const weights = get(changetype<usize>(taps));
  return v128.and(f32x4.ne(weights, all(0)), mul(weights, get(row + <usize> taps.first * 4)));
}

// @inline
function pairSums(a: v128, b: v128): v128 {
  return add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

/** A row of `count` values, each from four neighbours in another row. */
// @inline
function gatherRow(to: usize, row: usize, table: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) {
    const low = pairSums(weighed(row, tapsOf(table, i)), weighed(row, tapsOf(table, i + 1)));
    const high = pairSums(weighed(row, tapsOf(table, i + 2)), weighed(row, tapsOf(table, i + 3)));
    put(to + <usize> i * 4, pairSums(low, high));
  }
}

/** Sets the planes [start, end) of a coarse field from a fine one, which has two layers of ghosts. */
export function coarsen(
  start: i32,
  end: i32,
  block: Block,
  fine: Block,
  from: Floats,
  to: Floats,
  tapsX: usize,
  tapsY: usize,
  tapsZ: usize,
): void {
  const sy = fine.strideY, corner = sy + 4, plane = workPlane(fine, 0), row = workPlane(fine, 2);
  for (let k = start; k < end; k++) {
    mixFour(
      plane - corner,
      from - corner,
      fine.strideZ,
      tapsOf(tapsZ, k),
      <i32> (sy / 4) * (fine.rows + 2),
    );
    for (let j = 0; j < block.rows; j++) {
      mixFour(row - 4, plane - 4, sy, tapsOf(tapsY, j), fine.columns + 2);
      gatherRow(to + rowAt(block, j, k), row, tapsX, block.columns);
    }
  }
}

/** Adds to a fine field the interpolant of a coarse one, which has a layer of ghosts. Two taps count. */
export function addRefined(
  start: i32,
  end: i32,
  block: Block,
  coarse: Block,
  from: Floats,
  to: Floats,
  tapsX: usize,
  tapsY: usize,
  tapsZ: usize,
): void {
  const columns = block.columns, sy = block.strideY, corner = coarse.strideY + 4;
  const plane = workPlane(block, 0), widened = workPlane(block, 2);
  for (let k = start; k < end; k++) {
    const count = <i32> (coarse.strideY / 4) * (coarse.rows + 2);
    mixFour(plane - corner, from - corner, coarse.strideZ, tapsOf(tapsZ, k), count);
    for (let j = -1; j <= coarse.rows; j++) {
      gatherRow(widened + <usize> j * sy, plane + <usize> j * coarse.strideY, tapsX, columns);
    }
    for (let j = 0; j < block.rows; j++) {
      const taps = tapsOf(tapsY, j), w0 = all(taps.w0), w1 = all(taps.w1);
      const low = widened + <usize> taps.first * sy, high = low + reach(taps.w1, sy);
      const target = to + rowAt(block, j, k);
      for (let at: usize = 0; at < <usize> columns * 4; at += 16) {
        put(
          target + at,
          add(get(target + at), add(mul(w0, get(low + at)), mul(w1, get(high + at)))),
        );
      }
    }
  }
}
