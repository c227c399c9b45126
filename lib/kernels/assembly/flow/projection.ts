// The f64 side of the projection: divergence, and the pressure's gradient.
import {
  type Block,
  type Doubles,
  type Floats,
  INSIDE_D,
  INVERSE_WIDTH,
  INVERSE_WIDTH_D,
  leaveSum,
  metric,
  PASSAGE_D,
  RECORD,
  record,
  rowAt,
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
  least,
  mul,
  mulD,
  put,
  putNarrowed,
  subD,
  total,
  totalD,
  widenHigh,
  widenLow,
} from "../simd";

// @inline
function stretching(u: usize, step: usize, perWidth: v128): v128 {
  return mulD(subD(get(u + 2 * step), get(u)), perWidth);
}

/** r = −scale · V ∇·u, and the potential that will remove it starts at zero. Sums r² / V. */
export function findDivergence(
  start: i32,
  end: i32,
  block: Block,
  velocity: Doubles,
  out: Floats,
  potential: Doubles,
  scale: f64,
): void {
  const columns = (block.columns + 3) & ~3, strideY = block.strideY, strideZ = block.strideZ;
  const v = velocity + 2 * block.component, w = v + 2 * block.component, factor = allD(-scale);
  for (let k = start; k < end; k++) {
    let sum = allD(0);
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      const rowInside = v128.and(metric(y, INSIDE_D), metric(z, INSIDE_D));
      const perY = metric(y, INVERSE_WIDTH_D), perZ = metric(z, INVERSE_WIDTH_D);
      const area = mulD(metric(y, WIDTH_D), metric(z, WIDTH_D));
      let at = rowAt(block, j, k), x = block.metricsX;
      for (let i = 0; i < columns; i += 2, at += 8, x += 2 * RECORD) {
        const divergence = addD(
          addD(
            stretching(velocity + 2 * at, 4, metric(x, INVERSE_WIDTH_D)),
            stretching(v + 2 * at, strideY, perY),
          ),
          stretching(w + 2 * at, strideZ, perZ),
        );
        const density = v128.and(
          withoutIdleD(block, at, v128.and(rowInside, metric(x, INSIDE_D))),
          mulD(factor, divergence),
        );
        const residual = mulD(density, mulD(area, metric(x, WIDTH_D)));
        putNarrowed(out + at, residual);
        put(potential + 2 * at, allD(0));
        sum = addD(sum, mulD(residual, density));
      }
    }
    leaveSum(block, k, 0, totalD(sum));
  }
}

/** The gradient of an f64 field on the face below a cell; zero on walls. */
// @inline
export function faceGradient(p: usize, step: usize, records: usize): v128 {
  return mulD(subD(get(p), get(p - 2 * step)), metric(records, PASSAGE_D));
}

// @inline
function pull(u: usize, gradient: v128, density: usize, factor: v128): void {
  put(u, subD(get(u), f64x2.div(mulD(factor, gradient), getWidened(density))));
}

/** u −= factor · ∇φ / ρ, and pressure += share · φ. */
export function subtractGradient(
  start: i32,
  end: i32,
  block: Block,
  velocity: Doubles,
  density: Floats,
  potential: Doubles,
  factor: f64,
  pressure: Doubles,
  share: f64,
): void {
  const columns = block.columns, strideY = block.strideY, strideZ = block.strideZ;
  const next = block.component, weight = allD(factor), kept = allD(share);
  for (let k = start; k < end; k++) {
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      let at = rowAt(block, j, k), x = block.metricsX;
      for (let i = 0; i < columns; i += 2, at += 8, x += 2 * RECORD) {
        const phi = potential + 2 * at, atY = at + next, atZ = atY + next;
        pull(velocity + 2 * at, faceGradient(phi, 4, x), density + at, weight);
        pull(velocity + 2 * atY, faceGradient(phi, strideY, y), density + atY, weight);
        pull(velocity + 2 * atZ, faceGradient(phi, strideZ, z), density + atZ, weight);
        if (share != 0) put(pressure + 2 * at, addD(get(pressure + 2 * at), mulD(kept, get(phi))));
      }
    }
  }
}

/** The rotational term of the projection: pressure += share · μ r / V, which is −μ ∇·u, with μ at most
 * `most`. Sums μ r² / V. */
export function addBulkStress(
  start: i32,
  end: i32,
  block: Block,
  divergence: Floats,
  viscosity: Floats,
  pressure: Doubles,
  share: f64,
  most: f64,
): void {
  const columns = block.columns, kept = allD(share);
  for (let k = start; k < end; k++) {
    let sum = all(0);
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      const perArea = mul(metric(y, INVERSE_WIDTH), metric(z, INVERSE_WIDTH));
      let at = rowAt(block, j, k), x = block.metricsX;
      for (let i = 0; i < columns; i += 4, at += 16, x += 4 * RECORD) {
        const perVolume = mul(perArea, metric(x, INVERSE_WIDTH));
        const stress = mul(
          mul(get(divergence + at), perVolume),
          least(get(viscosity + at), all(most)),
        );
        const p = pressure + 2 * at;
        put(p, addD(get(p), mulD(kept, widenLow(stress))));
        put(p + 16, addD(get(p + 16), mulD(kept, widenHigh(stress))));
        sum = add(sum, mul(stress, get(divergence + at)));
      }
    }
    leaveSum(block, k, 0, total(sum));
  }
}
