/** The CSV files that a run and its golden have in common. */
import { join } from "node:path";
import { exists, writeAtomically } from "../std/files.ts";
import { EVENT_TEXTS, readSheetFile, type Sheet, type SheetRow } from "../formats/csv_table.ts";
import { stringify } from "../std/csv.ts";
import { InputError } from "../std/errors.ts";

export const SHEET_NAMES = ["series", "bodies", "events", "observed", "table"] as const;

export type SheetName = typeof SHEET_NAMES[number];

export type Sheets = Partial<Record<SheetName, Sheet>>;

export function sheetPath(folder: string, name: SheetName): string {
  return join(folder, `${name}.csv`);
}

export function readSheet(folder: string, name: SheetName): Sheet | undefined {
  const path = sheetPath(folder, name);
  if (!exists(path)) return undefined;
  const sheet = readSheetFile(path, name === "events" ? EVENT_TEXTS : []);
  if (sheet.columns.length === 0) throw new InputError(`${path} is empty`);
  return sheet;
}

export function readSheets(folder: string): Sheets {
  return Object.fromEntries(SHEET_NAMES.map((name) => [name, readSheet(folder, name)]));
}

export function writeSheet(folder: string, name: SheetName, rows: SheetRow[]): void {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  writeAtomically(sheetPath(folder, name), [stringify(rows, { columns })]);
}

/** The largest size of the numbers in a column, or 0 if it has none. */
export function peakOf(rows: SheetRow[], column: string): number {
  const sizes = rows.map((row) => Math.abs(Number(row[column]))).filter(Number.isFinite);
  return sizes.reduce((peak, size) => Math.max(peak, size), 0);
}
