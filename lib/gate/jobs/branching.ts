/**
 * Runs that differ only in when they end, or in what happens at a contact, begin alike. That part
 * is run once, as a trunk, and each run branches from the trunk's last checkpoint.
 */
import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import type { Case } from "../../case/case.ts";
import { eventsIn } from "../../formats/csv_table.ts";
import { ALONE } from "../../parallel/communicator.ts";
import { readNote, readState, writeCheckpoint } from "../../run/checkpoints/checkpoint_file.ts";
import { type Bookmark, findResumption } from "../../run/checkpoints/checkpoints.ts";
import type { SimulationView } from "../../run/handle.ts";
import { identify } from "../../run/identity.ts";
import type { RunOptions } from "../../run/run.ts";
import { NAMES, readRunFile } from "../../run/run_folder.ts";
import { topologySettings } from "../../simulation/domain.ts";
import { exists, listNames, writing } from "../../std/files.ts";
import { detectContacts } from "../../topology/detect/detection.ts";
import { readTable } from "../golden/tables.ts";

/** A branch repeats at most one in this many parts of the trunk. */
const CHECKPOINTS = 40;
/** In thresholds: a contact that is held apart stays within this. */
const HELD_GAP = 2;

/** Ends a trunk, before it can write a checkpoint that not all of its runs would. */
export class Parting extends Error {}

/** The same for cases that begin alike. */
export function historyOf(setup: Case): string {
  const { topology, time, output } = setup;
  const actsAtContact = topology.breakup && topology.coalescence && topology.drainage_time === 0 &&
    topology.breakup_threshold > 0 && topology.coalescence_threshold > 0;
  const contactKeys = { method: 0, cell: 0, threshold: 0 };
  const thresholds = { breakup_threshold: 0, coalescence_threshold: 0 };
  return JSON.stringify({
    ...setup,
    topology: actsAtContact ? { ...topology, ...contactKeys, ...thresholds } : topology,
    time: { ...time, end: 0 },
    output: { ...output, checkpoints: undefined },
  });
}

/** The case that ends first, with enough checkpoints. */
export function trunkOf(setups: Case[]): Case {
  const first = setups.reduce((first, next) => next.time.end < first.time.end ? next : first);
  return { ...first, output: { ...first.output, checkpoints: first.time.end / CHECKPOINTS } };
}

/** Whether any of the cases would find a contact among these fronts. */
function anyContact(setups: Case[], { bodies }: SimulationView): boolean {
  const all = setups.map(topologySettings);
  const gaps = all.map((each) => [each.breakupThreshold, each.coalescenceThreshold]);
  const held = [0, 1].map((kind) => HELD_GAP * Math.max(...gaps.map((pair) => pair[kind])));
  const distinct = new Map([held, ...gaps].map((pair) => [`${pair}`, pair]));
  return distinct.values().some(([breakup, coalescence]) =>
    detectContacts([...bodies], { breakup, coalescence }, all[0].space).length > 0
  );
}

/** What makes a trunk throw `Parting` in the first step that its runs might take differently. */
export function watchTrunk(
  folder: string,
  setups: Case[],
  anyStops: (simulation: SimulationView) => boolean,
): Pick<RunOptions, "onOutput" | "onProgress"> {
  const differ = new Set(setups.map(({ topology }) => JSON.stringify(topology))).size > 1;
  const hasEvents = (): boolean => eventsIn(readTable(folder, "events")).length > 0;
  let trunk: SimulationView;
  return {
    onOutput(simulation) {
      trunk = simulation;
      if (anyStops(simulation)) throw new Parting();
    },
    onProgress() {
      if (differ && (hasEvents() || anyContact(setups, trunk))) throw new Parting();
    },
  };
}

/** Fills an empty folder with what a run of `setup` would hold at the trunk's last checkpoint. */
export async function branch(trunk: string, out: string, setup: Case): Promise<void> {
  if (!exists(join(trunk, NAMES.run))) return;
  const shared = readRunFile(trunk), identity = identify(setup);
  const lengthened = { ...shared, case: { ...shared.case, time: setup.time } };
  const { checkpoint } = await findResumption(trunk, lengthened);
  if (!checkpoint) return;
  const unshared: string[] = [NAMES.run, NAMES.summary, NAMES.checkpoints];
  const checkpoints = join(out, NAMES.checkpoints);
  writing(out, () => {
    for (const name of listNames(trunk)) {
      if (name.startsWith(".") || unshared.includes(name)) continue;
      cpSync(join(trunk, name), join(out, name), { recursive: true });
    }
    Deno.mkdirSync(checkpoints, { recursive: true });
  });
  const bookmark = { ...readNote<Bookmark>(checkpoint), identity };
  const path = join(checkpoints, basename(checkpoint));
  await writeCheckpoint(path, bookmark, readState(checkpoint), ALONE);
}
