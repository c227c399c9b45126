/** The six faces of the box, and the vertices that slide in them. A set of faces is a bit mask. */
import type { Vec3 } from "../../std/vectors.ts";
import type { Box, Ends, Side, Surface } from "../surface.ts";

export const FACES: readonly number[] = [0, 1, 2, 3, 4, 5];

export function axisOf(face: number): number {
  return face >> 1;
}

export function placeOf({ min, max }: Box, face: number): number {
  return (face & 1 ? max : min)[axisOf(face)];
}

/** The sign of the way into the box. */
export function inwardOf(face: number): number {
  return face & 1 ? -1 : 1;
}

export function facesIn(mask: number): number[] {
  return FACES.filter((face) => mask >> face & 1);
}

export function facesAcross(axis: number): number {
  return 3 << 2 * axis;
}

export function facesWhere({ sides }: Box, test: (side: Side, face: number) => boolean): number {
  return sides.reduce((mask, side, face) => mask | +test(side, face) << face, 0);
}

/** The faces that a front may meet at any angle. It meets the others as it would a mirror. */
export function slantedFaces(box: Box): number {
  return facesWhere(box, ({ kind, cosines }) => kind === "inflow" || cosines !== undefined);
}

/** The faces that a surface ends on. */
export function facesReached({ ends }: Surface): number {
  let mask = 0;
  for (let v = 0; ends && v < ends.faces.length; v++) mask |= ends.faces[v];
  return mask;
}

/** How many such pieces the whole body has, of which mirrors leave this one in the box. */
export function mirroredCopies(surface: Surface): number {
  if (!surface.ends) return 1;
  const mirrors = facesWhere(surface.ends.box, ({ kind }) => kind === "mirror");
  return 1 << new Set(facesIn(facesReached(surface) & mirrors).map(axisOf)).size;
}

export function lengthsOf({ min, max }: Pick<Box, "min" | "max">): Vec3 {
  return [max[0] - min[0], max[1] - min[1], max[2] - min[2]];
}

export function volumeOfBox(box: Pick<Box, "min" | "max">): number {
  const [x, y, z] = lengthsOf(box);
  return x * y * z;
}

/** A front's two sides make up the box, so its volume has a meaning only up to whole boxes. */
export function nearestZero(size: number, box?: Box): number {
  return box ? size - volumeOfBox(box) * Math.round(size / volumeOfBox(box)) : size;
}

/** Whether a surface reaches from face to face of the box, as a pool or an endless thread does. */
export function spansBox(surface: Surface): boolean {
  const reached = facesReached(surface);
  return [0, 1, 2].some((axis) =>
    surface.ends?.wraps[axis] || (reached & facesAcross(axis)) === facesAcross(axis)
  );
}

/** The box of the first surface that has ends. */
export function boxOf(surfaces: readonly Surface[]): Box | undefined {
  return surfaces.find(({ ends }) => ends)?.ends?.box;
}

/** Zeroes, in place, the part of each vertex's vector that would lift it off one of the faces. */
export function flattenOnFaces({ faces }: Ends, vectors: Float64Array, which = 63): Float64Array {
  for (let v = 0; v < faces.length; v++) {
    const mask = faces[v] & which;
    for (let axis = 0; mask && axis < 3; axis++) {
      if (mask & facesAcross(axis)) vectors[3 * v + axis] = 0;
    }
  }
  return vectors;
}

/** Puts the vertices of the boundary back in their faces, and images a period from their twins. */
export function rebind({ positions, ends }: Surface): void {
  if (!ends) return;
  const { box, faces, twins } = ends, lengths = lengthsOf(box);
  for (let v = 0; v < faces.length; v++) {
    for (let face = 0; faces[v] >> face; face++) {
      if (faces[v] >> face & 1) positions[3 * v + axisOf(face)] = placeOf(box, face);
    }
    for (let axis = 0; twins && twins[v] !== v && axis < 3; axis++) {
      const own = positions[3 * v + axis], twin = positions[3 * twins[v] + axis];
      positions[3 * v + axis] = twin + lengths[axis] * Math.round((own - twin) / lengths[axis]);
    }
  }
}

/** Gives each image its twin's `width` values, in place. */
export function copyTwins<T extends Float64Array>({ ends }: Surface, values: T, width = 1): T {
  ends?.twins?.forEach((twin, v) => {
    if (twin !== v) values.copyWithin(width * v, width * twin, width * (twin + 1));
  });
  return values;
}

/** Completes, in place, sums over the triangles round each vertex that the seam has cut apart. */
export function sumTwins<T extends Float64Array>(surface: Surface, values: T, width = 1): T {
  surface.ends?.twins?.forEach((twin, v) => {
    for (let k = 0; twin !== v && k < width; k++) values[width * twin + k] += values[width * v + k];
  });
  return copyTwins(surface, values, width);
}
