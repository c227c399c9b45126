/**
 * A run's CSV files. They only grow, so a checkpoint need only note how far. Rows that a file
 * cannot take, as while Excel has it open, wait in memory and in the checkpoints.
 */
import { join } from "node:path";
import { crc32 } from "node:zlib";
import type { Row } from "../../simulation/diagnostics.ts";
import { stringify } from "../../std/csv.ts";
import { RunError } from "../../std/errors.ts";
import {
  exists,
  isHeldElsewhere,
  readInput,
  unlessHeld,
  writeAll,
  writing,
} from "../../std/files.ts";
import { NAMES, type TableName } from "../run_folder.ts";

interface Mark {
  /** The file's length and checksum. */
  bytes: number;
  crc: number;
  /** The text that is still to be written. */
  waiting?: string;
}

/** A run goes on with the tables that it began with. */
export type TableMarks = Partial<Record<TableName, Mark>>;

/** The run stops when this many characters wait. */
const MOST_WAITING = 1 << 25;

export function emptyMarks(names: readonly TableName[]): TableMarks {
  return Object.fromEntries(names.map((name) => [name, { bytes: 0, crc: 0 }]));
}

/** The first file that no longer begins with what it held at `marks`. */
export function findAlteredTable(out: string, marks: TableMarks): string | undefined {
  return Object.entries(marks)
    .map(([name, mark]) => ({ path: join(out, NAMES[name as TableName]), ...mark }))
    .find(({ path, bytes, crc }) =>
      !exists(path) || crc32(readInput(path).subarray(0, bytes)) !== crc
    )?.path;
}

function withFile(path: string, action: (file: Deno.FsFile) => void): void {
  writing(path, () => {
    const file = Deno.openSync(path, { write: true, create: true });
    try {
      action(file);
    } finally {
      file.close();
    }
  });
}

function writeAt(path: string, offset: number, text: Uint8Array): void {
  withFile(path, (file) => {
    if (file.statSync().size !== offset) {
      throw new RunError(`Cannot write ${path}: another program has changed it`);
    }
    try {
      file.seekSync(offset, Deno.SeekMode.Start);
      writeAll(file, text);
    } catch (error) {
      // Half a row would read as a wrong number.
      file.truncateSync(offset);
      throw error;
    }
  });
}

/** Only one rank writes. */
export class Tables {
  /** Those of each file's first line, which an earlier release may have written. */
  readonly #columns = new Map<TableName, readonly string[]>();
  /** Why each file that has rows waiting cannot be written. */
  readonly #obstacles = new Map<TableName, string>();

  constructor(
    private readonly out: string,
    private readonly marks: TableMarks,
    private readonly tell: (message: string) => void,
  ) {}

  /** Throws if a file that is there cannot be opened for writing. */
  checkWritable(): void {
    for (const path of this.#names.map((name) => this.#path(name))) {
      if (exists(path)) withFile(path, () => {});
    }
  }

  /** Takes the files back to their marks. */
  rewind(): void {
    for (const name of this.#names) {
      withFile(this.#path(name), (file) => file.truncateSync(this.marks[name]!.bytes));
    }
    this.flush();
    for (const name of this.#names.filter((name) => this.marks[name]!.bytes > 0)) {
      const bytes = readInput(this.#path(name));
      const header = new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(10)));
      this.#columns.set(name, header.split(","));
    }
  }

  /** Adds rows to a table, if the run has it. An empty table first gets `columns` as its header. */
  append(name: TableName, rows: Row<number | string>[], columns: readonly string[]): void {
    const mark = this.marks[name], headers = !this.#columns.has(name);
    if (!mark) return;
    if (headers) this.#columns.set(name, columns);
    const text = stringify(rows, { columns: this.#columns.get(name), headers });
    if (text) mark.waiting = (mark.waiting ?? "") + text;
  }

  /** Writes what waits, to each file that can take it. */
  flush(): void {
    for (const name of this.#names) {
      const mark = this.marks[name]!;
      if (mark.waiting === undefined) continue;
      try {
        // A long wait is not encoded again for each try.
        if (this.#obstacles.has(name)) withFile(this.#path(name), () => {});
        const text = new TextEncoder().encode(mark.waiting);
        writeAt(this.#path(name), mark.bytes, text);
        this.marks[name] = { bytes: mark.bytes + text.length, crc: crc32(text, mark.crc) };
        this.#obstacles.delete(name);
      } catch (error) {
        if (!isHeldElsewhere(error)) throw error;
        if (!this.#obstacles.has(name)) {
          this.tell(`${error.message}. Its rows wait until it is free`);
        }
        this.#obstacles.set(name, error.message);
      }
    }
  }

  /** Puts the tables on the disk itself, before a checkpoint vouches for them. */
  sync(): void {
    this.flush();
    for (const name of this.#names) {
      unlessHeld(() => withFile(this.#path(name), (file) => file.syncSync()));
    }
  }

  /** Why rows are waiting, if any are. */
  get obstacle(): string | undefined {
    return this.#obstacles.values().next().value;
  }

  get isOverfull(): boolean {
    return Object.values(this.marks).some(({ waiting = "" }) => waiting.length > MOST_WAITING);
  }

  get #names(): TableName[] {
    return Object.keys(this.marks) as TableName[];
  }

  #path(name: TableName): string {
    return join(this.out, NAMES[name]);
  }
}
