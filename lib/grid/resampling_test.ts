import { startTeam } from "../kernels/kernels.ts";
import { assertAlmostEquals } from "../std/assert.ts";
import { fitAxis } from "./axis.ts";
import { coarserAxes } from "./coarsening.ts";
import { Boundary, RULES } from "./ghosts.ts";
import { Grid } from "./grid.ts";
import { Resampling } from "./resampling.ts";

function axis(count, type, zones = []) {
  const side = { type, velocity: [0, 0, 0] };
  return fitAxis({ origin: 0, cell: 1, count, sides: [side, side] }, zones, 1.3);
}

/** Calls `visit` with each index that holds a value of the component `own`. */
function eachValue(grid, own, visit) {
  const [nx, ny, nz] = grid.cells.map((cells, at) => at === own ? grid.extents[at] : cells);
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) visit([i, j, k]);
  }
}

function fill(grid, own, formula) {
  const field = grid.field(4), [columns, rows, depth] = grid.extents;
  const planes = Array.from({ length: depth }, () => new Float64Array(columns * rows));
  eachValue(grid, own, ([i, j, k]) => planes[k][j * columns + i] = formula([i, j, k]));
  planes.forEach((values, k) => grid.writePlane(field, k, values));
  new Boundary(grid, RULES.none).fill(field);
  return field;
}

function reader(grid, field) {
  const planes = Array.from({ length: grid.extents[2] }, (_, k) => grid.readPlane(field, k));
  return ([i, j, k]) => planes[k][j * grid.extents[0] + i];
}

for (const own of [0, 1, 2]) {
  const staggering = [0, 1, 2].map((at) => at === own);

  Deno.test(`summing is the transpose of refining, for the component ${own} and every face`, async () => {
    const axes = [axis(13, "periodic"), axis(40, "wall", [[14, 21]]), axis(7, "open")];
    const fine = new Grid(await startTeam(), axes),
      way = new Resampling(fine, coarserAxes(axes)[0]),
      { coarse } = way;
    const noise = ([i, j, k]) => Math.sin(i * 12.9 + j * j * 7.1 + k * 3.7);
    const [force, velocity] = [fill(fine, own, noise), fill(coarse, own, noise)];
    const [summed, refined] = [coarse.field(4), fine.field(4)];
    way.sum(force, summed, staggering);
    way.addRefined(velocity, refined, staggering);
    const [below, above] = [[coarse, summed], [fine, refined]].map(([grid, field]) => {
      const read = reader(grid, field);
      let product = 0;
      eachValue(grid, own, (index) => product += read(index) * noise(index));
      return product;
    });
    assertAlmostEquals(below, above, 1e-4);
  });

  Deno.test(`refining keeps a linear field on a stretched grid, for the component ${own}`, async () => {
    const axes = [0, 1, 2].map((at) => axis(60, "open", [[25, 32 + at]]));
    const fine = new Grid(await startTeam(), axes),
      way = new Resampling(fine, coarserAxes(axes)[0]);
    const linear = (grid) => (index) =>
      grid.axes.reduce((sum, { faces }, at) => {
        const place = at === own ? faces[index[at]] : (faces[index[at]] + faces[index[at] + 1]) / 2;
        return sum + (at - 0.7) * place;
      }, 0);
    const refined = fine.field(4);
    way.addRefined(fill(way.coarse, own, linear(way.coarse)), refined, staggering);
    const read = reader(fine, refined);
    eachValue(fine, own, (index) => assertAlmostEquals(read(index), linear(fine)(index), 1e-4));
  });
}
