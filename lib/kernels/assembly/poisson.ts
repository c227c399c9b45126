// The operator (A x)_P = Σ c_f (x_P − x_N) over a cell's six faces, its multigrid cycle and its
// conjugate gradients. Taking differences first keeps f32 accurate where x is large and smooth.
import {
  type Block,
  type Doubles,
  type Floats,
  INSIDE,
  INVERSE_WIDTH,
  leaveSum,
  metric,
  PASSAGE,
  RECORD,
  record,
  rowAt,
  rowProduct,
  WIDTH,
  workPlane,
} from "./block";
import { add, addD, all, get, mul, put, sub, total, widenHigh, widenLow } from "./simd";

// @inline
function outflow(x: usize, centre: v128, c: usize, step: usize): v128 {
  return add(
    mul(get(c), sub(centre, get(x - step))),
    mul(get(c + step), sub(centre, get(x + step))),
  );
}

// @inline
function applied(x: usize, c: usize, component: usize, strideY: usize, strideZ: usize): v128 {
  const centre = get(x);
  return add(
    add(outflow(x, centre, c, 4), outflow(x, centre, c + component, strideY)),
    outflow(x, centre, c + 2 * component, strideZ),
  );
}

/** c = area / (ρ · gap) on every face that fluid can cross. */
export function setConductance(
  start: i32,
  end: i32,
  block: Block,
  conductance: Floats,
  density: Floats,
): void {
  const columns = block.columns, next = block.component;
  for (let k = start; k < end; k++) {
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      const rowX = rowProduct(y, z, 0, PASSAGE, WIDTH);
      const rowY = rowProduct(y, z, 1, PASSAGE, WIDTH);
      const rowZ = rowProduct(y, z, 2, PASSAGE, WIDTH);
      let at = rowAt(block, j, k), x = block.metricsX;
      for (let i = 0; i < columns; i += 4, at += 16, x += 4 * RECORD) {
        const atY = at + next, atZ = atY + next;
        put(conductance + at, f32x4.div(mul(rowX, metric(x, PASSAGE)), get(density + at)));
        put(conductance + atY, f32x4.div(mul(rowY, metric(x, WIDTH)), get(density + atY)));
        put(conductance + atZ, f32x4.div(mul(rowZ, metric(x, WIDTH)), get(density + atZ)));
      }
    }
  }
}

/** 1 / Σ c_f in the domain, and zero outside it. */
export function invertDiagonal(
  start: i32,
  end: i32,
  block: Block,
  conductance: Floats,
  inverse: Floats,
): void {
  const columns = block.columns, strideY = block.strideY, strideZ = block.strideZ;
  const cy = conductance + block.component, cz = cy + block.component;
  for (let k = start; k < end; k++) {
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      const rowInside = v128.and(metric(y, INSIDE), metric(z, INSIDE));
      let at = rowAt(block, j, k), x = block.metricsX;
      for (let i = 0; i < columns; i += 4, at += 16, x += 4 * RECORD) {
        const sum = add(
          add(
            add(get(conductance + at), get(conductance + at + 4)),
            add(get(cy + at), get(cy + at + strideY)),
          ),
          add(get(cz + at), get(cz + at + strideZ)),
        );
        const used = v128.and(v128.and(rowInside, metric(x, INSIDE)), f32x4.gt(sum, all(0)));
        put(inverse + at, v128.and(used, f32x4.div(all(1), sum)));
      }
    }
  }
}

/** A weighted Jacobi sweep from zero: x = ω D⁻¹ b. */
export function startSmoothing(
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
    for (let j = 0; j < block.rows; j++) {
      for (let i = 0, at = rowAt(block, j, k); i < columns; i += 4, at += 16) {
        put(out + at, mul(mul(omega, get(inverse + at)), get(source + at)));
      }
    }
  }
}

/** A weighted Jacobi sweep: out = x + ω D⁻¹ (b − A x). Sums b · out. */
export function smooth(
  start: i32,
  end: i32,
  block: Block,
  conductance: Floats,
  inverse: Floats,
  source: Floats,
  guess: Floats,
  out: Floats,
  weight: f64,
): void {
  const length = 4 * <usize> block.columns, strideY = block.strideY, strideZ = block.strideZ;
  const component = block.component, omega = all(weight);
  for (let k = start; k < end; k++) {
    let sum = all(0);
    for (let j = 0; j < block.rows; j++) {
      // The flows along x are found once, a vector ahead, and shifted to the cells' high faces.
      let at = rowAt(block, j, k), centre = get(guess + at);
      let low = mul(get(conductance + at), sub(centre, get(guess + at - 4)));
      for (const last = at + length; at < last; at += 16) {
        const x = guess + at, c = conductance + at, ahead = get(x + 16);
        const high = mul(get(c + 16), sub(ahead, v128.shuffle<f32>(centre, ahead, 3, 4, 5, 6)));
        const alongX = sub(low, v128.shuffle<f32>(low, high, 1, 2, 3, 4));
        const image = add(
          add(alongX, outflow(x, centre, c + component, strideY)),
          outflow(x, centre, c + 2 * component, strideZ),
        );
        const wanted = get(source + at);
        const value = add(centre, mul(mul(omega, get(inverse + at)), sub(wanted, image)));
        put(out + at, value);
        sum = add(sum, mul(wanted, value));
        centre = ahead, low = high;
      }
    }
    leaveSum(block, k, 0, total(sum));
  }
}

/** out = b − A x. Outside the domain it means nothing. */
export function findResidual(
  start: i32,
  end: i32,
  block: Block,
  conductance: Floats,
  source: Floats,
  guess: Floats,
  out: Floats,
): void {
  const columns = block.columns, strideY = block.strideY, strideZ = block.strideZ;
  const component = block.component;
  for (let k = start; k < end; k++) {
    for (let j = 0; j < block.rows; j++) {
      for (let i = 0, at = rowAt(block, j, k); i < columns; i += 4, at += 16) {
        put(
          out + at,
          sub(get(source + at), applied(guess + at, conductance + at, component, strideY, strideZ)),
        );
      }
    }
  }
}

/** What a coarse index takes from the fine index `first` and the one after. */
@unmanaged
export class Children {
  first: i32;
  weight: f32;
  nextWeight: f32;
}

// @inline
function childrenOf(table: usize, index: i32): Children {
  return changetype<Children>(table + <usize> index * offsetof<Children>());
}

/** Weighted sums of up to 2 × 2 × 2 fine values, on the coarse planes [start, end). */
export function restrict(
  start: i32,
  end: i32,
  block: Block,
  fine: Block,
  from: Floats,
  to: Floats,
  tableX: usize,
  tableY: usize,
  tableZ: usize,
): void {
  const row = workPlane(fine, 0), fineColumns = fine.columns, columns = block.columns;
  for (let k = start; k < end; k++) {
    const z = childrenOf(tableZ, k), above = z.nextWeight != 0 ? fine.strideZ : 0;
    for (let j = 0; j < block.rows; j++) {
      const y = childrenOf(tableY, j), beside = y.nextWeight != 0 ? fine.strideY : 0;
      const w00 = all(y.weight * z.weight), w10 = all(y.nextWeight * z.weight);
      const w01 = all(y.weight * z.nextWeight), w11 = all(y.nextWeight * z.nextWeight);
      let at = from + rowAt(fine, y.first, z.first);
      for (let i = 0; i < fineColumns; i += 4, at += 16) {
        const lower = add(mul(w00, get(at)), mul(w10, get(at + beside)));
        const upper = add(mul(w01, get(at + above)), mul(w11, get(at + above + beside)));
        put(row + <usize> i * 4, add(lower, upper));
      }
      const target = to + rowAt(block, j, k);
      for (let i = 0; i < columns; i++) {
        const x = childrenOf(tableX, i), child = row + <usize> x.first * 4;
        const next = select<usize>(child + 4, child, x.nextWeight != 0);
        const sum = x.weight * load<f32>(child) + x.nextWeight * load<f32>(next);
        store<f32>(target + <usize> i * 4, sum);
      }
    }
  }
}

/** Adds to each fine cell the value of its parent. */
export function prolong(
  start: i32,
  end: i32,
  block: Block,
  coarse: Block,
  from: Floats,
  to: Floats,
  parentsX: usize,
  parentsY: usize,
  parentsZ: usize,
): void {
  const columns = block.columns, spread = workPlane(block, 0), strideY = block.strideY;
  for (let k = start, expanded = -1; k < end; k++) {
    const parent = load<i32>(parentsZ + <usize> k * 4);
    for (let j = 0; parent != expanded && j < coarse.rows; j++) {
      const source = from + rowAt(coarse, j, parent), row = spread + j * strideY;
      for (let i: usize = 0; i < <usize> ((columns + 3) & ~3) * 4; i += 4) {
        store<f32>(row + i, load<f32>(source + load<u32>(parentsX + i) * 4));
      }
    }
    expanded = parent;
    for (let j = 0; j < block.rows; j++) {
      let row = spread + load<u32>(parentsY + <usize> j * 4) * strideY;
      for (let i = 0, at = to + rowAt(block, j, k); i < columns; i += 4, at += 16, row += 16) {
        put(at, add(get(at), get(row)));
      }
    }
  }
}

/** direction = smoothed + β direction. */
export function updateDirection(
  start: i32,
  end: i32,
  block: Block,
  smoothed: Floats,
  direction: Floats,
  beta: f64,
): void {
  const columns = block.columns, kept = all(beta);
  for (let k = start; k < end; k++) {
    for (let j = 0; j < block.rows; j++) {
      for (let i = 0, at = rowAt(block, j, k); i < columns; i += 4, at += 16) {
        put(direction + at, add(get(smoothed + at), mul(kept, get(direction + at))));
      }
    }
  }
}

/** image = A direction. Sums direction · image. */
export function applyPoisson(
  start: i32,
  end: i32,
  block: Block,
  conductance: Floats,
  direction: Floats,
  image: Floats,
): void {
  const columns = block.columns, strideY = block.strideY, strideZ = block.strideZ;
  const component = block.component;
  for (let k = start; k < end; k++) {
    let sum = all(0);
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      const rowInside = v128.and(metric(y, INSIDE), metric(z, INSIDE));
      let at = rowAt(block, j, k), x = block.metricsX;
      for (let i = 0; i < columns; i += 4, at += 16, x += 4 * RECORD) {
        const inside = v128.and(rowInside, metric(x, INSIDE));
        const value = v128.and(
          inside,
          applied(direction + at, conductance + at, component, strideY, strideZ),
        );
        put(image + at, value);
        sum = add(sum, mul(value, get(direction + at)));
      }
    }
    leaveSum(block, k, 0, total(sum));
  }
}

/** solution += α direction in f64, residual −= α image. Sums residual² / volume. */
export function updateSolution(
  start: i32,
  end: i32,
  block: Block,
  solution: Doubles,
  direction: Floats,
  residual: Floats,
  image: Floats,
  alpha: f64,
): void {
  const columns = block.columns, step = all(alpha), stepD = widenLow(step);
  for (let k = start; k < end; k++) {
    let sum = all(0);
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      const perArea = mul(metric(y, INVERSE_WIDTH), metric(z, INVERSE_WIDTH));
      let at = rowAt(block, j, k), x = block.metricsX;
      for (let i = 0; i < columns; i += 4, at += 16, x += 4 * RECORD) {
        const way = get(direction + at), wide = solution + 2 * at;
        put(wide, addD(get(wide), f64x2.mul(stepD, widenLow(way))));
        put(wide + 16, addD(get(wide + 16), f64x2.mul(stepD, widenHigh(way))));
        const left = sub(get(residual + at), mul(step, get(image + at)));
        put(residual + at, left);
        const perVolume = mul(perArea, metric(x, INVERSE_WIDTH));
        sum = add(sum, mul(mul(left, left), perVolume));
      }
    }
    leaveSum(block, k, 0, total(sum));
  }
}
