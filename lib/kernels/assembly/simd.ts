// Short names for four f32 lanes, and with a D for two f64 lanes.

// @inline
export function get(address: usize): v128 {
  return v128.load(address);
}
// @inline
export function put(address: usize, value: v128): void {
  v128.store(address, value);
}
// @inline
export function all(value: f64): v128 {
  return f32x4.splat(<f32> value);
}
// @inline
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}
// @inline
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}
// @inline
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}
// @inline
export function least(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}
// @inline
export function most(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}
/** Four values of the indicator, kept within [0, 1]. */
// @inline
export function fraction(address: usize): v128 {
  return least(most(get(address), all(0)), all(1));
}
// @inline
export function total(lanes: v128): f64 {
  return totalD(f64x2.add(widenLow(lanes), widenHigh(lanes)));
}

// @inline
export function allD(value: f64): v128 {
  return f64x2.splat(value);
}
// @inline
export function addD(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}
// @inline
export function subD(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}
// @inline
export function mulD(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}
// @inline
export function totalD(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}
// @inline
export function largestD(lanes: v128): f64 {
  return max(f64x2.extract_lane(lanes, 0), f64x2.extract_lane(lanes, 1));
}

// @inline
export function widenLow(lanes: v128): v128 {
  return f64x2.promote_low_f32x4(lanes);
}
// @inline
export function widenHigh(lanes: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<f64>(lanes, lanes, 1, 1));
}
/** Two f32 values as f64 lanes. */
// @inline
export function getWidened(address: usize): v128 {
  return widenLow(v128.load64_zero(address));
}
/** Stores two f64 lanes as f32. */
// @inline
export function putNarrowed(address: usize, lanes: v128): void {
  v128.store64_lane(address, f32x4.demote_f64x2_zero(lanes), 0);
}
/** Four f64 values as f32 lanes. */
// @inline
export function getNarrowed(address: usize): v128 {
  const low = f32x4.demote_f64x2_zero(get(address));
  return v128.shuffle<f64>(low, f32x4.demote_f64x2_zero(get(address + 16)), 0, 2);
}
