/** Means of a function over rectangles, where it may jump, as it does at the rim of a nozzle. */

export type PlaneFunction = (a: number, b: number) => number;

/** Its centre, and half its sides. */
export interface Tile {
  a: number;
  b: number;
  halfA: number;
  halfB: number;
}

const GAUSS = Math.sqrt(1 / 3);
/** Corners are sampled just inside, so that a jump along a side is none within. */
const CORNER = 1 - 1e-6;
/** Of the function's largest value. */
const TOLERANCE = 1e-3;
/** A tile with a jump is halved this often. */
const MOST_HALVINGS = 4;

function meanOfFour(f: PlaneFunction, { a, b, halfA, halfB }: Tile, reach: number): number {
  const da = reach * halfA, db = reach * halfB;
  return (f(a - da, b - db) + f(a + da, b + db) + (f(a + da, b - db) + f(a - da, b + db))) / 4;
}

/** Gauss's rule, unless a rule of the centre and the corners, also exact for cubics, disagrees. */
function meanOver(f: PlaneFunction, tile: Tile, tolerance: number, halvings: number): number {
  const mean = meanOfFour(f, tile, GAUSS);
  if (halvings === 0) return mean;
  const other = (2 * f(tile.a, tile.b) + meanOfFour(f, tile, CORNER)) / 3;
  if (Math.abs(other - mean) <= Math.max(tolerance, TOLERANCE * Math.abs(mean))) return mean;
  const halfA = tile.halfA / 2, halfB = tile.halfB / 2;
  const part = (a: number, b: number): number =>
    meanOver(f, { a: tile.a + a, b: tile.b + b, halfA, halfB }, tolerance, halvings - 1);
  return (part(-halfA, -halfB) + part(halfA, halfB) + (part(halfA, -halfB) + part(-halfA, halfB))) /
    4;
}

export function meansOver(f: PlaneFunction, tiles: readonly Tile[]): number[] {
  const peak = tiles.reduce((most, { a, b }) => Math.max(most, Math.abs(f(a, b))), 0);
  return tiles.map((tile) => meanOver(f, tile, TOLERANCE * peak, MOST_HALVINGS));
}

/** The rectangle between two corners, cut into `columns` by `rows` equal tiles. */
export function tilesOf(low: number[], high: number[], [columns, rows]: number[]): Tile[] {
  const halfA = (high[0] - low[0]) / columns / 2, halfB = (high[1] - low[1]) / rows / 2;
  return Array.from({ length: columns * rows }, (_, at) => ({
    a: low[0] + (2 * (at % columns) + 1) * halfA,
    b: low[1] + (2 * Math.floor(at / columns) + 1) * halfB,
    halfA,
    halfB,
  }));
}
