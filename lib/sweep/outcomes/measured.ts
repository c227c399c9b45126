/** `--measured FILE`: outcomes from an experiment, to be drawn on the map. */
import { basename } from "node:path";
import { parse } from "csv-parse/sync";
import { shortName } from "../../report/runs/case_keys.ts";
import { InputError } from "../../std/errors.ts";
import { readInput } from "../../std/files.ts";
import { decodeText } from "../../std/text.ts";
import type { Study } from "../study.ts";
import { numberIn } from "../variation.ts";
import { MEASURED_OUTCOMES } from "./outcome.ts";

export type Measured = NonNullable<Study["measured"]>;
type Kind = typeof MEASURED_OUTCOMES[number];

const MOST_BYTES = 1024 * 1024;

/** The words of the literature. */
const SYNONYMS: Record<Kind, RegExp> = {
  "merged": /^(merged|coalesce(d|nce))$/,
  "separated": /^(separated|((reflexive|stretching) )?separation)$/,
  "intact": /^(intact|bounc(ed?|ing))$/,
  "broke up": /^(broke up|break-?up|ruptured?|dripping)$/,
  "burst": /^burst(ing)?$/,
  "deposited": /^deposit(ed|ion)$/,
  "rebounded": /^rebound(ed)?$/,
};

/** As spreadsheets save them: with commas, tabs, or semicolons and then maybe decimal commas. */
function readLines(path: string): string[][] {
  const text = decodeText(readInput(path, MOST_BYTES)).replace(/^\s+$/gm, "");
  const delimiter = /[,;\t]/.exec(text)?.[0] ?? ",";
  let lines: string[][];
  try {
    lines = parse(text, { delimiter, trim: true, skip_empty_lines: true });
  } catch (error) {
    throw new InputError(`${path} is not a table: ${(error as Error).message}`);
  }
  const hasCommas = delimiter === ";" && !lines.flat().some((cell) => /^[+-]?\d+\.\d/.test(cell));
  const tidy = (cell: string): string =>
    hasCommas ? cell.trim().replace(/^([+-]?\d+),(?=\d)/, "$1.") : cell.trim();
  return lines.map((cells) => cells.map(tidy)).filter((cells) => cells.some(Boolean));
}

/** Its columns are two of the keys, `outcome`, and if wanted `note` and `source`. */
export async function readMeasured(
  path: string,
  { keys, runs }: { keys: string[]; runs: { values: (number | string)[] }[] },
): Promise<Measured> {
  if (keys.length < 2) throw new InputError("--measured needs a map, and so runs over two keys");
  const [header = [], ...lines] = readLines(path);
  const columnOf = (name: string): number => {
    const [plain, headings] = [shortName(name), header.map(shortName)];
    const alike = headings.flatMap((one, at) =>
      one.toLowerCase() === plain.toLowerCase() ? at : []
    );
    const found = alike.length > 1 ? alike.filter((at) => headings[at] === plain) : alike;
    if (alike.length > 1 && found.length !== 1) throw new InputError(`${path} has ${plain} twice`);
    return found[0] ?? -1;
  };
  const [x, y] = keys.filter((key) => columnOf(key) >= 0);
  if (y === undefined || columnOf("outcome") < 0) {
    const wanted = `${keys.length > 2 ? "two of " : ""}${keys.map(shortName).join(", ")}`;
    throw new InputError(`${path}: its first line must name the columns ${wanted} and outcome`);
  }
  if (lines.length === 0) throw new InputError(`${path} has no points`);
  const points: Measured["points"] = [];
  for (const [row, cells] of lines.entries()) {
    const refuse = (cause: string) => new InputError(`${path}, point ${row + 1}: ${cause}`);
    const cell = (name: string): string => cells[columnOf(name)] ?? "";
    const valueOf = async (key: string): Promise<number | string> => {
      if (runs.some(({ values }) => values[keys.indexOf(key)] === cell(key))) return cell(key);
      const number = await numberIn(cell(key));
      if (Number.isFinite(number)) return number;
      throw refuse(`${shortName(key)} is "${cell(key)}", which is no number`);
    };
    const word = cell("outcome").toLowerCase();
    const outcome = MEASURED_OUTCOMES.find((kind) => SYNONYMS[kind].test(word));
    if (!outcome) throw refuse(`"${word}" is not one of ${MEASURED_OUTCOMES.join(", ")}`);
    const note = cell("note") || (/^(\w+) separation/.exec(word)?.[1] ?? "");
    const source = cell("source") || basename(path);
    points.push({ values: [await valueOf(x), await valueOf(y)], outcome, note, source });
  }
  return { keys: [x, y], points };
}
