// The curvature of a surface, and its diffusion (see front/ripples.ts). `bending` has three values
// a vertex: its curvature, the most that can be diffused there in one step, and its area.
import { allD, get, put } from "../simd";
import { addThree, at, sheetOf } from "./sheet";

/** Cotangents are kept under this, so that a poor triangle cannot upset its neighbours. */
const STEEPEST: f64 = 4;
/** The explicit step is stable while amount · (Σ weights / area)² stays below this. */
const STABLE: f64 = 0.5;
/** Half the weight 1/√3 that an edge has between equilateral triangles. */
const HALF_WEIGHT: f64 = 0.2887;

/** What is not a number becomes `least`. Vectors have no branch to mispredict. */
// @inline
function clamp(cotangents: v128, least: v128): v128 {
  return f64x2.pmin(f64x2.pmax(least, cotangents), allD(STEEPEST));
}

// @inline
function along(normal: usize, x: f64, y: f64, z: f64): f64 {
  return at(normal, 0) * x + at(normal, 1) * y + at(normal, 2) * z;
}

/** Σ w n·d, Σ w and Σ w |d|² over each vertex's edges d, with cotangents w ≥ `least`. */
export function sumBending(
  start: i32,
  end: i32,
  sheets: usize,
  normals: usize,
  bending: usize,
  least: f64,
): void {
  for (let part = start; part < end; part++) {
    const sheet = sheetOf(sheets, part), p = sheet.positions;
    const first = 24 * <usize> sheet.first, own = 24 * <usize> sheet.end - first;
    memory.fill(bending + first, 0, own);
    for (let t = sheet.triangles, last = t + 12 * <usize> sheet.count; t < last; t += 12) {
      const a = 24 * load<usize>(t), b = 24 * load<usize>(t, 4), c = 24 * load<usize>(t, 8);
      const bx = at(p + b, 0), by = at(p + b, 1), bz = at(p + b, 2);
      const ux = bx - at(p + a, 0), uy = by - at(p + a, 1), uz = bz - at(p + a, 2);
      const vx = at(p + c, 0) - bx, vy = at(p + c, 1) - by, vz = at(p + c, 2) - bz;
      const wx = -ux - vx, wy = -uy - vy, wz = -uz - vz;
      const uu = ux * ux + uy * uy + uz * uz, vv = vx * vx + vy * vy + vz * vz;
      const uv = ux * vx + uy * vy + uz * vz, ww = uu + vv + 2 * uv;
      const perArea = 1 / sqrt(uu * vv - uv * uv);
      // The cotangent across from each of the sides u = ab, v = bc and w = ca.
      const pair = clamp(f64x2((vv + uv) * perArea, (uu + uv) * perArea), allD(least));
      const cu = f64x2.extract_lane(pair, 0), cv = f64x2.extract_lane(pair, 1);
      const cw = f64x2.extract_lane(clamp(allD(-uv * perArea), allD(least)), 0);
      const atA = along(normals + a, cw * wx - cu * ux, cw * wy - cu * uy, cw * wz - cu * uz);
      addThree(bending, a, first, own, atA, cu + cw, cu * uu + cw * ww);
      const atB = along(normals + b, cu * ux - cv * vx, cu * uy - cv * vy, cu * uz - cv * vz);
      addThree(bending, b, first, own, atB, cv + cu, cv * vv + cu * uu);
      const atC = along(normals + c, cv * vx - cw * wx, cv * vy - cw * wy, cv * vz - cw * wz);
      addThree(bending, c, first, own, atC, cw + cv, cw * ww + cv * vv);
    }
  }
}

/** κ = 4 Σ w n·d / Σ w |d|², which is exact on a sphere. Limits are at most the `amounts`, if any. */
export function finishBending(
  start: i32,
  end: i32,
  sheets: usize,
  bending: usize,
  amounts: usize,
): void {
  const last = <usize> sheetOf(sheets, end - 1).end;
  for (let v = <usize> sheetOf(sheets, start).first; v < last; v++) {
    const own = bending + 24 * v, squares = at(own, 2);
    const ratios = f64x2.div(f64x2(4, squares), f64x2(squares, 4 * at(own, 1)));
    const reach = f64x2.extract_lane(ratios, 1);
    let limit = f64x2.pmax(allD(0), allD(STABLE * reach * reach));
    if (amounts) limit = f64x2.pmin(limit, allD(at(amounts, v)));
    put(own, f64x2.replace_lane(limit, 0, at(own, 0) * f64x2.extract_lane(ratios, 0)));
    store<f64>(own, squares / 8, 16);
  }
}

/** The lesser of two slopes, or 0 if they differ in sign. */
// @inline
function minmod(a: f64, b: f64): f64 {
  return a * b <= 0 ? 0 : abs(a) < abs(b) ? a : b;
}

// @inline
function flux(bending: usize, others: usize, from: usize, to: usize): f64 {
  const source = get(bending + 24 * from), target = get(bending + 24 * to);
  let fall = f64x2.extract_lane(source, 0) - f64x2.extract_lane(target, 0);
  if (others) fall = minmod(fall, fall + at(others, from) - at(others, to));
  const volume = f64x2.extract_lane(f64x2.pmin(source, target), 1) * fall;
  // Not a number only at a vertex with no area.
  return volume == volume ? volume : 0;
}

// @inline
function gain(gains: usize, vertex: usize, first: usize, own: usize, one: f64, other: f64): void {
  if (vertex - first < own) store<f64>(gains + 8 * vertex, at(gains, vertex) + one + other);
}

/** What each vertex gains by the fluxes along its edges. `others` may be 0, for none. */
export function sumGains(
  start: i32,
  end: i32,
  sheets: usize,
  bending: usize,
  others: usize,
  gains: usize,
): void {
  for (let part = start; part < end; part++) {
    const sheet = sheetOf(sheets, part);
    const first = <usize> sheet.first, own = <usize> sheet.end - first;
    memory.fill(gains + 8 * first, 0, 8 * own);
    for (let t = sheet.triangles, last = t + 12 * <usize> sheet.count; t < last; t += 12) {
      const a = load<usize>(t), b = load<usize>(t, 4), c = load<usize>(t, 8);
      const ab = flux(bending, others, a, b), bc = flux(bending, others, b, c);
      const ca = flux(bending, others, c, a);
      gain(gains, a, first, own, -ab, ca);
      gain(gains, b, first, own, ab, -bc);
      gain(gains, c, first, own, bc, -ca);
    }
  }
}

/** Moves each vertex along its direction by its gain over its area. */
export function liftVertices(
  start: i32,
  end: i32,
  sheets: usize,
  bending: usize,
  gains: usize,
  directions: usize,
): void {
  const sheet = sheetOf(sheets, start), last = <usize> sheetOf(sheets, end - 1).end;
  for (let v = <usize> sheet.first, positions = sheet.positions; v < last; v++) {
    const gained = at(gains, v), way = directions + 24 * v;
    const height = gained == 0 ? 0 : HALF_WEIGHT * gained / at(bending + 24 * v, 2);
    const x = height * at(way, 0), y = height * at(way, 1), z = height * at(way, 2);
    addThree(positions, 24 * v, 0, 24 * last, x, y, z);
  }
}
