/** A case's golden: the CSV files of its runs, and `golden.json`. */
import { join } from "node:path";
import { z } from "zod";
import { InputError } from "../../std/errors.ts";
import {
  exists,
  listNames,
  readInput,
  readJson,
  removeIfThere,
  writeAtomically,
  writeJson,
  writing,
} from "../../std/files.ts";
import { runFolder } from "../cases/cases.ts";
import { conform, isRunName } from "../cases/schema.ts";
import { headingsOf } from "./additions.ts";
import type { Outcome } from "./comparison.ts";
import { ownTables, readTables, type TableName, tablePath } from "./tables.ts";

const GOLDEN_FORMAT = 1;
const MANIFEST = "golden.json";

const texts = z.record(z.string(), z.string());

/** The first release wrote none of the optional keys. */
const manifestSchema = z.object({
  format: z.number(),
  reason: z.string(),
  versions: texts,
  /** By run. A table has an empty one. */
  state_hashes: texts.refine(
    (hashes) => Object.keys(hashes).length > 0 && Object.keys(hashes).every(isRunName),
    "it must name the runs",
  ),
  runs: z.record(
    z.string(),
    z.object({
      headings: texts,
      /** The time of the last row, which is before `time.end` in a run that was stopped. */
      reached: z.number().optional(),
      /** The keys of the case that do not show in its first steps. */
      late_keys: z.record(z.string(), z.unknown()).optional(),
    }),
  ).optional(),
  topology_sample: z.array(z.string()).optional(),
});

type Manifest = z.output<typeof manifestSchema>;

export interface GoldenRun extends Outcome {
  reached?: number;
  lateKeys?: Record<string, unknown>;
}

/** Why, and by which solver, a golden was made. */
export interface Origin extends Pick<Manifest, "reason" | "versions"> {
  topologySample?: string[];
}

export interface Golden extends Origin {
  runs: Map<string, GoldenRun>;
}

export function hasGolden(folder: string): boolean {
  return exists(join(folder, MANIFEST));
}

/** The names of the goldens in a tier's folder. */
export function listGoldens(folder: string): string[] {
  const isFolder = exists(`${folder}/.`);
  return isFolder ? listNames(folder).filter((name) => hasGolden(join(folder, name))) : [];
}

function readManifest(folder: string): Manifest {
  const path = join(folder, MANIFEST);
  if (!exists(path)) throw new InputError(`${path} is missing. Make the golden with bless`);
  return conform(manifestSchema, readJson(path, GOLDEN_FORMAT), `${path} is damaged`);
}

function tablesOfRun(runs: Manifest["runs"], name: string): TableName[] {
  return ownTables(Object.keys(runs?.[name]?.headings ?? {}));
}

/** Throws an `InputError` if it is missing or damaged. */
export function readGolden(folder: string): Golden {
  const { reason, versions, state_hashes, runs, topology_sample } = readManifest(folder);
  const names = Object.keys(state_hashes);
  const readRun = (name: string): GoldenRun => ({
    tables: readTables(runFolder(folder, name, names), tablesOfRun(runs, name)),
    stateHash: state_hashes[name],
    headings: runs?.[name]?.headings,
    reached: runs?.[name]?.reached,
    lateKeys: runs?.[name]?.late_keys,
  });
  const all = new Map(names.map((name) => [name, readRun(name)]));
  return { reason, versions, topologySample: topology_sample, runs: all };
}

function filesOf(folder: string, names: string[], runs?: Manifest["runs"]): string[] {
  return names.flatMap((name) =>
    tablesOfRun(runs, name).map((table) => tablePath(runFolder(folder, name, names), table))
  );
}

/** The files of the golden that is there. One that cannot be read vouches for none. */
function previousTables(folder: string): string[] {
  try {
    const { state_hashes, runs } = readManifest(folder);
    return filesOf(folder, Object.keys(state_hashes), runs);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Refuses a folder in which a golden of these runs would replace files that are no golden's. */
export function checkGoldenFolder(folder: string, names: string[]): void {
  const taken = !hasGolden(folder) && filesOf(folder, names).find(exists);
  if (taken) throw new InputError(`Will not replace ${taken}: ${folder} has no ${MANIFEST}`);
}

export interface BlessedRun extends GoldenRun {
  name: string;
  folder: string;
}

function toManifest(runs: BlessedRun[], { reason, versions, topologySample }: Origin): Manifest {
  const byRun = <T>(read: (run: BlessedRun) => T): Record<string, T> =>
    Object.fromEntries(runs.map((run) => [run.name, read(run)]));
  return {
    format: GOLDEN_FORMAT,
    reason,
    versions,
    state_hashes: byRun(({ stateHash }) => stateHash),
    runs: byRun(({ tables, reached, lateKeys }) => (
      { headings: headingsOf(tables), reached, late_keys: lateKeys }
    )),
    topology_sample: topologySample,
  };
}

/** Replaces a golden by copies of the runs' files. */
export function writeGolden(folder: string, runs: BlessedRun[], origin: Origin): void {
  const names = runs.map(({ name }) => name);
  const stale = new Set([...previousTables(folder), ...filesOf(folder, names)]);
  const places = names.map((name) => runFolder(folder, name, names));
  for (const place of places) writing(place, () => Deno.mkdirSync(place, { recursive: true }));
  writeJson(join(folder, MANIFEST), toManifest(runs, origin));
  runs.forEach((run, index) => {
    for (const table of Object.keys(run.tables) as TableName[]) {
      const [from, to] = [tablePath(run.folder, table), tablePath(places[index], table)];
      writeAtomically(to, [readInput(from)]);
      stale.delete(to);
    }
  });
  stale.forEach(removeIfThere);
}
