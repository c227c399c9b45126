/** Runs that are to be compared: those of a sweep, or any that the user names. */
import { basename, join, resolve } from "node:path";
import { differingKeys, flatten, formatValue, shortName } from "../report/runs/case_keys.ts";
import { readRun, type RunData } from "../run/read_run.ts";
import { NAMES } from "../run/run_folder.ts";
import { InputError } from "../std/errors.ts";
import { exists } from "../std/files.ts";
import type { Manifest } from "./sweep_folder.ts";
import { unquote, valueIn } from "./variation.ts";

/** Runs that differ in more keys than this are only told apart by their names. */
const MOST_KEYS = 2;

export interface StudyRun {
  /** Of its folder. */
  name: string;
  label: string;
  /** The parts of the label. */
  traits: string[];
  folder: string;
  /** For each key: as it reads, and in SI if it is a number. */
  texts: string[];
  values: (number | string)[];
  /** Absent if it has no row yet. */
  data?: RunData;
  error?: string;
}

export type FinishedRun = StudyRun & { data: RunData };

export interface Study extends Pick<Manifest, "name" | "keys" | "measured" | "references"> {
  runs: StudyRun[];
}

export function traitsOf(keys: string[], texts: string[]): string[] {
  return keys.map((key, k) => `${shortName(key)} = ${unquote(texts[k])}`);
}

export function statusOf({ data, error }: StudyRun): "finished" | "failed" | "unfinished" {
  return error ? "failed" : data?.summary ? "finished" : "unfinished";
}

export function isFinished(run: StudyRun): run is FinishedRun {
  return statusOf(run) === "finished";
}

/** As the manifest tells it, without its results. */
export function listedRun(out: string, { keys, runs }: Manifest, index: number): StudyRun {
  const { folder, texts, values, error } = runs[index], traits = traitsOf(keys, texts);
  const label = traits.join(", ");
  return {
    name: folder,
    label,
    traits,
    folder: join(out, folder),
    texts: texts.map(unquote),
    values,
    error,
  };
}

/** A run that cannot be read counts as failed, and leaves the others. */
export async function withResults(run: StudyRun): Promise<StudyRun> {
  if (!exists(join(run.folder, NAMES.series))) return run;
  try {
    const data = await readRun(run.folder);
    return data.series.length > 0 ? { ...run, data } : run;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...run, error: run.error ?? error.message };
  }
}

export async function readSweep(out: string, manifest: Manifest): Promise<Study> {
  const runs: StudyRun[] = [];
  for (const index of manifest.runs.keys()) {
    runs.push(await withResults(listedRun(out, manifest, index)));
  }
  return { ...manifest, name: `Pinchoff sweep: ${manifest.name}`, runs };
}

/** The keys that the user varied: the cases' parameters, if those differ. */
function keysOf(runs: RunData[]): string[] {
  const differing = differingKeys(runs.map((run) => run.case));
  const parameters = differing.filter((key) => key.startsWith("parameters."));
  const keys = parameters.length > 0 ? parameters : differing;
  return keys.length <= MOST_KEYS ? keys : [];
}

/** Each run goes by its folder's name, or by its path if two names are the same. */
export async function readRuns(folders: string[]): Promise<Study> {
  const paths = folders.map((folder) => resolve(folder));
  const repeated = folders.find((_, index) => paths.indexOf(paths[index]) < index);
  if (repeated) throw new InputError(`${repeated} is named twice`);
  const names = paths.map((path) => basename(path));
  const labels = new Set(names).size === names.length ? names : folders;
  const all: RunData[] = [];
  for (const folder of folders) all.push(await readRun(folder));
  const keys = keysOf(all);
  const runs = all.map(async (data, index): Promise<StudyRun> => {
    const flat = flatten(data.case), given = keys.map((key) => flat.get(key));
    const texts = keys.map((key, k) => formatValue(data.hasUnits, key, given[k]));
    const values = await Promise.all(
      given.map((value, k) => typeof value === "number" ? value : valueIn(texts[k])),
    );
    const [label, folder] = [labels[index], folders[index]];
    const run = { name: label, label, traits: [label], folder, texts, values };
    return data.series.length > 0 ? { ...run, data } : run;
  });
  return { name: "Pinchoff runs", keys, runs: await Promise.all(runs), references: {} };
}
