/**
 * A run's CSV files. They only grow, so a checkpoint need only note how far. Rows that a file
 * cannot take, as while Excel has it open, wait in memory and in the checkpoints.
 */
import { join } from "node:path";
import { crc32 } from "node:zlib";
import type { Row } from "../../simulation/diagnostics.ts";
import { stringify } from "../../std/csv.ts";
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
const MOST_HEADER = 1 << 12;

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

function withFile<T>(path: string, action: (file: Deno.FsFile) => T): T {
  return writing(path, () => {
    const file = Deno.openSync(path, { write: true, create: true });
    try {
      return action(file);
    } finally {
      file.close();
    }
  });
}

function writeAt(path: string, offset: number, text: Uint8Array): void {
  withFile(path, (file) => {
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
    for (const name of this.#names) {
      const start = new TextDecoder().decode(readInput(this.#path(name)).subarray(0, MOST_HEADER));
      const [header] = (start || this.marks[name]!.waiting || "").split("\n", 1);
      if (header) this.#columns.set(name, header.split(","));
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
      if (this.marks[name]!.waiting === undefined) continue;
      try {
        this.#writeWaiting(name);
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

  #writeWaiting(name: TableName): void {
    const path = this.#path(name);
    if (withFile(path, (file) => file.statSync().size) !== this.marks[name]!.bytes) {
      this.#beginAnew(name);
    }
    const { bytes, crc, waiting } = this.marks[name]!, text = new TextEncoder().encode(waiting);
    writeAt(path, bytes, text);
    this.marks[name] = { bytes: bytes + text.length, crc: crc32(text, crc) };
  }

  /** A file that another program has saved may have other separators or digits, and is set aside. */
  #beginAnew(name: TableName): void {
    const path = this.#path(name), { bytes, waiting } = this.marks[name]!;
    const asideAs = (copy: number): string => path.replace(/csv$/, `edited_${copy}.csv`);
    let copy = 1;
    while (exists(asideAs(copy))) copy++;
    writing(path, () => Deno.renameSync(path, asideAs(copy)));
    const header = bytes > 0 ? stringify([], { columns: this.#columns.get(name) }) : "";
    this.marks[name] = { bytes: 0, crc: 0, waiting: header + waiting };
    this.tell(
      `Another program changed ${path}. That is now ${asideAs(copy)}; only later rows follow`,
    );
  }

  get #names(): TableName[] {
    return Object.keys(this.marks) as TableName[];
  }

  #path(name: TableName): string {
    return join(this.out, NAMES[name]);
  }
}
