/** Turns a glued mesh whose boundary lies in the box's faces into separate surfaces with ends. */
import { sum } from "../../std/sum.ts";
import type { Vec3 } from "../../std/vectors.ts";
import { connectedFaces, extract } from "../components.ts";
import { next, opposites, vertexStars } from "../connectivity.ts";
import { areaVectors, volume } from "../measures.ts";
import type { AxisFlags, Box, Surface } from "../surface.ts";
import { axisOf, FACES, lengthsOf, placeOf, volumeOfBox } from "./faces.ts";
import { cutOpen, periodsAlong, withEnds } from "./seams.ts";

export interface Part {
  surface: Surface;
  /** For each vertex that is no image, its index in the mesh. */
  sources: Int32Array;
}

/** For each vertex, the faces that its boundary edges lie in. */
function facesOfBoundary(mesh: Surface, box: Box): Uint8Array {
  const { positions, triangles } = mesh, masks = new Uint8Array(positions.length / 3);
  opposites(mesh).forEach((across, h) => {
    if (across >= 0) return;
    const ends = [triangles[h], triangles[next(h)]];
    const face = FACES.find((face) =>
      !box.periodic[axisOf(face)] &&
      ends.every((vertex) => positions[3 * vertex + axisOf(face)] === placeOf(box, face))
    );
    for (const vertex of ends) masks[vertex] |= face === undefined ? 0 : 1 << face;
  });
  return masks;
}

/** Lays a connected mesh out along an axis, in place. Returns false, and leaves it, if it winds. */
function unwrap(mesh: Surface, axis: number, period: number): boolean {
  const { positions, triangles } = mesh, { start, halfEdges } = vertexStars(mesh);
  const shifts = new Map([[0, 0]]);
  for (const [vertex, shift] of shifts) {
    for (const h of halfEdges.subarray(start[vertex], start[vertex + 1])) {
      const other = triangles[next(h)];
      const apart = positions[3 * vertex + axis] - positions[3 * other + axis];
      const needed = shift + Math.round(apart / period);
      if ((shifts.get(other) ?? needed) !== needed) return false;
      shifts.set(other, needed);
    }
  }
  for (const [vertex, shift] of shifts) positions[3 * vertex + axis] += shift * period;
  return true;
}

/** The periodic axes that a mesh lies right across. Such a sheet has the same phase on both sides. */
function axesCrossed(mesh: Surface, box: Box, periods: Vec3): AxisFlags {
  const areas = areaVectors(cutOpen(mesh, periods, box.min)), net = [0, 0, 0];
  areas.forEach((part, at) => net[at % 3] += part);
  return lengthsOf(box).map((length, axis) =>
    box.periodic[axis] && Math.abs(net[axis]) * length > volumeOfBox(box) / 2
  ) as AxisFlags;
}

function finish(mesh: Surface, box: Box, wraps: AxisFlags): Surface {
  const faces = facesOfBoundary(mesh, box), isClosed = !opposites(mesh).includes(-1);
  if (isClosed && !wraps.includes(true)) return mesh;
  return withEnds(mesh, { box, faces, wraps, isCavity: false });
}

/**
 * The connected pieces of a mesh that is glued along `axes`. The sheets that lie across a periodic
 * axis enclose something only together, so they make one piece. None is a cavity until `withSides`.
 */
export function piecesOf(mesh: Surface, box: Box, axes: readonly boolean[]): Part[] {
  const periods = periodsAlong(box, axes),
    scratch = new Int32Array(mesh.positions.length / 3).fill(-1);
  const pieces: Part[] = [], sheets: number[] = [];
  let sheetWraps: AxisFlags = [false, false, false];
  for (const faces of connectedFaces(mesh)) {
    const { surface, sources } = extract(mesh, faces, scratch);
    const wraps = periods.map((period, k) =>
      period > 0 && !unwrap(surface, k, period)
    ) as AxisFlags;
    const crossed = box.periodic.includes(true) ? axesCrossed(surface, box, periods) : [false];
    if (crossed.includes(true)) {
      for (const face of faces) sheets.push(face);
      sheetWraps = sheetWraps.map((old, axis) => old || wraps[axis] || crossed[axis]) as AxisFlags;
    } else pieces.push({ surface: finish(surface, box, wraps), sources });
  }
  if (sheets.length === 0) return pieces;
  const { surface, sources } = extract(mesh, Int32Array.from(sheets), scratch);
  return [...pieces, { surface: finish(surface, box, sheetWraps), sources }];
}

/**
 * The surfaces, of which as many have become cavities as bring their volumes' sum nearest to `total`.
 * Those are the ones with the least continuous phase before them.
 */
export function withSides(surfaces: Surface[], total: number): Surface[] {
  const sided = (surface: Surface, isCavity: boolean): Surface =>
    surface.ends ? { ...surface, ends: { ...surface.ends, isCavity } } : surface;
  const bodies = surfaces.map((surface) => sided(surface, false)), volumes = bodies.map(volume);
  const fullest = [...bodies.keys()].filter((n) => bodies[n].ends)
    .sort((a, b) => volumes[b] - volumes[a]);
  if (fullest.length === 0) return bodies;
  const excess = Math.round((sum(volumes) - total) / volumeOfBox(bodies[fullest[0]].ends!.box));
  const cavities = new Set(fullest.slice(0, Math.max(0, excess)));
  return bodies.map((body, n) => cavities.has(n) ? sided(body, true) : body);
}
