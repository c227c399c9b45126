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

/** Sets `mixed` to the sum of the source's rows that the lines `y` and `z` take. */
// @inline
function mixRows<T>(term: Term, from: usize, y: Line, z: Line, mixed: usize): void {
  const size = sizeof<T>() / 4, end = mixed + <usize> (term.a1 - term.a0) * 8;
  const b0 = max(y.first, term.b0), b1 = min(y.first + y.count, term.b1);
  const c0 = max(z.first, term.c0), c1 = min(z.first + z.count, term.c1);
  const step = term.strideA * size, first = term.source + <usize> term.a0 * term.strideA;
  for (let out = mixed; out < end; out += 16) put(out, allD(0));
  for (let c = c0; c < c1; c++) {
    for (let b = b0; b < b1; b++) {
      const weight = weightOf(y, b) * weightOf(z, c), weights = allD(weight);
      let at = from + (first + <usize> b * term.strideB + <usize> c * term.strideC) * size;
      let out = mixed;
      if (term.across) {
        for (; out < end; out += 8, at += step) {
          store<f64>(out, load<f64>(out) + weight * fluxAt(term, at));
        }
      }
      for (; step == sizeof<T>() && out + 8 < end; out += 16, at += 2 * step) {
        put(out, addD(get(out), mulD(weights, sizeof<T>() == 4 ? getWidened(at) : get(at))));
      }
      for (; out < end; out += 8, at += step) {
        store<f64>(out, load<f64>(out) + weight * load<T>(at));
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

// @inline
function applyTerm<T>(
  start: i32,
  end: i32,
  block: Block,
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
  for (let n = 0; n < SHORT_LINE; n++) {
    store<f64>(row + <usize> (a0 - 1 - n) * 8, 0);
    store<f64>(row + <usize> (a1 + n) * 8, 0);
  }
  for (let k = max(term.k0, start + term.bottom); k < min(term.k1, end + term.bottom); k++) {
    for (let j = term.j0; j < term.j1; j++) {
      let at = term.target + <usize> k * block.strideZ + <usize> j * term.strideJ +
        <usize> i0 * step;
      if (!lines) {
        for (let i = i0, out = to + at * size; i < i1; i++, out += step * size) {
          store<T>(out, keep == 0 ? 0 : <T> keep * load<T>(out));
        }
      } else if (term.longest == 0) {
        const b = lineOf(term.linesJ, j).first,
          c = lineOf(term.linesK, k).first,
          next = term.strideA;
        const first = from +
          (term.source + <usize> b * term.strideB + <usize> c * term.strideC) * size;
        for (let i = i0, out = to + at * size; i < i1; i++, out += step * size) {
          const value = load<T>(first + <usize> lineOf(lines, i).first * next * size);
          store<T>(
            out,
            keep == 0 ? <T> factor * value : <T> keep * load<T>(out) + <T> factor * value,
          );
        }
      } else {
        mixRows<T>(term, from, lineOf(term.linesJ, j), lineOf(term.linesK, k), mixed);
        for (let i = i0; i < i1; i++, at += step) {
          const line = lineOf(lines, i), out = to + at * size;
          let sum = factor * (isShort ? weighShort(line, row) : weighLong(line, row, a0, a1));
          if (gains) sum *= load<f32>(gains + at + gain);
          store<T>(out, <T> (keep == 0 ? sum : keep * <f64> load<T>(out) + sum));
        }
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
  const first = firsts + <usize> block.number * 4;
  for (let n = load<i32>(first); n < load<i32>(first, 4); n++) {
    const term = changetype<Term>(terms + <usize> n * offsetof<Term>());
    if (bytes == 8) applyTerm<f64>(start, end, block, term, from, to, scale, gains, row);
    else applyTerm<f32>(start, end, block, term, from, to, scale, gains, row);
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
