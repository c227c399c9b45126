/** Flows without fronts, for the tests of this folder. */
import { fitAxis } from "../../grid/axis.ts";
import { Grid } from "../../grid/grid.ts";
import { Flow } from "../flow.ts";
import { cellFields, setVelocity } from "../sampling.ts";

export const side = (type, velocity = [0, 0, 0]) => ({ type, velocity });

export function axis(length, count, low, high = low, zones = []) {
  const sides = [low, high].map((given) => typeof given === "string" ? side(given) : given);
  return fitAxis({ origin: 0, cell: length / count, count, sides }, zones, 1.2);
}

export function newFlow(team, axes, viscosity, gravity = [0, 0, 0], densityRatio = 1) {
  const continuous = { density: 2, viscosity: 2 * viscosity };
  const disperse = { ...continuous, density: 2 * densityRatio };
  return new Flow(new Grid(team, axes), { continuous, disperse, gravity });
}

export function start(flow, formulas) {
  setVelocity(flow, formulas);
  flow.clearSources();
  flow.applyImpulse();
}

export function march(flow, steps, dt) {
  for (let step = 0; step < steps; step++) {
    flow.clearSources();
    flow.advance(dt);
  }
}

/** The largest difference of one component from a function of the cell's centre. */
export function worstError(flow, component, exact) {
  const { faces, velocity } = cellFields(flow), [nx, ny] = flow.grid.cells;
  const centre = (along, index) => (faces[along][index] + faces[along][index + 1]) / 2;
  let worst = 0;
  for (let cell = 0; cell < velocity.length / 3; cell++) {
    const place = [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny))];
    const value = exact(...place.map((index, along) => centre(along, index)));
    worst = Math.max(worst, Math.abs(velocity[3 * cell + component] - value));
  }
  return worst;
}

/** The values for x, y and z, of which the first given goes to the axis `first`, and so on round. */
export function turned(first, values) {
  return [0, 1, 2].map((index) => values[(index - first + 3) % 3]);
}

/** Fills the indicator with a function of a cell's centre. */
export function writeIndicator({ grid, fields }, share) {
  const [columns, rows] = grid.extents;
  const [x, y, z] = grid.axes.map(({ faces, cell }) =>
    faces.map((face, at) => cell * (face + (faces[at + 1] ?? face)) / 2)
  );
  for (let k = 0; k < grid.cells[2]; k++) {
    const inside = (_, at) => share(x[at % columns], y[Math.floor(at / columns)], z[k]);
    grid.writePlane(fields.indicator, k, Float64Array.from({ length: columns * rows }, inside));
  }
}
