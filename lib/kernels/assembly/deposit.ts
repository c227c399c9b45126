// Adds a patch's indicator and forces to the flow's grid, wrapped at periodic faces and mirrored
// at walls.
import { type Block, type Doubles, type Floats, rowAt } from "./block";
import { blend } from "./flow/properties";
import { all } from "./simd";
import { CENTRE, NODE, PAIR, type Patch } from "./patch";

/** Where a patch index lands on the grid, or −1; `sign` is that of the face's normal there. */
@unmanaged
export class Landing {
  /** This axis's part of w·x at the cell and the face, for a weight w that the front bears. */
  cellHead: f64;
  faceHead: f64;
  cell: i32;
  face: i32;
  sign: i32;
}

@unmanaged
export class Deposit {
  landingsX: usize;
  landingsY: usize;
  landingsZ: usize;
  indicator: Floats;
  force: Doubles;
  /**
   * What the balanced force adds to F, times `perForce`. Over a body it should sum to nothing. It is
   * kept by cell, since a sum over cells would miss the faces on a high wall.
   */
  surplus: Floats;
  perForce: f64;
  balanced: bool;
  /** The density over the phases' mean is density + densitySlope · I. */
  density: f64;
  densitySlope: f64;
  /** A force per volume on the body's inside. */
  pushX: f64;
  pushY: f64;
  pushZ: f64;
  /** The weight w whose head the front bears, the indicator outside it, and ρ_d / ρ_c. */
  weightX: f64;
  weightY: f64;
  weightZ: f64;
  outside: f64;
  densityRatio: f64;
}

// @inline
export function landing(table: usize, index: i32): Landing {
  return changetype<Landing>(table + <usize> index * offsetof<Landing>());
}

// @inline
function isInBand(node: usize, cellsBack: usize): bool {
  return load<f64>(node - cellsBack * NODE + CENTRE, 8) > 0;
}

/**
 * How much more of the disperse phase a face has than its density, in f32, will show. The weight of
 * that 1e-7 would stir still water. The steps are those of `mixDensity`.
 */
// @inline
function roundedAway(job: Deposit, above: f64, below: f64): f64 {
  const cells = f32x4.add(all(job.outside), f32x4(<f32> above, <f32> below, 0, 0));
  const halves = blend(all(0.5), all(job.densityRatio / 2), cells);
  const density = f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
  return job.outside + 0.5 * (above + below) - (<f64> density - 1) / (job.densityRatio - 1);
}

/**
 * The force on a cell's low face. The published model takes the spread force F. The balanced one
 * takes φ∇I, which the pressure can cancel, and the rest F − φG, where G is the spread gradient.
 * That rest is zero where φ is uniform, and carries the tension of sheets too thin for ∇I to see.
 * It fades with the density, or it would whip up the light phase. If φ holds a weight's head −w·x,
 * then `head` ∇I turns the weight w I that the flow applies into the gradient of I w·x.
 * A target of 0 is left out.
 */
// @inline
function addForce(
  target: usize,
  surplusTarget: usize,
  sign: i32,
  job: Deposit,
  node: usize,
  slot: usize,
  value: usize,
  cells: usize,
  width: f64,
  push: f64,
  head: f64,
  weight: f64,
): void {
  const above = load<f64>(value), below = load<f64>(value - cells * 8);
  const sums = f64x2.add(v128.load(node + CENTRE), v128.load(node - cells * NODE + CENTRE));
  const area = f64x2.extract_lane(sums, 1);
  const mean = 0.5 * (above + below);
  let force = push * mean;
  if (weight != 0 && job.densityRatio != 1) force += weight * roundedAway(job, above, below);
  if (area > 0) {
    const jump = f64x2.extract_lane(sums, 0) / area, slope = (above - below) / width;
    const spread = load<f64>(node + slot, 8), rest = spread - jump * load<f64>(node + slot) / width;
    const fade = min(1, job.density + job.densitySlope * mean);
    force += sign * (job.balanced ? (jump + head) * slope + fade * rest : spread);
    const surplus = job.balanced ? jump * slope + fade * rest - spread : 0;
    if (surplusTarget) {
      store<f32>(surplusTarget, load<f32>(surplusTarget) + <f32> (job.perForce * surplus));
    }
  }
  if (target) store<f64>(target, load<f64>(target) + force);
}

/** Each thread adds to its own planes [start, end) of the grid, in the patch's order. */
export function depositPatch(start: i32, end: i32, block: Block, patch: Patch, job: Deposit): void {
  const nx = patch.nx, ny = patch.ny, plane = nx * ny;
  const pushed = job.pushX != 0 || job.pushY != 0 || job.pushZ != 0;
  for (let k = 1; k < patch.nz; k++) {
    const z = landing(job.landingsZ, k);
    const ownsCell = z.cell >= start && z.cell < end, ownsFace = z.face >= start && z.face < end;
    for (let j = 1; j < ny && (ownsCell || ownsFace); j++) {
      const y = landing(job.landingsY, j), row = rowAt(block, y.cell, z.cell);
      if ((y.cell & y.face) < 0) continue;
      const rowY = rowAt(block, y.face, z.cell), rowZ = rowAt(block, y.cell, z.face);
      for (let i = 1, cell = k * plane + j * nx + 1; i < nx; i++, cell++) {
        const node = patch.nodes + <usize> cell * NODE, value = patch.indicator + <usize> cell * 8;
        const inside = load<f64>(value);
        const even = !isInBand(node, 0) && !isInBand(node, 1) && !isInBand(node, nx) &&
          !isInBand(node, plane);
        if (even && inside == 0) continue;
        const x = landing(job.landingsX, i), column = <usize> x.cell * 4;
        const isOwn = ownsCell && (x.cell | y.cell) >= 0;
        if (isOwn) {
          const target = job.indicator + row + column;
          store<f32>(target, load<f32>(target) + <f32> inside);
        }
        if (even && !pushed) continue;
        const surplusX = isOwn ? job.surplus + row + column : 0;
        const surplusY = isOwn ? surplusX + block.component : 0;
        const surplusZ = isOwn ? surplusY + block.component : 0;
        if (ownsCell && (x.face | y.cell) >= 0) {
          const target = job.force + 2 * (row + <usize> x.face * 4);
          const head = x.faceHead + y.cellHead + z.cellHead;
          addForce(
            target,
            surplusX,
            x.sign,
            job,
            node,
            0,
            value,
            1,
            patch.hx,
            job.pushX,
            head,
            job.weightX,
          );
        }
        if (ownsCell && (x.cell | y.face) >= 0) {
          const target = job.force + 2 * (block.component + rowY + column);
          const head = x.cellHead + y.faceHead + z.cellHead;
          addForce(
            target,
            surplusY,
            y.sign,
            job,
            node,
            PAIR,
            value,
            nx,
            patch.hy,
            job.pushY,
            head,
            job.weightY,
          );
        }
        if ((x.cell | y.cell) >= 0) {
          const target = ownsFace ? job.force + 2 * (2 * block.component + rowZ + column) : 0;
          const head = x.cellHead + y.cellHead + z.faceHead;
          addForce(
            target,
            surplusZ,
            z.sign,
            job,
            node,
            2 * PAIR,
            value,
            plane,
            patch.hz,
            job.pushZ,
            head,
            job.weightZ,
          );
        }
      }
    }
  }
}

/** Adds `value` to the indicator in a box of the grid's cells, and that times a push to their faces. */
export function depositUniform(
  start: i32,
  end: i32,
  block: Block,
  job: Deposit,
  value: f64,
  firstColumn: i32,
  endColumn: i32,
  firstRow: i32,
  endRow: i32,
): void {
  const pushed = job.pushX != 0 || job.pushY != 0 || job.pushZ != 0, next = 2 * block.component;
  for (let k = start; k < end; k++) {
    for (let j = firstRow; j < endRow; j++) {
      for (let i = firstColumn; i < endColumn; i++) {
        const at = rowAt(block, j, k) + <usize> i * 4, face = job.force + 2 * at;
        store<f32>(job.indicator + at, load<f32>(job.indicator + at) + <f32> value);
        if (!pushed) continue;
        store<f64>(face, load<f64>(face) + value * job.pushX);
        store<f64>(face + next, load<f64>(face + next) + value * job.pushY);
        store<f64>(face + 2 * next, load<f64>(face + 2 * next) + value * job.pushZ);
      }
    }
  }
}
