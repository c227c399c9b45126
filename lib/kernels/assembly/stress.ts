// The viscous operator V (m ρ u − θ ∇·τ), τ = μ (∇u + ∇uᵀ), and its diagonal. Normal stresses
// sit in cells, and shear stresses on the low edges of cells.
import {
  type Block,
  FREE,
  GAP,
  INSIDE,
  INVERSE_GAP,
  INVERSE_WIDTH,
  leaveSum,
  mask,
  metric,
  product,
  RECORD,
  record,
  rowAt,
  SHEARED,
  WIDTH,
  workPlane,
} from "./block";
import { add, all, get, mul, put, sub, total } from "./simd";

/** The mean viscosity of the four cells round an edge. */
// @inline
function edgeViscosity(mu: usize, stepA: usize, stepB: usize): v128 {
  const sum = add(add(get(mu), get(mu - stepA)), add(get(mu - stepB), get(mu - stepA - stepB)));
  return mul(all(0.25), sum);
}

// @inline
function normalStress(twiceMu: v128, u: usize, step: usize, records: usize): v128 {
  return mul(mul(twiceMu, metric(records, INVERSE_WIDTH)), sub(get(u + step), get(u)));
}

// @inline
function shearStress(
  mu: usize,
  ua: usize,
  stepA: usize,
  a: usize,
  ub: usize,
  stepB: usize,
  b: usize,
): v128 {
  const strain = add(
    mul(sub(get(ua), get(ua - stepB)), metric(b, INVERSE_GAP)),
    mul(sub(get(ub), get(ub - stepA)), metric(a, INVERSE_GAP)),
  );
  const sheared = v128.and(metric(a, SHEARED), metric(b, SHEARED));
  return v128.and(sheared, mul(edgeViscosity(mu, stepA, stepB), strain));
}

/** Six work planes: xx, yy, zz and xy in plane k, then xz and yz on its top edges. */
function findStresses(block: Block, k: i32, field: usize, viscosity: usize, out: usize): void {
  const columns = block.columns, sy = block.strideY, sz = block.strideZ, plane = rowAt(block, 0, k);
  const u = field + plane, v = u + block.component, w = v + block.component, mu = viscosity + plane;
  const z = record(block.metricsZ, k), top = z + RECORD;
  for (let j = -1; j <= block.rows; j++) {
    const y = record(block.metricsY, j),
      first = <usize> j * sy - 4,
      firstX = block.metricsX - RECORD;
    for (let i = -1, at = first, x = firstX; i <= columns; i += 4, at += 16, x += 4 * RECORD) {
      const twiceMu = add(get(mu + at), get(mu + at));
      put(out + at, normalStress(twiceMu, u + at, 4, x));
      put(out + sz + at, normalStress(twiceMu, v + at, sy, y));
      put(out + 2 * sz + at, normalStress(twiceMu, w + at, sz, z));
      put(out + 3 * sz + at, shearStress(mu + at, u + at, 4, x, v + at, sy, y));
    }
    for (let i = 0, at = first + 4, x = block.metricsX; i <= columns; i += 4, x += 4 * RECORD) {
      const up = at + sz;
      put(out + 4 * sz + at, shearStress(mu + up, u + up, 4, x, w + up, sz, top));
      put(out + 5 * sz + at, shearStress(mu + up, v + up, sy, y, w + up, sz, top));
      at += 16;
    }
  }
}

// @inline
function slope(low: usize, high: usize, perLength: v128): v128 {
  return mul(sub(get(high), get(low)), perLength);
}

/** One component of the operator on a plane, from its stresses' pairs (low, high) along x, y, z. */
// @inline
function balanceStresses(
  axis: i32,
  block: Block,
  k: i32,
  d: usize,
  density: usize,
  q: usize,
  mass: v128,
  theta: v128,
  left: usize,
  front: usize,
  below: usize,
  above: usize,
): v128 {
  const columns = block.columns, sy = block.strideY, z = record(block.metricsZ, k);
  const plane = rowAt(block, 0, k) + axis * block.component;
  const perZ = metric(z, axis == 2 ? INVERSE_GAP : INVERSE_WIDTH);
  let sum = all(0);
  for (let j = 0; j < block.rows; j++) {
    const y = record(block.metricsY, j), perY = metric(y, axis == 1 ? INVERSE_GAP : INVERSE_WIDTH);
    for (let i = 0, at = j * sy, x = block.metricsX; i < columns; i += 4, x += 4 * RECORD) {
      const perX = metric(x, axis == 0 ? INVERSE_GAP : INVERSE_WIDTH);
      const force = add(
        add(slope(left + at, left + at + 4, perX), slope(front + at, front + at + sy, perY)),
        slope(below + at, above + at, perZ),
      );
      const u = get(d + plane + at), inertia = mul(mul(mass, get(density + plane + at)), u);
      const whole = mul(product(axis, GAP, WIDTH, x, y, z), sub(inertia, mul(theta, force)));
      const value = v128.and(mask(axis, FREE, INSIDE, x, y, z), whole);
      put(q + plane + at, value);
      sum = add(sum, mul(value, u));
      at += 16;
    }
  }
  return sum;
}

/** q = V (mass · ρ d − θ ∇·τ(d)). Sums d · q. */
export function applyViscous(
  start: i32,
  end: i32,
  block: Block,
  d: usize,
  density: usize,
  viscosity: usize,
  q: usize,
  mass: f64,
  theta: f64,
): void {
  const sy = block.strideY, sz = block.strideZ, m = all(mass), t = all(theta);
  let old = workPlane(block, 0), now = workPlane(block, 6);
  findStresses(block, start - 1, d, viscosity, old);
  for (let k = start; k < end; k++) {
    findStresses(block, k, d, viscosity, now);
    const xx = now, yy = now + sz, zz = now + 2 * sz, xy = now + 3 * sz;
    const xzTop = now + 4 * sz, yzTop = now + 5 * sz;
    const zzBelow = old + 2 * sz, xz = old + 4 * sz, yz = old + 5 * sz;
    const sumX = balanceStresses(0, block, k, d, density, q, m, t, xx - 4, xy, xz, xzTop);
    const sumY = balanceStresses(1, block, k, d, density, q, m, t, xy, yy - sy, yz, yzTop);
    const sumZ = balanceStresses(2, block, k, d, density, q, m, t, xz, yz, zzBelow, zz);
    leaveSum(block, k, 0, total(add(add(sumX, sumY), sumZ)));
    const spent = old;
    old = now;
    now = spent;
  }
}

/** What the stresses along axis b add to the diagonal of component a. */
// @inline
function stiffness(mu: usize, stepA: usize, stepB: usize, b: usize, same: bool): v128 {
  if (same) {
    const sum = add(
      mul(get(mu), metric(b, INVERSE_WIDTH)),
      mul(get(mu - stepA), metric(b - RECORD, INVERSE_WIDTH)),
    );
    return mul(add(sum, sum), metric(b, INVERSE_GAP));
  }
  const sum = add(
    mul(edgeViscosity(mu, stepA, stepB), metric(b, INVERSE_GAP)),
    mul(edgeViscosity(mu + stepB, stepA, stepB), metric(b + RECORD, INVERSE_GAP)),
  );
  return mul(sum, metric(b, INVERSE_WIDTH));
}

// @inline
function invertComponent(
  axis: i32,
  block: Block,
  k: i32,
  density: usize,
  viscosity: usize,
  inverse: usize,
  theta: v128,
): void {
  const columns = block.columns, sy = block.strideY, sz = block.strideZ;
  const own = axis == 0 ? <usize> 4 : axis == 1 ? sy : sz, shift = axis * block.component;
  for (let j = 0; j < block.rows; j++) {
    const y = record(block.metricsY, j), z = record(block.metricsZ, k);
    let at = rowAt(block, j, k), x = block.metricsX;
    for (let i = 0; i < columns; i += 4, at += 16, x += 4 * RECORD) {
      const mu = viscosity + at;
      const drag = add(
        add(stiffness(mu, own, 4, x, axis == 0), stiffness(mu, own, sy, y, axis == 1)),
        stiffness(mu, own, sz, z, axis == 2),
      );
      const perVolume = add(get(density + shift + at), mul(theta, drag));
      const value = f32x4.div(all(1), mul(product(axis, GAP, WIDTH, x, y, z), perVolume));
      put(inverse + shift + at, v128.and(mask(axis, FREE, INSIDE, x, y, z), value));
    }
  }
}

/** One over the operator's diagonal, and zero where the velocity is not an unknown. */
export function invertViscousDiagonal(
  start: i32,
  end: i32,
  block: Block,
  density: usize,
  viscosity: usize,
  inverse: usize,
  theta: f64,
): void {
  for (let k = start; k < end; k++) {
    invertComponent(0, block, k, density, viscosity, inverse, all(theta));
    invertComponent(1, block, k, density, viscosity, inverse, all(theta));
    invertComponent(2, block, k, density, viscosity, inverse, all(theta));
  }
}
