// Linear maps between the boxes of a nest (see grid/nest/box_map.ts), and what else nests need.
import { type AnyField, type Block, type Floats, leaveSum, ownShare, rowAt } from "./block";
import { upwind } from "./flow/advection";
import { add, addD, all, allD, get, getWidened, mul, mulD, put, total, totalD } from "./simd";

/** What one index takes from `count` indices of the source, from `first` on. */
@unmanaged
export class Line {
  first: i32;
  count: i32;
  /** The address of as many f64, and of zeros after them up to SHORT_LINE. */
  weights: usize;
}

export const SHORT_LINE: i32 = 4;

/**
 * target = keep · target + scale · Σ wi wj wk source, over a window of each. The indices k and c
 * run along z. Rows run along i and a, which is x unless the window is longer along y.
 */
@unmanaged
export class Term {
  scale: f64;
  keep: f64;
  i0: i32;
  i1: i32;
  j0: i32;
  j1: i32;
  k0: i32;
  k1: i32;
  a0: i32;
  a1: i32;
  b0: i32;
  b1: i32;
  c0: i32;
  c1: i32;
  /** The index k of the target box's plane 0. */
  bottom: i32;
  /** The offsets of index (0, 0, 0), and that of a target's gain from the target. */
  target: usize;
  source: usize;
  gain: usize;
  strideI: usize;
  strideJ: usize;
  strideA: usize;
  strideB: usize;
  strideC: usize;
  /** The lines of index 0; none if there is no source. */
  linesI: usize;
  linesJ: usize;
  linesK: usize;
  /** The most that any of its lines along i takes from; 0 if all three stencils only copy. */
  longest: i32;
  /** For a flux of momentum: its step, the offset of what carries it, and the step along itself. */
  across: usize;
  carrier: usize;
  along: usize;
}

// @inline
function lineOf(lines: usize, index: i32): Line {
  return changetype<Line>(lines + <usize> index * offsetof<Line>());
}

// @inline
function weightOf(line: Line, index: i32): f64 {
  return load<f64>(line.weights + <usize> (index - line.first) * 8);
}

/** Twice the flux of momentum, as `advect` has it. */
// @inline
function fluxAt(term: Term, at: usize): f64 {
  const speed = add(get(at + term.carrier), get(at + term.carrier - term.along));
  return f32x4.extract_lane(mul(speed, upwind(at, term.across, f32x4.gt(speed, all(0)))), 0);
}

/** Two values of a row, `step` apart. */
// @inline
function pairAt<T>(at: usize, step: usize): v128 {
  if (step == sizeof<T>()) return sizeof<T>() == 4 ? getWidened(at) : get(at);
  return f64x2(<f64> load<T>(at), <f64> load<T>(at + step));
}

/** Sets `mixed` to the sum of the source's rows that the lines `y` and `z` take, two at a time. */
// @inline
function mixRows<T>(term: Term, from: usize, y: Line, z: Line, mixed: usize, length: usize): void {
  const size = sizeof<T>() / 4, end = mixed + length, step = term.strideA * size;
  const b0 = max(y.first, term.b0), b1 = min(y.first + y.count, term.b1);
  const c0 = max(z.first, term.c0), c1 = min(z.first + z.count, term.c1);
  const strideB = term.strideB * size, strideC = term.strideC * size;
  let kept = i64x2.splat(0);
  for (let c = c0; c < c1; c++) {
    for (let b = b0; b < b1; b += 2) {
      const isPair = b + 1 < b1, beside = isPair ? strideB : 0, ofPlane = weightOf(z, c);
      const first = allD(weightOf(y, b) * ofPlane);
      const second = allD(isPair ? weightOf(y, b + 1) * ofPlane : 0);
      let at = from + <usize> b * strideB + <usize> c * strideC;
      for (let out = mixed; out < end; out += 16, at += 2 * step) {
        const next = out + 8 < end ? step : 0;
        const sum = addD(v128.and(kept, get(out)), mulD(first, pairAt<T>(at, next)));
        put(out, addD(sum, mulD(second, pairAt<T>(at + beside, next))));
      }
      kept = i64x2.splat(-1);
    }
  }
  if (!v128.any_true(kept)) memory.fill(mixed, 0, length);
  store<f64>(end, 0);
}

/** The same for fluxes. */
function mixFluxes(term: Term, from: usize, y: Line, z: Line, mixed: usize, length: usize): void {
  for (let out = mixed; out < mixed + length; out += 8) store<f64>(out, 0);
  for (let c = max(z.first, term.c0); c < min(z.first + z.count, term.c1); c++) {
    for (let b = max(y.first, term.b0); b < min(y.first + y.count, term.b1); b++) {
      const weight = weightOf(y, b) * weightOf(z, c);
      let at = from + <usize> b * term.strideB + <usize> c * term.strideC;
      for (let out = mixed; out < mixed + length; out += 8, at += term.strideA) {
        store<f64>(out, load<f64>(out) + weight * fluxAt(term, at));
      }
    }
  }
}

/** A line's sum over a row whose index 0 is at `row`, and that has zeros beyond its ends. */
// @inline
function weighShort(line: Line, row: usize): f64 {
  const at = row + <usize> line.first * 8, weights = line.weights;
  return totalD(addD(mulD(get(weights), get(at)), mulD(get(weights + 16), get(at + 16))));
}

// @inline
function weighLong(line: Line, row: usize, start: i32, end: i32): f64 {
  let sum: f64 = 0;
  for (let a = max(line.first, start); a < min(line.first + line.count, end); a++) {
    sum += weightOf(line, a) * load<f64>(row + <usize> a * 8);
  }
  return sum;
}

/** out = keep · out + factor · source along a row. Each has a step, and is not read if its weight is 0. */
// @inline
function blendRow<T>(
  out: usize,
  step: usize,
  source: usize,
  next: usize,
  count: i32,
  keep: T,
  factor: T,
): void {
  const lanes = <i32> (16 / sizeof<T>());
  if (step == sizeof<T>() && next == step) {
    for (; count >= lanes; count -= lanes, out += 16, source += 16) {
      let value = factor == 0 ? allD(0) : v128.mul<T>(v128.splat<T>(factor), get(source));
      if (keep != 0) value = v128.add<T>(v128.mul<T>(v128.splat<T>(keep), get(out)), value);
      put(out, value);
    }
  }
  for (; count > 0; count--, out += step, source += next) {
    const value: T = factor == 0 ? 0 : factor * load<T>(source);
    store<T>(out, keep == 0 ? value : keep * load<T>(out) + value);
  }
}

/** The planes [k0, k1) of a term that has no source, or whose stencils only copy. */
function copyTerm<T>(
  k0: i32,
  k1: i32,
  strideZ: usize,
  term: Term,
  from: usize,
  to: usize,
  scale: f64,
): void {
  const size = sizeof<T>() / 4, lines = term.linesI, i0 = term.i0, i1 = term.i1;
  const keep = <T> term.keep, factor = <T> (lines ? scale * term.scale : 0);
  const step = term.strideI * size, next = lines ? term.strideA * size : step;
  const strideJ = term.strideJ * size, strideB = term.strideB * size, linesJ = term.linesJ;
  const a0 = lines ? lineOf(lines, i0).first : 0;
  let isShift = true;
  for (let i = i0; lines && isShift && i < i1; i++) isShift = lineOf(lines, i).first - a0 == i - i0;
  for (let k = k0; k < k1; k++) {
    const c = lines ? lineOf(term.linesK, k).first : 0, j1 = term.j1;
    const plane = from + (term.source + <usize> c * term.strideC) * size;
    let out = to + (term.target + <usize> k * strideZ) * size + <usize> i0 * step +
      <usize> term.j0 * strideJ;
    for (let j = term.j0; j < j1; j++, out += strideJ) {
      const row = lines ? plane + <usize> lineOf(linesJ, j).first * strideB : 0;
      if (isShift) {
        blendRow<T>(out, step, row + <usize> a0 * next, next, i1 - i0, keep, factor);
        continue;
      }
      for (let i = i0, at = out; i < i1; i++, at += step) {
        const value = factor * load<T>(row + <usize> lineOf(lines, i).first * next);
        store<T>(at, keep == 0 ? value : keep * load<T>(at) + value);
      }
    }
  }
}

/** The planes [k0, k1) of any other term. `mixed` is room for a row. */
function mixTerm<T>(
  k0: i32,
  k1: i32,
  strideZ: usize,
  term: Term,
  from: usize,
  to: usize,
  scale: f64,
  gains: usize,
  mixed: usize,
): void {
  const size = sizeof<T>() / 4, keep = term.keep, factor = scale * term.scale, gain = term.gain;
  const i0 = term.i0, i1 = term.i1, a0 = term.a0, a1 = term.a1, lines = term.linesI;
  const step = term.strideI, row = mixed - <usize> a0 * 8, isShort = term.longest <= SHORT_LINE;
  const first = from + (term.source + <usize> a0 * term.strideA) * size;
  const length = <usize> (a1 - a0) * 8;
  for (let n = 0; n < SHORT_LINE; n++) {
    store<f64>(row + <usize> (a0 - 1 - n) * 8, 0);
    store<f64>(row + <usize> (a1 + n) * 8, 0);
  }
  for (let k = k0; k < k1; k++) {
    const z = lineOf(term.linesK, k), plane = term.target + <usize> k * strideZ + <usize> i0 * step;
    for (let j = term.j0; j < term.j1; j++) {
      if (term.across) mixFluxes(term, first, lineOf(term.linesJ, j), z, mixed, length);
      else mixRows<T>(term, first, lineOf(term.linesJ, j), z, mixed, length);
      for (let i = i0, at = plane + <usize> j * term.strideJ; i < i1; i++, at += step) {
        const line = lineOf(lines, i), out = to + at * size;
        let sum = factor * (isShort ? weighShort(line, row) : weighLong(line, row, a0, a1));
        if (gains) sum *= load<f32>(gains + at + gain);
        store<T>(out, <T> (keep == 0 ? sum : keep * <f64> load<T>(out) + sum));
      }
    }
  }
}

/**
 * Applies a box's terms in order: `firsts` has the index of each box's first, and one more. Each sum
 * is times `scale`, and times `gains` if there are any. Each thread has a row of `rowBytes` in `rows`.
 */
export function applyTerms(
  start: i32,
  end: i32,
  block: Block,
  terms: usize,
  firsts: usize,
  from: AnyField,
  to: AnyField,
  bytes: i32,
  scale: f64,
  gains: usize,
  rows: usize,
  rowBytes: usize,
): void {
  const row = ownShare(rows, rowBytes) + 8 * SHORT_LINE;
  const first = firsts + <usize> block.number * 4, strideZ = block.strideZ;
  for (let n = load<i32>(first); n < load<i32>(first, 4); n++) {
    const term = changetype<Term>(terms + <usize> n * offsetof<Term>());
    const k0 = max(term.k0, start + term.bottom), k1 = min(term.k1, end + term.bottom);
    if (k0 >= k1) continue;
    if (!term.linesI || term.longest == 0) {
      if (bytes == 8) copyTerm<f64>(k0, k1, strideZ, term, from, to, scale);
      else copyTerm<f32>(k0, k1, strideZ, term, from, to, scale);
    } else if (bytes == 8) mixTerm<f64>(k0, k1, strideZ, term, from, to, scale, gains, row);
    else mixTerm<f32>(k0, k1, strideZ, term, from, to, scale, gains, row);
  }
}

/** Sums a · b over their components. */
export function sumProducts(
  start: i32,
  end: i32,
  block: Block,
  a: Floats,
  b: Floats,
  components: i32,
): void {
  const columns = block.columns;
  for (let k = start; k < end; k++) {
    let sum = all(0);
    for (let axis = 0; axis < components; axis++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 4, at += 16) {
          sum = add(sum, mul(get(a + at), get(b + at)));
        }
      }
    }
    leaveSum(block, k, 0, total(sum));
  }
}

/** A vector's values become their inverses, or zero where they are zero. */
export function invertVector(start: i32, end: i32, block: Block, field: Floats): void {
  const columns = block.columns;
  for (let axis = 0; axis < 3; axis++) {
    for (let k = start; k < end; k++) {
      for (let j = 0; j < block.rows; j++) {
        let at = field + rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 4, at += 16) {
          put(at, v128.and(f32x4.gt(get(at), all(0)), f32x4.div(all(1), get(at))));
        }
      }
    }
  }
}

/** A vector, with one layer of its ghosts, is multiplied by `shares`. */
export function scaleVector(
  start: i32,
  end: i32,
  block: Block,
  field: Floats,
  shares: Floats,
): void {
  const columns = block.columns;
  for (let axis = 0; axis < 3; axis++) {
    for (let k = start; k < end; k++) {
      for (let j = -1; j <= block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component - 4, i = -1;
        for (; i + 3 <= columns; i += 4, at += 16) {
          put(field + at, mul(get(field + at), get(shares + at)));
        }
        for (; i <= columns; i++, at += 4) {
          store<f32>(field + at, load<f32>(field + at) * load<f32>(shares + at));
        }
      }
    }
  }
}

/** The end of a Jacobi sweep, from the residual in `out`: guess + weight · D⁻¹ out. Sums source · out. */
export function finishSweep(
  start: i32,
  end: i32,
  block: Block,
  inverse: Floats,
  source: Floats,
  guess: Floats,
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
          const gain = get(inverse + at), moved = mul(mul(omega, gain), get(out + at));
          const value = v128.and(f32x4.gt(gain, all(0)), add(get(guess + at), moved));
          put(out + at, value);
          sum = add(sum, mul(value, get(source + at)));
        }
      }
    }
    leaveSum(block, k, 0, total(sum));
  }
}
