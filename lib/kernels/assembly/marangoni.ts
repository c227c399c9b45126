// The Marangoni force of a patch's front. Once the patch is deposited, its elements and nodes are
// used again: the pair on each face is then this force as it is, and scaled for the curvature.
import { type Block, rowAt } from "./block";
import { type Deposit, landing } from "./deposit";
import { at } from "./mesh/sheet";
import {
  areaVector,
  edgePull,
  ELEMENT,
  frontOf,
  linePull,
  meanOf,
  NODE,
  PAIR,
  type Patch,
} from "./patch";

/** Bounds the scaling where the grid does not resolve the curvature. */
const MOST_BEND = 0.4;

/**
 * For each triangle, per cell volume, ∮ (σ − σ̄) t × n dl = A ∇ₛσ, with σ on each edge and σ̄ the
 * triangle's mean. With the pull of σ̄ that makes ∮ σ t × n dl, which sums to nothing over a front.
 * The second of each pair is divided by 1 + offset · κ.
 */
export function describeMarangoni(
  start: i32,
  end: i32,
  patch: Patch,
  tensions: usize,
  offset: f64,
): void {
  const positions = frontOf(patch).positions, triangles = frontOf(patch).triangles;
  const normals = patch.normals, elements = patch.elements;
  const perVolume = 1 / (patch.hx * patch.hy * patch.hz);
  for (let t = start; t < end; t++) {
    const corners = triangles + <usize> t * 12;
    const p = load<i32>(corners), q = load<i32>(corners, 4), r = load<i32>(corners, 8);
    let inward: f64 = 0, squaredArea: f64 = 0;
    for (let axis = 0; axis < 3; axis++) {
      const area = areaVector(positions, p, q, r, axis);
      inward -= area * linePull(positions, normals, p, q, r, axis);
      squaredArea += area * area;
    }
    const bend = squaredArea > 0 ? offset * inward / squaredArea : 0;
    const scale = 1 / (1 + max(-MOST_BEND, min(MOST_BEND, bend)));
    // On the edge across from a corner, σ − σ̄ is half of σ̄ less that corner's σ.
    const mean = meanOf(tensions, p, q, r), pq = 0.5 * (mean - at(tensions, r));
    const qr = 0.5 * (mean - at(tensions, p)), rp = 0.5 * (mean - at(tensions, q));
    for (let axis = 0; axis < 3; axis++) {
      const force = perVolume * (pq * edgePull(positions, normals, p, q, axis) +
        qr * edgePull(positions, normals, q, r, axis) +
        rp * edgePull(positions, normals, r, p, axis));
      v128.store(elements + <usize> t * ELEMENT + <usize> axis * PAIR, f64x2(force, scale * force));
    }
  }
}

/**
 * Adds the scaled force along `axis` to planes [start, end) of the grid, with the weight
 * 1 + lean · (2 I − 1). The flow's indicator I is `outside` plus the patch's.
 */
export function depositMarangoni(
  start: i32,
  end: i32,
  block: Block,
  patch: Patch,
  job: Deposit,
  axis: i32,
  outside: f64,
  lean: f64,
): void {
  const nx = patch.nx, ny = patch.ny, back = <usize> (axis == 0 ? 1 : axis == 1 ? nx : nx * ny) * 8;
  for (let k = 1; k < patch.nz; k++) {
    const z = landing(job.landingsZ, k), plane = axis == 2 ? z.face : z.cell;
    for (let j = 1; j < ny && plane >= start && plane < end; j++) {
      const y = landing(job.landingsY, j), row = axis == 1 ? y.face : y.cell;
      for (let i = 1, cell = <usize> ((k * ny + j) * nx + 1); i < nx; i++, cell++) {
        const pair = patch.nodes + cell * NODE + <usize> axis * PAIR, plain = load<f64>(pair);
        if (plain == 0) continue;
        const x = landing(job.landingsX, i), column = axis == 0 ? x.face : x.cell;
        if ((row | column) < 0) continue;
        const value = patch.indicator + cell * 8;
        const side = load<f64>(value) + load<f64>(value - back) + 2 * outside - 1;
        const weighted = load<f64>(pair, 8) * (1 + lean * max<f64>(-1, min<f64>(1, side)));
        const sign = axis == 0 ? x.sign : axis == 1 ? y.sign : z.sign;
        const face = axis * block.component + rowAt(block, row, plane) + <usize> column * 4;
        const force = job.force + 2 * face, surplus = job.surplus + face;
        store<f64>(force, load<f64>(force) + sign * weighted);
        store<f32>(surplus, load<f32>(surplus) + <f32> (job.perForce * (weighted - plain)));
      }
    }
  }
}
