/** The CSV files that a run and its golden have in common. */
import { join } from "node:path";
import { exists, readInput, writeAtomically } from "../io/files.ts";
import { decodeText } from "../io/text.ts";
import { parse, stringify } from "../std/csv.ts";
import { InputError } from "../std/errors.ts";
import type { Row } from "./checks.ts";

export const SHEET_NAMES = ["series", "bodies", "events", "observed", "table"] as const;

export type SheetName = typeof SHEET_NAMES[number];

/** Cells are numbers, but for the texts of `events.csv`. One that does not parse is NaN. */
export type SheetRow = Record<string, number | string>;

export interface Sheet {
  columns: string[];
  rows: SheetRow[];
}

export type Sheets = Partial<Record<SheetName, Sheet>>;

const EVENT_TEXTS = ["kind", "parents", "children"];

export function sheetPath(folder: string, name: SheetName): string {
  return join(folder, `${name}.csv`);
}

function readLines(path: string): string[][] {
  const text = decodeText(readInput(path));
  try {
    return parse(text);
  } catch (error) {
    throw new InputError(`${path} is damaged: ${(error as Error).message}`);
  }
}

export function readSheet(folder: string, name: SheetName): Sheet | undefined {
  const path = sheetPath(folder, name);
  if (!exists(path)) return undefined;
  const [columns, ...lines] = readLines(path);
  if (!columns) throw new InputError(`${path} is empty`);
  const twice = columns.find((column, index) => columns.indexOf(column) < index);
  if (twice !== undefined) throw new InputError(`${path} has two columns named ${twice}`);
  const read = (text: string, column: string): number | string => {
    if (name === "events" && EVENT_TEXTS.includes(column)) return text;
    return text.trim() === "" ? NaN : Number(text);
  };
  const rows = lines.map((line) =>
    Object.fromEntries(columns.map((column, index) => [column, read(line[index], column)]))
  );
  return { columns, rows };
}

export function readSheets(folder: string): Sheets {
  return Object.fromEntries(SHEET_NAMES.map((name) => [name, readSheet(folder, name)]));
}

export function writeSheet(folder: string, name: SheetName, rows: SheetRow[]): void {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  writeAtomically(sheetPath(folder, name), [stringify(rows, { columns })]);
}

/** The rows of a sheet that holds no texts. */
export function numbersIn(sheet: Sheet | undefined): Row[] {
  return (sheet?.rows ?? []) as Row[];
}

/** The largest size of the numbers in a column, or 0 if it has none. */
export function peakOf(rows: SheetRow[], column: string): number {
  const sizes = rows.map((row) => Math.abs(Number(row[column]))).filter(Number.isFinite);
  return sizes.reduce((peak, size) => Math.max(peak, size), 0);
}
