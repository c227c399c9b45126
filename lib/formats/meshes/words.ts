/** The text of mesh files. Whatever has meaning in them is ASCII, so names are never decoded. */
import { Buffer } from "node:buffer";
import { InputError, locating } from "../../std/errors.ts";
import { decodeText } from "../../std/text.ts";
import { checkLimit, LIMITS } from "./polygons.ts";

/** Fortran writes the exponent with a D. */
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** A character for each byte, so that a place in the text is also one in any binary part. */
export function asText(bytes: Uint8Array): string {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  // UTF-16 and UTF-32, with or without a mark, are ASCII with zeros in between.
  const isWide = /^(\0{0,2}(\xff\xfe|\xfe\xff)|\0{0,3}([^\0]\0{1,3}){8})/.test(text);
  return isWide ? decodeText(bytes) : text.replace(/^(\xef\xbb\xbf)+/, "");
}

/** Text that was copied from a web page has no-break spaces. Each keeps its two bytes' length. */
export function withPlainSpaces(text: string): string {
  return text.replaceAll("\xc2\xa0", "  ");
}

/** Calls `visit` with the words of each line that has any, and names the line if it complains. */
export function forEachLine(text: string, visit: (words: string[]) => void): void {
  let number = 0;
  locating(() => `line ${number}`, () => {
    for (const [line] of text.matchAll(/[^\r\n]*(\r{0,2}\n|\r|$)/g)) {
      number++;
      checkLimit(line.length, LIMITS.characters, "characters in a line");
      // DOS ends a file with a control-Z.
      // deno-lint-ignore no-control-regex
      const words = line.match(/[^\s\x1a]+/g);
      if (words) visit(words);
    }
  });
}

export function parseNumber(word: string | undefined): number {
  if (word === undefined) throw new InputError("a number is missing");
  if (NUMBER.test(word)) return Number(word.replace(/d/i, "e"));
  const hint = NUMBER.test(word.replace(",", ".")) ? "; write a decimal point, not a comma" : "";
  throw new InputError(`${quote(word)} is not a number${hint}`);
}

/** A piece of a file, short and printable enough for a message. */
export function quote(word: string): string {
  return `"${word.slice(0, 40).replace(/[^ -~]/g, "?")}"`;
}
