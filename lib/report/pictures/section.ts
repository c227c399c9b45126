/** The cut through a frame's bodies: where it lies, and the outlines that it leaves. */
import { greatest, least } from "d3-array";
import { area, bounds, centroid, volume } from "../../mesh/measures.ts";
import type { Body } from "../../mesh/surface.ts";
import type { Axis } from "../content.ts";
import type { Box } from "../box.ts";
import { axesAcross } from "./eye.ts";
import { slice } from "./slice.ts";

/** As a share of a body's size: nearer to a face than this, it ends there. */
const ON_FACE = 1e-6;

export interface Outline {
  id: number;
  isCavity: boolean;
  /** Of points in the picture's two axes. */
  curves: number[][][];
  /** What the curves enclose, with the box where they end on it. */
  regions: number[][][];
}

export interface Section {
  /** The plane's coordinate along the normal. */
  level: number;
  /** From the largest body to the smallest, so that a cavity is painted over what surrounds it. */
  outlines: Outline[];
}

/** For each axis, whether the body ends on the low face and on the high one. */
function facesMet(body: Body, box?: Box): boolean[][] {
  const { min, max } = bounds(body);
  const reach = ON_FACE * Math.hypot(...min.map((low, k) => max[k] - low));
  return min.map((low, k) =>
    box ? [low - box.min[k], max[k] - box.max[k]].map((gap) => Math.abs(gap) < reach) : []
  );
}

/** Through the centroid; but along a face on which the body ends, such as a plane of symmetry. */
function levelThrough(body: Body, axis: number, box?: Box): number {
  const met = facesMet(body, box), { min, max } = bounds(body);
  if (!met.flat().includes(true)) return centroid(body)[axis];
  const [low, high] = met[axis];
  const share = low === high ? 0.5 : low ? 10 * ON_FACE : 1 - 10 * ON_FACE;
  return min[axis] + share * (max[axis] - min[axis]);
}

export function cutThrough(bodies: Body[], normal: Axis, box?: Box): Section {
  const axis = "xyz".indexOf(normal), [right, up] = axesAcross(normal);
  const sized = bodies.map((body) => {
    const isOpen = facesMet(body, box).flat().includes(true);
    return { body, size: isOpen ? area(body) ** 1.5 / Math.sqrt(36 * Math.PI) : volume(body) };
  }).sort((a, b) => Math.abs(b.size) - Math.abs(a.size));
  const largest = greatest(sized, ({ size }) => size)?.body;
  const middle = box ? (box.min[axis] + box.max[axis]) / 2 : 0;
  const level = largest ? levelThrough(largest, axis, box) : middle;
  const outlines = sized.map(({ body, size }): Outline => {
    // x and z, seen along y, are a left-handed pair, which turns the curves round.
    const curves = slice(body, axis, level).map((curve) =>
      (normal === "y" ? curve.toReversed() : curve).map((point) => [point[right], point[up]])
    );
    const corners = box && [box.min, box.max].map((corner) => [corner[right], corner[up]]);
    const regions = corners ? closeAlongBox(curves, corners) : curves;
    return { id: body.id, isCavity: size < 0, curves, regions };
  });
  return { level, outlines: outlines.filter(({ curves }) => curves.length > 0) };
}

/** Joins each open curve to the next by going clockwise round the box, which keeps it inside. */
function closeAlongBox(
  curves: number[][][],
  [[left, low], [right, high]]: number[][],
): number[][][] {
  const corners = [[left, high], [right, high], [right, low], [left, low]];
  /** From 0 to 4: the number of the nearest side, and the share of the way along it. */
  const placeOf = ([x, y]: number[]): number => {
    const [across, up] = [(x - left) / (right - left), (y - low) / (high - low)];
    const sides = [
      [high - y, across],
      [right - x, 2 - up],
      [y - low, 3 - across],
      [x - left, 4 - up],
    ];
    return least(sides, ([gap]) => Math.abs(gap))![1];
  };
  const isOpen = (curve: number[][]): boolean => `${curve[0]}` !== `${curve.at(-1)}`;
  const waiting = new Set(curves.filter(isOpen));
  const regions = curves.filter((curve) => !isOpen(curve));
  for (const first of waiting) {
    const pieces: number[][][] = [];
    for (let curve = first; waiting.delete(curve);) {
      const from = placeOf(curve.at(-1)!);
      const ahead = (next: number[][]): number => (placeOf(next[0]) - from + 4) % 4;
      pieces.push(curve);
      curve = least([first, ...waiting], ahead)!;
      for (let corner = Math.ceil(from); corner < from + ahead(curve); corner++) {
        pieces.push([corners[corner % 4]]);
      }
    }
    regions.push(pieces.flat());
  }
  return regions;
}
