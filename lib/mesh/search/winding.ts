/** Winding numbers: 0 in the open, 1 in a drop, 2 where two overlap, −1 in a lone cavity. */
import { sum } from "../../std/sum.ts";
import { Closure, piercing } from "../ends/closure.ts";
import { boxOf, volumeOfBox } from "../ends/faces.ts";
import { bounds, overlap, volume } from "../measures.ts";
import { imagePeriods, shiftOf } from "../periodic.ts";
import type { AxisFlags, Space, Surface } from "../surface.ts";
import { add, cross, norm, scale, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import { Register } from "../vector_register.ts";
import { Triangle } from "./triangle.ts";

/** In sizes of a triangle. */
const HAIR = 1e-7;

/** In distances from a line: a vertex is clear of it if it is this far to one side. */
const CLEAR = 1e-6;

/** For each vertex, a bit for each of four sides of a line on which it clearly lies. */
function sidesOfLine({ positions }: Surface, from: Vec3, direction: Vec3): Uint8Array {
  const least = direction.map(Math.abs).indexOf(Math.min(...direction.map(Math.abs)));
  const first = cross(direction, [0, 0, 0].with(least, 1) as Vec3),
    second = cross(direction, first);
  const [u, v] = [first, second].map((axis) => new Register().set(...axis).normalize());
  const start = new Register().set(...from), away = new Register();
  const sides = new Uint8Array(positions.length / 3);
  for (let vertex = 0; vertex < sides.length; vertex++) {
    const margin = CLEAR * away.toward(start, positions, vertex).length();
    const alongU = away.dot(u), alongV = away.dot(v);
    sides[vertex] = +(alongU > margin) | +(alongU < -margin) << 1 | +(alongV > margin) << 2 |
      +(alongV < -margin) << 3;
  }
  return sides;
}

/** Where a ray leaves the surface, less where it enters, but for the `ignored` triangles. */
export function windingAlong(
  surface: Surface,
  from: Vec3,
  direction: Vec3,
  ignored: readonly number[] = [],
): number {
  const start = new Register().set(...from), ray = new Register().set(...direction);
  const triangle = new Triangle(), hit = new Register();
  const { triangles } = surface, sides = sidesOfLine(surface, from, direction);
  let winding = 0;
  for (let face = 0, h = 0; h < triangles.length; face++, h += 3) {
    if (sides[triangles[h]] & sides[triangles[h + 1]] & sides[triangles[h + 2]]) continue;
    const slope = triangle.load(surface, face).normal.dot(ray);
    const distance = -triangle.height(start) / slope;
    if (slope === 0 || distance <= 0 || ignored.includes(face)) continue;
    if (triangle.covers(hit.copy(start).addScaled(ray, distance))) winding += Math.sign(slope);
  }
  return winding;
}

/** A point of a triangle off every line of symmetry, so that a ray meets no edge of a regular mesh. */
function pointOn(owner: Surface, face: number): { point: Vec3; normal: Vec3 } {
  const [a, b, c] = vectorAt(owner.triangles, face).map((v) => vectorAt(owner.positions, v));
  const u = subtract(b, a), v = subtract(c, a);
  const point = add(a, add(scale(u, Math.SQRT1_2 / 2), scale(v, Math.LN2 / 3)));
  return { point, normal: cross(u, v) };
}

/** How many times the closed `surface` wraps the points just in front of a triangle of `owner`. */
export function windingBefore(surface: Surface, owner: Surface, face: number): number {
  const { point, normal } = pointOn(owner, face);
  return windingAlong(surface, point, normal, surface === owner ? [face] : []);
}

/** A point just in front of a triangle. */
export function pointBefore(owner: Surface, face: number): Vec3 {
  const { point, normal } = pointOn(owner, face);
  return add(point, scale(normal, HAIR / Math.sqrt(norm(normal))));
}

function closedWinding({ positions, triangles }: Surface, point: Vec3): number {
  let winding = 0;
  for (let face = 0; 3 * face < triangles.length; face++) {
    const [p, q, r] = vectorAt(triangles, face).map((vertex) => vectorAt(positions, vertex));
    winding += piercing(p, q, r, point);
  }
  return winding;
}

/** The sum of some surfaces' indicators at a point of the space, with their periodic images'. */
export function windingAt(surfaces: readonly Surface[], point: Vec3, space: Space): number {
  return sum(surfaces.map((surface) => {
    const { ends } = surface, closure = ends && new Closure(surface), own = bounds(surface);
    const at = (place: Vec3): number => closure?.at(place) ?? closedWinding(surface, place);
    const periodic = space.periodic.map((is, axis) => is && !ends?.wraps[axis]) as AxisFlags;
    if (!periodic.includes(true)) return at(point);
    const far = closure
      ? Math.round(closure.share(2 * periodic.indexOf(true))) - +ends.isCavity
      : 0;
    const images = imagePeriods({ min: point, max: point }, own, { ...space, periodic });
    return far + sum(images.map((periods) => at(add(point, shiftOf(periods, space))) - far));
  }));
}

/** What other bodies add to the winding round some that touch: 1 if the outermost is a cavity. */
export function backgroundOf(surfaces: readonly Surface[]): number {
  const box = boxOf(surfaces);
  if (box) return 0 - Math.floor(sum(surfaces.map(volume)) / volumeOfBox(box));
  // No other can hold the widest, unless the two cross.
  const all = surfaces.map(bounds), widths = all.map(({ min, max }) => max[0] - min[0]);
  const widest = all[widths.indexOf(Math.max(...widths))];
  const volumes = surfaces.filter((_, n) => widest && overlap(all[n], widest)).map(volume);
  return -Math.min(...volumes) > Math.max(...volumes) ? 1 : 0;
}
