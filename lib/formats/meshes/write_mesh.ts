/** Meshes as text with every digit, so that they read back exactly. vtk.js writes only VTP so. */
import { extname } from "node:path";
import { combine } from "../../mesh/components.ts";
import { areaVectors } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { InputError } from "../../std/errors.ts";
import { normalizeAll, vectorAt } from "../../std/vectors.ts";
import { encodeVtp } from "../vtp.ts";

const LINES_A_CHUNK = 10_000;
const WRITERS = { ".stl": stlLines, ".obj": objLines, ".ply": plyLines, ".vtk": vtkLines };

type WrittenFormat = keyof typeof WRITERS | ".vtp";

/** The format that a new file's extension names, in any letter case. */
export function formatToWrite(path: string): WrittenFormat {
  const extension = extname(path).toLowerCase(), known = [...Object.keys(WRITERS), ".vtp"];
  if (known.includes(extension)) return extension as WrittenFormat;
  throw new InputError(`${path}: a new mesh file must end in ${known.join(", ")}`);
}

/** The text of a file that holds all the bodies, in chunks. */
export async function encodeMesh(
  bodies: Surface[],
  format: WrittenFormat,
): Promise<Iterable<string>> {
  if (format === ".vtp") return [await encodeVtp(bodies.map((body, id) => ({ ...body, id })))];
  return inChunks(WRITERS[format](combine(bodies)));
}

function* inChunks(lines: Generator<string>): Generator<string> {
  let chunk: string[] = [];
  for (const line of lines) {
    if (chunk.push(`${line}\n`) < LINES_A_CHUNK) continue;
    yield chunk.join("");
    chunk = [];
  }
  yield chunk.join("");
}

function* triples(prefix: string, values: ArrayLike<number>): Generator<string> {
  for (let i = 0; 3 * i < values.length; i++) yield prefix + vectorAt(values, i).join(" ");
}

function* objLines({ positions, triangles }: Surface): Generator<string> {
  yield* triples("v ", positions);
  yield* triples("f ", triangles.map((vertex) => vertex + 1));
}

function* plyLines({ positions, triangles }: Surface): Generator<string> {
  yield* ["ply", "format ascii 1.0", `element vertex ${positions.length / 3}`];
  yield* ["x", "y", "z"].map((name) => `property double ${name}`);
  yield* [`element face ${triangles.length / 3}`, "property list uchar int vertex_indices"];
  yield "end_header";
  yield* triples("", positions);
  yield* triples("3 ", triangles);
}

function* vtkLines({ positions, triangles }: Surface): Generator<string> {
  yield* ["# vtk DataFile Version 3.0", "pinchoff", "ASCII", "DATASET POLYDATA"];
  yield `POINTS ${positions.length / 3} double`;
  yield* triples("", positions);
  yield `POLYGONS ${triangles.length / 3} ${4 * triangles.length / 3}`;
  yield* triples("3 ", triangles);
}

function* stlLines(surface: Surface): Generator<string> {
  const normals = normalizeAll(areaVectors(surface));
  yield "solid pinchoff";
  for (let face = 0; 3 * face < normals.length; face++) {
    const corners = vectorAt(surface.triangles, face);
    yield* [`facet normal ${vectorAt(normals, face).join(" ")}`, "outer loop"];
    yield* triples("vertex ", corners.flatMap((vertex) => vectorAt(surface.positions, vertex)));
    yield* ["endloop", "endfacet"];
  }
  yield "endsolid pinchoff";
}
