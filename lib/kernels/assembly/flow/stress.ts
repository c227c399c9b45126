// The viscous operator A u = V (ρ u − θ ∇·τ), τ = μ (∇u + ∇uᵀ). Normal stresses sit in cells, and
// shear stresses on their low edges.
import {
  along,
  type Block,
  type Floats,
  FREE,
  GAP,
  INSIDE,
  INVERSE_GAP,
  INVERSE_WIDTH,
  leaveSum,
  metric,
  RECORD,
  record,
  rowAt,
  rowMask,
  rowProduct,
  SHEARED,
  strideOf,
  WIDTH,
  workPlane,
} from "../block";
import { add, all, get, mul, put, sub, total } from "../simd";

/** The operator's coefficients on one grid. */
@unmanaged
export class Medium {
  density: Floats;
  inCells: Floats;
  onEdges: Floats;
  /** One over the diagonal that `invertViscousDiagonal` gives. */
  inverse: Floats;
}

// What a pass leaves in `out`.
const STRESS = 0;
const IMAGE = 1;
const RESIDUAL = 2;
const SMOOTHED = 3;

// @inline
function slope(low: usize, high: usize, perLength: v128): v128 {
  return mul(sub(get(high), get(low)), perLength);
}

/** Six work planes: xx, yy, zz and xy in plane k, then xz and yz on its top edges. */
function findStresses(block: Block, k: i32, field: usize, medium: Medium, out: usize): void {
  const columns = block.columns, sy = block.strideY, sz = block.strideZ, next = block.component;
  const z = record(block.metricsZ, k), perWidthZ = metric(z, INVERSE_WIDTH);
  const perGapZ = metric(z + RECORD, INVERSE_GAP), shearedZ = metric(z + RECORD, SHEARED);
  const inCells = medium.inCells, alongX = medium.onEdges + sz, alongY = alongX + next;
  const alongZ = medium.onEdges + 2 * next;
  for (let j = -1; j <= block.rows; j++) {
    const y = record(block.metricsY, j), perWidthY = metric(y, INVERSE_WIDTH);
    const perGapY = metric(y, INVERSE_GAP), shearedY = metric(y, SHEARED);
    const shearedYZ = v128.and(shearedY, shearedZ);
    let at = rowAt(block, j, k) - 4, to = out + <usize> j * sy - 4, x = block.metricsX - RECORD;
    for (let i = -1; i <= columns; i += 4, at += 16, to += 16, x += 4 * RECORD) {
      const u = field + at,
        v = u + next,
        w = v + next,
        mu = get(inCells + at),
        twiceMu = add(mu, mu);
      const perGapX = metric(x, INVERSE_GAP), shearedX = metric(x, SHEARED);
      const xx = mul(twiceMu, slope(u, u + 4, metric(x, INVERSE_WIDTH)));
      const yy = mul(twiceMu, slope(v, v + sy, perWidthY));
      const zz = mul(twiceMu, slope(w, w + sz, perWidthZ));
      const strainXY = add(slope(u - sy, u, perGapY), slope(v - 4, v, perGapX));
      const strainXZ = add(slope(u, u + sz, perGapZ), slope(w + sz - 4, w + sz, perGapX));
      const strainYZ = add(slope(v, v + sz, perGapZ), slope(w + sz - sy, w + sz, perGapY));
      const xy = v128.and(v128.and(shearedX, shearedY), mul(get(alongZ + at), strainXY));
      const xz = v128.and(v128.and(shearedX, shearedZ), mul(get(alongY + at), strainXZ));
      const yz = v128.and(shearedYZ, mul(get(alongX + at), strainYZ));
      put(to, xx);
      put(to + sz, yy);
      put(to + 2 * sz, zz);
      put(to + 3 * sz, xy);
      put(to + 4 * sz, xz);
      put(to + 5 * sz, yz);
    }
  }
}

/** One component of a pass on a plane, from its stresses' pairs (low, high) along x, y and z. */
// @inline
function balanceStresses(
  pass: i32,
  axis: i32,
  block: Block,
  k: i32,
  medium: Medium,
  field: usize,
  source: usize,
  out: usize,
  theta: v128,
  omega: v128,
  left: usize,
  front: usize,
  below: usize,
  above: usize,
): v128 {
  const columns = block.columns, sy = block.strideY, z = record(block.metricsZ, k);
  const plane = rowAt(block, 0, k) + axis * block.component;
  const density = medium.density + plane, inverse = medium.inverse + plane;
  const values = field + plane, sources = source + plane, results = out + plane;
  const perZ = along(z, axis == 2, INVERSE_GAP, INVERSE_WIDTH);
  let sum = all(0);
  for (let j = 0; j < block.rows; j++) {
    const y = record(block.metricsY, j), perY = along(y, axis == 1, INVERSE_GAP, INVERSE_WIDTH);
    const rowVolume = rowProduct(y, z, axis, GAP, WIDTH);
    const rowFree = rowMask(y, z, axis, FREE, INSIDE);
    for (
      let i = 0, at = j * sy, x = block.metricsX;
      i < columns;
      i += 4, at += 16, x += 4 * RECORD
    ) {
      const perX = along(x, axis == 0, INVERSE_GAP, INVERSE_WIDTH);
      const force = add(
        add(slope(left + at, left + at + 4, perX), slope(front + at, front + at + sy, perY)),
        slope(below + at, above + at, perZ),
      );
      const u = get(values + at), inertia = pass == STRESS ? all(0) : mul(get(density + at), u);
      const volume = mul(rowVolume, along(x, axis == 0, GAP, WIDTH));
      let value = mul(volume, sub(inertia, mul(theta, force)));
      if (pass >= RESIDUAL) value = sub(get(sources + at), value);
      if (pass == SMOOTHED) value = add(u, mul(mul(omega, get(inverse + at)), value));
      value = v128.and(v128.and(rowFree, along(x, axis == 0, FREE, INSIDE)), value);
      put(results + at, value);
      if (pass != RESIDUAL) sum = add(sum, mul(value, pass == SMOOTHED ? get(sources + at) : u));
    }
  }
  return sum;
}

// @inline
function sweep(
  pass: i32,
  start: i32,
  end: i32,
  block: Block,
  medium: Medium,
  u: usize,
  b: usize,
  out: usize,
  theta: f64,
  weight: f64,
): void {
  const sy = block.strideY, sz = block.strideZ, t = all(theta), w = all(weight);
  let old = workPlane(block, 0), now = workPlane(block, 6);
  findStresses(block, start - 1, u, medium, old);
  for (let k = start; k < end; k++) {
    findStresses(block, k, u, medium, now);
    const xx = now, yy = now + sz, zz = now + 2 * sz, xy = now + 3 * sz;
    const xzTop = now + 4 * sz, yzTop = now + 5 * sz;
    const zzBelow = old + 2 * sz, xz = old + 4 * sz, yz = old + 5 * sz;
    const sumX = balanceStresses(pass, 0, block, k, medium, u, b, out, t, w, xx - 4, xy, xz, xzTop);
    const sumY = balanceStresses(
      pass,
      1,
      block,
      k,
      medium,
      u,
      b,
      out,
      t,
      w,
      xy,
      yy - sy,
      yz,
      yzTop,
    );
    const sumZ = balanceStresses(pass, 2, block, k, medium, u, b, out, t, w, xz, yz, zzBelow, zz);
    leaveSum(block, k, 0, total(add(add(sumX, sumY), sumZ)));
    const spent = old;
    old = now;
    now = spent;
  }
}

/** out = −V θ ∇·τ(velocity). Sums velocity · out. */
export function applyStress(
  start: i32,
  end: i32,
  block: Block,
  medium: Medium,
  velocity: Floats,
  out: Floats,
  theta: f64,
): void {
  sweep(STRESS, start, end, block, medium, velocity, 0, out, theta, 0);
}

/** image = A direction. Sums direction · image. */
export function applyViscous(
  start: i32,
  end: i32,
  block: Block,
  medium: Medium,
  direction: Floats,
  image: Floats,
  theta: f64,
): void {
  sweep(IMAGE, start, end, block, medium, direction, 0, image, theta, 0);
}

/** out = source − A guess. */
export function findViscousResidual(
  start: i32,
  end: i32,
  block: Block,
  medium: Medium,
  source: Floats,
  guess: Floats,
  out: Floats,
  theta: f64,
): void {
  sweep(RESIDUAL, start, end, block, medium, guess, source, out, theta, 0);
}

/** A weighted Jacobi sweep: out = guess + weight D⁻¹ (source − A guess). Sums source · out. */
export function smoothViscous(
  start: i32,
  end: i32,
  block: Block,
  medium: Medium,
  source: Floats,
  guess: Floats,
  out: Floats,
  theta: f64,
  weight: f64,
): void {
  sweep(SMOOTHED, start, end, block, medium, guess, source, out, theta, weight);
}

/** What the stresses along axis b add to the absolute sum of a row of the component `own`. */
// @inline
function stiffness(
  block: Block,
  medium: Medium,
  at: usize,
  own: i32,
  axis: i32,
  a: usize,
  b: usize,
): v128 {
  const step = strideOf(block, axis);
  if (axis == own) {
    const cell = medium.inCells + at;
    const sum = add(
      mul(get(cell), metric(b, INVERSE_WIDTH)),
      mul(get(cell - step), metric(b - RECORD, INVERSE_WIDTH)),
    );
    return mul(mul(all(2), sum), metric(b, INVERSE_GAP));
  }
  const edge = medium.onEdges + (3 - own - axis) * block.component + at,
    cross = metric(a, INVERSE_GAP);
  const sum = add(
    mul(get(edge), add(metric(b, INVERSE_GAP), cross)),
    mul(get(edge + step), add(metric(b + RECORD, INVERSE_GAP), cross)),
  );
  return mul(sum, metric(b, INVERSE_WIDTH));
}

// @inline
function invertComponent(axis: i32, block: Block, k: i32, medium: Medium, twiceTheta: v128): void {
  const columns = block.columns, shift = axis * block.component;
  const density = medium.density + shift, inverse = medium.inverse + shift;
  for (let j = 0; j < block.rows; j++) {
    const y = record(block.metricsY, j), z = record(block.metricsZ, k);
    const rowVolume = rowProduct(y, z, axis, GAP, WIDTH);
    const rowFree = rowMask(y, z, axis, FREE, INSIDE);
    let at = rowAt(block, j, k), x = block.metricsX;
    for (let i = 0; i < columns; i += 4, at += 16, x += 4 * RECORD) {
      const own = axis == 0 ? x : axis == 1 ? y : z;
      const drag = add(
        add(
          stiffness(block, medium, at, axis, 0, own, x),
          stiffness(block, medium, at, axis, 1, own, y),
        ),
        stiffness(block, medium, at, axis, 2, own, z),
      );
      const volume = mul(rowVolume, along(x, axis == 0, GAP, WIDTH));
      const value = f32x4.div(all(1), mul(volume, add(get(density + at), mul(twiceTheta, drag))));
      put(inverse + at, v128.and(v128.and(rowFree, along(x, axis == 0, FREE, INSIDE)), value));
    }
  }
}

/**
 * Sets D⁻¹, where D holds the absolute sums of A's rows, so that D⁻¹ A has no eigenvalue over 1
 * at any contrast. It is zero where the velocity is not an unknown.
 */
export function invertViscousDiagonal(
  start: i32,
  end: i32,
  block: Block,
  medium: Medium,
  theta: f64,
): void {
  for (let k = start; k < end; k++) {
    invertComponent(0, block, k, medium, all(2 * theta));
    invertComponent(1, block, k, medium, all(2 * theta));
    invertComponent(2, block, k, medium, all(2 * theta));
  }
}
