/** The ways in which a VTK XML file stores an array: inline or appended; text, base 64 or raw. */
import { Buffer } from "node:buffer";
import { inflateSync } from "node:zlib";
import { InputError } from "../../../std/errors.ts";
import { checkLimit, LIMITS } from "../polygons.ts";
import {
  binarySource,
  cutShort,
  type NumberSource,
  parseCount,
  type Scalar,
  scalarNamed,
  textSource,
} from "../scalars.ts";
import { quote } from "../words.ts";
import { unpackLz4 } from "./lz4.ts";

/** Attributes by their names in lower case. */
export type Attributes = Record<string, string | undefined>;

export interface DataArray {
  attributes: Attributes;
  text: string;
}

export class VtkArrays {
  readonly #littleEndian: boolean;
  readonly #size: Scalar;
  readonly #compressor: string;
  readonly #appended?: DataArray;
  #decodedBytes = 0;

  constructor(file: Attributes, appended?: DataArray) {
    this.#littleEndian = file.byte_order?.toLowerCase() !== "bigendian";
    this.#size = scalarNamed(file.header_type ?? "UInt32");
    this.#compressor = file.compressor ?? "";
    this.#appended = appended;
  }

  /** Gives the array's values one by one. */
  open({ attributes, text }: DataArray): () => number {
    const type = scalarNamed(attributes.type);
    const format = attributes.format?.toLowerCase() ?? "ascii";
    let source: NumberSource;
    if (format === "ascii") source = textSource(text);
    else if (format === "binary") source = this.#unpack(base64Prefix(text.replace(/\s/g, "")));
    else if (format === "appended") source = this.#unpack(this.#appendedAt(attributes.offset));
    else throw new InputError(`${quote(format)} is not a format of VTK's`);
    return () => source(type);
  }

  #appendedAt(offset?: string): Prefix {
    if (!this.#appended) throw new InputError("the file has no AppendedData");
    const text = this.#appended.text.slice(parseCount(offset, "the offset"));
    if (this.#appended.attributes.encoding?.toLowerCase() === "base64") return base64Prefix(text);
    return (length) => Buffer.from(text.slice(0, length), "latin1");
  }

  /** Plain data follows its size. */
  #unpack(prefix: Prefix): NumberSource {
    const word = this.#size.bytes;
    const [first] = this.#sizes(prefix, 1);
    const bytes = this.#compressor
      ? this.#inflate(prefix, first)
      : this.#take(prefix, word + first).subarray(word);
    return binarySource(bytes, this.#littleEndian);
  }

  /** Compressed data follows a count of blocks, two sizes before compression, and each one's after. */
  #inflate(prefix: Prefix, blockCount: number): Uint8Array {
    if (!/zlib|lz4/i.test(this.#compressor)) {
      throw new InputError(
        `${quote(this.#compressor)} is not supported: save with zlib, LZ4 or none`,
      );
    }
    const [, blockBytes, , ...sizes] = this.#sizes(prefix, 3 + blockCount);
    const isLz4 = /lz4/i.test(this.#compressor);
    let end = this.#size.bytes * (3 + blockCount);
    const bytes = this.#take(prefix, sizes.reduce((sum, size) => sum + size, end));
    return Buffer.concat(sizes.map((size) => {
      end += size;
      return this.#counted(unpackBlock(bytes.subarray(end - size, end), blockBytes, isLz4));
    }));
  }

  #sizes(prefix: Prefix, count: number): number[] {
    const source = binarySource(this.#take(prefix, count * this.#size.bytes), this.#littleEndian);
    return Array.from({ length: count }, () => source(this.#size));
  }

  #take(prefix: Prefix, length: number): Uint8Array {
    const bytes = prefix(length);
    if (length < 0 || bytes.length !== length) throw cutShort();
    return this.#counted(bytes);
  }

  #counted(bytes: Uint8Array): Uint8Array {
    this.#decodedBytes += bytes.length;
    checkLimit(this.#decodedBytes, 2 * LIMITS.fileBytes, "bytes once decoded");
    return bytes;
  }
}

/** The first `length` bytes of stored data, or all of them if there are fewer. */
type Prefix = (length: number) => Uint8Array;

/** A header and its data may each be padded on their own. */
function base64Prefix(text: string): Prefix {
  return (length) => {
    const parts = text.slice(0, 4 * Math.ceil(length / 3) + 4).split(/=+/, 3);
    return Buffer.concat(parts.map((part) => Buffer.from(part, "base64"))).subarray(0, length);
  };
}

function unpackBlock(block: Uint8Array, blockBytes: number, isLz4: boolean): Uint8Array {
  try {
    if (isLz4) return unpackLz4(block, Math.min(blockBytes, LIMITS.fileBytes));
    return inflateSync(block, { maxOutputLength: LIMITS.fileBytes });
  } catch (error) {
    throw new InputError(`a compressed block cannot be unpacked (${(error as Error).message})`);
  }
}
