/**
 * The two forms of a surface that is joined to its periodic image. Cut open, each triangle's corners
 * lie side by side, which suits geometry. Glued, each vertex occurs once and an edge takes the shorter
 * way round the period, which suits connectivity. Triangles have the same order in both.
 */
import type { Vec3 } from "../../std/vectors.ts";
import { opposites } from "../connectivity.ts";
import type { AxisFlags, Box, Ends, Surface } from "../surface.ts";
import { lengthsOf } from "./faces.ts";

const knownGlued = new WeakMap<Int32Array, Int32Array>();
const knownBoundaries = new WeakMap<Int32Array, Int32Array>();

/** The box's length along the flagged axes, and 0 along the others. */
export function periodsAlong(box: Box, axes: readonly boolean[]): Vec3 {
  return lengthsOf(box).map((length, axis) => axes[axis] ? length : 0) as Vec3;
}

export function periodsOf({ ends }: Surface): Vec3 | undefined {
  return ends?.twins && periodsAlong(ends.box, ends.wraps);
}

/** The axes along which any of the surfaces wraps. */
export function wrapsOfAny(surfaces: readonly Surface[]): AxisFlags {
  return [0, 1, 2].map((axis) => surfaces.some(({ ends }) => ends?.wraps[axis])) as AxisFlags;
}

/** The glued form, without `ends`. It shares the positions. */
export function glued({ positions, triangles, ends }: Surface): Surface {
  const twins = ends?.twins;
  if (!twins) return { positions, triangles };
  if (!knownGlued.has(triangles)) knownGlued.set(triangles, triangles.map((v) => twins[v]));
  const count = twins.findLastIndex((twin, v) => twin === v) + 1;
  return { positions: positions.subarray(0, 3 * count), triangles: knownGlued.get(triangles)! };
}

/** Cuts a glued surface open, with each triangle's centre in the periods that start at `low`. */
export function cutOpen(
  { positions, triangles }: Surface,
  periods: Vec3,
  low: Vec3,
): Surface & { twins: Int32Array } {
  const count = positions.length / 3, cut = new Int32Array(triangles.length);
  const isPlaced = new Uint8Array(count), firstShifts = new Int32Array(3 * count);
  const images = new Map<string, number>(), places: number[] = [], twins: number[] = [];
  const moved = positions.slice(), shifts = new Int32Array(9);
  for (let h = 0; h < triangles.length; h += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const period = periods[axis], a = positions[3 * triangles[h] + axis];
      if (period === 0) continue;
      const b = positions[3 * triangles[h + 1] + axis], c = positions[3 * triangles[h + 2] + axis];
      const toB = Math.round((a - b) / period), toC = Math.round((a - c) / period);
      const tile = Math.floor(((a + b + c) / 3 - low[axis]) / period + (toB + toC) / 3);
      shifts[axis] = -tile, shifts[3 + axis] = toB - tile, shifts[6 + axis] = toC - tile;
    }
    for (let corner = 0; corner < 3; corner++) {
      const vertex = triangles[h + corner], at = 3 * vertex;
      let isFirst = true;
      for (let axis = 0; axis < 3; axis++) {
        const shift = shifts[3 * corner + axis];
        if (isPlaced[vertex]) isFirst &&= shift === firstShifts[at + axis];
        else moved[at + axis] += periods[axis] * (firstShifts[at + axis] = shift);
      }
      isPlaced[vertex] = 1;
      cut[h + corner] = vertex;
      if (isFirst) continue;
      const apart = [0, 1, 2].map((axis) => shifts[3 * corner + axis] - firstShifts[at + axis]);
      const key = `${vertex},${apart}`;
      if (!images.has(key)) {
        images.set(key, count + twins.push(vertex) - 1);
        places.push(...apart.map((shift, axis) => moved[at + axis] + periods[axis] * shift));
      }
      cut[h + corner] = images.get(key)!;
    }
  }
  const all = new Float64Array(moved.length + places.length),
    sources = new Int32Array(all.length / 3);
  all.set(moved);
  all.set(places, moved.length);
  for (let v = 0; v < sources.length; v++) sources[v] = v < count ? v : twins[v - count];
  knownGlued.set(cut, triangles);
  return { positions: all, triangles: cut, twins: sources };
}

/** A glued surface with these ends, cut open at the box's faces if it wraps. */
export function withEnds(
  { positions, triangles }: Surface,
  { box, faces, wraps, isCavity }: Ends,
): Surface {
  if (!wraps.includes(true)) return { positions, triangles, ends: { box, faces, wraps, isCavity } };
  const { twins, ...open } = cutOpen({ positions, triangles }, periodsAlong(box, wraps), box.min);
  const all = Uint8Array.from(twins, (twin) => faces[twin]);
  return { ...open, ends: { box, faces: all, wraps, twins, isCavity } };
}

/** The surface cut open anew, if its seam has drifted more than two edges from the box's faces. */
export function recut(surface: Surface, edge: number): Surface {
  const ends = surface.ends!, { box: { min, max }, wraps } = ends;
  const hasDrifted = surface.positions.some((place, at) =>
    wraps[at % 3] && (place < min[at % 3] - 2 * edge || place > max[at % 3] + 2 * edge)
  );
  return hasDrifted ? withEnds(glued(surface), ends) : surface;
}

/** For each half-edge the one that runs the other way, across the seam too; itself on a boundary. */
export function oppositesOrSelf(surface: Surface): Int32Array {
  if (!surface.ends) return opposites(surface);
  return opposites(glued(surface)).map((across, h) => across < 0 ? h : across);
}

/** The half-edges that lie in faces of the box. Cached: read only. */
export function boundaryOf(surface: Surface): Int32Array {
  if (!knownBoundaries.has(surface.triangles)) {
    const opposite = opposites(glued(surface)), found: number[] = [];
    for (let h = 0; h < opposite.length; h++) if (opposite[h] < 0) found.push(h);
    knownBoundaries.set(surface.triangles, Int32Array.from(found));
  }
  return knownBoundaries.get(surface.triangles)!;
}
