/** `--vary KEY=V1,V2,...`: the combinations of values, and a folder's name for each. */
import { crc32 } from "node:zlib";
import { cross } from "d3-array";
import { compileFormula } from "../case/formula.ts";
import { shortName } from "../report/runs/case_keys.ts";
import { InputError } from "../std/errors.ts";

const MOST_RUNS = 2000;
const LONGEST_NAME = 120;

export interface Variation {
  key: string;
  /** As they were typed. */
  texts: string[];
}

/** At the commas that are outside brackets and quotes, so that a value may be a list. */
function splitValues(text: string): string[] {
  const values = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|'[^']*'|./gs)) {
    if (token.length === 1) depth += Number("([{".includes(token)) - Number(")]}".includes(token));
    if (token === "," && depth === 0) values.push("");
    else values[values.length - 1] += token;
  }
  return values.map((value) => value.trim());
}

function firstRepeated(items: string[]): string | undefined {
  return items.find((item, index) => items.indexOf(item) < index);
}

function parseVariation(option: string): Variation {
  const refuse = (cause: string): InputError => new InputError(`--vary ${option}: ${cause}`);
  const [, key, list] = option.match(/^([^=]+)=(.*)$/s) ?? [];
  if (!key?.trim()) throw refuse("expected KEY=V1,V2,..., such as domain.cell=1/16,1/24,1/32");
  const texts = splitValues(list), repeated = firstRepeated(texts);
  if (texts.includes("")) throw refuse("a value is empty");
  if (repeated) throw refuse(`${repeated} is there twice`);
  return { key: canonicalKey(key), texts };
}

/** `body.0.radius` is `body[0].radius`. */
export function canonicalKey(key: string): string {
  return key.trim().replace(/\.(\d+)(?=$|[.[])/g, "[$1]");
}

export function parseVariations(options: string[]): Variation[] {
  const variations = options.map(parseVariation);
  const repeated = firstRepeated(variations.map(({ key }) => key));
  if (repeated) throw new InputError(`--vary names ${repeated} twice; list its values together`);
  const count = variations.reduce((product, { texts }) => product * texts.length, 1);
  if (count > MOST_RUNS) throw new InputError(`That is ${count} runs; the limit is ${MOST_RUNS}`);
  return variations;
}

/** A text for each key. The last key runs fastest. */
export function combinations(variations: Variation[]): string[][] {
  return variations.reduce<string[][]>(
    (heads, { texts }) => cross(heads, texts, (head, text) => [...head, text]),
    [[]],
  );
}

export function unquote(text: string): string {
  return text.replace(/^(["'])(.*)\1$/s, "$2");
}

/** In SI, or NaN if the text is no number, quantity or formula. */
export async function numberIn(text: string): Promise<number> {
  try {
    return Number((await compileFormula(text, []))().toPrecision(15));
  } catch (error) {
    if (error instanceof InputError) return NaN;
    throw error;
  }
}

/** A number if the text is one, or else the text. */
export async function valueIn(text: string): Promise<number | string> {
  const number = await numberIn(unquote(text));
  return Number.isFinite(number) ? number : unquote(text);
}

/**
 * Such as `weber=20_offset=0.5`. A name depends on its own values alone, so that a sweep can be
 * resumed with more; a checksum tells apart those that lose characters which a path cannot hold.
 */
export function folderName(keys: string[], texts: string[]): string {
  const full = keys.map((key, k) => {
    const value = unquote(texts[k]).replace(/(?<=\d) (?=[a-z])/gi, "").replace(/ ?\/ ?/g, "over");
    return `${shortName(key).replace(/\[(\d+)]/g, ".$1")}=${value}`;
  }).join("_");
  const safe = full.replace(/[^\w.=+-]+|\.$/g, "-").slice(0, LONGEST_NAME);
  if (safe === full) return safe;
  return `${safe}-${crc32(JSON.stringify(texts)).toString(16).padStart(8, "0")}`;
}
