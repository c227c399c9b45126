import { type Bounds, bounds, overlap } from "../../mesh/measures.ts";
import { imagePeriods, shiftedBox, shiftOf } from "../../mesh/periodic.ts";
import type { Space, Surface } from "../../mesh/surface.ts";
import { add, norm, scale, subtract, type Vec3 } from "../../std/vectors.ts";

/** Two boxes, by index with `first <= second`, that are near once the second is moved by `shift`. */
export interface NearBoxes {
  first: number;
  second: number;
  shift: Vec3;
}

/** A copy of a box, moved by whole periods. */
interface Image extends Bounds {
  index: number;
  periods: Vec3;
  /** Bit k is set if it starts below the space along axis k. */
  below: number;
}

/** The pairs of surfaces whose bounding boxes and bounding spheres are both within `reach`. */
export function findNearBodies(surfaces: Surface[], reach: number, space: Space): NearBoxes[] {
  const boxes = surfaces.map(bounds), radii: number[] = [];
  const centers = boxes.map(({ min, max }) => scale(add(min, max), 0.5));
  const radius = (i: number): number => radii[i] ??= farthest(surfaces[i], centers[i]);
  return findNearBoxes(boxes, reach, space).filter(({ first, second, shift }) =>
    norm(subtract(add(centers[second], shift), centers[first])) <=
      radius(first) + radius(second) + reach
  );
}

function farthest({ positions }: Surface, [x0, y0, z0]: Vec3): number {
  let most = 0;
  for (let i = 0; i < positions.length; i += 3) {
    const x = positions[i] - x0, y = positions[i + 1] - y0, z = positions[i + 2] - z0;
    most = Math.max(most, x * x + y * y + z * z);
  }
  return Math.sqrt(most);
}

/**
 * The pairs of boxes within `reach` of each other along every axis, periodic images included, each
 * once and in order of index. Sweeps along x over the images that reach into the space.
 */
export function findNearBoxes(boxes: Bounds[], reach: number, space: Space): NearBoxes[] {
  const images = boxes.flatMap((box, index) => imagesOf(box, index, reach, space))
    .sort((a, b) => a.min[0] - b.min[0]);
  const pairs: NearBoxes[] = [];
  images.forEach((a, i) => {
    for (let j = i + 1; j < images.length && images[j].min[0] <= a.max[0]; j++) {
      const b = images[j];
      // Of all periodic copies of an overlap, take the one that starts inside the space.
      if ((a.below & b.below) === 0 && overlap(a, b)) pairs.push(pairOf(a, b, space));
    }
  });
  return pairs.sort((a, b) => a.first - b.first || a.second - b.second);
}

function imagesOf(box: Bounds, index: number, reach: number, space: Space): Image[] {
  const max = box.max.map((x) => x + reach) as Vec3;
  const reached = { min: box.min, max }, all = imagePeriods(reached, space, space).reverse();
  return all.map((periods) => ({
    index,
    ...shiftedBox(reached, shiftOf(periods, space)),
    periods,
    below: periods.reduce((bits, count, k) => count < all[0][k] ? bits | 1 << k : bits, 0),
  }));
}

/** Of two images of one box, the second is the one that lies ahead. */
function pairOf(a: Image, b: Image, space: Space): NearBoxes {
  const periods = subtract(b.periods, a.periods);
  if ((b.index - a.index || periods.find((count) => count !== 0)!) < 0) return pairOf(b, a, space);
  return { first: a.index, second: b.index, shift: shiftOf(periods, space) };
}
