/** Writes a simulation's results to a run's folder. Every rank makes the same calls. */
import { join } from "node:path";
import type { Case } from "../../case/case.ts";
import { encodeVtp } from "../../formats/vtp.ts";
import type { Surface } from "../../mesh/surface.ts";
import type { Communicator } from "../../parallel/communicator.ts";
import { measure, type Row } from "../../simulation/diagnostics.ts";
import { probeRows, wallForceRows } from "../../simulation/probes.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import { Audit, type Warning } from "../../simulation/warnings/audit.ts";
import { RunError } from "../../std/errors.ts";
import { removeIfThere, unlessHeld, writeAtomically, writeJson } from "../../std/files.ts";
import type { TopologyEvent } from "../../topology/change.ts";
import {
  addCheckpoint,
  type Bookmark,
  removeCheckpoints,
  type Resumption,
  rewindCheckpoints,
} from "../checkpoints/checkpoints.ts";
import { NAMES, ownExtraTables, RUN_FORMAT, type TableName, writeIdentity } from "../run_folder.ts";
import { isCutShort, isDue } from "../schedule.ts";
import { addSnapshot, rewindSnapshots, writeSeries } from "../snapshots.ts";
import { onFirstRank } from "../together.ts";
import { VERSIONS } from "../versions.ts";
import { Tables } from "./tables.ts";

/** What `summary.json` holds. */
export interface RunSummary {
  format: number;
  time: number;
  steps: number;
  cell_steps: number;
  /** The time spent in steps, without start-up and output, summed over all resumptions. */
  solve_seconds: number;
  state_hash: string;
  /** Marching cubes met so far, by the paper's 15 classes. */
  cube_classes: number[];
  stage_seconds: Record<string, number>;
  /** Reasons to doubt the results. The first release wrote none. */
  warnings?: Warning[];
  case: Case;
  versions: Record<string, string>;
  [statistic: string]: unknown;
}

/** Who is told what. Only rank 0 tells. */
export interface Listeners {
  onNotice(message: string): void;
  onWarning(warning: Warning): void;
}

const EVENT_COLUMNS = ["time", "kind", "parents", "children", "volume_change"];
const xyz = (name: string): string[] => [`${name}_x`, `${name}_y`, `${name}_z`];
const BODY_COLUMNS = [
  ...["time", "id", "volume", "area", "genus"],
  ...["centroid", "velocity", "extent"].flatMap(xyz),
  ...["deformation", "diameter", "wetted_area", "copies"],
];

function bodyColumns({ surfactant }: Case): string[] {
  return surfactant ? [...BODY_COLUMNS, "surfactant"] : BODY_COLUMNS;
}

function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function eventRow({ time, kind, parents, children, volumeChange }: TopologyEvent) {
  const [before, after] = [parents.join(" "), children.join(" ")];
  return { time, kind, parents: before, children: after, volume_change: volumeChange };
}

export class Recorder {
  private readonly tables: Tables;
  private readonly audit: Audit;

  constructor(
    private readonly simulation: Simulation,
    readonly bookmark: Bookmark,
    private readonly out: string,
    private readonly ranks: Communicator,
    private readonly listeners: Listeners,
  ) {
    this.tables = new Tables(out, bookmark.tables, listeners.onNotice);
    this.audit = new Audit(simulation, this.setup, bookmark.audit);
    bookmark.audit = this.audit.record;
  }

  /** As it was a few steps ago at most. */
  get maxSpeed(): number {
    return this.audit.record.maxSpeed;
  }

  /** Takes the folder back to what it held at the bookmark: for a new run, nothing. */
  begin(resumption: Resumption): Promise<void> {
    const { out, bookmark, tables } = this;
    return onFirstRank(this.ranks, () => {
      const kept: string[] = this.tableNames.map((name) => NAMES[name]);
      const stale = ownExtraTables(out).filter((file) => !kept.includes(file));
      tables.checkWritable();
      for (const name of [NAMES.summary, NAMES.brokenFront, ...stale]) {
        removeIfThere(join(out, name));
      }
      if (resumption.checkpoint) rewindCheckpoints(out, resumption);
      else removeCheckpoints(out);
      this.writeRunFile();
      rewindSnapshots(out, bookmark.snapshots);
      tables.rewind();
      tables.append("events", [], EVENT_COLUMNS);
      tables.flush();
      this.audit.record.warnings.forEach((warning) => this.listeners.onWarning(warning));
    });
  }

  /** Notes a step's events. At a row, adds the present time to the tables, and any snapshot due. */
  async addStep(events: TopologyEvent[], isRow: boolean): Promise<void> {
    const { bookmark, setup, tables } = this;
    const now = isRow ? this.simulation.observe() : undefined;
    const warnings = this.audit.follow(events, now);
    if (!now && events.length + warnings.length === 0) return;
    const rows: Partial<Record<TableName, Row<number | string>[]>> = {};
    if (now) {
      const { series, bodies } = measure(now);
      Object.assign(rows, { bodies, series: [series] });
      Object.assign(rows, { probes: probeRows(now), wallForces: wallForceRows(now) });
    }
    await onFirstRank(this.ranks, () => {
      tables.append("events", events.map(eventRow), EVENT_COLUMNS);
      for (const [name, added] of Object.entries(rows)) {
        const columns = name === "bodies" ? bodyColumns(setup) : Object.keys(added[0] ?? {});
        tables.append(name as TableName, added, columns);
      }
      tables.flush();
      if (warnings.length > 0) unlessHeld(() => this.writeRunFile());
      warnings.forEach((warning) => this.listeners.onWarning(warning));
    });
    if (!now) return;
    const row = bookmark.rows++;
    if (!isCutShort(row, setup) && isDue(row, setup.output.snapshots, setup)) await this.snapshot();
  }

  /** Whether so many rows wait for a file that the run must stop. */
  isBlocked(): Promise<boolean> {
    return onFirstRank(this.ranks, () => this.tables.isOverfull);
  }

  /** `row` is the one that the last step aimed at. */
  async checkpoint(row: number): Promise<void> {
    const { simulation, bookmark, out, ranks } = this;
    await onFirstRank(ranks, () => this.tables.sync());
    await addCheckpoint(simulation, bookmark, { out, ranks, row });
  }

  /** Call after a checkpoint, which keeps the rows that wait. */
  checkTablesWritten(): Promise<void> {
    return onFirstRank(this.ranks, () => {
      const { obstacle } = this.tables;
      if (obstacle) throw new RunError(`${obstacle}. Close it, and go on by --resume`);
    });
  }

  /** Returns the file's path. */
  async keepBrokenFront(surface: Surface): Promise<string> {
    const path = join(this.out, NAMES.brokenFront);
    if (this.ranks.rank === 0) writeAtomically(path, [await encodeVtp([{ ...surface, id: 0 }])]);
    return path;
  }

  /** Writes what a longer run would not have, and so must follow the last checkpoint. */
  async finish(): Promise<RunSummary> {
    const { simulation, bookmark, setup } = this;
    await this.checkTablesWritten();
    const lacksSnapshot = bookmark.snapshots.at(-1)?.time !== simulation.time;
    if (setup.output.snapshots !== undefined && lacksSnapshot) await this.snapshot();
    const { cubeClasses, stageSeconds, ...more } = simulation.statistics();
    const summary: RunSummary = {
      format: RUN_FORMAT,
      time: simulation.time,
      steps: simulation.steps,
      cell_steps: simulation.cellSteps,
      solve_seconds: bookmark.solveSeconds,
      state_hash: simulation.stateHash(),
      cube_classes: cubeClasses,
      stage_seconds: stageSeconds,
      ...Object.fromEntries(Object.entries(more).map(([name, value]) => [snakeCase(name), value])),
      warnings: this.audit.record.warnings,
      case: setup,
      versions: VERSIONS,
    };
    await onFirstRank(this.ranks, () => {
      writeSeries(this.out, bookmark.snapshots);
      writeJson(join(this.out, NAMES.summary), summary);
    });
    return summary;
  }

  private get setup(): Case {
    return this.bookmark.identity.case;
  }

  private get tableNames(): TableName[] {
    return Object.keys(this.bookmark.tables) as TableName[];
  }

  private writeRunFile(): void {
    writeIdentity(this.out, this.bookmark.identity, this.tableNames, this.audit.record.warnings);
  }

  private snapshot(): Promise<void> {
    const options = { out: this.out, ranks: this.ranks, withFields: this.setup.output.fields };
    return addSnapshot(this.bookmark.snapshots, this.simulation, options);
  }
}
