/** VTK's legacy format: lines of keywords, each followed by its numbers as text or big-endian. */
import { InputError, locating } from "../../../std/errors.ts";
import { checkLimit, LIMITS, Polygons } from "../polygons.ts";
import { binarySource, cutShort, parseCount, scalarNamed, textSource } from "../scalars.ts";
import { asText, quote, withPlainSpaces } from "../words.ts";
import { addCell, cornersByOffsets, ghostsFrom, SECTION_TYPES, type Values } from "./cells.ts";

const HEADER = /^\s*#\s*vtk\s+DataFile[^\r\n]*(\r*\n|\r)[^\r\n]*\1\s*(ascii|binary)\b/i;
const GHOSTS =
  /^(?:scalars +)?vtkGhost(Type|Levels)\b[^\r\n]*(?:\s+lookup_table[^\r\n]*)?(?:\r*\n|\r)/im;

/** In the order of their cell data. An unstructured grid has only `cells`, with their own types. */
const SECTIONS = new Map([
  ["vertices", SECTION_TYPES.Verts],
  ["lines", SECTION_TYPES.Lines],
  ["polygons", SECTION_TYPES.Polys],
  ["triangle_strips", SECTION_TYPES.Strips],
  ["cells", undefined],
]);

interface Cells {
  count: number;
  nextCorners: () => number[];
}

class Cursor {
  constructor(
    readonly bytes: Uint8Array,
    readonly text: string,
    readonly isBinary: boolean,
    public at: number,
  ) {}

  /** Moves past `pattern` if it comes next, and gives its first group. */
  take(pattern: RegExp): string | undefined {
    const sticky = RegExp(pattern, "iy");
    sticky.lastIndex = this.at;
    const found = sticky.exec(this.text);
    if (found) this.at = sticky.lastIndex;
    return found?.[1];
  }

  /** The words of the next line that has any, in lower case, after any notes on the last array. */
  words(): string[] {
    this.take(/\s*metadata\b[^]*?(?:\r*\n|\r(?!\r*\n))[ \t]*(?:\r*\n|\r|$)/);
    const line = this.take(/\s*([^\r\n]*)(?:\r*\n|\r|$)/)!;
    checkLimit(line.length, LIMITS.characters, "characters in a line");
    // deno-lint-ignore no-control-regex
    return line.toLowerCase().match(/[^\s\x1a]+/g) ?? [];
  }

  /** Moves past an array, which may be read later. */
  array(count: number, typeName: string): Values {
    const start = this.at, type = scalarNamed(typeName);
    if (this.isBinary) this.at += count * type.bytes;
    else this.#skipWords(count);
    if (this.at > this.text.length) throw cutShort();
    const shift = this.bytes.length - this.text.length;
    const source = this.isBinary
      ? binarySource(this.bytes.subarray(start + shift, this.at + shift), false)
      : textSource(this.text.slice(start, this.at));
    return () => source(type);
  }

  #skipWords(count: number): void {
    const word = /\S+/g;
    word.lastIndex = this.at;
    for (let done = 0; done < count; done++) if (!word.test(this.text)) throw cutShort();
    this.at = word.lastIndex;
  }
}

/** Before version 5 each cell has its size and then its corners. Since then, there are offsets. */
function readCells(cursor: Cursor, count: number, size: number): Cells {
  const offsetType = cursor.take(/\s*offsets[ \t]+(\w+)[ \t]*(?:\r*\n|\r)/);
  if (offsetType === undefined) {
    const value = cursor.array(size, "int");
    let end = 0;
    return { count, nextCorners: cornersByOffsets(() => end += value(), value) };
  }
  const offset = cursor.array(count, offsetType), [keyword, type] = cursor.words();
  if (keyword !== "connectivity") throw new InputError("the array of connectivity is missing");
  if (count > 0) offset();
  const nextCorners = cornersByOffsets(offset, cursor.array(size, type));
  return { count: Math.max(0, count - 1), nextCorners };
}

/** Such as a time, which may come before the points. */
function skipField(cursor: Cursor, arrays: number): void {
  for (let done = 0; done < arrays; done++) {
    const [, width, length, type] = cursor.words();
    const count = parseCount(width, "an array's width") * parseCount(length, "its length");
    if (type !== "string") cursor.array(count, type);
    // Texts have no fixed size. The points follow them.
    else return void cursor.take(/[^]*?(?=[\r\n]points[ \t]+\d)/);
  }
}

/** Looks through the data that follow the cells, for marks on those that belong to another piece. */
function findGhosts(cursor: Cursor, from: number, cells: number): () => boolean {
  const start = from + cursor.text.slice(from).search(/^cell_data\s|$(?![^])/im);
  const found = GHOSTS.exec(cursor.text.slice(start).split(/^point_data\s/im, 1)[0]);
  if (!found) return ghostsFrom();
  cursor.at = start + found.index + found[0].length;
  const marks = cursor.array(cells, "unsigned_char");
  return /type/i.test(found[1]) ? ghostsFrom(marks) : ghostsFrom(undefined, marks);
}

export function parseLegacyVtk(bytes: Uint8Array): Polygons {
  const text = withPlainSpaces(asText(bytes)), header = HEADER.exec(text);
  if (!header) {
    throw new InputError('it does not begin with "# vtk DataFile", a title, and ASCII or BINARY');
  }
  const cursor = new Cursor(bytes, text, /binary/i.test(header[2]), header[0].length);
  const polygons = new Polygons(), sections = new Map<string, Cells>();
  let cellType: Values | undefined, end = cursor.at;

  function readSection(keyword: string, first: string, second: string): void {
    if (keyword === "dataset") {
      if (first === "polydata" || first === "unstructured_grid") return;
      throw new InputError(`it holds ${quote(first ?? "")}, not POLYDATA or UNSTRUCTURED_GRID`);
    }
    if (keyword === "field") return skipField(cursor, parseCount(second, "the count"));
    if (!SECTIONS.has(keyword) && keyword !== "points" && keyword !== "cell_types") {
      throw new InputError("this is not a keyword of VTK's; is the count before it too small?");
    }
    const count = parseCount(first, "the count");
    if (keyword === "cell_types") cellType = cursor.array(count, "int");
    else if (keyword === "points") {
      const value = cursor.array(3 * count, second);
      for (let i = 0; i < count; i++) polygons.addVertex(value(), value(), value());
    } else sections.set(keyword, readCells(cursor, count, parseCount(second, "the size")));
  }

  for (;; end = cursor.at) {
    const [keyword, first, second] = cursor.words();
    if (keyword === undefined || keyword === "cell_data" || keyword === "point_data") break;
    locating(() => quote(keyword.toUpperCase()), () => readSection(keyword, first, second));
  }
  const total = sections.values().reduce((sum, { count }) => sum + count, 0);
  const isGhost = locating(() => "the ghost cells", () => findGhosts(cursor, end, total));
  for (const [name, fixedType] of SECTIONS) {
    const cells = sections.get(name);
    if (!cells) continue;
    if (!fixedType && !cellType) throw new InputError("CELL_TYPES is missing");
    let cell = 0;
    locating(() => `${name.toUpperCase()}, cell ${cell + 1} of ${cells.count}`, () => {
      for (; cell < cells.count; cell++) {
        const type = fixedType ?? cellType!(), corners = cells.nextCorners();
        if (!isGhost()) addCell(polygons, type, corners);
      }
    });
  }
  return polygons;
}
