/** Case files: TOML, or JSON of the same shape. */
import { dirname, resolve } from "node:path";
import { parse as parseToml, TomlError } from "smol-toml";
import { type Case, parseCase } from "./case.ts";
import { InputError } from "../std/errors.ts";
import { readInput } from "../std/files.ts";
import { applyOverride } from "./overrides.ts";
import { decodeText } from "../std/text.ts";

const MOST_BYTES = 4 * 1024 * 1024;

/** What people often mean by a line that does not parse. */
const HINTS: [RegExp, string][] = [
  [/[=:]\s*[+-]?[\d.]*\d,\d/, "write a decimal point, not a comma, and no thousands separator"],
  [/[=:]\s*[+-]?[\d.]*\d[ '’]\d{3}/, "write no thousands separator"],
  [/[“”„‘’]/, 'write straight quotes (")'],
  [/[−–]/, "write a plain minus (-)"],
  [/[\u00a0\u2007-\u200b\u202f\u3000]/, "replace the special space by a plain one"],
  [/"[^"]*\\/, "write a path with / or in single quotes"],
  [/[=:[,]\s*[+-]?\.\d|\d\.(?!\d)/, "write a digit on both sides of a decimal point"],
  [/=\s*\[?\s*[+-]?[\d.]+(e[+-]?\d+)?\s*[\p{L}/*^]/iu, 'put a unit or formula in quotes: "2 mm"'],
  [/=\s*\p{L}/u, "put a text in quotes, and write true and false in lower case"],
];

function syntaxError(text: string, number: number, cause: string): InputError {
  const line = (text.split("\n")[number - 1] ?? "").slice(0, 200).replace(/#.*/, "").trim();
  const hint = HINTS.find(([pattern]) => pattern.test(line))?.[1];
  const shown = line.replace(/\p{Cc}/gu, " ");
  return new InputError(`line ${number}: ${cause}${hint ? `; ${hint}` : ""}\n  ${shown}`);
}

function readToml(text: string): unknown {
  try {
    return parseToml(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
    throw syntaxError(text, error.line, cause);
  }
}

/** V8 gives either a position, or the text from ten characters before the fault. */
function locateJsonFault(text: string, message: string): number {
  const position = message.match(/at position (\d+)/)?.[1];
  if (position) return Number(position);
  const [, isCut, excerpt] = message.match(/, (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid/s) ?? [];
  if (excerpt === undefined) return text.length;
  return isCut ? text.indexOf(excerpt) + 10 : 0;
}

function readJsonCase(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const line = text.slice(0, locateJsonFault(text, message)).split("\n").length;
    throw syntaxError(text, line, message.replace(/( at position |, (\.\.\.)?").*/s, ""));
  }
}

/** Reads a case from the bytes of a file. Mesh paths are taken relative to `folder`. */
export async function decodeCase(
  bytes: Uint8Array,
  folder: string,
  overrides: string[] = [],
): Promise<Case> {
  const text = decodeText(bytes);
  if (text.includes("\0")) throw new InputError("this is not a text file");
  const written = text.trimStart().startsWith("{") ? readJsonCase(text) : readToml(text);
  for (const override of overrides) applyOverride(written, override);
  const setup = await parseCase(written);
  for (const body of setup.body) {
    if (body.shape === "mesh") body.file = resolve(folder, body.file.replaceAll("\\", "/"));
  }
  return setup;
}

/** Reads and checks a case file. Each override is `KEY=VALUE`, such as `"time.end=2 ms"`. */
export async function loadCase(path: string, overrides: string[] = []): Promise<Case> {
  const bytes = readInput(path, MOST_BYTES);
  try {
    return await decodeCase(bytes, dirname(path), overrides);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.message.replace(/^(?! )/gm, () => `${path}: `));
  }
}
