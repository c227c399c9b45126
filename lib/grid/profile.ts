/** Velocities that vary over the inflow sides of a grid, laid out for the kernels that fill ghosts. */
import { GHOSTS, type Grid } from "./grid.ts";

/** The two axes along a face across `axis`; the first runs fastest in a layer. */
export function axesAlong(axis: number): [number, number] {
  return axis === 0 ? [1, 2] : axis === 1 ? [0, 2] : [0, 1];
}

/** The values in a row of a layer, and its rows, ghosts included. Every rank holds it whole. */
export function layerShape(grid: Grid, axis: number): [columns: number, rows: number] {
  const [a, b] = axesAlong(axis);
  return [a === 0 ? grid.strideY : grid.extents[a] + 2 * GHOSTS, grid.extents[b] + 2 * GHOSTS];
}

export class Profile {
  /** For each box, axis and end, the addresses of the three components' layers. */
  private readonly layers = new Map<Grid, (number[] | undefined)[][]>();

  constructor(private readonly grid: Grid) {
    for (const box of grid.boxes) {
      const layers = box.axes.map(({ sides }, axis) => {
        const [columns, rows] = layerShape(box, axis);
        const allocate = (): number => grid.team.heap.allocate(8 * columns * rows);
        return sides.map(({ type }) => type === "inflow" ? [0, 1, 2].map(allocate) : undefined);
      });
      this.layers.set(box, layers);
    }
  }

  /** Of a layer's first ghost; 0 if the side is no inflow. */
  addressOf(box: Grid, axis: number, end: number, component: number): number {
    return this.layers.get(box)![axis][end]?.[component] ?? 0;
  }

  write(box: Grid, axis: number, end: number, component: number, layer: Float64Array): void {
    this.grid.team.heap.doubles(this.addressOf(box, axis, end, component), layer.length).set(layer);
  }
}
