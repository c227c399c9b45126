/** A nest's fields on one rectilinear grid, which is the form that scripts and snapshots take. */
import { type Axis, cellCount } from "../../grid/axis.ts";
import type { Grid } from "../../grid/grid.ts";
import { bytesOf, share } from "../../parallel/communicator.ts";

/** Values at cell centres, with x running fastest and z slowest. */
interface Values {
  velocity: Float64Array;
  pressure: Float64Array;
  indicator: Float64Array;
}

/** The product may have this many cells, or twice the nest's. */
const MOST_CELLS = 2 ** 21;

/** The faces of all these boxes along each axis, in finest cells. */
function facesOf(boxes: readonly Grid[]): number[][] {
  return [0, 1, 2].map((at) => {
    const faces = boxes.flatMap(({ axes: { [at]: { faces, count } } }) =>
      faces.map((face) => face > count ? face - count : face)
    );
    return [...new Set(faces)].sort((a, b) => a - b);
  });
}

/** For each cell of a box's axis, the product's cells that it holds. */
function cellsIn({ faces, count }: Axis, product: number[]): [number, number][] {
  const indices = new Map(product.map((face, at) => [face, at]));
  return faces.slice(1).map((end, cell) => {
    const back = end > count ? count : 0;
    return [indices.get(faces[cell] - back)!, indices.get(end - back)!];
  });
}

/** Every rank's planes of an array, one after another. */
function joined({ ranks }: Grid, own: Float64Array): Float64Array {
  if (ranks.size === 1) return own;
  const parts = ranks.gather(bytesOf(own));
  const whole = new Uint8Array(parts.reduce((bytes, { length }) => bytes + length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return new Float64Array(whole.buffer);
}

/**
 * The product has the faces of every level that keeps it within the limit, and each of its cells
 * takes the values of the finest of those that it lies in. `valuesIn` gives this rank's planes of a box.
 */
export function onProductGrid(
  grid: Grid,
  levels: readonly (readonly Grid[])[],
  valuesIn: (box: Grid) => Values,
): Values & { faces: number[][]; planes: [number, number] } {
  const most = Math.max(MOST_CELLS, 2 * grid.cellTotal);
  const choices = levels.map((_, depth) => levels.slice(0, depth + 1).flat());
  const boxes = choices.findLast((boxes) =>
    facesOf(boxes).reduce((cells, { length }) => cells * (length - 1), 1) <= most
  )!;
  const faces = facesOf(boxes), [nx, ny, nz] = faces.map(({ length }) => length - 1);
  const planes = share(0, nz, grid.ranks.rank, grid.ranks.size), [bottom, top] = planes;
  const [velocity, pressure, indicator] = [3, 1, 1]
    .map((width) => new Float64Array(width * nx * ny * (top - bottom)));
  for (const box of boxes) {
    const own = valuesIn(box), [xs, ys, zs] = box.axes.map((axis, at) => cellsIn(axis, faces[at]));
    const [u, p, inside] = [own.velocity, own.pressure, own.indicator].map((part) =>
      joined(grid, part)
    );
    const columns = cellCount(box.axes[0]);
    zs.forEach(([k0, k1], plane) => {
      for (let k = Math.max(k0, bottom); k < Math.min(k1, top); k++) {
        ys.forEach(([j0, j1], row) => {
          for (let j = j0; j < j1; j++) {
            for (let column = 0; column < columns; column++) {
              const from = column + columns * (row + ys.length * plane),
                first = nx * (j + ny * (k - bottom));
              for (let to = first + xs[column][0]; to < first + xs[column][1]; to++) {
                for (let axis = 0; axis < 3; axis++) velocity[3 * to + axis] = u[3 * from + axis];
                pressure[to] = p[from];
                indicator[to] = inside[from];
              }
            }
          }
        });
      }
    });
  }
  return { faces, planes, velocity, pressure, indicator };
}
