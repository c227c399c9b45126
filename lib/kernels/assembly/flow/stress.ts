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
import { add, all, get, most, mul, put, sub, total } from "../simd";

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
const NOTHING = 0;
const STRESS = 1;
const IMAGE = 2;
const RESIDUAL = 3;
const SMOOTHED = 4;
const EXCESS = 5;

// A sweep finds each stress once, on a cell's high side, and keeps it for the cell beyond. For four
// cells, a row leaves the next row two vectors, and a plane leaves the next plane three.
const XY: usize = 0;
const YY: usize = 16;
const ROW_KEPT: usize = 32;
const XZ: usize = 0;
const YZ: usize = 16;
const ZZ: usize = 32;
const PLANE_KEPT: usize = 48;

// @inline
function slope(low: v128, high: v128, perLength: v128): v128 {
  return mul(sub(high, low), perLength);
}

/** The slope along x of a kept stress, whose next four values are `stride` further on. */
// @inline
function slopeAlongRow(here: v128, kept: usize, stride: usize, perLength: v128): v128 {
  return slope(here, v128.shuffle<f32>(here, get(kept + stride), 1, 2, 3, 4), perLength);
}

/** `least` is 0 but for the pass that takes only the viscosity above it. */
// @inline
function viscosityAt(pass: i32, address: usize, least: v128): v128 {
  return pass == EXCESS || pass == NOTHING ? most(all(0), sub(get(address), least)) : get(address);
}

/** Writes a pass's value on four faces, from their velocity and ∇·τ. Returns their part of its sum. */
// @inline
function balance(
  pass: i32,
  at: usize,
  density: usize,
  inverse: usize,
  source: usize,
  out: usize,
  u: v128,
  force: v128,
  volume: v128,
  free: v128,
  theta: v128,
  omega: v128,
): v128 {
  const inertia = pass == STRESS || pass == EXCESS ? all(0) : mul(get(density + at), u);
  const given = pass >= RESIDUAL ? get(source + at) : all(0);
  let value = mul(volume, sub(inertia, mul(theta, force)));
  if (pass >= RESIDUAL) value = sub(given, value);
  if (pass == SMOOTHED) value = add(u, mul(mul(omega, get(inverse + at)), value));
  value = v128.and(free, value);
  put(out + at, value);
  return pass == RESIDUAL ? all(0) : mul(value, pass == SMOOTHED ? given : u);
}

/** One row of a pass. It runs a column past the last, whose shear that one needs. */
// @inline
function sweepRow(
  pass: i32,
  block: Block,
  medium: Medium,
  j: i32,
  k: i32,
  field: usize,
  source: usize,
  out: usize,
  theta: v128,
  omega: v128,
  least: v128,
): v128 {
  const columns = block.columns, sy = block.strideY, sz = block.strideZ, next = block.component;
  const y = record(block.metricsY, j), z = record(block.metricsZ, k);
  const density = medium.density, inverse = medium.inverse, inCells = medium.inCells;
  const alongX = medium.onEdges + sz, alongY = alongX + next;
  const alongZ = medium.onEdges + 2 * next + sy;
  const shearedYZ = v128.and(metric(y, SHEARED), metric(z + RECORD, SHEARED));
  const areaU = rowProduct(y, z, 0, GAP, WIDTH), freeU = rowMask(y, z, 0, FREE, INSIDE);
  const areaV = rowProduct(y, z, 1, GAP, WIDTH), freeV = rowMask(y, z, 1, FREE, INSIDE);
  const areaW = rowProduct(y, z, 2, GAP, WIDTH), freeW = rowMask(y, z, 2, FREE, INSIDE);
  let at = rowAt(block, j, k), x = block.metricsX, sum = all(0);
  let row = workPlane(block, 0), plane = workPlane(block, 1) + <usize> (j + 1) * 3 * sy;
  const before = viscosityAt(pass, inCells + at - 4, least);
  const ghostXX = mul(
    add(before, before),
    slope(get(field + at - 4), get(field + at), metric(x - RECORD, INVERSE_WIDTH)),
  );
  let lastXX = v128.shuffle<f32>(ghostXX, ghostXX, 0, 0, 0, 0);
  for (let i = 0; i <= columns; i += 4) {
    const atU = field + at, atV = atU + next, atW = atV + next;
    const u = get(atU), v = get(atV), w = get(atW), vBehind = get(atV + sy), wAbove = get(atW + sz);
    const perWidthX = metric(x, INVERSE_WIDTH), perGapX = metric(x, INVERSE_GAP);
    const perWidthY = metric(y, INVERSE_WIDTH), perWidthZ = metric(z, INVERSE_WIDTH);
    const perGapY = metric(y, INVERSE_GAP), perGapTop = metric(z + RECORD, INVERSE_GAP);

    const strainXY = add(
      slope(u, get(atU + sy), metric(y + RECORD, INVERSE_GAP)),
      slope(get(atV + sy - 4), vBehind, perGapX),
    );
    const strainXZ = add(
      slope(u, get(atU + sz), perGapTop),
      slope(get(atW + sz - 4), wAbove, perGapX),
    );
    const strainYZ = add(
      slope(v, get(atV + sz), perGapTop),
      slope(get(atW + sz - sy), wAbove, perGapY),
    );
    const mu = viscosityAt(pass, inCells + at, least),
      twiceMu = add(mu, mu),
      shearedX = metric(x, SHEARED);
    const xx = mul(twiceMu, slope(u, get(atU + 4), perWidthX));
    const yy = mul(twiceMu, slope(v, vBehind, perWidthY));
    const zz = mul(twiceMu, slope(w, wAbove, perWidthZ));
    const shearedXY = v128.and(shearedX, metric(y + RECORD, SHEARED));
    const shearedXZ = v128.and(shearedX, metric(z + RECORD, SHEARED));
    const xy = v128.and(shearedXY, mul(viscosityAt(pass, alongZ + at, least), strainXY));
    const xz = v128.and(shearedXZ, mul(viscosityAt(pass, alongY + at, least), strainXZ));
    const yz = v128.and(shearedYZ, mul(viscosityAt(pass, alongX + at, least), strainYZ));

    const lowXY = get(row + XY), lowXZ = get(plane + XZ), lowYZ = get(plane + YZ);
    const lowXX = v128.shuffle<f32>(lastXX, xx, 3, 4, 5, 6);
    const forceU = add(
      add(slope(lowXX, xx, perGapX), slope(lowXY, xy, perWidthY)),
      slope(lowXZ, xz, perWidthZ),
    );
    const forceV = add(
      add(slopeAlongRow(lowXY, row + XY, ROW_KEPT, perWidthX), slope(get(row + YY), yy, perGapY)),
      slope(lowYZ, yz, perWidthZ),
    );
    const forceW = add(
      add(
        slopeAlongRow(lowXZ, plane + XZ, PLANE_KEPT, perWidthX),
        slope(lowYZ, get(plane + 3 * sy + YZ), perWidthY),
      ),
      slope(get(plane + ZZ), zz, metric(z, INVERSE_GAP)),
    );
    lastXX = xx;
    put(row + XY, xy);
    put(row + YY, yy);
    put(plane + XZ, xz);
    put(plane + YZ, yz);
    put(plane + ZZ, zz);

    if (pass != NOTHING) {
      const width = metric(x, WIDTH), inside = metric(x, INSIDE);
      // deno-fmt-ignore
      const sumU = balance(pass, at, density, inverse, source, out, u, forceU,
        mul(areaU, metric(x, GAP)), v128.and(freeU, metric(x, FREE)), theta, omega);
      // deno-fmt-ignore
      const sumV = balance(pass, at + next, density, inverse, source, out, v, forceV,
        mul(areaV, width), v128.and(freeV, inside), theta, omega);
      // deno-fmt-ignore
      const sumW = balance(pass, at + 2 * next, density, inverse, source, out, w, forceW,
        mul(areaW, width), v128.and(freeW, inside), theta, omega);
      if (pass != RESIDUAL) sum = add(sum, add(add(sumU, sumV), sumW));
    }
    at += 16;
    x += 4 * RECORD;
    row += ROW_KEPT;
    plane += PLANE_KEPT;
  }
  return sum;
}

/** A row of ghosts, or of the plane below the first, only hands its stresses on. */
function passStressesOn(
  block: Block,
  medium: Medium,
  j: i32,
  k: i32,
  field: usize,
  least: v128,
): void {
  sweepRow(NOTHING, block, medium, j, k, field, 0, 0, all(0), all(0), least);
}

// @inline
function sweep(
  pass: i32,
  start: i32,
  end: i32,
  block: Block,
  medium: Medium,
  field: usize,
  source: usize,
  out: usize,
  theta: f64,
  weight: f64,
): void {
  const omega = all(weight), least = all(pass == EXCESS ? weight : 0);
  const rows = block.rows;
  for (let j = 0; j <= rows; j++) passStressesOn(block, medium, j, start - 1, field, least);
  for (let k = start; k < end; k++) {
    let sum = all(0);
    passStressesOn(block, medium, -1, k, field, least);
    for (let j = 0; j < rows; j++) {
      const own = sweepRow(pass, block, medium, j, k, field, source, out, all(theta), omega, least);
      sum = add(sum, own);
    }
    passStressesOn(block, medium, rows, k, field, least);
    leaveSum(block, k, 0, total(sum));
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

/** out += V θ ∇·τ(velocity), with only the part of the viscosity that is over `least`. */
export function addExcessStress(
  start: i32,
  end: i32,
  block: Block,
  medium: Medium,
  velocity: Floats,
  out: Floats,
  theta: f64,
  least: f64,
): void {
  sweep(EXCESS, start, end, block, medium, velocity, out, out, theta, least);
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
