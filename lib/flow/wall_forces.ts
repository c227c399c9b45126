/** The momentum that the fluid hands to each face of the box, with the indicator as it stands. */
import { type Axis, cellCount, isPeriodic, type Side, widthOf } from "../grid/axis.ts";
import { bytesOf } from "../parallel/communicator.ts";
import type { Vec3 } from "../std/vectors.ts";
import type { Fluids } from "./fields.ts";
import type { Flow } from "./flow.ts";
import { outerPressure } from "./integrals.ts";
import { valuesOf } from "./sampling.ts";

export interface FaceLoad {
  axis: number;
  /** 0 for the low face and 1 for the high one. */
  end: number;
  side: Side;
  /** The force on a closed face, or the momentum that leaves by an open one in unit time, with its pressure. */
  force: Vec3;
  /** The size of the momentum that crosses an open face in unit time, in or out. */
  grossFlux: number;
}

/** The force's three parts, and the gross flux. */
const SUMS = 4;

/** The harmonic mean, as for layers that lie along the wall. */
function viscosityOf({ continuous, disperse }: Fluids, share: number): number {
  if (share === 0 || share === 1) return (share ? disperse : continuous).viscosity;
  return 1 / ((1 - share) / continuous.viscosity + share / disperse.viscosity);
}

/** Whether the velocity on a face is an unknown, and so feels a stress. */
function isFree(axis: Axis, face: number): boolean {
  const side = face === 0 ? axis.sides[0] : face === cellCount(axis) ? axis.sides[1] : undefined;
  return !side || side.type === "periodic" || side.type === "open";
}

/**
 * What adds one cell's traction on a face, times its area, to `sums`. The stresses are those that
 * the momentum equation has next to the face, so the loads on all faces balance the flow's momentum.
 */
function tractionOn(flow: Flow, axis: number, end: number, reference: number) {
  const { grid, fields, fluids } = flow, { continuous, disperse, gravity } = fluids;
  const velocity = [0, 1, 2].map((part) => valuesOf(grid, grid.component(fields.velocity, part)));
  const [inviscid, viscous, indicator] = [fields.pressure, fields.viscousPressure, fields.indicator]
    .map((field) => valuesOf(grid, field));
  const strides = [1, grid.strideY, grid.strideZ], outwards = end ? 1 : -1;
  const own = grid.axes[axis], side = own.sides[end];
  const depth = own.cell * widthOf(own, end ? cellCount(own) - 1 : 0);
  const tangents = [0, 1, 2].filter((part) => part !== axis);
  return (cell: Vec3, area: number, sums: Float64Array): void => {
    const at = cell[0] + cell[1] * strides[1] + cell[2] * strides[2];
    const share = Math.max(0, Math.min(1, indicator(at)));
    const excess = share * (disperse.density - continuous.density);
    const density = continuous.density + excess, viscosity = viscosityOf(fluids, share);
    const low = velocity[axis](at), high = velocity[axis](at + strides[axis]);
    if (side.type === "open") {
      const normal = end ? high : low, outflow = outwards * normal * density * area;
      for (let part = 0; part < 3; part++) {
        const carried = part === axis
          ? normal
          : (velocity[part](at) + velocity[part](at + strides[part])) / 2;
        sums[part] += outflow * carried;
        sums[3] += Math.abs(outflow * carried);
      }
      sums[axis] += area * outwards * (side.pressure ?? 0);
      return;
    }
    // p − 2μ ∂u/∂n + ρu² at the cell's centre, and the weight of the half cell beyond it.
    const push = inviscid(at) + viscous(at) - reference - 2 * viscosity * (high - low) / depth +
      density * (high + low) * (high + low) / 4;
    sums[axis] += area * (outwards * push + excess * gravity[axis] * depth / 2);
    if (side.type !== "wall") return;
    // μ (u − U) over half a cell and the slip length, on each of the cell's two faces.
    for (const part of tangents) {
      for (let face = 0; face < 2; face++) {
        if (!isFree(grid.axes[part], cell[part] + face)) continue;
        const slip = velocity[part](at + face * strides[part]) - side.velocity[part];
        sums[part] += area * viscosity * slip / (depth + 2 * (side.slip_length ?? 0));
      }
    }
  };
}

/** Summed plane by plane, so that the bits do not depend on the ranks. */
function loadOn(flow: Flow, axis: number, end: number, reference: number): FaceLoad {
  const { grid } = flow, addTraction = tractionOn(flow, axis, end, reference);
  const [first, last] = [[0, 0, 0], [...grid.cells]];
  first[axis] = end ? grid.cells[axis] - 1 : 0;
  last[axis] = first[axis] + 1;
  const [dx, dy, dz] = grid.axes.map((other, index) =>
    other.faces.map((_, at) => index === axis ? 1 : other.cell * widthOf(other, at))
  );
  const planes = new Float64Array(SUMS * grid.cells[2]);
  for (let k = Math.max(first[2], grid.planes.start); k < Math.min(last[2], grid.planes.end); k++) {
    const sums = planes.subarray(SUMS * k, SUMS * (k + 1));
    for (let j = first[1]; j < last[1]; j++) {
      for (let i = first[0]; i < last[0]; i++) addTraction([i, j, k], dx[i] * dy[j] * dz[k], sums);
    }
  }
  grid.ranks.merge(bytesOf(planes));
  const totals = [0, 0, 0, 0];
  planes.forEach((value, at) => totals[at % SUMS] += value);
  const [x, y, z, grossFlux] = totals;
  return { axis, end, side: grid.axes[axis].sides[end], force: [x, y, z], grossFlux };
}

/**
 * The load on each face that is not periodic, without the continuous phase's hydrostatic pressure.
 * Where no open face sets the pressure's level, the continuous phase's mean counts as zero.
 */
export function faceLoads(flow: Flow): FaceLoad[] {
  const { axes } = flow.grid;
  const isOpen = axes.some(({ sides }) => sides.some(({ type }) => type === "open"));
  const reference = isOpen ? 0 : outerPressure(flow);
  return axes.flatMap((along, axis) =>
    isPeriodic(along) ? [] : [0, 1].map((end) => loadOn(flow, axis, end, reference))
  );
}
