/** Flows without fronts, for the tests of this folder. */
import { fitAxis, widthOf } from "../../grid/axis.ts";
import { Grid } from "../../grid/grid.ts";
import { boxAxis } from "../../grid/layout.ts";
import { makeGrid } from "../../grid/nest/nest.ts";
import { Flow } from "../flow.ts";
import { cellFields, setVelocity } from "../sampling.ts";

export const side = (type, velocity = [0, 0, 0]) => ({ type, velocity });

export function axis(length, count, low, high = low, zones = []) {
  const sides = [low, high].map((given) => typeof given === "string" ? side(given) : given);
  return fitAxis({ origin: 0, cell: length / count, count, sides }, zones, 1.2);
}

function fluidsOf(viscosity, gravity = [0, 0, 0], densityRatio = 1) {
  const continuous = { density: 2, viscosity: 2 * viscosity };
  const disperse = { ...continuous, density: 2 * densityRatio };
  return { continuous, disperse, gravity };
}

export function newFlow(team, axes, ...fluids) {
  return new Flow(new Grid(team, axes), fluidsOf(...fluids));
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

/** A uniform root on these axes, under boxes given as [level, zone, zone, zone], the coarsest first. */
export function nestedFlow(team, axes, boxes, ...fluids) {
  return new Flow(makeGrid(team, layoutOf(axes, boxes)), fluidsOf(...fluids));
}

export function layoutOf(axes, boxes) {
  return {
    axes: axes.map((one) => boxAxis(one, boxes[0][0] + 1)),
    boxes: boxes.map(([level, ...zones]) => ({ level, zones })),
  };
}

/** The largest and the root mean square difference from three formulas, on the faces that count. */
export function faceErrors({ grid, fields }, formulas) {
  let [worst, squares, volume] = [0, 0, 0];
  for (const box of grid.boxes) {
    const isIdle = box.idleTest(), [nx, , nz] = box.cells;
    formulas.forEach((exact, own) => {
      const [x, y, z] = box.axes.map(({ faces, cell }, along) =>
        faces.map((face, at) => cell * (along === own ? face : (face + faces[at + 1]) / 2))
      );
      for (let k = 0; k < nz; k++) {
        box.readPlane(box.component(fields.velocity, own), k, box.cells).forEach((value, at) => {
          const i = at % nx, j = Math.floor(at / nx);
          if (isIdle(box.first + i + j * box.strideY + k * box.strideZ)) return;
          const size = [i, j, k].reduce(
            (all, index, along) => all * widthOf(box.axes[along], index),
            1,
          );
          const error = Math.abs(value - exact(x[i], y[j], z[k]));
          [worst, squares, volume] = [
            Math.max(worst, error),
            squares + size * error * error,
            volume + size,
          ];
        });
      }
    });
  }
  return { worst, mean: Math.sqrt(squares / volume) };
}
