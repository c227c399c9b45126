// Velocity at points: quadratic B-splines along each component and linear ones across it. The
// result is continuous, and its divergence is the trilinear interpolant of the cells' divergence.
import { type Block, type Doubles, type Floats, rowAt } from "./block";
import { addD, allD, get, mulD, putNarrowed, subD } from "./simd";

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
const RULER = offsetof<Ruler>();

/** A coordinate in cells of the grid, wrapped or clamped into the box. */
// @inline
function locate(ruler: Ruler, coordinate: f64): f64 {
  const count = <f64> ruler.count, free = (coordinate - ruler.origin) / ruler.cell;
  const place = ruler.periodic ? free - floor(free / count) * count : min(max(free, 0), count);
  const cell = max(min(<i32> place, ruler.count - 1), 0);
  return <f64> load<i32>(ruler.cells + <usize> cell * 4) + (place - cell);
}

/** Along one axis, at s in [−½, ½] from the middle face. */
// @inline
function quadratic(u: usize, step: usize, s: f64): f64 {
  return 0.5 * (0.5 - s) * (0.5 - s) * load<f32>(u - step) + (0.75 - s * s) * load<f32>(u) +
    0.5 * (0.5 + s) * (0.5 + s) * load<f32>(u + step);
}

// @inline
function sample(u: usize, a: usize, sa: f64, b: usize, sb: f64, c: usize, sc: f64): f64 {
  const lower = (0.5 - sb) * quadratic(u - b - c, a, sa) + (0.5 + sb) * quadratic(u - c, a, sa);
  const upper = (0.5 - sb) * quadratic(u - b, a, sa) + (0.5 + sb) * quadratic(u, a, sa);
  return (0.5 - sc) * lower + (0.5 + sc) * upper;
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
): void {
  const sy = block.strideY, sz = block.strideZ, next = block.component;
  for (let n = start, point = points + <usize> start * 24; n < end; n++, point += 24) {
    const z = locate(changetype<Ruler>(rulers + 2 * RULER), load<f64>(point, 16));
    const k = floor(z + 0.5);
    if (!(k >= first && k < last)) {
      v128.store(point, allD(0));
      store<f64>(point, 0, 16);
      continue;
    }
    const x = locate(changetype<Ruler>(rulers), load<f64>(point));
    const y = locate(changetype<Ruler>(rulers + RULER), load<f64>(point, 8));
    const i = floor(x + 0.5), j = floor(y + 0.5);
    const u = velocity + rowAt(block, <i32> j, <i32> k) + <usize> (<i32> i) * 4;
    store<f64>(point, sample(u, 4, x - i, sy, y - j, sz, z - k));
    store<f64>(point, sample(u + next, sy, y - j, 4, x - i, sz, z - k), 8);
    store<f64>(point, sample(u + 2 * next, sz, z - k, 4, x - i, sy, y - j), 16);
  }
}
