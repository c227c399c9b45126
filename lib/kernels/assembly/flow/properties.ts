// Density and viscosity from the indicator (see flow/properties.ts). Viscosity is kept where the
// stresses are: in cells, and on their low edges, whose component a runs along axis a.
import { type Block, type Floats, INSIDE, metric, RECORD, record, rowAt } from "../block";
import { add, all, fraction, get, least, most, mul, put, sub } from "../simd";

// @inline
export function blend(outer: v128, inner: v128, share: v128): v128 {
  return add(mul(outer, sub(all(1), share)), mul(inner, share));
}

// @inline
function inverse(value: v128): v128 {
  return f32x4.div(all(1), value);
}

/** out = the indicator, kept within [0, 1], and zero outside the domain. */
export function copyIndicator(
  start: i32,
  end: i32,
  block: Block,
  indicator: Floats,
  out: Floats,
): void {
  const columns = block.columns;
  for (let k = start; k < end; k++) {
    for (let j = 0; j < block.rows; j++) {
      const y = record(block.metricsY, j), z = record(block.metricsZ, k);
      const rowInside = v128.and(metric(y, INSIDE), metric(z, INSIDE));
      for (
        let i = 0, at = rowAt(block, j, k), x = block.metricsX;
        i < columns;
        i += 4, at += 16, x += 4 * RECORD
      ) {
        put(out + at, v128.and(v128.and(rowInside, metric(x, INSIDE)), fraction(indicator + at)));
      }
    }
  }
}

/** Density on faces, relative to the continuous phase. */
export function mixDensity(
  start: i32,
  end: i32,
  block: Block,
  indicator: Floats,
  density: Floats,
  ratio: f64,
): void {
  const columns = block.columns, sy = block.strideY, sz = block.strideZ, next = block.component;
  const outer = all(0.5), inner = all(ratio / 2);
  for (let k = start; k < end; k++) {
    for (let j = 0; j < block.rows; j++) {
      for (let i = 0, at = rowAt(block, j, k); i < columns; i += 4, at += 16) {
        const cell = indicator + at, half = blend(outer, inner, get(cell));
        put(density + at, add(half, blend(outer, inner, get(cell - 4))));
        put(density + next + at, add(half, blend(outer, inner, get(cell - sy))));
        put(density + 2 * next + at, add(half, blend(outer, inner, get(cell - sz))));
      }
    }
  }
}

/** The mean of the four cells round an edge. */
// @inline
function onEdge(cell: usize, a: usize, b: usize): v128 {
  return mul(all(0.25), add(add(get(cell), get(cell - a - b)), add(get(cell - a), get(cell - b))));
}

// @inline
function fluidity(cell: usize, outer: v128, inner: v128): v128 {
  return inverse(blend(outer, inner, get(cell)));
}

// @inline
function edgeViscosity(
  cell: usize,
  a: usize,
  b: usize,
  outer: v128,
  inner: v128,
  isLinear: bool,
): v128 {
  const share = onEdge(cell, a, b);
  if (isLinear || !v128.any_true(share)) return blend(outer, inner, share);
  const diagonal = add(fluidity(cell, outer, inner), fluidity(cell - a - b, outer, inner));
  const across = add(fluidity(cell - a, outer, inner), fluidity(cell - b, outer, inner));
  return v128.bitselect(f32x4.div(all(4), add(diagonal, across)), outer, f32x4.gt(share, all(0)));
}

/**
 * Viscosity that is linear in the indicator in cells. On edges it is linear too, or the harmonic
 * mean of the cells', as shear passes through layers in series. One layer of ghosts is set as well.
 */
export function mixViscosity(
  start: i32,
  end: i32,
  block: Block,
  indicator: Floats,
  inCells: Floats,
  onEdges: Floats,
  outer: f64,
  inner: f64,
  isLinear: bool,
): void {
  const columns = block.columns, sy = block.strideY, sz = block.strideZ, next = block.component;
  const a = all(outer), b = all(inner);
  for (let k = start; k < end; k++) {
    for (let j = -1; j <= block.rows; j++) {
      for (let i = -1, at = rowAt(block, j, k) - 4; i <= columns; i += 4, at += 16) {
        const cell = indicator + at;
        put(inCells + at, blend(a, b, get(cell)));
        put(onEdges + at, edgeViscosity(cell, sy, sz, a, b, isLinear));
        put(onEdges + next + at, edgeViscosity(cell, 4, sz, a, b, isLinear));
        put(onEdges + 2 * next + at, edgeViscosity(cell, 4, sy, a, b, isLinear));
      }
    }
  }
}

/** An indicator that peaks above RESOLVED belongs to a body of full thickness; below FAINT, to none. */
const RESOLVED = 0.8;
const FAINT = 0.05;

// @inline
function peakAlong(cell: usize, step: usize): v128 {
  return most(get(cell - step), get(cell + step));
}

/**
 * A thread or a sheet that is thinner than the blur never reaches I = 1. So I is split into
 * `height`, its peak among the neighbours, and `profile`, the share of that peak that is here.
 */
export function findProfile(
  start: i32,
  end: i32,
  block: Block,
  indicator: Floats,
  profile: Floats,
  height: Floats,
): void {
  const columns = block.columns, sy = block.strideY, sz = block.strideZ;
  for (let k = start; k < end; k++) {
    for (let j = 0; j < block.rows; j++) {
      for (let i = 0, at = rowAt(block, j, k); i < columns; i += 4, at += 16) {
        const cell = indicator + at, here = get(cell);
        const peak = most(
          most(here, peakAlong(cell, 4)),
          most(peakAlong(cell, sy), peakAlong(cell, sz)),
        );
        const scale = least(all(1), mul(all(1 / RESOLVED), most(peak, all(FAINT))));
        put(profile + at, least(all(1), f32x4.div(here, scale)));
        put(
          height + at,
          least(all(1), mul(all(1 / (RESOLVED - FAINT)), most(all(0), sub(peak, all(FAINT))))),
        );
      }
    }
  }
}

// @inline
function stiffen(
  viscosity: usize,
  profile: v128,
  height: v128,
  extra: v128,
  steepness: v128,
): void {
  const core = least(all(1), add(all(0.5), mul(steepness, sub(profile, all(0.5)))));
  const inCore = f32x4.gt(core, all(0));
  if (!v128.any_true(inCore)) return;
  // An inviscid fluid must not make the series 0 / 0.
  const given = get(viscosity),
    soft = most(given, all(1e-30)),
    stiff = add(soft, mul(height, extra));
  put(
    viscosity,
    v128.bitselect(inverse(blend(inverse(soft), inverse(stiff), core)), given, inCore),
  );
}

/** Adds height · extra to the viscosity where the profile is over a half, in series across a thin ramp. */
export function stiffenCores(
  start: i32,
  end: i32,
  block: Block,
  profile: Floats,
  height: Floats,
  inCells: Floats,
  onEdges: Floats,
  extra: f64,
  steepness: f64,
): void {
  const columns = block.columns, sy = block.strideY, sz = block.strideZ, next = block.component;
  const more = all(extra), slope = all(steepness);
  for (let k = start; k < end; k++) {
    for (let j = -1; j <= block.rows; j++) {
      for (let i = -1, at = rowAt(block, j, k) - 4; i <= columns; i += 4, at += 16) {
        const p = profile + at, h = height + at;
        stiffen(inCells + at, get(p), get(h), more, slope);
        stiffen(onEdges + at, onEdge(p, sy, sz), onEdge(h, sy, sz), more, slope);
        stiffen(onEdges + next + at, onEdge(p, 4, sz), onEdge(h, 4, sz), more, slope);
        stiffen(onEdges + 2 * next + at, onEdge(p, 4, sy), onEdge(h, 4, sy), more, slope);
      }
    }
  }
}

// @inline
function scaleExcess(viscosity: usize, least: v128, gain: v128): void {
  const given = get(viscosity);
  put(viscosity, add(given, mul(gain, most(all(0), sub(given, least)))));
}

/** Multiplies the part of the viscosity that is over `least` by `factor`, in the ghosts too. */
export function scaleExcessViscosity(
  start: i32,
  end: i32,
  block: Block,
  inCells: Floats,
  onEdges: Floats,
  least: f64,
  factor: f64,
): void {
  const columns = block.columns, next = block.component, from = all(least), gain = all(factor - 1);
  for (let k = start; k < end; k++) {
    for (let j = -1; j <= block.rows; j++) {
      for (let i = -1, at = rowAt(block, j, k) - 4; i <= columns; i += 4, at += 16) {
        scaleExcess(inCells + at, from, gain);
        for (let axis = 0; axis < 3; axis++) scaleExcess(onEdges + axis * next + at, from, gain);
      }
    }
  }
}
