// The viscous operator V (m ρ u − θ ∇·τ), τ = μ (∇u + ∇uᵀ), and its diagonal. Normal stresses
// sit in cells, and shear stresses on the low edges of cells. Cells hold their fluidity, 1 / μ.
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
  WIDTH,
  workPlane,
} from "./block";
import { add, all, get, mul, put, sub, total } from "./simd";

let isLinear = 0;

/** The harmonic mean round an edge, as shear stress passes through layers of fluid in series. */
// @inline
function edgeViscosity(four: v128, cell: usize, stepA: usize, stepB: usize): v128 {
  if (isLinear) {
    const share = mul(four, all(1.0 / 16));
    const low = add(f32x4.div(share, get(cell)), f32x4.div(share, get(cell - stepA)));
    const high = add(
      f32x4.div(share, get(cell - stepB)),
      f32x4.div(share, get(cell - stepA - stepB)),
    );
    return add(low, high);
  }
  const near = add(get(cell), get(cell - stepA));
  return f32x4.div(four, add(near, add(get(cell - stepB), get(cell - stepA - stepB))));
}

// @inline
function slope(low: usize, high: usize, perLength: v128): v128 {
  return mul(sub(get(high), get(low)), perLength);
}

/** The four of the harmonic mean, or zero on an open face. */
// @inline
function shearShare(records: usize): v128 {
  return v128.and(all(4), metric(records, SHEARED));
}

/** Six work planes: xx, yy, zz and xy in plane k, then xz and yz on its top edges. */
function findStresses(block: Block, k: i32, field: usize, fluidity: usize, out: usize): void {
  const columns = block.columns, sy = block.strideY, sz = block.strideZ, next = block.component;
  const z = record(block.metricsZ, k), perWidthZ = metric(z, INVERSE_WIDTH);
  const perGapZ = metric(z + RECORD, INVERSE_GAP), shareZ = shearShare(z + RECORD);
  for (let j = -1; j <= block.rows; j++) {
    const y = record(block.metricsY, j), row = rowAt(block, j, k), target = out + <usize> j * sy;
    const perWidthY = metric(y, INVERSE_WIDTH), perGapY = metric(y, INVERSE_GAP);
    const shareY = shearShare(y), shareYZ = v128.and(shareY, shareZ);
    for (let i = -1, x = block.metricsX - RECORD; i <= columns; i += 4, x += 4 * RECORD) {
      const at = row + <usize> i * 4, to = target + <usize> i * 4, cell = fluidity + at;
      const u = field + at, v = u + next, w = v + next, twiceMu = f32x4.div(all(2), get(cell));
      const perGapX = metric(x, INVERSE_GAP), sheared = metric(x, SHEARED);
      const xx = mul(twiceMu, slope(u, u + 4, metric(x, INVERSE_WIDTH)));
      const yy = mul(twiceMu, slope(v, v + sy, perWidthY));
      const zz = mul(twiceMu, slope(w, w + sz, perWidthZ));
      const strainXY = add(slope(u - sy, u, perGapY), slope(v - 4, v, perGapX));
      const strainXZ = add(slope(u, u + sz, perGapZ), slope(w + sz - 4, w + sz, perGapX));
      const strainYZ = add(slope(v, v + sz, perGapZ), slope(w + sz - sy, w + sz, perGapY));
      const xy = mul(edgeViscosity(v128.and(sheared, shareY), cell, 4, sy), strainXY);
      const xz = mul(edgeViscosity(v128.and(sheared, shareZ), cell + sz, 4, sz), strainXZ);
      const yz = mul(edgeViscosity(shareYZ, cell + sz, sy, sz), strainYZ);
      put(to, xx);
      put(to + sz, yy);
      put(to + 2 * sz, zz);
      put(to + 3 * sz, xy);
      put(to + 4 * sz, xz);
      put(to + 5 * sz, yz);
    }
  }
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
  const perZ = along(z, axis == 2, INVERSE_GAP, INVERSE_WIDTH);
  let sum = all(0);
  for (let j = 0; j < block.rows; j++) {
    const y = record(block.metricsY, j), perY = along(y, axis == 1, INVERSE_GAP, INVERSE_WIDTH);
    const rowVolume = rowProduct(y, z, axis, GAP, WIDTH);
    const rowFree = rowMask(y, z, axis, FREE, INSIDE);
    for (let i = 0, at = j * sy, x = block.metricsX; i < columns; i += 4, x += 4 * RECORD) {
      const perX = along(x, axis == 0, INVERSE_GAP, INVERSE_WIDTH);
      const force = add(
        add(slope(left + at, left + at + 4, perX), slope(front + at, front + at + sy, perY)),
        slope(below + at, above + at, perZ),
      );
      const u = get(d + plane + at), inertia = mul(mul(mass, get(density + plane + at)), u);
      const whole = mul(
        mul(rowVolume, along(x, axis == 0, GAP, WIDTH)),
        sub(inertia, mul(theta, force)),
      );
      const value = v128.and(v128.and(rowFree, along(x, axis == 0, FREE, INSIDE)), whole);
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
  velocity: Floats,
  density: Floats,
  fluidity: Floats,
  out: Floats,
  mass: f64,
  weight: f64,
  linear: i32,
): void {
  isLinear = linear;
  const sy = block.strideY, sz = block.strideZ, m = all(mass), t = all(weight);
  let old = workPlane(block, 0), now = workPlane(block, 6);
  findStresses(block, start - 1, velocity, fluidity, old);
  for (let k = start; k < end; k++) {
    findStresses(block, k, velocity, fluidity, now);
    const xx = now, yy = now + sz, zz = now + 2 * sz, xy = now + 3 * sz;
    const xzTop = now + 4 * sz, yzTop = now + 5 * sz;
    const zzBelow = old + 2 * sz, xz = old + 4 * sz, yz = old + 5 * sz;
    const sumX = balanceStresses(0, block, k, velocity, density, out, m, t, xx - 4, xy, xz, xzTop);
    const sumY = balanceStresses(1, block, k, velocity, density, out, m, t, xy, yy - sy, yz, yzTop);
    const sumZ = balanceStresses(2, block, k, velocity, density, out, m, t, xz, yz, zzBelow, zz);
    leaveSum(block, k, 0, total(add(add(sumX, sumY), sumZ)));
    const spent = old;
    old = now;
    now = spent;
  }
}

/** What the stresses along axis b add to the diagonal of component a. */
// @inline
function stiffness(cell: usize, stepA: usize, stepB: usize, b: usize, same: bool): v128 {
  if (same) {
    const sum = add(
      f32x4.div(metric(b, INVERSE_WIDTH), get(cell)),
      f32x4.div(metric(b - RECORD, INVERSE_WIDTH), get(cell - stepA)),
    );
    return mul(add(sum, sum), metric(b, INVERSE_GAP));
  }
  const sum = add(
    mul(edgeViscosity(all(4), cell, stepA, stepB), metric(b, INVERSE_GAP)),
    mul(edgeViscosity(all(4), cell + stepB, stepA, stepB), metric(b + RECORD, INVERSE_GAP)),
  );
  return mul(sum, metric(b, INVERSE_WIDTH));
}

// @inline
function invertComponent(
  axis: i32,
  block: Block,
  k: i32,
  density: usize,
  fluidity: usize,
  inverse: usize,
  theta: v128,
): void {
  const columns = block.columns, sy = block.strideY, sz = block.strideZ;
  const own = axis == 0 ? <usize> 4 : axis == 1 ? sy : sz, shift = axis * block.component;
  for (let j = 0; j < block.rows; j++) {
    const y = record(block.metricsY, j), z = record(block.metricsZ, k);
    const rowVolume = rowProduct(y, z, axis, GAP, WIDTH);
    const rowFree = rowMask(y, z, axis, FREE, INSIDE);
    let at = rowAt(block, j, k), x = block.metricsX;
    for (let i = 0; i < columns; i += 4, at += 16, x += 4 * RECORD) {
      const cell = fluidity + at;
      const drag = add(
        add(stiffness(cell, own, 4, x, axis == 0), stiffness(cell, own, sy, y, axis == 1)),
        stiffness(cell, own, sz, z, axis == 2),
      );
      const perVolume = add(get(density + shift + at), mul(theta, drag));
      const value = f32x4.div(
        all(1),
        mul(mul(rowVolume, along(x, axis == 0, GAP, WIDTH)), perVolume),
      );
      put(
        inverse + shift + at,
        v128.and(v128.and(rowFree, along(x, axis == 0, FREE, INSIDE)), value),
      );
    }
  }
}

/** One over the operator's diagonal, and zero where the velocity is not an unknown. */
export function invertViscousDiagonal(
  start: i32,
  end: i32,
  block: Block,
  density: Floats,
  fluidity: Floats,
  inverse: Floats,
  weight: f64,
  linear: i32,
): void {
  isLinear = linear;
  for (let k = start; k < end; k++) {
    invertComponent(0, block, k, density, fluidity, inverse, all(weight));
    invertComponent(1, block, k, density, fluidity, inverse, all(weight));
    invertComponent(2, block, k, density, fluidity, inverse, all(weight));
  }
}
