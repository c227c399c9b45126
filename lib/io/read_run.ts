/** Reads a run's folder back. */
import { join } from "node:path";
import type { Case } from "../simulation/case.ts";
import { parse } from "../std/csv.ts";
import { InputError } from "../std/errors.ts";
import { exists, readInput, readJson } from "./files.ts";
import { decodePvd, type Frame } from "./pvd.ts";
import type { RunSummary } from "./recorder.ts";
import { NAMES, readIdentity, RUN_FORMAT } from "./run_folder.ts";
import { decodeText } from "./text.ts";
import { decodeVtp, type MovingBody } from "./vtp.ts";

/** A row of `series.csv` or `bodies.csv`, by column. */
export type Row = Record<string, number>;

/** A row of `events.csv`. */
export interface EventRow {
  time: number;
  kind: string;
  parents: number[];
  children: number[];
  volume_change: number;
}

export interface RunData {
  case: Case;
  series: Row[];
  bodies: Row[];
  events: EventRow[];
  /** Only a run that reached its end has one. */
  summary?: RunSummary;
}

export interface FrontSnapshot {
  time: number;
  bodies: MovingBody[];
}

function readTable(path: string): Record<string, string>[] {
  const text = decodeText(readInput(path));
  try {
    return parse(text, { skipFirstRow: true });
  } catch (error) {
    throw new InputError(`${path} is damaged: ${(error as Error).message}`);
  }
}

/** An empty cell is no zero. */
function toNumber(text = ""): number {
  return text.trim() === "" ? NaN : Number(text);
}

function readNumbers(path: string): Row[] {
  return readTable(path).map((row) =>
    Object.fromEntries(Object.entries(row).map(([column, text]) => [column, toNumber(text)]))
  );
}

function readEvents(path: string): EventRow[] {
  const ids = (text = ""): number[] => text.split(" ").filter(Boolean).map(Number);
  return readTable(path).map((row) => ({
    time: toNumber(row.time),
    kind: row.kind,
    parents: ids(row.parents),
    children: ids(row.children),
    volume_change: toNumber(row.volume_change),
  }));
}

function readFolder(dir: string): RunData {
  if (!exists(join(dir, NAMES.series))) {
    throw new InputError(`${dir} is not a run's folder: it has no ${NAMES.series}`);
  }
  const path = join(dir, NAMES.summary);
  const summary = exists(path) ? readJson<RunSummary>(path, RUN_FORMAT) : undefined;
  return {
    case: (summary ?? readIdentity(dir)).case,
    series: readNumbers(join(dir, NAMES.series)),
    bodies: readNumbers(join(dir, NAMES.bodies)),
    events: readEvents(join(dir, NAMES.events)),
    summary,
  };
}

/** The tables of a run, finished or not. */
export function readRun(dir: string): Promise<RunData> {
  return Promise.try(readFolder, dir);
}

async function readSnapshot(dir: string, { time, file }: Frame): Promise<FrontSnapshot> {
  const path = join(dir, file);
  const bodies = await decodeVtp(readInput(path)).catch((error) => {
    throw new InputError(`${path} is damaged: ${error.message}`);
  });
  return { time, bodies };
}

/** The fronts of a run at each snapshot; none if it wrote no snapshots. */
export async function readFronts(dir: string): Promise<FrontSnapshot[]> {
  const path = join(dir, NAMES.front);
  const snapshots: FrontSnapshot[] = [];
  for (const frame of exists(path) ? decodePvd(decodeText(readInput(path))) : []) {
    snapshots.push(await readSnapshot(dir, frame));
  }
  return snapshots;
}
