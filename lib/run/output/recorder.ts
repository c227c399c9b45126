/** Writes a simulation's results to a run's folder. Every rank makes the same calls. */
import { join } from "node:path";
import type { Surface } from "../../mesh/surface.ts";
import type { Communicator } from "../../parallel/communicator.ts";
import type { Case } from "../../case/case.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import type { TopologyEvent } from "../../topology/change.ts";
import {
  addCheckpoint,
  type Bookmark,
  type Resumption,
  rewindCheckpoints,
} from "../checkpoints/checkpoints.ts";
import { removeIfThere, writeAtomically, writeJson } from "../../std/files.ts";
import { NAMES, RUN_FORMAT, writeIdentity } from "../run_folder.ts";
import { isCutShort, isDue } from "../schedule.ts";
import { addSnapshot, rewindSnapshots } from "../snapshots.ts";
import { appendRows, rewindTables } from "./tables.ts";
import { onFirstRank } from "../together.ts";
import { VERSIONS } from "../versions.ts";
import { encodeVtp } from "../../formats/vtp.ts";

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
  case: Case;
  versions: Record<string, string>;
  [statistic: string]: unknown;
}

const EVENT_COLUMNS = ["time", "kind", "parents", "children", "volume_change"];
const xyz = (name: string): string[] => [`${name}_x`, `${name}_y`, `${name}_z`];
const BODY_COLUMNS = [
  ...["time", "id", "volume", "area", "genus"],
  ...["centroid", "velocity", "extent"].flatMap(xyz),
  "deformation",
];

function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

export class Recorder {
  constructor(
    private readonly simulation: Simulation,
    readonly bookmark: Bookmark,
    private readonly out: string,
    private readonly ranks: Communicator,
  ) {}

  /** Takes the folder back to what it held at the bookmark: for a new run, nothing. */
  begin(resumption: Resumption): Promise<void> {
    const { out, bookmark } = this;
    return onFirstRank(this.ranks, () => {
      writeIdentity(out, bookmark.identity);
      for (const name of [NAMES.summary, NAMES.brokenFront]) removeIfThere(join(out, name));
      rewindCheckpoints(out, resumption);
      rewindSnapshots(out, bookmark.snapshots);
      rewindTables(out, bookmark.tables);
      appendRows(out, bookmark.tables, "events", { rows: [], columns: EVENT_COLUMNS });
    });
  }

  async addEvents(events: TopologyEvent[]): Promise<void> {
    if (events.length === 0) return;
    const rows = events.map(({ time, kind, parents, children, volumeChange }) => (
      {
        time,
        kind,
        parents: parents.join(" "),
        children: children.join(" "),
        volume_change: volumeChange,
      }
    ));
    const table = { rows, columns: EVENT_COLUMNS };
    await onFirstRank(
      this.ranks,
      () => appendRows(this.out, this.bookmark.tables, "events", table),
    );
  }

  /** Adds the present time to the tables, and a snapshot if one is due. */
  async addRow(): Promise<void> {
    const { out, bookmark, setup } = this;
    const { series, bodies } = this.simulation.measure();
    await onFirstRank(this.ranks, () => {
      appendRows(out, bookmark.tables, "series", { rows: [series], columns: Object.keys(series) });
      appendRows(out, bookmark.tables, "bodies", { rows: bodies, columns: BODY_COLUMNS });
    });
    const row = bookmark.rows++;
    if (!isCutShort(row, setup) && isDue(row, setup.output.snapshots, setup)) await this.snapshot();
  }

  /** `row` is the one that the last step aimed at. */
  checkpoint(row: number): Promise<void> {
    return addCheckpoint(this.simulation, this.bookmark, { out: this.out, ranks: this.ranks, row });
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
      case: setup,
      versions: VERSIONS,
    };
    await onFirstRank(this.ranks, () => writeJson(join(this.out, NAMES.summary), summary));
    return summary;
  }

  private get setup(): Case {
    return this.bookmark.identity.case;
  }

  private snapshot(): Promise<void> {
    const options = { out: this.out, ranks: this.ranks, withFields: this.setup.output.fields };
    return addSnapshot(this.bookmark.snapshots, this.simulation, options);
  }
}
