/**
 * The pressure outside open faces. The pressure field's ghosts stay zero, as the solvers need, and
 * the pressure outside acts as a force on the half cell between a face and the centre next to it.
 */
import { widthOf } from "../grid/axis.ts";
import type { Grid } from "../grid/grid.ts";
import { boxesAt, FieldView, type OpenFace, openFacesOf, visitLayer } from "../grid/open_faces.ts";
import type { FlowFields, Fluids } from "./fields.ts";

function pressureOn({ axes }: Grid, { axis, outward }: OpenFace): number {
  return axes[axis].sides[outward > 0 ? 1 : 0].pressure ?? 0;
}

/** The greatest difference between the pressures outside two open faces. */
export function pressureDrop(grid: Grid): number {
  const pressures = openFacesOf(grid).map((open) => pressureOn(grid, open));
  return pressures.length > 1 ? Math.max(...pressures) - Math.min(...pressures) : 0;
}

/** A first step in which that drop, even across one cell, moves no fluid more than half a cell. */
export function firstPressedStep(grid: Grid, { continuous, disperse }: Fluids): number {
  return grid.unit *
    Math.sqrt(Math.min(continuous.density, disperse.density) / (2 * pressureDrop(grid)));
}

/** Starts the pressure at the level outside, so that no solve need find a level that moves nothing. */
export function levelPressure({ grid, pressure }: FlowFields): void {
  const level = Math.min(...openFacesOf(grid).map((open) => pressureOn(grid, open)));
  if (level === 0 || level === Infinity) return;
  for (const box of grid.boxes) {
    const values = new Float64Array(box.extents[0] * box.extents[1]).fill(level);
    for (let k = box.planes.start; k < box.planes.end; k++) box.writePlane(pressure, k, values);
  }
}

/** Adds the pressures to the force in `fields.next`. */
export function pressOnOpenFaces({ grid, next }: FlowFields): void {
  for (const [box, open] of openFacesOf(grid).flatMap((open) => boxesAt(grid, open))) {
    const { axis, outward, face, cell } = open, pressure = pressureOn(grid, open);
    if (pressure === 0) continue;
    const force = new FieldView(grid, next), along = box.axes[axis];
    const push = -outward * pressure / (along.cell * widthOf(along, cell) / 2);
    visitLayer(box, axis, face, (at) => force.add(at, axis, push));
  }
}
