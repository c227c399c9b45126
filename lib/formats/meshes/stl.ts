/** STL, ASCII or binary. Both kinds may begin with "solid", so that word decides nothing. */
import vtkSTLReader from "@kitware/vtk.js/IO/Geometry/STLReader.js";
import { InputError, locating } from "../../std/errors.ts";
import { checkLimit, LIMITS, Polygons } from "./polygons.ts";
import { asText, forEachLine, parseNumber, quote, withPlainSpaces } from "./words.ts";

/** A binary file has a free header, a count, and then facets of 12 floats and 2 spare bytes. */
const COUNT_AT = 80;
const FACETS_AT = 84;
const FACET_BYTES = 50;
const UNSET = 0xffffffff;

export function parseStl(bytes: Uint8Array): Polygons {
  if (bytes.length < FACETS_AT) throw new InputError(`${bytes.length} bytes are too few for STL`);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const held = Math.floor((bytes.length - FACETS_AT) / FACET_BYTES);
  const claimed = view.getUint32(COUNT_AT, true);
  if (claimed === held) return parseBinary(bytes, held, true);
  if (view.getUint32(COUNT_AT, false) === held) return parseBinary(bytes, held, false);
  if (!asText(bytes.subarray(0, 1024)).includes("\0")) {
    return parseAscii(withPlainSpaces(asText(bytes)));
  }
  const isPadded = claimed < held && bytes.subarray(binarySize(claimed)).every((byte) => !byte);
  if (isPadded) return parseBinary(bytes, claimed, true);
  // Writers that stream leave the count unset. One that is too large may mean a lost body.
  const isWhole = bytes.length === binarySize(held);
  if (isWhole && (claimed < held || claimed === UNSET)) return parseBinary(bytes, held, true);
  const cause = claimed > held || claimed === 0 ? "is cut short" : "has a wrong count";
  throw new InputError(
    `the binary STL ${cause}: its header claims ${claimed} triangles, and it holds ${held}`,
  );
}

function binarySize(facets: number): number {
  return FACETS_AT + FACET_BYTES * facets;
}

function parseBinary(bytes: Uint8Array, count: number, littleEndian: boolean): Polygons {
  checkLimit(count, LIMITS.triangles, "triangles");
  // vtk.js needs the exact length and little-endian numbers, and some headers make it turn the mesh.
  const plain = Uint8Array.from(bytes.subarray(0, binarySize(count))).fill(0, 0, COUNT_AT);
  if (!littleEndian) swapByteOrder(plain);
  new DataView(plain.buffer).setUint32(COUNT_AT, count, true);
  const reader = vtkSTLReader.newInstance();
  reader.parseAsArrayBuffer(plain.buffer);
  const points: Float32Array = reader.getOutputData().getPoints().getData();
  const polygons = new Polygons();
  let first = 0;
  locating(() => `triangle ${first / 3 + 1}`, () => {
    for (; first < 3 * count; first += 3) {
      for (let i = 3 * first; i < 3 * first + 9; i += 3) {
        polygons.addVertex(points[i], points[i + 1], points[i + 2]);
      }
      polygons.addFace([first, first + 1, first + 2]);
    }
  });
  return polygons;
}

function swapByteOrder(file: Uint8Array): void {
  for (let facet = FACETS_AT; facet < file.length; facet += FACET_BYTES) {
    for (let at = facet; at < facet + 48; at += 4) file.subarray(at, at + 4).reverse();
  }
}

function parseAscii(text: string): Polygons {
  const polygons = new Polygons();
  let corners: number[] = [];
  forEachLine(text, ([word, x, y, z]) => {
    const keyword = word.toLowerCase();
    if (keyword === "vertex") {
      corners.push(polygons.vertexCount);
      polygons.addVertex(parseNumber(x), parseNumber(y), parseNumber(z));
    } else if (keyword === "endloop" || (keyword === "end" && x?.toLowerCase() === "loop")) {
      polygons.addFace(corners);
      corners = [];
    } else if (corners.length > 0) {
      throw new InputError(`expected "vertex" or "endloop", not ${quote(word)}`);
    } else if (!/solid|^(facet|outer|end|color)/.test(keyword)) {
      throw new InputError(`${quote(word)} is not a word of STL`);
    }
  });
  if (corners.length > 0) throw new InputError("the file is cut short in the middle of a facet");
  return polygons;
}
