import type { Simulation, Vec3 } from "../mod.ts";

export interface GridCell {
  center: Vec3;
  widths: Vec3;
  velocity: Vec3;
  pressure: number;
}

/** The cells of the flow's grid, x fastest. */
export function* cellsOf(simulation: Simulation): Generator<GridCell> {
  const { faces: [x, y, z], velocity, pressure } = simulation.fields();
  let cell = 0;
  for (let k = 1; k < z.length; k++) {
    for (let j = 1; j < y.length; j++) {
      for (let i = 1; i < x.length; i++, cell++) {
        yield {
          center: [(x[i - 1] + x[i]) / 2, (y[j - 1] + y[j]) / 2, (z[k - 1] + z[k]) / 2],
          widths: [x[i] - x[i - 1], y[j] - y[j - 1], z[k] - z[k - 1]],
          velocity: [velocity[3 * cell], velocity[3 * cell + 1], velocity[3 * cell + 2]],
          pressure: pressure[cell],
        };
      }
    }
  }
}
