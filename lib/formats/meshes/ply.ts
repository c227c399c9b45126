/** PLY: a header that lists elements and their properties, then the values, as text or binary. */
import { InputError, locating } from "../../std/errors.ts";
import { checkLimit, LIMITS, Polygons } from "./polygons.ts";
import {
  binarySource,
  type NumberSource,
  parseCount,
  type Scalar,
  scalarNamed,
  textSource,
} from "./scalars.ts";
import { asText, forEachLine, quote, withPlainSpaces } from "./words.ts";

const FORMATS = ["ascii", "binary_little_endian", "binary_big_endian"];

interface Element {
  name: string;
  count: number;
  /** A list has a `length` before its items. */
  properties: { name: string; type: Scalar; length?: Scalar }[];
}

export function parsePly(bytes: Uint8Array): Polygons {
  const text = withPlainSpaces(asText(bytes));
  const start = /^\s*ply[ \t]*(\r*\n|\r)/i.exec(text);
  if (!start) throw new InputError('it does not begin with "ply"');
  // A line feed after a lone carriage return is already binary data.
  const end = new RegExp(`^[ \\t]*end_header[ \\t]*${start[1] === "\r" ? "\r" : "\r*\n"}`, "im")
    .exec(text.slice(0, LIMITS.characters));
  if (!end) throw new InputError('the header has no "end_header"');
  const { format, elements } = parseHeader(text.slice(0, end.index));
  const body = text.slice(end.index + end[0].length);
  const source = format === "ascii"
    ? textSource(body)
    : binarySource(bytes.subarray(bytes.length - body.length), format === "binary_little_endian");

  const polygons = new Polygons();
  const vertexCount = elements.reduce((sum, e) => sum + (e.name === "vertex" ? e.count : 0), 0);
  for (const element of elements) {
    readElement(element, source, recordHandler(element, polygons, vertexCount));
  }
  return polygons;
}

function parseHeader(header: string): { format: string; elements: Element[] } {
  let format = "";
  const elements: Element[] = [];
  forEachLine(header.toLowerCase(), ([keyword, ...words]) => {
    if (keyword === "format") format = words[0] ?? "";
    if (keyword === "element") {
      elements.push({ name: words[0], count: parseCount(words[1], "the count"), properties: [] });
    }
    if (keyword !== "property") return;
    if (elements.length === 0) throw new InputError("a property comes before any element");
    elements[elements.length - 1].properties.push(
      words[0] === "list"
        ? { length: scalarNamed(words[1]), type: scalarNamed(words[2]), name: words[3] }
        : { type: scalarNamed(words[0]), name: words[1] },
    );
  });
  if (!FORMATS.includes(format)) {
    throw new InputError(`the format is ${quote(format)}, not one of ${FORMATS.join(", ")}`);
  }
  return { format, elements: elements.filter(({ properties }) => properties.length > 0) };
}

/** A record has a list of values for each property. */
type RecordHandler = (record: number[][]) => void;

function recordHandler(element: Element, polygons: Polygons, vertexCount: number): RecordHandler {
  const column = (...names: string[]) => {
    const index = element.properties.findIndex(({ name }) => names.includes(name));
    if (index < 0) throw new InputError(`the ${element.name} element has no property ${names[0]}`);
    return index;
  };
  if (element.name === "vertex") {
    const [x, y, z] = [column("x"), column("y"), column("z")];
    return (record) => polygons.addVertex(record[x][0], record[y][0], record[z][0]);
  }
  if (element.name === "face") {
    const corners = column("vertex_indices", "vertex_index");
    return (record) => polygons.addFace(record[corners], vertexCount);
  }
  return () => {};
}

function readElement(element: Element, source: NumberSource, handle: RecordHandler): void {
  const readProperty = ({ type, length }: Element["properties"][number]) => {
    const count = length ? source(length) : 1;
    checkLimit(count, LIMITS.vertices, "items in a list");
    const values: number[] = [];
    while (values.length < count) values.push(source(type));
    return values;
  };
  let index = 0;
  locating(() => `${quote(element.name)} ${index + 1} of ${element.count}`, () => {
    for (; index < element.count; index++) handle(element.properties.map(readProperty));
  });
}
