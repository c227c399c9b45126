/** Wavefront OBJ. Only vertices and faces count; groups, normals and materials are passed over. */
import { InputError } from "../../std/errors.ts";
import { Polygons } from "./polygons.ts";
import { asText, forEachLine, parseNumber, withPlainSpaces } from "./words.ts";

export function parseObj(bytes: Uint8Array): Polygons {
  const polygons = new Polygons();
  // A backslash at the end of a line continues it.
  const text = withPlainSpaces(asText(bytes)).replace(/#.*/g, "").replace(
    /\\(\r\n?|\n)(?=[ \t]*[-+.\d])/g,
    " ",
  );
  let highest = -1;
  forEachLine(text, ([keyword, ...words]) => {
    if (keyword === "v" || keyword === "V") {
      polygons.addVertex(parseNumber(words[0]), parseNumber(words[1]), parseNumber(words[2]));
    } else if (keyword === "f" || keyword === "F") {
      const corners = words.map((word) => vertexIndex(word, polygons.vertexCount));
      // A face may come before its vertices.
      polygons.addFace(corners, Infinity);
      highest = Math.max(highest, ...corners);
    }
  });
  if (highest >= polygons.vertexCount) {
    throw new InputError(`a face names vertex ${highest + 1} of only ${polygons.vertexCount}`);
  }
  return polygons;
}

/** A corner is `vertex/texture/normal`, counted from 1, or from -1 back from the latest vertex. */
function vertexIndex(corner: string, soFar: number): number {
  const number = parseNumber(corner.split("/", 1)[0]);
  const index = number < 0 ? soFar + number : number - 1;
  if (index >= 0 && Number.isInteger(index)) return index;
  throw new InputError(`there is no vertex ${number}: OBJ counts from 1, or back from -1`);
}
