/** VTK's XML formats for polygon data and unstructured grids: the faces of every piece. */
import { InputError, locating } from "../../../std/errors.ts";
import { checkLimit, LIMITS, Polygons } from "../polygons.ts";
import { parseCount } from "../scalars.ts";
import { type Attributes, type DataArray, VtkArrays } from "./arrays.ts";
import {
  addCell,
  cornersByOffsets,
  ghostsFrom,
  isPointOrLine,
  SECTION_TYPES,
  type Values,
} from "./cells.ts";
import { asText, quote } from "../words.ts";

/** A comment, or an opening tag with its attributes and the text that follows it. */
const TAG = /<!--[^]*?(?:-->|$)|<(\w+)\b([^<>]*)>([^<]*)/g;
const ATTRIBUTE = /\b(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

interface Piece {
  attributes: Attributes;
  /** By "points", "polys offsets" and the like. */
  arrays: Map<string, DataArray>;
}

export function parseXmlVtk(bytes: Uint8Array): Polygons {
  const { file, pieces, appended } = outline(asText(bytes));
  if (!file || !/^(polydata|unstructuredgrid)$/i.test(file.type ?? "")) {
    throw new InputError(
      file
        ? `it holds ${quote(file.type ?? "")}, not PolyData or UnstructuredGrid`
        : "it has no VTKFile element",
    );
  }
  const arrays = new VtkArrays(file, appended);
  const polygons = new Polygons();
  for (const piece of pieces) addPiece(polygons, piece, arrays);
  return polygons;
}

/** Appended data may be raw bytes, so the file as a whole is not XML that a parser would take. */
function outline(text: string): { file?: Attributes; pieces: Piece[]; appended?: DataArray } {
  const pieces: Piece[] = [];
  let file: Attributes | undefined;
  let section = "";
  for (const { 1: name, 2: list, 3: inner, index } of text.matchAll(TAG)) {
    if (name === undefined) continue;
    checkLimit(pieces.length, LIMITS.shells, "pieces");
    const tag = name.toLowerCase(), attributes = parseAttributes(list);
    if (tag === "appendeddata") {
      const appended = { attributes, text: text.slice(text.indexOf("_", index) + 1) };
      return { file, pieces, appended };
    }
    if (tag === "vtkfile") file = attributes;
    else if (tag === "piece") pieces.push({ attributes, arrays: new Map() });
    else if (tag === "dataarray") {
      const key = section === "points" ? section : `${section} ${attributes.name?.toLowerCase()}`;
      pieces.at(-1)?.arrays.set(key, { attributes, text: inner });
    } else if (tag !== "informationkey" && tag !== "value") section = tag;
  }
  if (file && !/<\/vtkfile/i.test(text)) throw new InputError("it is cut short before </VTKFile>");
  return { file, pieces };
}

function parseAttributes(list: string): Attributes {
  checkLimit(list.length, LIMITS.characters, "characters in a tag");
  const pairs = [...list.matchAll(ATTRIBUTE)];
  return Object.fromEntries(pairs.map((pair) => [pair[1].toLowerCase(), pair[2] ?? pair[3]]));
}

function addPiece(polygons: Polygons, piece: Piece, arrays: VtkArrays): void {
  const find = (key: string): Values | undefined => {
    const array = piece.arrays.get(key);
    return array && arrays.open(array);
  };
  const open = (key: string): Values => {
    const values = find(key);
    if (!values) throw new InputError(`the array of ${key} is missing`);
    return values;
  };
  const readSection = (name: string, read: (count: number, section: string) => void) => {
    const section = name.toLowerCase();
    const count = parseCount(piece.attributes[`numberof${section}`] ?? "0", `NumberOf${name}`);
    if (count > 0) locating(() => `${name} (${count} claimed)`, () => read(count, section));
  };
  const marks = [find("celldata vtkghosttype"), find("celldata vtkghostlevels")];
  const isGhost = ghostsFrom(...marks);
  const readCells = (name: string, fixedType?: number) =>
    readSection(name, (count, section) => {
      const typeOfNext = fixedType ? () => fixedType : open(`${section} types`);
      const next = cornersByOffsets(open(`${section} offsets`), open(`${section} connectivity`));
      for (let cell = 0; cell < count; cell++) {
        const type = typeOfNext(), corners = next().map((i) => i < 0 ? i : firstVertex + i);
        if (!isGhost()) addCell(polygons, type, corners);
      }
    });

  const firstVertex = polygons.vertexCount;
  readSection("Points", (count) => {
    const coordinate = open("points");
    for (let i = 0; i < count; i++) polygons.addVertex(coordinate(), coordinate(), coordinate());
  });
  if (piece.arrays.has("cells types")) return readCells("Cells");
  for (const [name, type] of Object.entries(SECTION_TYPES)) {
    // Points and lines matter only for their places among the ghosts' marks.
    if (!isPointOrLine(type) || marks.some(Boolean)) readCells(name, type);
  }
}
