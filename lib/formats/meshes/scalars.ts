/** The number types of PLY and VTK files. */
import { InputError } from "../../std/errors.ts";
import { parseNumber, quote } from "./words.ts";

export interface Scalar {
  bytes: number;
  read(view: DataView, at: number, littleEndian: boolean): number;
}

const SCALARS: [names: string[], bytes: number, read: Scalar["read"]][] = [
  [["int8", "char", "signed_char"], 1, (view, at) => view.getInt8(at)],
  [["uint8", "uchar", "unsigned_char"], 1, (view, at) => view.getUint8(at)],
  [["int16", "short"], 2, (view, at, little) => view.getInt16(at, little)],
  [["uint16", "ushort", "unsigned_short"], 2, (view, at, little) => view.getUint16(at, little)],
  [["int32", "int", "vtkidtype"], 4, (view, at, little) => view.getInt32(at, little)],
  [["uint32", "uint", "unsigned_int"], 4, (view, at, little) => view.getUint32(at, little)],
  [["int64", "long"], 8, (view, at, little) => Number(view.getBigInt64(at, little))],
  [["uint64", "unsigned_long"], 8, (view, at, little) => Number(view.getBigUint64(at, little))],
  [["float32", "float"], 4, (view, at, little) => view.getFloat32(at, little)],
  [["float64", "double"], 8, (view, at, little) => view.getFloat64(at, little)],
];

export function scalarNamed(name = ""): Scalar {
  const found = SCALARS.find(([names]) =>
    names.includes(name.toLowerCase().replace(/^vtktype/, ""))
  );
  if (!found) throw new InputError(`${quote(name)} is not a type of number`);
  return { bytes: found[1], read: found[2] };
}

/** Gives a file's numbers one by one, and complains when there are no more. */
export type NumberSource = (type: Scalar) => number;

export function binarySource(bytes: Uint8Array, littleEndian: boolean): NumberSource {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let end = 0;
  return (type) => {
    end += type.bytes;
    if (end > bytes.length) throw cutShort();
    return type.read(view, end - type.bytes, littleEndian);
  };
}

export function textSource(text: string): NumberSource {
  const words = text.matchAll(/\S+/g);
  return () => {
    const word = words.next().value?.[0];
    if (word === undefined) throw cutShort();
    // Normals and colours that we pass over may hold these; a vertex that does is refused later.
    return /^[+-]?(nan|inf)/i.test(word) ? NaN : parseNumber(word);
  };
}

export function cutShort(): InputError {
  return new InputError("the data is cut short: there is less of it than its header claims");
}

export function parseCount(word: string | undefined, what: string): number {
  if (word !== undefined && /^\d{1,15}$/.test(word.trim())) return Number(word);
  throw new InputError(`${what} must be a whole number, not ${quote(word ?? "")}`);
}
