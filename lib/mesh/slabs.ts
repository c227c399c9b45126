/** Cuts a closed surface into slabs, so that threads can each work on one. */
import { share } from "../parallel/communicator.ts";
import { subtract } from "../std/vectors.ts";
import { bounds } from "./measures.ts";
import type { Share } from "./sheet.ts";
import type { Surface } from "./surface.ts";

/** Vertices are sorted to within this share of the surface's length. */
const LAYERS = 1024;

export interface Slabs {
  /** The same triangles in the same order, with the vertices sorted along the longest axis. */
  surface: Surface;
  /** The index there of each given vertex. */
  places: Int32Array;
  shares: Share[];
}

/** Each vertex's rank along the longest axis, by counting. */
function ranksAlong(surface: Surface): Int32Array {
  const { positions } = surface, { min, max } = bounds(surface), lengths = subtract(max, min);
  const axis = lengths.indexOf(Math.max(...lengths)), perLength = (LAYERS - 1) / lengths[axis];
  const ranks = new Int32Array(positions.length / 3), starts = new Int32Array(LAYERS + 1);
  for (let v = 0; v < ranks.length; v++) {
    ranks[v] = (positions[3 * v + axis] - min[axis]) * perLength;
    starts[ranks[v] + 1]++;
  }
  for (let layer = 0; layer < LAYERS; layer++) starts[layer + 1] += starts[layer];
  for (let v = 0; v < ranks.length; v++) ranks[v] = starts[ranks[v]]++;
  return ranks;
}

function shareOf(all: Int32Array, first: number, end: number, room: Int32Array): Share {
  const isOwn = (vertex: number): boolean => vertex >= first && vertex < end;
  let length = 0;
  for (let h = 0; h < all.length; h += 3) {
    if (!isOwn(all[h]) && !isOwn(all[h + 1]) && !isOwn(all[h + 2])) continue;
    for (let k = 0; k < 3; k++) room[length++] = all[h + k];
  }
  return { first, end, triangles: room.slice(0, length) };
}

/** The `width` values of each vertex, moved to its place. */
export function toPlaces(values: Float64Array, places: Int32Array, width = 1): Float64Array {
  const moved = new Float64Array(values.length);
  for (let v = 0; v < places.length; v++) {
    for (let k = 0; k < width; k++) moved[width * places[v] + k] = values[width * v + k];
  }
  return moved;
}

export function cutIntoSlabs(given: Surface, count: number): Slabs {
  const places = ranksAlong(given), triangles = new Int32Array(given.triangles.length);
  for (let h = 0; h < triangles.length; h++) triangles[h] = places[given.triangles[h]];
  const room = new Int32Array(triangles.length);
  return {
    surface: { positions: toPlaces(given.positions, places, 3), triangles },
    places,
    shares: Array.from(
      { length: count },
      (_, n) => shareOf(triangles, ...share(0, places.length, n, count), room),
    ),
  };
}
