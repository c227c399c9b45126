/** The momentum that the fluid hands to each face of the box, with the indicator as it stands. */
import { type Axis, cellCount, isPeriodic, isSeamFace, type Side, widthOf } from "../grid/axis.ts";
import type { Grid } from "../grid/grid.ts";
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
  /** The energy that comes in by an inflow or an open face in unit time, or more. */
  power: number;
  /** The size of the volume of the disperse phase that crosses the face in unit time. */
  disperseFlux: number;
}

/** After the force's three parts. */
const [GROSS_FLUX, POWER, DISPERSE_FLUX, SUMS] = [3, 4, 5, 6];
/** Below this the indicator is only the tail of a front's blur. */
const TRACE = 0.01;

/** Whether the case drives a flow through the box. If not, open faces may only take energy away. */
function isDriven({ grid }: Flow): boolean {
  return grid.axes.some(({ sides }) =>
    sides.some(({ type, pressure }) => type === "inflow" || pressure !== undefined)
  );
}

/** The harmonic mean, as for layers that lie along the wall. */
function viscosityOf({ continuous, disperse }: Fluids, share: number): number {
  if (share === 0 || share === 1) return (share ? disperse : continuous).viscosity;
  return 1 / ((1 - share) / continuous.viscosity + share / disperse.viscosity);
}

/** Whether the velocity on a face feels a wall's shear: on the box's own faces it does not. */
function isSheared(axis: Axis, face: number): boolean {
  return isPeriodic(axis) || isSeamFace(axis, face) || (face > 0 && face < cellCount(axis));
}

/**
 * What adds one cell's traction on a face, times its area, to `sums`. The stresses are those that
 * the momentum equation has next to the face, so the loads on all faces balance the flow's momentum.
 */
function tractionOn(flow: Flow, grid: Grid, axis: number, end: number, reference: number) {
  const { fields, fluids } = flow,
    isIdle = grid.idleTest(),
    { continuous, disperse, gravity } = fluids;
  const velocity = [0, 1, 2].map((part) => valuesOf(grid, grid.component(fields.velocity, part)));
  const [inviscid, viscous, indicator] = [fields.pressure, fields.viscousPressure, fields.indicator]
    .map((field) => valuesOf(grid, field));
  const strides = [1, grid.strideY, grid.strideZ], outwards = end ? 1 : -1;
  const own = grid.axes[axis], side = own.sides[end];
  const depth = own.cell * widthOf(own, end ? cellCount(own) - 1 : 0);
  const tangents = [0, 1, 2].filter((part) => part !== axis), driven = isDriven(flow);
  const atCentre = (part: number, at: number): number =>
    (velocity[part](at) + velocity[part](at + strides[part])) / 2;
  return (cell: Vec3, area: number, sums: Float64Array): void => {
    const at = cell[0] + cell[1] * strides[1] + cell[2] * strides[2];
    if (isIdle(grid.first + at)) return;
    const share = Math.max(0, Math.min(1, indicator(at)));
    const excess = share * (disperse.density - continuous.density);
    const density = continuous.density + excess, viscosity = viscosityOf(fluids, share);
    const low = velocity[axis](at), high = velocity[axis](at + strides[axis]);
    const normal = end ? high : low, intake = -outwards * normal * area;
    if (share > TRACE) sums[DISPERSE_FLUX] += share * Math.abs(intake);
    if (side.type === "open") {
      const outflow = outwards * normal * density * area;
      // Bodies leave between two looks at a run, so the energy that they take is not counted on.
      const counted = (driven ? (1 - share) * continuous.density : 0) +
        (intake > 0 ? share * disperse.density : 0);
      sums[POWER] += intake * (side.pressure ?? 0);
      for (let part = 0; part < 3; part++) {
        const carried = part === axis ? normal : atCentre(part, at);
        sums[POWER] += intake * counted * carried * carried / 2;
        sums[part] += outflow * carried;
        sums[GROSS_FLUX] += Math.abs(outflow * carried);
      }
      sums[axis] += area * outwards * (side.pressure ?? 0);
      return;
    }
    // p − 2μ ∂u/∂n + ρu² at the cell's centre, and the weight of the half cell beyond it.
    const push = inviscid(at) + viscous(at) - reference - 2 * viscosity * (high - low) / depth +
      density * (high + low) * (high + low) / 4;
    sums[axis] += area * (outwards * push + excess * gravity[axis] * depth / 2);
    if (side.type === "inflow") {
      // The work of the stress on the face itself, and the kinetic energy that is carried in.
      const flux = density * (high + low) * (high + low) / 4;
      const rise = -outwards * excess * gravity[axis] * depth / 2;
      sums[POWER] += intake * (push - flux - rise + density * normal * normal / 2);
      for (const part of tangents) {
        const inside = atCentre(part, at), ghost = atCentre(part, at + outwards * strides[axis]);
        const given = (inside + ghost) / 2, friction = area * viscosity * (inside - ghost) / depth;
        sums[part] += friction - intake * density * given;
        sums[POWER] += (intake * density * given / 2 - friction) * given;
      }
    }
    if (side.type !== "wall") return;
    // μ (u − U) over half a cell and the slip length, on each of the cell's two faces.
    for (const part of tangents) {
      for (let face = 0; face < 2; face++) {
        if (!isSheared(grid.axes[part], cell[part] + face)) continue;
        const slip = velocity[part](at + face * strides[part]) - side.velocity[part];
        sums[part] += area * viscosity * slip / (depth + 2 * (side.slip_length ?? 0));
      }
    }
  };
}

/** Adds one box's part of a face to the sums of its planes. */
function addLoads(
  flow: Flow,
  grid: Grid,
  axis: number,
  end: number,
  reference: number,
  planes: Float64Array,
): void {
  const addTraction = tractionOn(flow, grid, axis, end, reference);
  const [first, last] = [[0, 0, 0], [...grid.cells]];
  first[axis] = end ? grid.cells[axis] - 1 : 0;
  last[axis] = first[axis] + 1;
  const [dx, dy, dz] = grid.axes.map((other, index) =>
    other.faces.map((_, at) => index === axis ? 1 : other.cell * widthOf(other, at))
  );
  for (let k = Math.max(first[2], grid.planes.start); k < Math.min(last[2], grid.planes.end); k++) {
    const sums = planes.subarray(SUMS * (grid.planesBefore + k));
    for (let j = first[1]; j < last[1]; j++) {
      for (let i = first[0]; i < last[0]; i++) addTraction([i, j, k], dx[i] * dy[j] * dz[k], sums);
    }
  }
}

/** Summed plane by plane, so that the bits do not depend on the ranks. */
function loadOn(flow: Flow, axis: number, end: number, reference: number): FaceLoad {
  const { grid } = flow,
    planes = new Float64Array(SUMS * (grid.placement?.allPlanes ?? grid.cells[2]));
  for (const box of grid.boxes) {
    if (box.axes[axis].sides[end].type !== "seam") {
      addLoads(flow, box, axis, end, reference, planes);
    }
  }
  grid.ranks.merge(bytesOf(planes));
  const totals: number[] = Array(SUMS).fill(0);
  planes.forEach((value, at) => totals[at % SUMS] += value);
  const [x, y, z, grossFlux, power, disperseFlux] = totals;
  return {
    axis,
    end,
    side: grid.axes[axis].sides[end],
    force: [x, y, z],
    grossFlux,
    power,
    disperseFlux,
  };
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
