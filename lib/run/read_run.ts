/** Reads a run's folder back. */
import { join } from "node:path";
import type { Case } from "../case/case.ts";
import type { Row } from "../simulation/diagnostics.ts";
import type { Warning } from "../simulation/warnings/audit.ts";
import { InputError } from "../std/errors.ts";
import { exists, readInput, readJson } from "../std/files.ts";
import { decodePvd, type Frame } from "../formats/pvd.ts";
import { type Scales, scalesOf } from "./describe.ts";
import type { RunSummary } from "./output/recorder.ts";
import { NAMES, readRunFile, RUN_FORMAT } from "./run_folder.ts";
import { completeCase } from "./stored_case.ts";
import {
  type CsvTable,
  EVENT_TEXTS,
  type EventRow,
  eventsIn,
  numbersIn,
  readCsvTable,
} from "../formats/csv_table.ts";
import { decodeText } from "../std/text.ts";
import { decodeVtp, type MovingBody } from "../formats/vtp.ts";

export type ProbeRow = Row & { probe: string };
/** `wall` is such as "y_low". */
export type WallForceRow = Row & { wall: string };

export interface RunData {
  case: Case;
  /** Whether the case was given in units. A folder of the first release does not say. */
  hasUnits: boolean;
  series: Row[];
  bodies: Row[];
  events: EventRow[];
  /** The rows of `probes.csv` and `wall_forces.csv`; none if the run has no such file. */
  probes: ProbeRow[];
  wallForces: WallForceRow[];
  /** Those so far. */
  warnings: Warning[];
  /** Only a run with bodies has them. */
  scales?: Scales;
  /** Only a run that reached its end has one. */
  summary?: RunSummary;
}

export interface FrontSnapshot {
  time: number;
  bodies: MovingBody[];
}

/** A spreadsheet may have saved the file again, with other separators or headings. */
function readTable(path: string, texts: readonly string[] = []): CsvTable {
  const table = readCsvTable(path, texts), { columns } = table;
  if (columns.length === 0 || columns.includes("time")) return table;
  throw new InputError(
    `${path} has no column "time". Its first line must name the columns, between commas`,
  );
}

/** The tables of a run, finished or not. */
export async function readRun(dir: string): Promise<RunData> {
  if (!exists(join(dir, NAMES.series))) {
    throw new InputError(`${dir} is not a run's folder: it has no ${NAMES.series}`);
  }
  const path = join(dir, NAMES.summary);
  const summary = exists(path) ? readJson<RunSummary>(path, RUN_FORMAT) : undefined;
  const stored = summary && !exists(join(dir, NAMES.run)) ? undefined : readRunFile(dir);
  const setup = await completeCase((summary ?? stored!).case);
  const ownRows = (file: string, text: string) =>
    stored?.tables.includes(file) && exists(join(dir, file))
      ? readTable(join(dir, file), [text]).rows
      : [];
  const series = numbersIn(readTable(join(dir, NAMES.series)));
  const bodies = numbersIn(readTable(join(dir, NAMES.bodies)));
  return {
    case: setup,
    hasUnits: stored?.units === "SI",
    series,
    bodies,
    events: eventsIn(readTable(join(dir, NAMES.events), EVENT_TEXTS)),
    probes: ownRows(NAMES.probes, "probe") as ProbeRow[],
    wallForces: ownRows(NAMES.wallForces, "wall") as WallForceRow[],
    warnings: summary?.warnings ?? stored?.warnings ?? [],
    scales: scalesOf(setup, bodies.filter(({ time }) => time === 0)),
    summary,
  };
}

export async function readSnapshot(dir: string, { time, file }: Frame): Promise<FrontSnapshot> {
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
