/** A run's three CSV files. They only grow, so a checkpoint need only note how far. */
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { stringify } from "../../std/csv.ts";
import { exists, readInput, writeAll, writing } from "../../std/files.ts";
import { NAMES } from "../run_folder.ts";

const TABLES = ["series", "bodies", "events"] as const;

export type TableName = typeof TABLES[number];

/** The length and checksum of each table. */
export type TableMarks = Record<TableName, { bytes: number; crc: number }>;

export function emptyMarks(): TableMarks {
  return {
    series: { bytes: 0, crc: 0 },
    bodies: { bytes: 0, crc: 0 },
    events: { bytes: 0, crc: 0 },
  };
}

/** The first file that no longer begins with what it held at `marks`. */
export function findAlteredTable(out: string, marks: TableMarks): string | undefined {
  return TABLES.map((name) => ({ path: join(out, NAMES[name]), ...marks[name] }))
    .find(({ path, bytes, crc }) =>
      !exists(path) || crc32(readInput(path).subarray(0, bytes)) !== crc
    )?.path;
}

function withTable(out: string, name: TableName, action: (file: Deno.FsFile) => void): void {
  const path = join(out, NAMES[name]);
  writing(path, () => {
    const file = Deno.openSync(path, { write: true, create: true });
    try {
      action(file);
    } finally {
      file.close();
    }
  });
}

/** Adds rows and moves the mark. An empty table first gets its header. */
export function appendRows(
  out: string,
  marks: TableMarks,
  name: TableName,
  { rows, columns }: { rows: Record<string, unknown>[]; columns: readonly string[] },
): void {
  const { bytes, crc } = marks[name];
  const text = new TextEncoder().encode(stringify(rows, { columns, headers: bytes === 0 }));
  if (text.length === 0) return;
  withTable(out, name, (file) => {
    try {
      file.seekSync(bytes, Deno.SeekMode.Start);
      writeAll(file, text);
    } catch (error) {
      // Half a row would read as a wrong number.
      file.truncateSync(bytes);
      throw error;
    }
  });
  marks[name] = { bytes: bytes + text.length, crc: crc32(text, crc) };
}

export function rewindTables(out: string, marks: TableMarks): void {
  for (const name of TABLES) withTable(out, name, (file) => file.truncateSync(marks[name].bytes));
}

/** Puts the tables on the disk itself, before a checkpoint vouches for them. */
export function syncTables(out: string): void {
  for (const name of TABLES) withTable(out, name, (file) => file.syncSync());
}
