import { DEFAULT_SCHEME } from "../flow/fields.ts";
import { Flow } from "../flow/flow.ts";
import { setVelocity } from "../flow/sampling.ts";
import { fitAxis } from "../grid/axis.ts";
import { Grid } from "../grid/grid.ts";
import { startTeam } from "../kernels/kernels.ts";
import { assertAlmostEquals, assertGreater } from "../std/assert.ts";
import { velocitiesAt } from "./interpolation.ts";

const CELLS = [1, 0.8, 1.1];
const POINTS = [[4.3, 3.7, 5.1], [5.9, 4.1, 4.5], [3.5, 5.3, 6.4]];

async function sampler(interpolation, formulas) {
  const side = { type: "open", velocity: [0, 0, 0] }, fluid = { density: 1, viscosity: 0 };
  const axes = CELLS.map((cell) =>
    fitAxis({ origin: 0, cell, count: 12, sides: [side, side] }, [], 1)
  );
  const fluids = { continuous: fluid, disperse: fluid, gravity: [0, 0, 0] };
  const flow = new Flow(new Grid(await startTeam(), axes), fluids, {
    ...DEFAULT_SCHEME,
    interpolation,
    sharpening: false,
  });
  setVelocity(flow, formulas);
  return (point) => velocitiesAt(flow, [{ positions: Float64Array.from(point) }])[0];
}

/** The curl of (ψ, ψ, ψ) by the grid's own differences, so that no cell has any divergence. */
function solenoidal() {
  const psi = (x, y, z) => Math.sin(0.9 * x + 1) * Math.cos(1.1 * y) * Math.sin(0.7 * z + 0.4 * x);
  const slope = (axis, place) => {
    const shifted = (by) => psi(...place.with(axis, place[axis] + by * CELLS[axis]));
    return (shifted(0.5) - shifted(-0.5)) / CELLS[axis];
  };
  return [0, 1, 2].map((axis) => (...place) =>
    slope((axis + 1) % 3, place) - slope((axis + 2) % 3, place)
  );
}

for (const scheme of ["b_spline", "toth_roe"]) {
  Deno.test(`${scheme} gives a linear field exactly`, async () => {
    const formulas = [(x, y, z) => x + 2 * y - z, (x, _, z) => 3 * z - x, (_, y, z) => y - z];
    const at = await sampler(scheme, formulas);
    for (const point of POINTS) {
      at(point).forEach((value, axis) => assertAlmostEquals(value, formulas[axis](...point), 1e-5));
    }
  });

  Deno.test(`${scheme} has no divergence between the faces, on cells of unequal sides`, async () => {
    const at = await sampler(scheme, solenoidal()), shift = 1e-4;
    for (const point of POINTS.map((point) => point.map((place) => place + 0.013))) {
      const slopes = [0, 1, 2].map((axis) =>
        (at(point.with(axis, point[axis] + shift))[axis] -
          at(point.with(axis, point[axis] - shift))[axis]) / (2 * shift)
      );
      assertGreater(Math.hypot(...slopes), 0.05);
      assertAlmostEquals(slopes[0] + slopes[1] + slopes[2], 0, 1e-5);
    }
  });
}
