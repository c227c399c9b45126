/** A run's checkpoints: their names, which are kept, and which one to go on from. */
import { join } from "node:path";
import type { Communicator } from "../../parallel/communicator.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import type { AuditRecord } from "../../simulation/warnings/audit.ts";
import { InputError } from "../../std/errors.ts";
import { findDamage, readNote, writeCheckpoint } from "./checkpoint_file.ts";
import { listNames, PARTIAL, removeIfThere, writing } from "../../std/files.ts";
import { checkSameCase, type Identity } from "../identity.ts";
import { NAMES } from "../run_folder.ts";
import { isCutShort } from "../schedule.ts";
import type { Snapshot } from "../snapshots.ts";
import { findAlteredTable, type TableMarks } from "../output/tables.ts";
import { onFirstRank } from "../together.ts";

/** How far a run has come, apart from its state. */
export interface Bookmark {
  identity: Identity;
  /** The rows of the series so far, and so the number of the next. */
  rows: number;
  tables: TableMarks;
  snapshots: Snapshot[];
  solveSeconds: number;
  /** The first release kept none. */
  audit?: AuditRecord;
}

/** Where a run goes on from. With no checkpoint, that is its start. */
export interface Resumption {
  checkpoint?: string;
  /** Newer checkpoints that are damaged. */
  damaged: { path: string; cause: string }[];
}

const KEPT = 3;
const DAMAGED = ".damaged";
const NUMBERED = /^step_(\d+)\.checkpoint$/;
/**
 * Steps that aim at an end between two rows are not those of a longer run. Their checkpoints have
 * this one name, and serve only a run with the same end.
 */
const CLOSING = "closing.checkpoint";

/** Newest first. */
function listCheckpoints(out: string): string[] {
  const folder = join(out, NAMES.checkpoints);
  const names = listNames(folder);
  const step = (name: string): number => Number(name.match(NUMBERED)![1]);
  const numbered = names.filter((name) => NUMBERED.test(name)).sort((a, b) => step(b) - step(a));
  return [...names.filter((name) => name === CLOSING), ...numbered].map((name) =>
    join(folder, name)
  );
}

/** Writes a checkpoint, and only then removes old ones. `row` is the one the last step aimed at. */
export async function addCheckpoint(
  simulation: Simulation,
  bookmark: Bookmark,
  { out, ranks, row }: { out: string; ranks: Communicator; row: number },
): Promise<void> {
  const folder = join(out, NAMES.checkpoints);
  const closing = isCutShort(row, bookmark.identity.case);
  const name = closing ? CLOSING : `step_${String(simulation.steps).padStart(9, "0")}.checkpoint`;
  await onFirstRank(
    ranks,
    () => writing(folder, () => Deno.mkdirSync(folder, { recursive: true })),
  );
  await writeCheckpoint(join(folder, name), bookmark, simulation.save(), ranks);
  await onFirstRank(ranks, () => listCheckpoints(out).slice(KEPT).forEach(removeIfThere));
}

/** The newest checkpoint that is whole, and that the tables still agree with. Changes nothing. */
export async function findResumption(out: string, identity: Identity): Promise<Resumption> {
  const damaged: Resumption["damaged"] = [];
  for (const path of listCheckpoints(out)) {
    const damage = findDamage(path);
    if (damage) {
      damaged.push({ path, cause: damage });
      continue;
    }
    const bookmark = readNote<Bookmark>(path);
    await checkSameCase(bookmark.identity, identity, path);
    if (path.endsWith(CLOSING) && bookmark.identity.case.time.end !== identity.case.time.end) {
      continue;
    }
    const altered = findAlteredTable(out, bookmark.tables);
    if (!altered) return { checkpoint: path, damaged };
    damaged.push({ path, cause: `${altered} no longer holds the rows written before it` });
  }
  if (damaged.length === 0) return { damaged };
  throw new InputError([
    `No checkpoint can be used. To start again, delete ${join(out, NAMES.checkpoints)}`,
    ...damaged.map(({ path, cause }) => `  ${path} is damaged: ${cause}`),
  ].join("\n"));
}

/** Leaves no checkpoint newer than the one resumed from. Damaged ones are kept, renamed. */
export function rewindCheckpoints(out: string, { checkpoint, damaged }: Resumption): void {
  for (const { path } of damaged) writing(path, () => Deno.renameSync(path, path + DAMAGED));
  const folder = join(out, NAMES.checkpoints);
  for (const name of listNames(folder)) {
    const path = join(folder, name);
    if (name.endsWith(PARTIAL) || (name === CLOSING && path !== checkpoint)) removeIfThere(path);
  }
}

/** Removes every checkpoint, whole or not, and nothing else. */
export function removeCheckpoints(out: string): void {
  const folder = join(out, NAMES.checkpoints);
  for (const name of listNames(folder)) {
    const whole = name.replace(PARTIAL, "").replace(DAMAGED, "");
    if (whole === CLOSING || NUMBERED.test(whole)) removeIfThere(join(folder, name));
  }
}
