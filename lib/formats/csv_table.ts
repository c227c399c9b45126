/** Reads the CSV files of runs and goldens. */
import type { Row } from "../simulation/diagnostics.ts";
import { parse } from "../std/csv.ts";
import { InputError } from "../std/errors.ts";
import { readInput } from "../std/files.ts";
import { decodeText } from "../std/text.ts";

/** Cells are numbers, but for the columns of texts. One that does not parse is NaN. */
export interface CsvTable {
  columns: string[];
  rows: Row<number | string>[];
}

/** A row of `events.csv`. */
export interface EventRow {
  time: number;
  kind: string;
  parents: number[];
  children: number[];
  volume_change: number;
}

export const EVENT_TEXTS: readonly string[] = ["kind", "parents", "children"];

function readLines(path: string): string[][] {
  const text = decodeText(readInput(path));
  try {
    // Editors add spaces round the commas, and spreadsheets save their empty rows as commas.
    return parse(text.replace(/^[ \t,]+$/gm, "")).map((line) => line.map((cell) => cell.trim()));
  } catch (error) {
    throw new InputError(`${path} is damaged: ${(error as Error).message}`);
  }
}

/** The columns named in `texts` stay text. An empty file has no columns. */
export function readCsvTable(path: string, texts: readonly string[] = []): CsvTable {
  const [columns = [], ...lines] = readLines(path);
  const twice = columns.find((column, index) => columns.indexOf(column) < index);
  if (twice !== undefined) {
    throw new InputError(`${path} has two columns named ${twice || "nothing"}`);
  }
  const read = (text: string, column: string): number | string => {
    if (texts.includes(column)) return text;
    // An empty cell is no zero.
    return text === "" ? NaN : Number(text);
  };
  const rows = lines.map((line) =>
    Object.fromEntries(columns.map((column, index) => [column, read(line[index], column)]))
  );
  return { columns, rows };
}

/** The rows of a table that holds no texts. */
export function numbersIn(table: CsvTable | undefined): Row[] {
  return (table?.rows ?? []) as Row[];
}

export function eventsIn(table: CsvTable | undefined): EventRow[] {
  const ids = (text: unknown = ""): number[] => String(text).split(" ").filter(Boolean).map(Number);
  return (table?.rows ?? []).map((row) => ({
    time: Number(row.time),
    kind: String(row.kind),
    parents: ids(row.parents),
    children: ids(row.children),
    volume_change: Number(row.volume_change),
  }));
}
