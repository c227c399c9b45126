/** The cut through a frame's bodies: where it lies, and the outlines that it leaves. */
import { extent, greatest, least, sum } from "d3-array";
import { area, bounds, centroid, volume } from "../../mesh/measures.ts";
import type { Body } from "../../mesh/surface.ts";
import type { Axis } from "../content.ts";
import { type Box, facesMet, isOpen, middleOf } from "../box.ts";
import { axesAcross } from "./eye.ts";
import { slice } from "./slice.ts";

/** As a share of a body's size: a cut along a face lies this far inside it. */
const INSET = 1e-5;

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
  /** From the largest outline to the smallest, so that a cavity is painted over what surrounds it. */
  outlines: Outline[];
}

type Curve = number[][];

/** Of the sphere with the same area, for a front that encloses nothing by itself. */
function sizeOf(body: Body): number {
  return isOpen(body) ? area(body) ** 1.5 / Math.sqrt(36 * Math.PI) : Math.abs(volume(body));
}

/**
 * The plane of symmetry, or else through the largest body that is no pool: through its centroid, the
 * middle of a front that ends on the box, or along a face across the axis on which it ends.
 */
function levelOf(bodies: Body[], axis: number, box?: Box): number {
  const endsOf = (body: Body): number[] =>
    box ? facesMet(body, box).filter((face) => face >> 1 === axis) : [];
  const largest = greatest(bodies.filter((body) => endsOf(body).length < 2), sizeOf);
  if (!largest || box?.mirrored?.[axis]) return box ? middleOf(box)[axis] : 0;
  if (!isOpen(largest)) return centroid(largest)[axis];
  const [face] = endsOf(largest), { min, max } = bounds(largest);
  const share = face === undefined ? 0.5 : face & 1 ? 1 - INSET : INSET;
  return min[axis] + share * (max[axis] - min[axis]);
}

/** Positive if it runs clockwise, with the disperse phase inside. */
function areaWithin(ring: Curve): number {
  const [x0, y0] = ring[0];
  return sum(
    ring,
    ([x, y], i) => (x - x0) * (ring.at(i - 1)![1] - y0) - (y - y0) * (ring.at(i - 1)![0] - x0),
  ) / 2;
}

export function cutThrough(bodies: Body[], normal: Axis, box?: Box): Section {
  const axis = "xyz".indexOf(normal), [right, up] = axesAcross(normal);
  const level = levelOf(bodies, axis, box);
  // x and z, seen along y, are a left-handed pair, which turns the curves round.
  const cuts = bodies.map((body) =>
    slice(body, axis, level).map((curve) =>
      (normal === "y" ? curve.toReversed() : curve).map((point) => [point[right], point[up]])
    )
  );
  const corners = box && [box.min, box.max].map((corner) => [corner[right], corner[up]]);
  const closed = corners ? closeAlongBox(cuts.flat(), corners) : new Map<Curve, Curve>();
  const outlines = cuts.map((curves, i) => {
    const regions = curves.map((curve) => closed.get(curve) ?? curve).filter(({ length }) =>
      length
    );
    const size = sum(regions, areaWithin);
    return { id: bodies[i].id, isCavity: size < 0, curves, regions, size: Math.abs(size) };
  });
  return {
    level,
    outlines: outlines.filter(({ curves }) => curves.length > 0).sort((a, b) => b.size - a.size),
  };
}

/**
 * Joins each open curve to the next, of whichever body, by going clockwise round the box, which keeps
 * the disperse phase inside. Of the curves round a region, the longest gets it and the others nothing.
 */
function closeAlongBox(curves: Curve[], box: number[][]): Map<Curve, Curve> {
  const open = curves.filter((curve) => `${curve[0]}` !== `${curve.at(-1)}`);
  // A drop on a wall may reach past a periodic face or a mirror.
  const points = [...box, ...open.flatMap((curve) => [curve[0], curve.at(-1)!])];
  const [[left, right], [low, high]] = [0, 1].map((k) =>
    extent(points, (point) => point[k]) as number[]
  );
  const corners = [[left, high], [right, high], [right, low], [left, low]];
  /** From 0 to 4: the number of the nearest side, and the share of the way along it. */
  const placeOf = ([x, y]: number[]): number => {
    const [across, up] = [(x - left) / (right - left), (y - low) / (high - low)];
    const sides = [
      [high - y, across],
      [right - x, 2 - up],
      [y - low, 3 - across],
      [x - left, 3 + up],
    ];
    return least(sides, ([gap]) => Math.abs(gap))![1];
  };
  const waiting = new Set(open.sort((a, b) => b.length - a.length));
  const regions = new Map<Curve, Curve>(open.map((curve) => [curve, []]));
  for (const first of waiting) {
    const pieces: Curve[] = [];
    for (let curve = first; waiting.delete(curve);) {
      const from = placeOf(curve.at(-1)!);
      const ahead = (next: Curve): number => (placeOf(next[0]) - from + 4) % 4;
      pieces.push(curve);
      curve = least([first, ...waiting], ahead)!;
      for (let corner = Math.ceil(from); corner < from + ahead(curve); corner++) {
        pieces.push([corners[corner % 4]]);
      }
    }
    regions.set(first, pieces.flat());
  }
  return regions;
}
