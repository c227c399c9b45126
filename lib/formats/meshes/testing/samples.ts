/** For tests: small meshes, in every way that the formats can store them. */
import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";
import type { MeshFormat } from "../read_mesh.ts";

export interface Sample {
  points: number[][];
  faces: number[][];
}

/** Six quads that wind outwards. */
export function cube(side = 1, corner = [0, 0, 0]): Sample {
  const points = Array.from(
    { length: 8 },
    (_, i) => corner.map((low, k) => low + side * (i >> k & 1)),
  );
  const faces = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [
    1,
    3,
    7,
    5,
  ]];
  return { points, faces };
}

export function objText({ points, faces }: Sample): string {
  const corners = faces.map((face) => face.map((vertex) => vertex + 1));
  return rows("v ", points) + rows("f ", corners);
}

export function binaryStl(sample: Sample, little = true): Buffer {
  const facets = fans(sample).map((corners) =>
    Buffer.concat([pack("Float32", [0, 0, 0, ...corners.flat()], little), Buffer.alloc(2)])
  );
  const header = Buffer.from("solid but binary SPACE=RAS".padEnd(80));
  return Buffer.concat([header, pack("Uint32", [facets.length], little), ...facets]);
}

export function asciiStl(sample: Sample): string {
  const facets = fans(sample).map((corners) =>
    `facet normal 0 0 0\nouter loop\n${rows("vertex ", corners)}endloop\nendfacet\n`
  );
  return `solid a vertex\n${facets.join("")}endsolid\n`;
}

export function ply({ points, faces }: Sample, format: string): Buffer {
  const header = `ply\nformat ${format} 1.0\ncomment end_header\nelement vertex ${points.length}
property double x\nproperty double y\nproperty double z\nproperty double quality
element face ${faces.length}\nproperty list int int vertex_indices\nend_header\n`;
  const vertices = points.map((point) => [...point, 9]);
  const lists = faces.map((face) => [face.length, ...face]);
  const little = format.includes("little");
  const body = format === "ascii"
    ? [Buffer.from(rows("", [...vertices, ...lists]))]
    : [pack("Float64", vertices.flat(), little), pack("Int32", lists.flat(), little)];
  return Buffer.concat([Buffer.from(header), ...body]);
}

/** `storage` is "ascii", "binary", or how appended data is encoded: "raw" or "base64". */
export function vtp(
  { points, faces }: Sample,
  storage: string,
  little = true,
  zlib = false,
): Buffer {
  let appended = "", end = 0;
  const array = (name: string, type: Packed, values: number[]) => {
    const data = pack(type, values, little), block = zlib ? deflateSync(data) : data;
    const sizes = zlib ? [1, data.length, data.length, block.length] : [data.length];
    const stored = [pack("Int32", sizes, little), block]
      .map((part) => part.toString(storage === "raw" ? "latin1" : "base64")).join("");
    const start = `<DataArray Name="${name}" type="${type}"`;
    if (storage === "ascii") return `${start} format="ascii">${values.join(" ")}</DataArray>`;
    if (storage === "binary") return `${start} format="binary">\n${stored}\n</DataArray>`;
    appended += stored;
    return `${start} format="appended" offset="${appended.length - stored.length}"/>`;
  };
  const text = `<?xml version="1.0"?><!-- <Piece> -->
<VTKFile type="PolyData" byte_order="${little ? "Little" : "Big"}Endian"
${zlib ? 'compressor="vtkZLibDataCompressor"' : ""}><PolyData>
<Piece NumberOfPoints="${points.length}" NumberOfPolys="${faces.length}">
<Points>${array("Points", "Float64", points.flat())}</Points>
<Polys>${array("connectivity", "Int32", faces.flat())}
${array("offsets", "Int32", faces.map((face) => end += face.length))}</Polys></Piece></PolyData>
${appended && `<AppendedData encoding="${storage}">\n_${appended}\n</AppendedData>`}</VTKFile>\n`;
  return Buffer.from(text, "latin1");
}

/** Version 5 has offsets in place of sizes. `ghosts` marks each face. */
export function legacyVtk(
  { points, faces }: Sample,
  { binary = false, offsets = false, grid = false, ghosts = [] as number[] } = {},
): Buffer {
  const array = (line: string, type: Packed, values: number[]) =>
    `${line}\n${binary ? pack(type, values, false).toString("latin1") : values.join(" ")}\n`;
  const [keyword, count, corners] = [grid ? "CELLS" : "POLYGONS", faces.length, faces.flat()];
  let end = 0;
  const ends = [0, ...faces.map((face) => end += face.length)];
  const sized = faces.flatMap((face) => [face.length, ...face]);
  const parts = [
    `# vtk DataFile Version ${offsets ? "5.1" : "3.0"}\nPOINTS of a title\n`,
    `${binary ? "BINARY" : "ASCII"}\nDATASET ${grid ? "UNSTRUCTURED_GRID" : "POLYDATA"}\n`,
    array("FIELD FieldData 1\nTIME 1 1 double", "Float64", [0.5]),
    array(`POINTS ${points.length} double`, "Float64", points.flat()),
    "METADATA\nINFORMATION 0\n\n",
    offsets
      ? array(`${keyword} ${count + 1} ${end}\nOFFSETS vtktypeint32`, "Int32", ends) +
        array("CONNECTIVITY vtktypeint32", "Int32", corners)
      : array(`${keyword} ${count} ${sized.length}`, "Int32", sized),
    grid ? array(`CELL_TYPES ${count}`, "Int32", faces.map(() => 9)) : "",
    `CELL_DATA ${count}\nFIELD FieldData 1\n`,
    array(`vtkGhostType 1 ${count} unsigned_char`, "Uint8", faces.map((_, i) => ghosts[i] ?? 0)),
  ];
  return Buffer.from(parts.join(""), "latin1");
}

/** An unstructured grid whose cells all have one type. */
export function vtu(sample: Sample, type: number): Buffer {
  const types = `<DataArray Name="types" type="UInt8">${`${type} `.repeat(sample.faces.length)}`;
  const text = String(vtp(sample, "ascii")).replace("</Polys>", `${types}</DataArray></Polys>`);
  return Buffer.from(text.replaceAll("PolyData", "UnstructuredGrid").replaceAll("Polys", "Cells"));
}

export function everyEncoding(sample: Sample): [MeshFormat, Buffer][] {
  const files: [MeshFormat, Buffer][] = [
    [".obj", Buffer.from(objText(sample))],
    [".stl", Buffer.from(asciiStl(sample))],
    [".ply", ply(sample, "ascii")],
    [".vtp", vtp(sample, "ascii")],
    [".vtu", vtu(sample, 9)],
  ];
  for (const binary of [false, true]) {
    for (const offsets of [false, true]) {
      for (const grid of [false, true]) {
        files.push([".vtk", legacyVtk(sample, { binary, offsets, grid })]);
      }
    }
  }
  for (const little of [true, false]) {
    files.push([".stl", binaryStl(sample, little)]);
    files.push([".ply", ply(sample, `binary_${little ? "little" : "big"}_endian`)]);
    for (const storage of ["binary", "raw", "base64"]) {
      for (const zlib of [false, true]) files.push([".vtp", vtp(sample, storage, little, zlib)]);
    }
  }
  return files;
}

function rows(prefix: string, lists: number[][]): string {
  return lists.map((list) => `${prefix}${list.join(" ")}\n`).join("");
}

function fans({ points, faces }: Sample): number[][][] {
  return faces.flatMap((face) =>
    face.slice(2).map((last, i) => [face[0], face[i + 1], last].map((vertex) => points[vertex]))
  );
}

type Packed = "Uint8" | "Int32" | "Uint32" | "Float32" | "Float64";

function pack(type: Packed, values: number[], little: boolean): Buffer {
  const size = Number(type.match(/\d+/)) / 8;
  const view = new DataView(new ArrayBuffer(size * values.length));
  values.forEach((value, i) => view[`set${type}`](size * i, value, little));
  return Buffer.from(view.buffer);
}
