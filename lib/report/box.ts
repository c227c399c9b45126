/** A run's box, and the bodies' images in it: their coordinates are not wrapped at periodic faces. */
import { greatest } from "d3-array";
import type { Case } from "../case/case.ts";
import { bounds } from "../mesh/measures.ts";
import type { FrameBody } from "./content.ts";

export interface Box {
  min: number[];
  max: number[];
  periodic: boolean[];
}

export function boxOf({ domain: { min, max }, boundary: { x, y, z } }: Case): Box {
  return { min, max, periodic: [x, y, z].map(([low]) => low.type === "periodic") };
}

/** The whole periods by which a distance along an axis exceeds that to the nearest image. */
export function excessOf(distance: number, axis: number, box?: Box): number {
  if (!box?.periodic[axis]) return 0;
  const period = box.max[axis] - box.min[axis];
  return period * Math.round(distance / period);
}

function middleOf({ min, max }: Pick<Box, "min" | "max">): number[] {
  return min.map((low, axis) => (low + max[axis]) / 2);
}

/** Each body's image that is nearest to the middle of the box, or to the largest body. */
export function nearestImages(bodies: FrameBody[], to: "box" | "largest", box?: Box): FrameBody[] {
  if (!box?.periodic.includes(true) || bodies.length === 0) return bodies;
  const largest = greatest(bodies, ({ triangles }) => triangles.length)!;
  const aim = middleOf(to === "box" ? box : bounds(largest));
  return bodies.map((body) => {
    const shift = middleOf(bounds(body)).map((at, axis) => excessOf(at - aim[axis], axis, box));
    return { ...body, positions: body.positions.map((value, i) => value - shift[i % 3]) };
  });
}
