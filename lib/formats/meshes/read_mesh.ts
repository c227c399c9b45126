import { extname } from "node:path";
import type { Surface } from "../../mesh/surface.ts";
import { findDefect } from "../../mesh/validity.ts";
import { InputError, locating } from "../../std/errors.ts";
import { readInput } from "../../std/files.ts";
import { flipFlatTriangles, windAlike } from "./edges.ts";
import { parseObj } from "./obj.ts";
import { parsePly } from "./ply.ts";
import { LIMITS, type Polygons } from "./polygons.ts";
import { orientShells } from "./shells.ts";
import { parseStl } from "./stl.ts";
import { triangulate } from "./triangulate.ts";
import { parseLegacyVtk } from "./vtk/legacy.ts";
import { parseXmlVtk } from "./vtk/xml.ts";
import { weld } from "./weld.ts";

const PARSERS = {
  ".stl": parseStl,
  ".obj": parseObj,
  ".ply": parsePly,
  ".vtp": parseXmlVtk,
  ".vtu": parseXmlVtk,
  ".vtk": parseLegacyVtk,
};

export type MeshFormat = keyof typeof PARSERS;

/** The format that a file's extension names, in any letter case. */
function meshFormat(path: string): MeshFormat {
  const extension = extname(path).toLowerCase();
  if (extension in PARSERS) return extension as MeshFormat;
  throw new InputError(`${path}: a mesh file must end in ${Object.keys(PARSERS).join(", ")}`);
}

/**
 * The closed surface in an STL, OBJ, PLY or VTK file: welded, split into triangles, and wound
 * outwards with its cavities kept. What cannot be mended is an InputError that says where.
 */
export function readMesh(path: string): Promise<Surface> {
  return Promise.try(() => {
    const format = meshFormat(path);
    const bytes = readInput(path, LIMITS.fileBytes);
    return locating(() => path, () => decodeMesh(bytes, format));
  });
}

export function decodeMesh(bytes: Uint8Array, format: MeshFormat): Surface {
  if (bytes.length === 0) throw new InputError("the file is empty");
  return mend(PARSERS[format](bytes));
}

function mend(polygons: Polygons): Surface {
  const surface = flipFlatTriangles(windAlike(weld(triangulate(polygons))));
  const defect = findDefect(surface);
  if (defect) throw new InputError(defect);
  return orientShells(surface);
}
