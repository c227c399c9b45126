// Velocity at points, by one of two schemes that both preserve the divergence.
//
// B-splines: quadratic along each component and linear across it. The result is continuous, and its
// divergence is the trilinear interpolant of the cells' divergence.
//
// Tóth and Roe (2002): linear on each face and between opposite faces, with a quadratic term that
// makes the divergence that of the cell throughout it. Tangential components jump between cells.
import { type Block, type Doubles, type Floats, rowAt } from "./block";
import {
  addD,
  allD,
  get,
  getWidened,
  mulD,
  putNarrowed,
  subD,
  totalD,
  widenHigh,
  widenLow,
} from "./simd";

/** One axis of the lattice of finest cells. */
@unmanaged
export class Ruler {
  origin: f64;
  cell: f64;
  count: i32;
  /** The grid's index of each lattice cell. */
  cells: usize;
  periodic: bool;
}

// @inline
function rulerOf(rulers: usize, axis: i32): Ruler {
  return changetype<Ruler>(rulers + <usize> axis * offsetof<Ruler>());
}

/** A coordinate in cells of the grid, wrapped or clamped into the box. */
// @inline
function locate(ruler: Ruler, coordinate: f64): f64 {
  const count = <f64> ruler.count, free = (coordinate - ruler.origin) / ruler.cell;
  let place = free;
  if (!(free > 0 && free < count - 1)) {
    place = ruler.periodic ? free - floor(free / count) * count : min(max(free, 0), count);
  }
  const cell = max(min(<i32> place, ruler.count - 1), 0);
  return <f64> load<i32>(ruler.cells + <usize> cell * 4) + (place - cell);
}

/** Along one axis, at s in [−½, ½] from the middle face, for two lines of faces. */
// @inline
function quadratic(low: v128, middle: v128, high: v128, s: f64): v128 {
  return addD(
    addD(mulD(allD(0.5 * (0.5 - s) * (0.5 - s)), low), mulD(allD(0.75 - s * s), middle)),
    mulD(allD(0.5 * (0.5 + s) * (0.5 + s)), high),
  );
}

/** For the line along x through `u`, and for the one a step `b` before it. */
// @inline
function alongRows(u: usize, b: usize, s: f64): v128 {
  const before = get(u - b - 4),
    own = get(u - 4),
    pairs = v128.shuffle<f32>(before, own, 0, 4, 1, 5);
  const high = widenLow(v128.shuffle<f32>(before, own, 2, 6, 2, 6));
  return quadratic(widenLow(pairs), widenHigh(pairs), high, s);
}

/** For the line along `a` through `u`, and for the one before it in x. */
// @inline
function acrossRows(u: usize, a: usize, s: f64): v128 {
  return quadratic(getWidened(u - 4 - a), getWidened(u - 4), getWidened(u - 4 + a), s);
}

/** Linear between two pairs of lines. */
// @inline
function between(lower: v128, upper: v128, sb: f64, sc: f64): f64 {
  const weights = f64x2(0.5 - sb, 0.5 + sb);
  return (0.5 - sc) * totalD(mulD(weights, lower)) + (0.5 + sc) * totalD(mulD(weights, upper));
}

/** The centred slope, in cells, along `step`. */
// @inline
function slope(u: usize, step: usize): f64 {
  return 0.5 * (<f64> load<f32>(u + step) - load<f32>(u - step));
}

/** On a face, at (sb, sc) from its centre. */
// @inline
function onFace(u: usize, b: usize, sb: f64, c: usize, sc: f64): f64 {
  return load<f32>(u) + sb * slope(u, b) + sc * slope(u, c);
}

/** Between a cell's two faces across `a`, at (sa, sb, sc) from its centre. */
// @inline
function betweenFaces(u: usize, a: usize, sa: f64, b: usize, sb: f64, c: usize, sc: f64): f64 {
  return (0.5 - sa) * onFace(u, b, sb, c, sc) + (0.5 + sa) * onFace(u + a, b, sb, c, sc);
}

/** The slope along `along` of a component's share of the divergence. */
// @inline
function tilt(u: usize, own: usize, width: f64, along: usize): f64 {
  return (slope(u + own, along) - slope(u, along)) / width;
}

/** Stores Tóth and Roe's velocity at (x, y, z), in cells of the grid. */
function sampleTothRoe(
  block: Block,
  rulers: usize,
  velocity: usize,
  x: f64,
  y: f64,
  z: f64,
  out: usize,
): void {
  const sy = block.strideY, sz = block.strideZ, i = floor(x), j = floor(y), k = floor(z);
  const u = velocity + rowAt(block, <i32> j, <i32> k) + <usize> (<i32> i) * 4;
  const v = u + block.component, w = v + block.component;
  const a = x - i - 0.5, b = y - j - 0.5, c = z - k - 0.5;
  const hx = rulerOf(rulers, 0).cell, hy = rulerOf(rulers, 1).cell, hz = rulerOf(rulers, 2).cell;
  const bulgeX = 0.5 * (0.25 - a * a) * hx * (tilt(v, sy, hy, 4) + tilt(w, sz, hz, 4));
  const bulgeY = 0.5 * (0.25 - b * b) * hy * (tilt(u, 4, hx, sy) + tilt(w, sz, hz, sy));
  const bulgeZ = 0.5 * (0.25 - c * c) * hz * (tilt(u, 4, hx, sz) + tilt(v, sy, hy, sz));
  store<f64>(out, betweenFaces(u, 4, a, sy, b, sz, c) + bulgeX);
  store<f64>(out, betweenFaces(v, sy, b, 4, a, sz, c) + bulgeY, 8);
  store<f64>(out, betweenFaces(w, sz, c, 4, a, sy, b) + bulgeZ, 16);
}

// @inline
function pair(u: usize, step: usize): v128 {
  return addD(get(u - step), get(u + step));
}

/** out = (1 − strength · δ²) u in f32, with δ² the sum of the three second differences. */
export function sharpen(
  start: i32,
  end: i32,
  block: Block,
  velocity: Doubles,
  out: Floats,
  strength: f64,
): void {
  const columns = block.columns, sy = 2 * block.strideY, sz = 2 * block.strideZ;
  const own = allD(1 + 6 * strength), others = allD(strength);
  for (let axis = 0; axis < 3; axis++) {
    for (let k = start; k < end; k++) {
      for (let j = 0; j < block.rows; j++) {
        let at = rowAt(block, j, k) + axis * block.component;
        for (let i = 0, face = velocity + 2 * at; i < columns; i += 2, at += 8, face += 16) {
          const round = addD(addD(pair(face, 8), pair(face, sy)), pair(face, sz));
          putNarrowed(out + at, subD(mulD(own, get(face)), mulD(others, round)));
        }
      }
    }
  }
}

/** Replaces each point by its velocity, or by zeros if it lies outside planes [first, last). */
export function interpolate(
  start: i32,
  end: i32,
  block: Block,
  rulers: usize,
  velocity: Floats,
  points: usize,
  first: i32,
  last: i32,
  tothRoe: bool,
): void {
  const sy = block.strideY, sz = block.strideZ, next = block.component;
  for (let n = start, point = points + <usize> start * 24; n < end; n++, point += 24) {
    const z = locate(rulerOf(rulers, 2), load<f64>(point, 16));
    const k = floor(z + 0.5);
    if (!(k >= first && k < last)) {
      v128.store(point, allD(0));
      store<f64>(point, 0, 16);
      continue;
    }
    const x = locate(rulerOf(rulers, 0), load<f64>(point));
    const y = locate(rulerOf(rulers, 1), load<f64>(point, 8));
    if (tothRoe) {
      sampleTothRoe(block, rulers, velocity, x, y, z, point);
      continue;
    }
    const i = floor(x + 0.5), j = floor(y + 0.5);
    const u = velocity + rowAt(block, <i32> j, <i32> k) + <usize> (<i32> i) * 4;
    const v = u + next, w = v + next, a = x - i, b = y - j, c = z - k;
    store<f64>(point, between(alongRows(u - sz, sy, a), alongRows(u, sy, a), b, c));
    store<f64>(point, between(acrossRows(v - sz, sy, b), acrossRows(v, sy, b), a, c), 8);
    store<f64>(point, between(acrossRows(w - sy, sz, c), acrossRows(w, sz, c), a, b), 16);
  }
}
