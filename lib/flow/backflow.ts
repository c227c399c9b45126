/**
 * A face that is free of traction lets fluid in with any energy, and a vortex there feeds on that.
 * So where fluid enters, the face holds the traction −θ ρ |u·n| u′ / 2. With θ = 1, entering fluid
 * brings no energy. Here θ is zero while the faces let out as much energy as they let in, so that
 * streams and shear flows pass unchanged. But between faces at different pressures it is 1, as for
 * fluid from a reservoir: else the speed would not be bound by Bernoulli's.
 *
 * u′ is the velocity less the stream of a duct: a box that is open at both ends of one axis alone.
 * A duct is taken to go on beyond them, so eddies that leave do not change its flow rate, unless
 * its ends have pressures of their own.
 */
import { widthOf } from "../grid/axis.ts";
import type { Grid } from "../grid/grid.ts";
import { bytesOf } from "../parallel/communicator.ts";
import { sum } from "../std/sum.ts";
import type { Vec3 } from "../std/vectors.ts";
import type { FlowFields } from "./fields.ts";
import { pressureDrop } from "./open_pressure.ts";
import {
  boxesAt,
  FieldView,
  type OpenFace,
  openFacesOf,
  stridesOf,
  visitLayer,
} from "../grid/open_faces.ts";

/** θ over the share of the entering energy that does not leave. At 1, they would just balance. */
const GAIN = 2;

function widthsOf({ axes }: Grid, axis: number): number[] {
  return axes[axis].faces.map((_, index) => axes[axis].cell * widthOf(axes[axis], index));
}

/** ∫ value dA over a face, added plane by plane: the same bits however it is shared. */
function integrate(
  grid: Grid,
  open: OpenFace,
  value: (at: number, strides: Vec3) => number,
): number {
  const planes = new Float64Array(grid.placement?.allPlanes ?? grid.extents[2]);
  for (const [box, { axis, face, cell }] of boxesAt(grid, open)) {
    const b = (axis + 1) % 3, c = (axis + 2) % 3, strides = stridesOf(box), isIdle = box.idleTest();
    const alongB = widthsOf(box, b), alongC = widthsOf(box, c);
    visitLayer(box, axis, face, (at, place) => {
      if (place[b] === box.cells[b] || place[c] === box.cells[c]) return;
      if (isIdle(at + (cell - face) * strides[axis])) return;
      planes[box.planesBefore + place[2]] += alongB[place[b]] * alongC[place[c]] *
        value(at, strides);
    });
  }
  grid.ranks.merge(bytesOf(planes));
  return sum([...planes]);
}

function areaOf({ axes }: Grid, { axis }: OpenFace): number {
  return axes.reduce((area, { cell, count }, at) => at === axis ? area : area * cell * count, 1);
}

/** θ, from the fluxes of |u′|² through all open faces. */
function brakingShare(grid: Grid, faces: OpenFace[], velocity: FieldView, stream: Vec3): number {
  let entering = 0, leaving = 0;
  for (const open of faces) {
    const { axis, outward, face, cell } = open;
    const b = (axis + 1) % 3, c = (axis + 2) % 3;
    const flux = (at: number, strides: Vec3): number => {
      const normal = velocity.get(at, axis), u = normal - stream[axis];
      const inner = at + (cell - face) * strides[axis];
      const v = (velocity.get(inner, b) + velocity.get(inner + strides[b], b)) / 2;
      const w = (velocity.get(inner, c) + velocity.get(inner + strides[c], c)) / 2;
      return outward * normal * (u * u + v * v + w * w);
    };
    entering += integrate(grid, open, (at, strides) => Math.max(0, -flux(at, strides)));
    leaving += integrate(grid, open, (at, strides) => Math.max(0, flux(at, strides)));
  }
  return entering > leaving ? Math.min(1, GAIN * (1 - leaving / entering)) : 0;
}

/** Adds the open faces' traction to the force in `fields.next`. */
export function brakeBackflow(fields: FlowFields, outerDensity: number): void {
  const { grid } = fields, faces = openFacesOf(grid);
  if (faces.length === 0) return;
  const [velocity, density, force] = [fields.velocity, fields.density, fields.next]
    .map((field) => new FieldView(grid, field));
  const mean = (face: OpenFace, value: (at: number) => number): number =>
    integrate(grid, face, value) / areaOf(grid, face);
  const [first, second] = faces, sides = grid.axes.flatMap(({ sides }) => sides);
  const isDuct = faces.length === 2 && first.axis === second.axis &&
    sides.every(({ type }) => type !== "inflow");
  const goesOn = sides.every(({ pressure }) => pressure === undefined);
  const stream: Vec3 = [0, 0, 0];
  if (isDuct) stream[first.axis] = mean(first, (at) => velocity.get(at, first.axis));
  const isPressed = !isDuct && pressureDrop(grid) > 0;
  const share = isPressed ? 1 : brakingShare(grid, faces, velocity, stream);
  if (share === 0 && !isDuct) return;

  for (const open of faces) {
    const { axis, outward } = open;
    const traction = (at: number, component: number, normal: number): number =>
      -share / 2 * outerDensity * density.get(at, component) * Math.max(0, -outward * normal) *
      (velocity.get(at, component) - stream[component]);
    const normalTraction = (at: number): number => traction(at, axis, velocity.get(at, axis));
    // The momentum that eddies take through the face. A heavy body's own leaves with it.
    const eddyFlux = (at: number): number => {
      const u = velocity.get(at, axis) - stream[axis];
      return outward * outerDensity * Math.min(1, density.get(at, axis)) * u * u;
    };
    const uniform = isDuct
      ? mean(open, (at) => (goesOn ? eddyFlux(at) : 0) - normalTraction(at))
      : 0;
    for (const [box, { face, cell }] of boxesAt(grid, open)) {
      const strides = stridesOf(box), width = widthsOf(box, axis)[cell];
      visitLayer(box, axis, face, (at) => {
        force.add(at, axis, (normalTraction(at) + uniform) / (width / 2));
      });
      for (const along of share > 0 ? [(axis + 1) % 3, (axis + 2) % 3] : []) {
        visitLayer(box, axis, cell, (at) => {
          const on = at + (face - cell) * strides[axis];
          const normal = (velocity.get(on, axis) + velocity.get(on - strides[along], axis)) / 2;
          force.add(at, along, traction(at, along, normal) / width);
        });
      }
    }
  }
}
