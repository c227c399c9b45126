/** A run's box, and the bodies' images in it: their coordinates are not wrapped at periodic faces. */
import { greatest } from "d3-array";
import type { Case } from "../case/case.ts";
import { opposites } from "../mesh/connectivity.ts";
import { axisOf, FACES } from "../mesh/ends/faces.ts";
import { type Bounds, bounds } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import type { FrameBody } from "./content.ts";

/** As a share of the box's side: a point that is nearer to a face than this lies on it. */
const ON_FACE = 1e-9;

export interface Box {
  min: number[];
  max: number[];
  periodic: boolean[];
  /** The type of each face: −x, +x, −y, +y, −z, +z. */
  faces?: string[];
  /** Whether, along each axis, it is the run's box and its mirror image, which meet in the middle. */
  mirrored?: boolean[];
}

export function boxOf({ domain: { min, max }, boundary: { x, y, z } }: Case): Box {
  const periodic = [x, y, z].map(([low]) => low.type === "periodic");
  return { min, max, periodic, faces: [...x, ...y, ...z].map(({ type }) => type) };
}

export function placeOfFace({ min, max }: Pick<Box, "min" | "max">, face: number): number {
  return (face & 1 ? max : min)[axisOf(face)];
}

export function isOnFace(coordinate: number, box: Box, face: number): boolean {
  const side = box.max[axisOf(face)] - box.min[axisOf(face)];
  return Math.abs(coordinate - placeOfFace(box, face)) < ON_FACE * side;
}

export function isWall({ faces }: Box, face: number): boolean {
  return ["wall", "slip", "inflow"].includes(faces?.[face] ?? "");
}

/** Whether a front has a boundary. It then encloses a volume only together with the box. */
export function isOpen(front: Surface): boolean {
  return opposites(front).includes(-1);
}

/** The faces that a front ends on. */
export function facesMet(front: Surface, box: Box): number[] {
  if (!isOpen(front)) return [];
  const own = bounds(front);
  return FACES.filter((face) => isOnFace(placeOfFace(own, face), box, face));
}

/** The whole periods by which a distance along an axis exceeds that to the nearest image. */
export function excessOf(distance: number, axis: number, box?: Box): number {
  if (!box?.periodic[axis]) return 0;
  const period = box.max[axis] - box.min[axis];
  return period * Math.round(distance / period);
}

export function middleOf({ min, max }: Pick<Box, "min" | "max">): number[] {
  return min.map((low, axis) => (low + max[axis]) / 2);
}

export function boundsOfAll(fronts: Surface[]): Bounds {
  const all = fronts.map((front) => bounds(front));
  const corner = (end: "min" | "max", start: number): Bounds["min"] =>
    [0, 1, 2].map((k) =>
      all.reduce((most, one) => Math[end](most, one[end][k]), start)
    ) as Bounds["min"];
  return { min: corner("min", Infinity), max: corner("max", -Infinity) };
}

/**
 * Each body's image that is nearest to the middle of the box, or to the largest body. Beside a front
 * that ends on the box, all stay in the box.
 */
export function nearestImages(bodies: FrameBody[], to: "box" | "largest", box?: Box): FrameBody[] {
  if (!box?.periodic.includes(true) || bodies.length === 0) return bodies;
  const largest = greatest(bodies, ({ triangles }) => triangles.length)!;
  const aim = middleOf(to === "box" || bodies.some(isOpen) ? box : bounds(largest));
  return bodies.map((body) => {
    const shift = middleOf(bounds(body)).map((at, axis) => excessOf(at - aim[axis], axis, box));
    return { ...body, positions: body.positions.map((value, i) => value - shift[i % 3]) };
  });
}
