// Kernels on a patch: a small uniform lattice round one front (see coupling/patch.ts).
// Positions are in cells from the lattice's origin; cell i spans [i, i + 1].
import { at, normalize, type Sheet, sumNormals } from "./mesh/sheet";

/** A node is four pairs: (jump of I, force) on the low x, y and z faces, then (φA, A) within. */
export const NODE: usize = 64;
export const PAIR: usize = 16;
export const CENTRE: usize = 48;

/** An element is a triangle as the four pairs it adds to nodes, then its centre. */
export const ELEMENT: usize = 96;
const ELEMENT_CENTRE: usize = 64;

@unmanaged
export class Patch {
  /** The lattice index of the patch's first cell, and its size. */
  i0: i32;
  j0: i32;
  k0: i32;
  nx: i32;
  ny: i32;
  nz: i32;
  /** Makes red and black independent of where the patch was cut. */
  parity: i32;
  nodes: usize;
  indicator: usize;
  /** For each plane and colour, a count and then the cells that lie near the front. */
  band: usize;
  hx: f64;
  hy: f64;
  hz: f64;
  originX: f64;
  originY: f64;
  originZ: f64;
  /** The front's `Sheet`, the normals at its vertices, and an element for each triangle. */
  sheet: usize;
  normals: usize;
  elements: usize;
  /** σ, unless `tensions` has it at the vertices; and p there, or 0 for none. */
  tension: f64;
  tensions: usize;
  pressures: usize;
  /** Whether each row's first cell has its indicator before the first guess. */
  isStarted: bool;
  /** The indicator lies between this and one more. */
  least: f64;
}

// @inline
export function frontOf(patch: Patch): Sheet {
  return changetype<Sheet>(patch.sheet);
}

/** For a closed front, as one item. */
export function findPatchNormals(start: i32, end: i32, patch: Patch): void {
  sumNormals(start, end, patch.sheet, patch.normals);
  normalize(start, end, patch.sheet, patch.normals);
}

// @inline
function component(vectors: usize, index: i32, axis: i32): f64 {
  return load<f64>(vectors + <usize> (3 * index + axis) * 8);
}

/** Component `axis` of (q − p) × (n_p + n_q) / 2: the pull on the edge from p to q. */
// @inline
export function edgePull(positions: usize, normals: usize, p: i32, q: i32, axis: i32): f64 {
  const b = (axis + 1) % 3, c = (axis + 2) % 3;
  const edgeB = component(positions, q, b) - component(positions, p, b);
  const edgeC = component(positions, q, c) - component(positions, p, c);
  const normalB = component(normals, p, b) + component(normals, q, b);
  const normalC = component(normals, p, c) + component(normals, q, c);
  return 0.5 * (edgeB * normalC - edgeC * normalB);
}

/** Component `axis` of the triangle's area times its normal. */
// @inline
export function areaVector(positions: usize, p: i32, q: i32, r: i32, axis: i32): f64 {
  const b = (axis + 1) % 3, c = (axis + 2) % 3;
  const pb = component(positions, p, b), pc = component(positions, p, c);
  return 0.5 * ((component(positions, q, b) - pb) * (component(positions, r, c) - pc) -
    (component(positions, q, c) - pc) * (component(positions, r, b) - pb));
}

// @inline
export function linePull(positions: usize, normals: usize, p: i32, q: i32, r: i32, axis: i32): f64 {
  return edgePull(positions, normals, p, q, axis) + edgePull(positions, normals, q, r, axis) +
    edgePull(positions, normals, r, p, axis);
}

// @inline
function centreOf(positions: usize, p: i32, q: i32, r: i32, axis: i32): f64 {
  return (component(positions, p, axis) + component(positions, q, axis) +
    component(positions, r, axis)) / 3;
}

// @inline
export function meanOf(values: usize, p: i32, q: i32, r: i32): f64 {
  return (at(values, p) + at(values, q) + at(values, r)) / 3;
}

/**
 * For each triangle, per cell volume: the indicator's gradient −nA (times the cell size), the
 * force f = σ ∮ t × n dl − p nA, and the jump in pressure that would hold it, φA = −f·n. On a
 * sphere the integral is exactly −(2/R) nA.  If σ varies, this is the pull of the triangle's mean.
 */
export function describeElements(
  start: i32,
  end: i32,
  patch: Patch,
): void {
  const positions = frontOf(patch).positions, triangles = frontOf(patch).triangles;
  const normals = patch.normals, elements = patch.elements, uniformTension = patch.tension;
  const tensions = patch.tensions, pressures = patch.pressures;
  const perVolume = 1 / (patch.hx * patch.hy * patch.hz);
  for (let t = start; t < end; t++) {
    const corners = triangles + <usize> t * 12;
    const p = load<i32>(corners), q = load<i32>(corners, 4), r = load<i32>(corners, 8);
    const tension = tensions ? meanOf(tensions, p, q, r) : uniformTension;
    const pressure = pressures ? meanOf(pressures, p, q, r) : 0;
    const ax = areaVector(positions, p, q, r, 0), ay = areaVector(positions, p, q, r, 1);
    const az = areaVector(positions, p, q, r, 2);
    const fx = tension * linePull(positions, normals, p, q, r, 0) - pressure * ax;
    const fy = tension * linePull(positions, normals, p, q, r, 1) - pressure * ay;
    const fz = tension * linePull(positions, normals, p, q, r, 2) - pressure * az;
    const area = sqrt(ax * ax + ay * ay + az * az);
    const inward = area > 0 ? -(fx * ax + fy * ay + fz * az) / area : 0;
    const element = elements + <usize> t * ELEMENT;
    v128.store(element, f64x2(-ax * patch.hx * perVolume, fx * perVolume));
    v128.store(element, f64x2(-ay * patch.hy * perVolume, fy * perVolume), 16);
    v128.store(element, f64x2(-az * patch.hz * perVolume, fz * perVolume), 32);
    v128.store(element, f64x2(inward, area), 48);
    const centre = element + ELEMENT_CENTRE;
    store<f64>(centre, (centreOf(positions, p, q, r, 0) - patch.originX) / patch.hx);
    store<f64>(centre, (centreOf(positions, p, q, r, 1) - patch.originY) / patch.hy, 8);
    store<f64>(centre, (centreOf(positions, p, q, r, 2) - patch.originZ) / patch.hz, 16);
  }
}

/** One Horner step of a sine or cosine series: 1 − rest · x² / divisor. */
// @inline
function term(square: v128, divisor: f64, rest: v128): v128 {
  return f64x2.sub(f64x2.splat(1), f64x2.mul(f64x2.mul(square, f64x2.splat(1 / divisor)), rest));
}

/** sin(πt/2) for t in [0, 1], to 1e-9 and never above 1. */
// @inline
function quarterSine(t: v128): v128 {
  const x = f64x2.mul(t, f64x2.splat(Math.PI / 2)), square = f64x2.mul(x, x), one = f64x2.splat(1);
  const tail = term(square, 72, term(square, 110, term(square, 156, one)));
  return f64x2.pmin(one, f64x2.mul(x, term(square, 6, term(square, 20, term(square, 42, tail)))));
}

/**
 * Peskin's d(r) = (1 + cos(πr/2)) / 4 at the four points round a place that lies t past the
 * second is (1 − s, 1 + c, 1 + s, 1 − c) / 4. This gives (s, c) = (sin, cos)(πt/2).
 */
// @inline
function phase(place: f64): v128 {
  const t = place - floor(place);
  return quarterSine(f64x2(t, 1 - t));
}

// @inline
function weight(phase: v128, point: i32): v128 {
  const wave = point & 1 ? f64x2.extract_lane(phase, 1) : f64x2.extract_lane(phase, 0);
  return f64x2.splat(0.25 * (point == 0 || point == 3 ? 1 - wave : 1 + wave));
}

// @inline
function addTo(pair: usize, amount: v128, weight: v128): void {
  v128.store(pair, f64x2.add(v128.load(pair), f64x2.mul(amount, weight)));
}

// @inline
function addToRow(pair: usize, amount: v128, w0: v128, w1: v128, w2: v128, w3: v128): void {
  addTo(pair, amount, w0);
  addTo(pair + NODE, amount, w1);
  addTo(pair + 2 * NODE, amount, w2);
  addTo(pair + 3 * NODE, amount, w3);
}

/** Adds one of an element's pairs to the 4 × 4 × 4 nodes round (x, y, z), in planes [start, end). */
// @inline
function spreadPair(
  start: i32,
  end: i32,
  patch: Patch,
  slot: usize,
  amount: v128,
  x: f64,
  y: f64,
  z: f64,
  phaseX: v128,
  phaseY: v128,
  phaseZ: v128,
): void {
  const i = <i32> floor(x) - 1 - patch.i0;
  const j = <i32> floor(y) - 1 - patch.j0;
  const k = <i32> floor(z) - 1 - patch.k0;
  const row = <usize> patch.nx * NODE, plane = <usize> patch.ny * row;
  const corner = patch.nodes + slot + j * row + i * NODE;
  const x0 = weight(phaseX, 0), x1 = weight(phaseX, 1);
  const x2 = weight(phaseX, 2), x3 = weight(phaseX, 3);
  const y0 = weight(phaseY, 0), y1 = weight(phaseY, 1);
  const y2 = weight(phaseY, 2), y3 = weight(phaseY, 3);
  for (let layer = max(k, start); layer < min(k + 4, end); layer++) {
    const inPlane = f64x2.mul(amount, weight(phaseZ, layer - k)), first = corner + layer * plane;
    addToRow(first, f64x2.mul(inPlane, y0), x0, x1, x2, x3);
    addToRow(first + row, f64x2.mul(inPlane, y1), x0, x1, x2, x3);
    addToRow(first + 2 * row, f64x2.mul(inPlane, y2), x0, x1, x2, x3);
    addToRow(first + 3 * row, f64x2.mul(inPlane, y3), x0, x1, x2, x3);
  }
}

/** Peskin spreading, in triangle order; each thread writes only its own planes. */
export function spreadElements(
  start: i32,
  end: i32,
  patch: Patch,
  withCentres: bool,
): void {
  const elements = patch.elements, count = frontOf(patch).count;
  const planeBytes = <usize> (patch.nx * patch.ny) * NODE;
  memory.fill(patch.nodes + start * planeBytes, 0, (end - start) * planeBytes);
  for (let t = 0; t < count; t++) {
    const element = elements + <usize> t * ELEMENT, centre = element + ELEMENT_CENTRE;
    const z = load<f64>(centre, 16);
    if (z < patch.k0 + start - 2 || z > patch.k0 + end + 2) continue;
    const x = load<f64>(centre), y = load<f64>(centre, 8);
    const cx = x - 0.5, cy = y - 0.5, cz = z - 0.5;
    const px = phase(cx), py = phase(cy), pz = phase(cz);
    spreadPair(start, end, patch, 0, v128.load(element), x, cy, cz, phase(x), py, pz);
    spreadPair(start, end, patch, PAIR, v128.load(element, 16), cx, y, cz, px, phase(y), pz);
    spreadPair(start, end, patch, 2 * PAIR, v128.load(element, 32), cx, cy, z, px, py, phase(z));
    if (!withCentres) continue;
    spreadPair(start, end, patch, CENTRE, v128.load(element, 48), cx, cy, cz, px, py, pz);
  }
}
