/** Fronts that end on the box as they are drawn: whole across mirrors, and cut cleanly elsewhere. */
import type { Case } from "../../case/case.ts";
import { axisOf, FACES, inwardOf } from "../../mesh/ends/faces.ts";
import { bounds } from "../../mesh/measures.ts";
import { type Box, facesMet, isOnFace, isOpen, nearestImages, placeOfFace } from "../box.ts";
import type { FrameBody } from "../content.ts";
import { clipped, joined, reflected, shifted } from "./pieces.ts";

/** As a share of the box's diagonal: vertices that are nearer than this are one. */
const SAME_PLACE = 1e-8;

/** Of these faces, the mirrors whose opposite face is not among them. */
function loneMirrors(faces: number[], box: Box): number[] {
  return faces.filter((face) => box.faces?.[face] === "symmetry" && !faces.includes(face ^ 1));
}

/**
 * The mirrors that pass through the middle of a half, quarter or eighth model, one at most on an
 * axis. A first front ends on such a face and not on the one opposite, or a body is centred on it.
 */
export function middleFaces({ body }: Case, first: FrameBody[], box: Box): number[] {
  if (!first.some(isOpen)) return [];
  const centres = body.flatMap((one) => "center" in one && one.center ? [one.center] : []);
  return loneMirrors(
    [
      ...new Set([
        ...first.flatMap((front) => loneMirrors(facesMet(front, box), box)),
        ...centres.flatMap((at) => FACES.filter((face) => isOnFace(at[axisOf(face)], box, face))),
      ]),
    ].filter((face) => box.faces?.[face] === "symmetry"),
    box,
  );
}

/** The box with its images in the middle faces. */
export function wholeBox(box: Box, middles: number[]): Box {
  if (middles.length === 0) return box;
  const places = FACES.map((face) =>
    middles.includes(face)
      ? 2 * placeOfFace(box, face) - placeOfFace(box, face ^ 1)
      : placeOfFace(box, face)
  );
  return {
    min: places.filter((_, face) => face % 2 === 0),
    max: places.filter((_, face) => face % 2 === 1),
    periodic: box.periodic,
    faces: FACES.map((face) => box.faces![middles.includes(face) ? face ^ 1 : face]),
    mirrored: [0, 1, 2].map((axis) => middles.some((face) => axisOf(face) === axis)),
  };
}

function reachIn({ min, max }: Box): number {
  return SAME_PLACE * Math.hypot(...max.map((high, k) => high - min[k]));
}

function inside(body: FrameBody, box: Box, face: number): FrameBody {
  const place = placeOfFace(box, face), inward = inwardOf(face);
  const passes = inward * (placeOfFace(bounds(body), face) - place) < 0;
  return passes ? clipped(body, { axis: axisOf(face), place, inward }) : body;
}

/** A front that winds round a periodic axis has a jagged seam; this moves it into the faces. */
function withStraightSeam(body: FrameBody, box: Box, axis: number): FrameBody {
  const period = box.max[axis] - box.min[axis], { min, max } = bounds(body);
  if (!box.periodic[axis] || max[axis] - min[axis] < period - reachIn(box)) return body;
  const pieces = [0, -period, period].map((shift) =>
    inside(inside(shifted(body, axis, shift), box, 2 * axis), box, 2 * axis + 1)
  );
  return joined(pieces, reachIn(box));
}

/** What is in the box of a front that ends on it. */
function trimmed(body: FrameBody, box: Box): FrameBody {
  if (!isOpen(body)) return body;
  const straight = [0, 1, 2].reduce((part, axis) => withStraightSeam(part, box, axis), body);
  return FACES.filter((face) => box.faces?.[face] === "open")
    .reduce((part, face) => inside(part, box, face), straight);
}

/**
 * A snapshot's bodies, each with its images in the middle faces. Along any other axis, a body that
 * ends on one mirror has its image in that.
 */
export function wholeBodies(bodies: FrameBody[], box: Box, middles: number[]): FrameBody[] {
  const inBox = nearestImages(bodies, "largest", box).map((body) => trimmed(body, box));
  return inBox.filter(({ triangles }) => triangles.length > 0).map((body) => {
    const own = loneMirrors(facesMet(body, box), box)
      .filter((face) => !middles.some((middle) => axisOf(middle) === axisOf(face)));
    return [...middles, ...own].reduce(
      (part, face) =>
        joined([part, reflected(part, axisOf(face), placeOfFace(box, face))], reachIn(box)),
      body,
    );
  });
}
