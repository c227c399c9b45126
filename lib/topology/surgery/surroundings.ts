/** What a reconstruction has to respect: walls, and the bodies that take no part. */
import { displaced, type Front } from "../../front/front.ts";
import { combine } from "../../mesh/components.ts";
import { boxOf, lengthsOf } from "../../mesh/ends/faces.ts";
import { cutOpen, glued, periodsAlong, wrapsOfAny } from "../../mesh/ends/seams.ts";
import { findCrossings } from "../../mesh/search/crossings.ts";
import { FaceTree } from "../../mesh/search/near_faces.ts";
import { type Bounds, bounds, countFaces, overlap, volume } from "../../mesh/measures.ts";
import { imagePeriods, shiftedBox, shiftOf } from "../../mesh/periodic.ts";
import type { Box, Space, Surface } from "../../mesh/surface.ts";
import { findDefect } from "../../mesh/validity.ts";
import type { Crew } from "../../parallel/tasks.ts";
import { sum } from "../../std/sum.ts";
import { add, scale, type Vec3, vectorAt } from "../../std/vectors.ts";
import { keepInside } from "../../front/walls.ts";
import type { Field } from "../marching_cubes/marching_cubes.ts";
import { backgroundOf, pointBefore, windingAt, windingBefore } from "../../mesh/search/winding.ts";

const SAMPLED_FACES = 24;

/** How far a coordinate lies inside the nearer wall of its axis. */
export function wallClearance({ min, max, periodic }: Space, axis: number, place: number): number {
  return periodic[axis] ? Infinity : Math.min(place - min[axis], max[axis] - place);
}

/**
 * Lowers the values of a field's planes, from `start` on, to at most their distance in cells from
 * the walls, so that its surface stays inside.
 */
export function stopAtWalls(
  values: Float64Array,
  { origin, cell, size }: Omit<Field, "planes">,
  start: number,
  space: Space,
): void {
  const [x, y, z] = size.map((length, axis) =>
    Array.from({ length }, (_, i) => wallClearance(space, axis, origin[axis] + i * cell) / cell)
  );
  for (let k = start, n = 0; n < values.length; k++) {
    for (let j = 0; j < y.length; j++) {
      const row = Math.min(y[j], z[k]);
      for (let i = 0; i < x.length; i++, n++) values[n] = Math.min(values[n], x[i], row);
    }
  }
}

/** A copy with every vertex on the inner side of the walls. */
export function clampToWalls(surface: Surface, space: Space): Surface {
  const copy = { ...surface, positions: surface.positions.slice() };
  keepInside(copy, space);
  return copy;
}

export function shifted(body: Front, shift: Vec3): Front {
  if (shift.every((length) => length === 0)) return body;
  return displaced(body, body.positions.map((place, n) => place + shift[n % 3]));
}

/** The vertices of all triangles that cross another. */
export function crossingVertices(surface: Surface, crew?: Crew): number[] {
  return findCrossings([surface], crew).flat().flatMap((face) => vectorAt(surface.triangles, face));
}

/** Whether any faces cross. Along the periodic `axes`, the seam is put in three places in turn. */
export function haveCrossings(
  surfaces: Surface[],
  box?: Box,
  axes: boolean[] = wrapsOfAny(surfaces),
): boolean {
  if (!box || !axes.includes(true)) return findCrossings(surfaces).length > 0;
  const mesh = combine(surfaces.map(glued)), periods = periodsAlong(box, axes);
  return [0, 1 / 3, 2 / 3].some((share) =>
    findCrossings([cutOpen(mesh, periods, add(box.min, scale(periods, share)))]).length > 0
  );
}

/** Whether surfaces that reach round a period cross anywhere, their periodic images included. */
export function crossImages(surfaces: Surface[], { box }: Space): boolean {
  if (!box?.periodic.includes(true) || surfaces.length === 0) return false;
  const widths = lengthsOf(bounds(combine(surfaces))), wraps = wrapsOfAny(surfaces);
  const axes = lengthsOf(box).map((period, axis) =>
    box.periodic[axis] && (wraps[axis] || widths[axis] >= period)
  );
  return axes.includes(true) && haveCrossings(surfaces, box, axes);
}

/** Each closed or ended on the box, oriented and manifold, with no crossing faces. */
export function areSound(surfaces: Surface[]): boolean {
  return !surfaces.some(findDefect) && !haveCrossings(surfaces, boxOf(surfaces));
}

export function isSound(surface: Surface): boolean {
  return areSound([surface]);
}

/** Whether part of some surfaces lies in the phase that it should bound, by a sample of their faces. */
export function havePartBuried(surfaces: Surface[], space: Space): boolean {
  const background = backgroundOf(surfaces);
  return surfaces.some((surface) =>
    Array.from(
      { length: SAMPLED_FACES },
      (_, n) => Math.floor(n * countFaces(surface) / SAMPLED_FACES),
    )
      .map((face) => pointBefore(surface, face))
      .filter((point) => point.every((place, axis) => wallClearance(space, axis, place) > 0))
      .some((point) => background + windingAt(surfaces, point, space) !== 0)
  );
}

/** The periodic image of a new surface that is nearest to its parents. */
export function besideParents(child: Surface, parents: Surface[], box: Box): Surface {
  const own = bounds(child), theirs = bounds(combine(parents)), lengths = lengthsOf(box);
  const shift = lengths.map((period, k) => {
    const apart = (theirs.min[k] + theirs.max[k] - own.min[k] - own.max[k]) / 2;
    return box.periodic[k] && !child.ends?.wraps[k] ? period * Math.round(apart / period) : 0;
  });
  return { ...child, positions: child.positions.map((place, at) => place + shift[at % 3]) };
}

/** The body's periodic images whose bounds meet the box. */
export function imagesIn(box: Bounds, body: Front, space: Space): Front[] {
  const own = bounds(body);
  return imagePeriods(own, box, space).map((periods) => shiftOf(periods, space))
    .filter((shift) => overlap(shiftedBox(own, shift), box)).map((shift) => shifted(body, shift));
}

/**
 * The other bodies that the children would newly cross, swallow or leave behind, each as its image
 * beside them.
 */
export function findDisturbed(
  parents: Front[],
  children: Surface[],
  bodies: Front[],
  space: Space,
): Front[] {
  const before = combine(parents),
    after = combine(children),
    box = bounds(combine([before, after]));
  const [oldTree, newTree] = [before, after].map((surface) => new FaceTree(surface));
  const hasEnds = !!boxOf([...parents, ...children]);
  const phaseAt = (surfaces: Surface[], image: Front): number =>
    backgroundOf(surfaces) + windingAt(surfaces, pointBefore(image, 0), space);
  const changesPhase = (image: Front): boolean =>
    hasEnds
      ? children.length > 0 && phaseAt(parents, image) !== phaseAt(children, image)
      : windingBefore(before, image, 0) !== windingBefore(after, image, 0);
  // One that crossed the parents may have been cut loose, in its own phase.
  const isStranded = (image: Front): boolean =>
    hasEnds && children.length > 0 &&
    Math.abs(volume(image)) < Math.abs(sum(parents.map(volume))) &&
    !newTree.crosses(image) && phaseAt(children, image) !== +(volume(image) < 0);
  const isDisturbed = (image: Front): boolean =>
    isStranded(image)
      ? changesPhase(image) || oldTree.crosses(image)
      : (changesPhase(image) || newTree.crosses(image)) && !oldTree.crosses(image);
  return bodies
    .filter(({ id }) => !parents.some((parent) => parent.id === id))
    .flatMap((body) => imagesIn(box, body, space).find(isDisturbed) ?? []);
}
