// From one fit of the axes to another, by weights that are a product over the axes (see grid/remap.ts).
import { type AnyField, type Block, rowAt, workPlane } from "./block";
import { addD, allD, get, getWidened, mulD, put } from "./simd";

/** A part of one new index. Along z the source is the address of an old plane, and else an old index. */
@unmanaged
export class Ingredient {
  source: usize;
  weight: f64;
}

const PART: usize = offsetof<Ingredient>();

/** `table` has the address of the first part of each index, and then the end of the last. */
// @inline
function startOf(table: usize, index: i32): usize {
  return load<usize>(table + 4 * <usize> index);
}

// @inline
function partAt(address: usize): Ingredient {
  return changetype<Ingredient>(address);
}

// @inline
function addRow(sums: usize, row: usize, count: i32, bytes: usize, weight: v128): void {
  for (let i: usize = 0; i < <usize> count; i += 2) {
    const values = bytes == 4 ? getWidened(row + 4 * i) : get(row + 8 * i);
    put(sums + 8 * i, addD(get(sums + 8 * i), mulD(weight, values)));
  }
}

/** Sets the planes [start, end) of a field, whose values have so many bytes, from those of an old grid. */
export function remapPlanes(
  start: i32,
  end: i32,
  block: Block,
  old: Block,
  to: AnyField,
  bytes: usize,
  alongX: usize,
  alongY: usize,
  alongZ: usize,
): void {
  const sums = workPlane(old, 0), oldStride = old.strideY / 4 * bytes;
  for (let k = start; k < end; k++) {
    for (let j = 0; j < block.rows; j++) {
      memory.fill(sums, 0, 2 * old.strideY);
      for (let z = startOf(alongZ, k); z < startOf(alongZ, k + 1); z += PART) {
        for (let y = startOf(alongY, j); y < startOf(alongY, j + 1); y += PART) {
          const from = partAt(z).source + partAt(y).source * oldStride;
          addRow(sums, from, old.columns, bytes, allD(partAt(z).weight * partAt(y).weight));
        }
      }
      const row = to + rowAt(block, j, k) * (bytes / 4);
      for (let i = 0; i < block.columns; i++) {
        let value: f64 = 0;
        for (let x = startOf(alongX, i); x < startOf(alongX, i + 1); x += PART) {
          value += partAt(x).weight * load<f64>(sums + 8 * partAt(x).source);
        }
        if (bytes == 4) store<f32>(row + 4 * <usize> i, <f32> value);
        else store<f64>(row + 8 * <usize> i, value);
      }
    }
  }
}
