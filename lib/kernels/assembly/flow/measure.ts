// What is measured on the flow. Each kernel leaves up to two sums for each plane.
import {
  type Block,
  type Doubles,
  type Floats,
  FREE_D,
  INSIDE_D,
  INVERSE_WIDTH_D,
  leaveSum,
  metric,
  PASSAGE_D,
  RECORD,
  record,
  rowAt,
  strideOf,
  WIDTH_D,
  withoutIdleD,
} from "../block";
import {
  add,
  addD,
  all,
  allD,
  get,
  getWidened,
  largestD,
  least,
  most,
  mul,
  mulD,
  sub,
  subD,
  totalD,
  widenLow,
} from "../simd";

/** Below this indicator a cell is clear of the jump in pressure at a front. */
const CLEAR: f64 = 1e-4;

/** A property of two cells: 1 in the continuous phase, and `ratio` in the disperse one. */
// @inline
function mixed(indicator: usize, ratio: f64): v128 {
  const share = least(most(get(indicator), all(0)), all(1));
  return widenLow(add(sub(all(1), share), mul(all(ratio), share)));
}

// @inline
function square(value: v128): v128 {
  return mulD(value, value);
}

// @inline
function meanAcross(u: usize, step: usize): v128 {
  return mulD(allD(0.5), addD(get(u), get(u + 2 * step)));
}

// @inline
function squaresAcross(u: usize, step: usize): v128 {
  return addD(square(get(u)), square(get(u + 2 * step)));
}

// @inline
function isCounted(block: Block, cell: usize, x: usize, y: usize, z: usize): v128 {
  const row = v128.and(metric(y, INSIDE_D), metric(z, INSIDE_D));
  return withoutIdleD(block, cell, v128.and(row, metric(x, INSIDE_D)));
}

// @inline
function volumeOf(x: usize, y: usize, z: usize): v128 {
  return mulD(mulD(metric(y, WIDTH_D), metric(z, WIDTH_D)), metric(x, WIDTH_D));
}

/** Leaves each plane's largest squared speed at a cell's centre, and its Σ ρ V |u|² / 2. */
export function measureMotion(
  start: i32,
  end: i32,
  block: Block,
  velocity: Doubles,
  indicator: Floats,
  densityRatio: f64,
): void {
  const columns = block.columns, sy = block.strideY, sz = block.strideZ;
  const u = velocity, v = u + 2 * block.component, w = v + 2 * block.component;
  for (let k = start; k < end; k++) {
    let largest = allD(0), energy = allD(0);
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      let cell = rowAt(block, j, k), x = block.metricsX;
      for (let i = 0; i < columns; i += 2, cell += 8, x += 2 * RECORD) {
        const at = 2 * cell, inside = isCounted(block, cell, x, y, z);
        const speed = addD(
          addD(square(meanAcross(u + at, 4)), square(meanAcross(v + at, sy))),
          square(meanAcross(w + at, sz)),
        );
        const squares = addD(
          addD(squaresAcross(u + at, 4), squaresAcross(v + at, sy)),
          squaresAcross(w + at, sz),
        );
        const mass = mulD(mixed(indicator + cell, densityRatio), volumeOf(x, y, z));
        largest = f64x2.pmax(largest, v128.and(inside, speed));
        energy = addD(energy, v128.and(inside, mulD(mass, squares)));
      }
    }
    leaveSum(block, k, 0, largestD(largest));
    leaveSum(block, k, 1, totalD(energy) / 4);
  }
}

/**
 * Leaves Σ ρ V u along an axis, and Σ ρ V |u|. A face's mass is half that of each of its two cells,
 * so this sum over cells is the sum over faces.
 */
export function measureMomentum(
  start: i32,
  end: i32,
  block: Block,
  axis: i32,
  velocity: Doubles,
  indicator: Floats,
  densityRatio: f64,
): void {
  const columns = block.columns, step = strideOf(block, axis);
  const u = velocity + 2 * axis * block.component;
  for (let k = start; k < end; k++) {
    let net = allD(0), gross = allD(0);
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      let cell = rowAt(block, j, k), x = block.metricsX;
      for (let i = 0; i < columns; i += 2, cell += 8, x += 2 * RECORD) {
        const mass = mulD(mixed(indicator + cell, densityRatio), volumeOf(x, y, z));
        const momentum = v128.and(
          isCounted(block, cell, x, y, z),
          mulD(mass, meanAcross(u + 2 * cell, step)),
        );
        net = addD(net, momentum);
        gross = addD(gross, f64x2.abs(momentum));
      }
    }
    leaveSum(block, k, 0, totalD(net));
    leaveSum(block, k, 1, totalD(gross));
  }
}

/** Leaves Σ V p and Σ V over the cells that hold only the continuous phase. */
export function measureOuterPressure(
  start: i32,
  end: i32,
  block: Block,
  pressure: Doubles,
  indicator: Floats,
): void {
  const columns = block.columns;
  for (let k = start; k < end; k++) {
    let weighted = allD(0), whole = allD(0);
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      let cell = rowAt(block, j, k), x = block.metricsX;
      for (let i = 0; i < columns; i += 2, cell += 8, x += 2 * RECORD) {
        const clear = f64x2.lt(getWidened(indicator + cell), allD(CLEAR));
        const counted = v128.and(isCounted(block, cell, x, y, z), clear),
          volume = volumeOf(x, y, z);
        weighted = addD(weighted, v128.and(counted, mulD(volume, get(pressure + 2 * cell))));
        whole = addD(whole, v128.and(counted, volume));
      }
    }
    leaveSum(block, k, 0, totalD(weighted));
    leaveSum(block, k, 1, totalD(whole));
  }
}

/** ∂u/∂x across a cell. */
// @inline
function stretch(u: usize, step: usize, records: usize): v128 {
  return mulD(subD(get(u + 2 * step), get(u)), metric(records, INVERSE_WIDTH_D));
}

/** μ V (∂u/∂b + ∂v/∂a)² on a cell's low edge between the axes a and b; nothing on a closed face. */
// @inline
function edgeDissipation(
  u: usize,
  v: usize,
  indicator: usize,
  fluidityRatio: f64,
  stepA: usize,
  stepB: usize,
  a: usize,
  b: usize,
  c: usize,
): v128 {
  const shear = addD(
    mulD(subD(get(u), get(u - 2 * stepB)), metric(b, PASSAGE_D)),
    mulD(subD(get(v), get(v - 2 * stepA)), metric(a, PASSAGE_D)),
  );
  const fluidities = addD(
    addD(mixed(indicator, fluidityRatio), mixed(indicator - stepA, fluidityRatio)),
    addD(mixed(indicator - stepB, fluidityRatio), mixed(indicator - stepA - stepB, fluidityRatio)),
  );
  const passages = mulD(metric(a, PASSAGE_D), metric(b, PASSAGE_D));
  const value = f64x2.div(
    mulD(mulD(allD(4), metric(c, WIDTH_D)), square(shear)),
    mulD(fluidities, passages),
  );
  return v128.and(v128.and(metric(a, FREE_D), metric(b, FREE_D)), value);
}

/**
 * Leaves Σ 2 μ V S:S, for the rate of strain S. μ is 1 in the continuous phase, and across a front
 * it is the harmonic mean, which is the least that a mixture can have.
 */
export function measureDissipation(
  start: i32,
  end: i32,
  block: Block,
  velocity: Doubles,
  indicator: Floats,
  fluidityRatio: f64,
): void {
  const columns = block.columns, sy = block.strideY, sz = block.strideZ;
  for (let k = start; k < end; k++) {
    let sum = allD(0);
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      let cell = rowAt(block, j, k), x = block.metricsX;
      for (let i = 0; i < columns; i += 2, cell += 8, x += 2 * RECORD) {
        const u = velocity + 2 * cell, v = u + 2 * block.component, w = v + 2 * block.component;
        const here = indicator + cell;
        const stretches = addD(
          addD(square(stretch(u, 4, x)), square(stretch(v, sy, y))),
          square(stretch(w, sz, z)),
        );
        const normal = f64x2.div(
          mulD(mulD(allD(2), volumeOf(x, y, z)), stretches),
          mixed(here, fluidityRatio),
        );
        const xy = edgeDissipation(u, v, here, fluidityRatio, 4, sy, x, y, z);
        const xz = edgeDissipation(u, w, here, fluidityRatio, 4, sz, x, z, y);
        const yz = edgeDissipation(v, w, here, fluidityRatio, sy, sz, y, z, x);
        sum = addD(
          sum,
          v128.and(isCounted(block, cell, x, y, z), addD(addD(normal, xy), addD(xz, yz))),
        );
      }
    }
    leaveSum(block, k, 0, totalD(sum));
  }
}
