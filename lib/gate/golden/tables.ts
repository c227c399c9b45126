/** The CSV files that a run and its golden have in common. */
import { join } from "node:path";
import { type CsvTable, EVENT_TEXTS, readCsvTable } from "../../formats/csv_table.ts";
import { NAMES, ownExtraTables } from "../../run/run_folder.ts";
import { stringify } from "../../std/csv.ts";
import { InputError } from "../../std/errors.ts";
import { exists, readInput, writeAtomically } from "../../std/files.ts";
import { decodeText } from "../../std/text.ts";

/** Files of these names in a run's folder or a golden's have always been the gate's. */
const FIRST_TABLES = ["series", "bodies", "events", "observed", "table"] as const;
/** These may be a user's own, unless the folder's record lists them. */
const LATER_TABLES = ["probes", "wall_forces"] as const;

export const TABLE_NAMES = [...FIRST_TABLES, ...LATER_TABLES] as const;

export type TableName = typeof TABLE_NAMES[number];

export type Tables = Partial<Record<TableName, CsvTable>>;

export type CsvRow = CsvTable["rows"][number];

const TEXT_COLUMNS: Partial<Record<TableName, readonly string[]>> = {
  events: EVENT_TEXTS,
  probes: ["probe"],
  wall_forces: ["wall"],
};

export function tablePath(folder: string, name: TableName): string {
  return join(folder, `${name}.csv`);
}

/** A spreadsheet may have saved the file again, with other separators or headings. */
export function readTable(folder: string, name: TableName): CsvTable | undefined {
  const path = tablePath(folder, name);
  if (!exists(path)) return undefined;
  const [heading] = decodeText(readInput(path)).trimStart().split("\n", 1);
  const advice = "Its first line must name the columns, between commas";
  if (!heading.includes(",") && /[;\t]/.test(heading)) {
    const separators = heading.includes(";") ? "semicolons" : "tabs";
    throw new InputError(`${path} was saved with ${separators}. ${advice}`);
  }
  const table = readCsvTable(path, TEXT_COLUMNS[name]);
  if (table.columns.length === 0) throw new InputError(`${path} is empty`);
  if (name === "table" || table.columns.includes("time")) return table;
  throw new InputError(`${path} has no column "time". ${advice}`);
}

/** The tables that belong to a folder whose record lists these, with or without ".csv". */
export function ownTables(listed: string[] = []): TableName[] {
  const isListed = (name: string) => listed.includes(name) || listed.includes(`${name}.csv`);
  return [...FIRST_TABLES, ...LATER_TABLES.filter(isListed)];
}

/** Those of `names` that are there. */
export function readTables(folder: string, names: readonly TableName[]): Tables {
  const all = names.map((name) => [name, readTable(folder, name)]);
  return Object.fromEntries(all.filter(([, table]) => table));
}

/** Bare tables, such as a golden's, have no `run.json` to say which are the run's. */
export function readRunTables(folder: string): Tables {
  const isRun = exists(join(folder, NAMES.run));
  return readTables(folder, isRun ? ownTables(ownExtraTables(folder)) : TABLE_NAMES);
}

export function tableOf(rows: CsvRow[]): CsvTable {
  return { columns: [...new Set(rows.flatMap(Object.keys))], rows };
}

export function writeTable(folder: string, name: TableName, rows: CsvRow[]): void {
  writeAtomically(tablePath(folder, name), [stringify(rows, { columns: tableOf(rows).columns })]);
}

/** The largest size of the numbers in a column, or 0 if it has none. */
export function peakOf(rows: CsvRow[], column: string): number {
  const sizes = rows.map((row) => Math.abs(Number(row[column]))).filter(Number.isFinite);
  return sizes.reduce((peak, size) => Math.max(peak, size), 0);
}
