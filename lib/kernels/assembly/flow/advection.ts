// Advection of momentum with the same limited fluxes that carry density.
//
// With mass fluxes F out of a face's control volume, ρ* u* = ρ u − Σ F u_f and ρ* = ρ − Σ F give
// u* − u = −Σ F (u_f − u) / ρ*. The density is known at mid-step, where ρ* = ρ_mid − Σ F / 2.
// Unless the fluxes are weighted, all of this takes ρ = 1.
import {
  along,
  type Block,
  type Doubles,
  type Floats,
  FREE,
  INSIDE,
  INVERSE_GAP,
  INVERSE_WIDTH,
  RECORD,
  record,
  rowAt,
  rowMask,
  strideOf,
  workPlane,
} from "../block";
import { add, all, get, getNarrowed, least, most, mul, put, sub } from "../simd";

/** base = u + weight · (change − advected): u moved on by all of the last step but advection. */
export function startAdvection(
  start: i32,
  end: i32,
  block: Block,
  velocity: Doubles,
  change: Floats,
  advected: Floats,
  base: Floats,
  weight: f64,
): void {
  const columns = block.columns, share = all(weight);
  for (let axis = 0; axis < 3; axis++) {
    for (let k = start; k < end; k++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0; i < columns; i += 4, at += 16) {
          const forced = sub(get(change + at), get(advected + at));
          put(base + at, add(getNarrowed(velocity + 2 * at), mul(share, forced)));
        }
      }
    }
  }
}

/** Koren's limited third-order value between q and the one before it, taken from upwind. */
// @inline
export function upwind(q: usize, step: usize, forward: v128): v128 {
  const before = get(q - step), after = get(q);
  const near = v128.bitselect(before, after, forward);
  const far = v128.bitselect(get(q - 2 * step), get(q + step), forward);
  const behind = sub(near, far), ahead = sub(v128.bitselect(after, before, forward), near);
  const smooth = mul(add(behind, add(ahead, ahead)), all(1.0 / 6));
  // The median of 0 and the three candidates' least and greatest is the minmod of the three.
  const low = least(least(behind, ahead), smooth), high = most(most(behind, ahead), smooth);
  return add(near, most(low, least(high, all(0))));
}

/** Twice the fluxes of mass and momentum through the low sides, along `step`, of a plane.
 * Without a `density`, it is 1. */
function findFluxes(
  block: Block,
  carried: usize,
  density: usize,
  carrier: usize,
  own: usize,
  step: usize,
  mass: usize,
): void {
  const columns = block.columns + (step == 4 ? 1 : 0), strideY = block.strideY;
  const rows = block.rows + (step == strideY ? 1 : 0), momentum = mass + block.strideZ;
  for (let j = 0; j < rows; j++) {
    for (let i = 0, at = j * strideY; i < columns; i += 4, at += 16) {
      const speed = add(get(carrier + at), get(carrier + at - own));
      const forward = f32x4.gt(speed, all(0));
      let rho = density ? get(density + at) : all(1);
      if (density && v128.any_true(v128.xor(rho, get(density + at - step)))) {
        rho = upwind(density + at, step, forward);
      }
      const flux = mul(rho, speed);
      put(mass + at, flux);
      put(momentum + at, mul(flux, upwind(carried + at, step, forward)));
    }
  }
}

// @inline
function netOut(low: usize, high: usize, perLength: v128): v128 {
  return mul(sub(get(high), get(low)), perLength);
}

// @inline
function grossIn(low: usize, high: usize, perLength: v128): v128 {
  return mul(sub(most(get(low), all(0)), least(get(high), all(0))), perLength);
}

// @inline
function advectComponent(
  axis: i32,
  start: i32,
  end: i32,
  block: Block,
  field: usize,
  densities: usize,
  bases: usize,
  outs: usize,
  courant: f64,
  isWhole: bool,
  isWeighted: bool,
): void {
  const columns = block.columns, strideY = block.strideY, strideZ = block.strideZ;
  const next = block.component, own = strideOf(block, axis), shift = axis * next;
  const alongX = workPlane(block, 0), alongY = workPlane(block, 2);
  const half = all(courant / 2), gain = all(isWhole ? courant / 2 : courant / 4);
  let below = workPlane(block, 4), above = workPlane(block, 6);
  for (let k = start; k < end; k++) {
    const plane = rowAt(block, 0, k), u = field + plane, w = u + 2 * next;
    const carried = u + shift, density = densities + plane + shift;
    const weights = isWeighted ? density : 0, weightsAbove = isWeighted ? density + strideZ : 0;
    const base = bases + plane + shift, out = outs + plane + shift;
    if (k == start) findFluxes(block, carried, weights, w, own, strideZ, below);
    findFluxes(block, carried, weights, u, own, 4, alongX);
    findFluxes(block, carried, weights, u + next, own, strideY, alongY);
    findFluxes(block, carried + strideZ, weightsAbove, w + strideZ, own, strideZ, above);
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      const rowFree = rowMask(y, z, axis, FREE, INSIDE);
      const perY = along(y, axis == 1, INVERSE_GAP, INVERSE_WIDTH);
      const perZ = along(z, axis == 2, INVERSE_GAP, INVERSE_WIDTH);
      let at = j * strideY, x = block.metricsX;
      for (let i = 0; i < columns; i += 4, at += 16, x += 4 * RECORD) {
        const perX = along(x, axis == 0, INVERSE_GAP, INVERSE_WIDTH);
        const fx = alongX + at, fy = alongY + at, low = below + at, high = above + at;
        const massOut = add(
          add(netOut(fx, fx + 4, perX), netOut(fy, fy + strideY, perY)),
          netOut(low, high, perZ),
        );
        const massIn = add(
          add(grossIn(fx, fx + 4, perX), grossIn(fy, fy + strideY, perY)),
          grossIn(low, high, perZ),
        );
        const gx = fx + strideZ, gy = fy + strideZ;
        const momentumOut = add(
          add(netOut(gx, gx + 4, perX), netOut(gy, gy + strideY, perY)),
          netOut(low + strideZ, high + strideZ, perZ),
        );
        // ρ* is at least what flowed in, so that u* stays between u and the values that arrive.
        const rho = isWeighted ? get(density + at) : all(1), before = get(base + at);
        const balance = sub(rho, mul(mul(half, all(0.5)), massOut));
        const after = most(most(balance, mul(half, massIn)), mul(all(0.5), rho));
        const rate = f32x4.div(sub(mul(before, massOut), momentumOut), after);
        const free = v128.and(rowFree, along(x, axis == 0, FREE, INSIDE));
        const change = mul(gain, rate);
        put(out + at, v128.and(free, isWhole ? change : add(before, change)));
        if (isWhole) {
          put(
            base + at,
            v128.and(free, add(mul(get(density + at), change), mul(half, momentumOut))),
          );
        }
      }
    }
    const spent = below;
    below = above;
    above = spent;
  }
}

/**
 * Advects u = base with fluxes from `carrier`. Half a step gives out = (u + u*) / 2. A whole one gives
 * out = u* − u, and leaves in `base` the momentum that no flux accounts for, ρ (u* − u) + Σ F u_f.
 */
export function advect(
  start: i32,
  end: i32,
  block: Block,
  carrier: Floats,
  density: Floats,
  base: Floats,
  out: Floats,
  courant: f64,
  isWhole: bool,
  isWeighted: bool,
): void {
  advectComponent(0, start, end, block, carrier, density, base, out, courant, isWhole, isWeighted);
  advectComponent(1, start, end, block, carrier, density, base, out, courant, isWhole, isWeighted);
  advectComponent(2, start, end, block, carrier, density, base, out, courant, isWhole, isWeighted);
}
