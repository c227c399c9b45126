/** The cells of a VTK file, in either of its formats. */
import { InputError } from "../../../std/errors.ts";
import { checkLimit, LIMITS, type Polygons } from "../polygons.ts";

/** Gives a file's values one by one. */
export type Values = () => number;

/** Numbers from `vtkCellType.h`. */
const TRIANGLE = 5, STRIP = 6, POLYGON = 7, PIXEL = 8, QUAD = 9;

/** The sections of polygon data in the order of their cell data, each with its type of cell. */
export const SECTION_TYPES = { Verts: 1, Lines: 3, Polys: POLYGON, Strips: STRIP };

/** The bit of `vtkGhostType` for a cell that belongs to another piece. */
const DUPLICATE = 1;

/** For each cell in turn, whether it only repeats one of another piece. */
export function ghostsFrom(types?: Values, levels?: Values): () => boolean {
  return () => types ? (types() & DUPLICATE) !== 0 : levels !== undefined && levels() > 0;
}

/** The corners of each cell in turn, given where each ends in the list of all. */
export function cornersByOffsets(offset: Values, corner: Values): () => number[] {
  let done = 0;
  return () => {
    const end = offset(), corners: number[] = [];
    checkLimit(end, LIMITS.vertices, "corners");
    for (; done < end; done++) corners.push(corner());
    return corners;
  };
}

export function isPointOrLine(type: number): boolean {
  return type < TRIANGLE;
}

export function addCell(polygons: Polygons, type: number, corners: number[]): void {
  if (type === STRIP) {
    // Every other triangle winds backwards, which is mended with the rest.
    for (let i = 0; i === 0 || i + 2 < corners.length; i++) {
      polygons.addFace(corners.slice(i, i + 3));
    }
  } else if (type === PIXEL) polygons.addFace([0, 1, 3, 2].map((corner) => corners[corner]));
  else if ([TRIANGLE, POLYGON, QUAD].includes(type)) polygons.addFace(corners);
  else if (!isPointOrLine(type)) {
    throw new InputError(
      `a cell of type ${type} is not a flat face; save the result of ParaView's Extract Surface`,
    );
  }
}
