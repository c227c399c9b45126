import { Buffer } from "node:buffer";
import { join } from "node:path";
import fc from "fast-check";
import { components } from "../../mesh/components.ts";
import { area, bounds, volume } from "../../mesh/measures.ts";
import { sphere } from "../../mesh/remesh/shapes.ts";
import { findDefect } from "../../mesh/validity.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertRejects,
  assertThrows,
} from "../../std/assert.ts";
import { InputError } from "../../std/errors.ts";
import { LIMITS } from "./polygons.ts";
import { decodeMesh, type MeshFormat, readMesh } from "./read_mesh.ts";
import {
  asciiStl,
  binaryStl,
  cube,
  everyEncoding,
  legacyVtk,
  objText,
  ply,
  type Sample,
  vtp,
  vtu,
} from "./testing/samples.ts";
import { unpackLz4 } from "./vtk/lz4.ts";
import { encodeMesh } from "./write_mesh.ts";

const read = (sample: Sample) => decodeMesh(Buffer.from(objText(sample)), ".obj");
const volumes = (sample: Sample) => components(read(sample)).map(volume);
const insideOut = ({ points, faces }: Sample) => ({
  points,
  faces: faces.map((f) => f.toReversed()),
});

function together(...samples: Sample[]): Sample {
  return samples.reduce((a, b) => ({
    points: [...a.points, ...b.points],
    faces: [...a.faces, ...b.faces.map((face) => face.map((vertex) => vertex + a.points.length))],
  }));
}

function refuses(file: string | Uint8Array, format: MeshFormat, cause: string) {
  const bytes = typeof file === "string" ? Buffer.from(file, "latin1") : file;
  assertThrows(() => decodeMesh(bytes, format), InputError, cause);
}

Deno.test("every format, storage and byte order gives the same cube", () => {
  for (const [format, bytes] of everyEncoding(cube(2, [1, 2, 3]))) {
    const surface = decodeMesh(bytes, format);
    assertEquals([volume(surface), area(surface), surface.triangles.length], [8, 24, 36]);
    assertEquals(bounds(surface), { min: [1, 2, 3], max: [3, 4, 5] });
  }
});

Deno.test("letter case, line ends and text encodings make no difference", () => {
  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  const savings = [
    (text: string) => Buffer.from(text.toUpperCase()),
    (text: string) => Buffer.from("\ufeff" + text.replaceAll("\n", "\r\n")),
    (text: string) => Buffer.from(text.replaceAll("\n", "\r").replaceAll(" ", "\t") + "\x1a"),
    (text: string) => utf16("\ufeff" + text),
    (text: string) => utf16("\ufeff" + text).swap16(),
    utf16,
  ];
  for (const [format, bytes] of everyEncoding(cube(2)).slice(0, 9)) {
    for (const save of savings) assertEquals(volume(decodeMesh(save(String(bytes)), format)), 8);
  }
});

Deno.test("no-break spaces are spaces", () => {
  for (const [format, bytes] of everyEncoding(cube(2)).slice(0, 9)) {
    if (format === ".vtp" || format === ".vtu") continue;
    const copied = Buffer.from(String(bytes).replaceAll(" ", "\u00a0"));
    assertEquals(volume(decodeMesh(copied, format)), 8);
  }
});

Deno.test("OBJ takes negative indices, slashes, colours, comments and continued lines", () => {
  const text = "f 1/1 3/1 2/1\nv 0 0 0 1 1 1\nv 3 0 0 # a\nv 0 2 0\nv 0 0 1D0\ng a\\\n" +
    "f -4//1 -3//1 \\\n -1//1\nf 1/1/1 4/1/1 3/1/1\nf 2 3 4";
  assertEquals(volume(decodeMesh(Buffer.from(text), ".obj")), 1);
});

Deno.test("a binary STL that begins with 'solid' is read, and refused when cut short", () => {
  const file = binaryStl(cube());
  for (const padding of [0, 1, 300]) {
    assertEquals(volume(decodeMesh(Buffer.concat([file, Buffer.alloc(padding)]), ".stl")), 1);
  }
  refuses(
    file.subarray(0, -60),
    ".stl",
    "cut short: its header claims 12 triangles, and it holds 10",
  );
});

Deno.test("a binary STL whose count is unset or too small is read whole, unless it is cut short", () => {
  for (const count of [0, 1, 12, 0xffffffff]) {
    const file = binaryStl(together(cube(), cube(2, [3, 0, 0])));
    file.writeUInt32LE(count, 80);
    assertEquals(volume(decodeMesh(file, ".stl")), 9);
    refuses(file.subarray(0, -7), ".stl", "it holds 23");
  }
});

Deno.test("ghost cells, which repeat those of another piece, are left out", () => {
  const { points, faces } = cube(2);
  const piece = (from: number, to: number, name: string, marks: string) =>
    String(vtp({ points, faces: faces.slice(from, to) }, "ascii")).replace(
      'NumberOfPolys="4">',
      `NumberOfPolys="4" NumberOfVerts="1"><CellData>
      <DataArray Name="${name}" type="UInt8">0 ${marks}</DataArray></CellData><Verts>
      <DataArray Name="connectivity" type="Int32">0</DataArray>
      <DataArray Name="offsets" type="Int32">1</DataArray></Verts>`,
    );
  for (const name of ["vtkGhostType", "vtkGhostLevels"]) {
    const second = piece(2, 6, name, "1 0 0 0").match(/<Piece N[^]*<\/Piece>/)![0];
    const file = piece(0, 4, name, "0 0 0 1").replace("</PolyData>", `${second}</PolyData>`);
    assertEquals(volume(decodeMesh(Buffer.from(file), ".vtp")), 8);
  }
  for (const binary of [false, true]) {
    const file = legacyVtk({ points, faces: [faces[3], ...faces] }, { binary, ghosts: [1] });
    assertEquals(volume(decodeMesh(file, ".vtk")), 8);
  }
});

Deno.test("strips and pixels, whose corners zigzag, are read", () => {
  const { points, faces } = cube(2);
  const zigzag = { points, faces: faces.map(([a, b, c, d]) => [a, b, d, c]) };
  const files: [MeshFormat, string | Buffer][] = [
    [".vtp", String(vtp(zigzag, "ascii")).replaceAll("Polys", "Strips")],
    [".vtk", String(legacyVtk(zigzag)).replace("POLYGONS", "TRIANGLE_STRIPS")],
    [".vtu", vtu(zigzag, 8)],
  ];
  for (const [format, file] of files) assertEquals(area(decodeMesh(Buffer.from(file), format)), 24);
});

Deno.test("a grid of solid cells is refused, with the way to its surface", () => {
  refuses(vtu({ ...cube(), faces: [[0, 1, 2, 4]] }, 10), ".vtu", "Extract Surface");
});

Deno.test("LZ4 copies may overlap their source, and never reach outside the block", () => {
  const block = Uint8Array.of(0x2f, 1, 2, 2, 0, 255, 4, 0x10, 9);
  assertEquals([...unpackLz4(block, 999)], [...Array(140).fill([1, 2]).flat(), 9]);
  for (const damaged of [block.with(3, 3), block.with(3, 0), block.subarray(0, 6)]) {
    assertThrows(() => unpackLz4(damaged, 999), Error, "outside");
  }
  assertThrows(() => unpackLz4(block, 100), Error, "outside");
});

Deno.test("shells are bodies or cavities by where they lie, however they wind", () => {
  const [outer, inner, core] = [cube(5), cube(3, [1, 1, 1]), cube(1, [2, 2, 2])];
  assertEquals(volumes(together(cube(), insideOut(cube(2, [3, 0, 0])))), [1, 8]);
  assertEquals(volumes(together(outer, insideOut(inner))), [125, -27]);
  assertEquals(volumes(together(core, insideOut(outer), inner)), [1, 125, -27]);
  assertEquals(volumes(together(outer, insideOut(cube(2, [4, 1, 1])))), [125, 8]);
});

Deno.test("a shell that pokes out of another, within its bounding box, is no cavity", () => {
  const corner = {
    points: [[0, 0, 0], [6, 0, 0], [0, 6, 0], [0, 0, 6]],
    faces: [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]],
  };
  assertEquals(volumes(together(corner, cube(2, [1, 1, 1]))), [36, 8]);
  assertEquals(volumes(together(corner, cube(1, [4, 4, 4]))), [36, 1]);
});

Deno.test("any mix of windings is mended", () => {
  const { points, faces } = together(cube(3), cube(1, [1, 1, 1]));
  const flips = fc.array(fc.boolean(), { minLength: 12, maxLength: 12 });
  const property = fc.property(flips, (flip) => {
    const mixed = faces.map((face, i) => flip[i] ? face.toReversed() : face);
    assertEquals(volumes({ points, faces: mixed }), [27, -1]);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

Deno.test("concave polygons are split without folding", () => {
  const outline = [[2, 1], [1, 1], [1, 2], [0, 2], [0, 1], [0, 0], [2, 0]];
  const n = outline.length, ring = outline.map((_, i) => i);
  const points = [0, 1].flatMap((z) => outline.map(([x, y]) => [x, y, z]));
  const walls = ring.map((i) => [i, (i + 1) % n, n + (i + 1) % n, n + i]);
  for (const start of ring) {
    const cap = ring.map((i) => (i + start) % n);
    const prism = read({ points, faces: [cap, cap.map((i) => n + i), ...walls] });
    assertEquals([volume(prism), area(prism)], [3, 14]);
  }
});

Deno.test("round-off seams are closed at any scale, and real gaps are not", () => {
  for (const side of [1e-6, 1, 1e6]) {
    const withLid = (gap: number) => {
      const { points, faces } = cube(side), lid = cube(side, [0, 0, gap * side]);
      return together({ points, faces: faces.toSpliced(1, 1) }, { ...lid, faces: [faces[1]] });
    };
    assertAlmostEquals(volume(read(withLid(1e-7))) / side ** 3, 1, 1e-6);
    refuses(objText(withLid(1e-2)), ".obj", "open");
  }
});

Deno.test("triangles of no area are mended without changing the shape", () => {
  const points = [[0, 0, 0], [2, 0, 0], [0, 3, 0], [0, 0, 1], [1, 0, 0]];
  const faces = [[0, 2, 1], [0, 4, 3], [4, 1, 3], [0, 1, 4], [0, 3, 2], [1, 2, 3], [2, 2, 3]];
  assertEquals(volumes({ points, faces }), [1]);
});

Deno.test("open and non-manifold meshes are refused, saying where", () => {
  const missingFacet = asciiStl(cube(1, [7, 7, 7])).replace(/facet[^]*?endfacet/, "");
  refuses(missingFacet, ".stl", "the surface is open: the edge from (");
  refuses(missingFacet, ".stl", "(8, 8, 7)");
  refuses(
    objText(together(cube(), cube(1, [1, 1, 0]))),
    ".obj",
    "not manifold: the edge from (1, 1, ",
  );
  refuses(objText(together(cube(), cube(1, [1, 1, 1]))), ".obj", "the vertex at (1, 1, 1)");
});

Deno.test("a fault in a file is named with its place", () => {
  refuses("v 0 0 0\r\nv 0,5 0 0", ".obj", 'line 2: "0,5" is not a number; write a decimal point');
  refuses("v 0 0 0\nf 0 1 2", ".obj", "line 2: there is no vertex 0");
  refuses("v 0 0 0\nf 1 2 3", ".obj", "vertex 3 of only 1");
  refuses(binaryStl(cube(NaN)), ".stl", "triangle 1: the vertex (NaN");
  refuses(asciiStl(cube()).slice(0, -27), ".stl", "cut short");
  refuses(
    ply(cube(), "binary_big_endian").subarray(0, -3),
    ".ply",
    '"face" 6 of 6: the data is cut',
  );
  refuses(
    vtp(cube(), "raw", true, true).toString("latin1").replace("ZLib", "LZMA"),
    ".vtp",
    "zlib",
  );
  refuses("", ".obj", "empty");
});

Deno.test("a header that claims more than the file holds is refused", () => {
  const huge = (file: Buffer) =>
    file.toString("latin1").replace(/(vertex |Points=")8/, "$1900000000000");
  refuses(binaryStl(cube()).fill(0xfe, 80, 84), ".stl", "claims 4278124286 triangles");
  refuses(String(legacyVtk(cube())).replace("POINTS 8", "POINTS 9000000000"), ".vtk", "cut short");
  refuses(huge(ply(cube(), "binary_little_endian")), ".ply", "cut short");
  refuses(huge(vtp(cube(), "ascii")), ".vtp", "cut short");
  for (const zlib of [false, true]) {
    const file = vtp(cube(), "raw", true, zlib), data = file.indexOf("\n_") + 2;
    refuses(file.fill(0xff, data, data + 4), ".vtp", "cut short");
  }
});

Deno.test("files, faces and paths past the limits are refused", async () => {
  refuses(
    `v 0 0 0\nf ${"1 ".repeat(LIMITS.polygonCorners + 1)}`,
    ".obj",
    "limit of 10,000 corners",
  );
  const folder = await Deno.makeTempDir();
  try {
    const path = join(folder, "große Blase.STL");
    await assertRejects(() => readMesh(path), InputError, path);
    await Deno.writeFile(path, binaryStl(cube()));
    assertEquals(volume(await readMesh(path)), 1);
    await Deno.truncate(path, LIMITS.fileBytes + 1);
    await assertRejects(() => readMesh(path), InputError, "the limit is");
    await assertRejects(() => readMesh("drop.step"), InputError, ".stl, .obj, .ply, .vtp");
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});

Deno.test("what is written reads back with every digit", async () => {
  const drops = [sphere([100, 0, 0], 3e-5, 2e-5), sphere([100, 1e-4, 0], 2e-5, 2e-5)];
  const corners = ({ positions, triangles }: typeof drops[0]) =>
    [...triangles].flatMap((vertex) => [0, 1, 2].map((k) => positions[3 * vertex + k] + 0));
  for (const format of [".stl", ".obj", ".ply", ".vtp", ".vtk"] as const) {
    const text = [...await encodeMesh(drops, format)].join("");
    assertEquals(corners(decodeMesh(Buffer.from(text), format)), drops.flatMap(corners));
  }
});

Deno.test("a damaged file gives a valid surface or an InputError, and nothing else", () => {
  const words = [
    "",
    " ",
    "\n",
    "\0",
    "-1",
    "1e999",
    "4294967296",
    "0.5",
    "NaN",
    "<",
    '"',
    "\xff\xff",
  ];
  const edit = fc.tuple(
    fc.nat(),
    fc.constantFrom(0, 1, 1, 4, 30, 5000),
    fc.oneof(fc.constantFrom(...words), fc.string({ unit: "binary", maxLength: 2 })),
    fc.boolean(),
  );
  const files = fc.constantFrom(...everyEncoding(cube()));
  const property = fc.property(files, fc.array(edit, { maxLength: 3 }), ([format, file], edits) => {
    const damaged = edits.reduce((text, [place, removed, added, keepsLength]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + added + text.slice(at + (keepsLength ? added.length : removed));
    }, file.toString("latin1"));
    try {
      assertEquals(findDefect(decodeMesh(Buffer.from(damaged, "latin1"), format)), undefined);
    } catch (error) {
      assert(error instanceof InputError && error.message.length < 300, String(error));
    }
  });
  fc.assert(property, { seed: 6, numRuns: Number(Deno.env.get("FUZZ_RUNS") ?? 3000) });
});
