// Boundary conditions, as lists of ghost = sign · source + offset · scale (see grid/ghosts.ts).
// Where the offset varies over a side, it is times a layer of f64 (see grid/profile.ts).
import { type AnyField, type Block, rowAt } from "./block";

@unmanaged
export class Ghost {
  target: i32;
  source: i32;
  sign: f64;
  offset: f64;
  /** The layer's first ghost, or 0; and the bytes in each of its rows. */
  layer: usize;
  rowBytes: usize;
}
const GHOST = offsetof<Ghost>();

/** Sets `count` values, `step` apart, of the layer that a ghost names; `inLayer` is the first's offset in its profile. */
// @inline
function setLayer<T>(
  ghost: Ghost,
  scale: f64,
  origin: usize,
  across: usize,
  count: i32,
  step: usize,
  inLayer: usize,
): void {
  const size = sizeof<T>() / 4;
  const sign = <T> ghost.sign, offset = <T> (ghost.offset * scale);
  let target = origin + <usize> ghost.target * across * size;
  let source = origin + <usize> ghost.source * across * size;
  if (ghost.layer && scale != 0) {
    let given = ghost.layer + inLayer;
    for (let n = 0; n < count; n++, target += step * size, source += step * size, given += 8) {
      store<T>(target, sign * load<T>(source) + <T> (ghost.offset * scale * load<f64>(given)));
    }
    return;
  }
  const lanes = <i32> (16 / sizeof<T>()),
    signs = v128.splat<T>(sign),
    offsets = v128.splat<T>(offset);
  for (; step == 4 && count >= lanes; count -= lanes, target += 16, source += 16) {
    v128.store(target, v128.add<T>(v128.mul<T>(signs, v128.load(source)), offsets));
  }
  for (let n = 0; n < count; n++, target += step * size, source += step * size) {
    store<T>(target, sign * load<T>(source) + offset);
  }
}

// @inline
function fillSidesOf<T>(
  k: i32,
  block: Block,
  field: usize,
  list: usize,
  countX: i32,
  countY: i32,
  scale: f64,
): void {
  const plane = field + rowAt(block, 0, k) * (sizeof<T>() / 4);
  for (let n = 0; n < countX + countY; n++) {
    const ghost = changetype<Ghost>(list + n * GHOST);
    const row = <usize> (k + 2) * ghost.rowBytes;
    if (n < countX) setLayer<T>(ghost, scale, plane, 4, block.rows, block.strideY, row + 16);
    else {setLayer<T>(
        ghost,
        scale,
        plane - 2 * sizeof<T>(),
        block.strideY,
        block.columns + 4,
        4,
        row,
      );}
  }
}

/** The ghosts along x, then along y, of each plane. */
export function fillSides(
  start: i32,
  end: i32,
  block: Block,
  field: AnyField,
  bytes: i32,
  list: usize,
  countX: i32,
  countY: i32,
  scale: f64,
): void {
  for (let k = start; k < end; k++) {
    if (bytes == 4) fillSidesOf<f32>(k, block, field, list, countX, countY, scale);
    else fillSidesOf<f64>(k, block, field, list, countX, countY, scale);
  }
}

/** Whole ghost planes: the entries [start, end) of the list. */
export function fillEnds(
  start: i32,
  end: i32,
  block: Block,
  field: AnyField,
  bytes: i32,
  list: usize,
  scale: f64,
): void {
  const corner = field + (block.first / 4 - block.strideY / 2 - 2) * bytes,
    count = <i32> (block.strideZ / 4);
  for (let n = start; n < end; n++) {
    const ghost = changetype<Ghost>(list + n * GHOST);
    if (bytes == 4) setLayer<f32>(ghost, scale, corner, block.strideZ, count, 4, 0);
    else setLayer<f64>(ghost, scale, corner, block.strideZ, count, 4, 0);
  }
}
