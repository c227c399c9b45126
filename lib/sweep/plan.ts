/** The runs of a sweep, each with its checked case, before any of them starts. */
import type { Case } from "../case/case.ts";
import { loadCase } from "../case/case_file.ts";
import { unitsOf } from "../case/given_units.ts";
import { flatten } from "../report/runs/case_keys.ts";
import { InputError } from "../std/errors.ts";
import { traitsOf } from "./study.ts";
import type { Manifest } from "./sweep_folder.ts";
import { canonicalKey, combinations, folderName, valueIn, type Variation } from "./variation.ts";

/** One that has no case has an error. */
export type PlannedRun = Manifest["runs"][number] & { label: string; setup?: Case };

async function valueOf(key: string, text: string, setup?: Case): Promise<number | string> {
  const stored = setup && flatten(setup).get(key);
  return typeof stored === "number" ? stored : await valueIn(text);
}

async function planRun(path: string, set: string[], keys: string[], texts: string[]) {
  const label = traitsOf(keys, texts).join(", ");
  const run: PlannedRun = { label, folder: folderName(keys, texts), texts, values: [] };
  try {
    const setup = await loadCase(path, [...set, ...keys.map((key, k) => `${key}=${texts[k]}`)]);
    run.setup = { ...setup, units: unitsOf(setup) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    run.error = error.message.replaceAll("--set ", (option) => set.length > 0 ? option : "--vary ");
  }
  for (const [k, key] of keys.entries()) run.values.push(await valueOf(key, texts[k], run.setup));
  return run;
}

/** A value that is wrong in every run is a mistake. One that is wrong only in some is not. */
function refuseBadValues(runs: PlannedRun[], variations: Variation[]): void {
  if (runs.every(({ error }) => error)) throw new InputError(runs[0].error);
  for (const [k, { key }] of variations.entries()) {
    for (const [text, alike] of Map.groupBy(runs, ({ texts }) => texts[k])) {
      if (alike.some(({ setup }) => setup)) continue;
      throw new InputError(`--vary ${key}=${text}: ${alike[0].error}`);
    }
  }
}

function refuseTwins(runs: PlannedRun[]): void {
  const seen = new Map<string, PlannedRun>();
  for (const run of runs.filter(({ setup }) => setup)) {
    const physics = JSON.stringify({ ...run.setup, parameters: undefined, units: undefined });
    const twin = seen.get(physics);
    if (twin) throw new InputError(`(${twin.label}) and (${run.label}) are one and the same case`);
    seen.set(physics, run);
    // Some file systems do not tell capitals from small letters.
    const namesake = seen.get(run.folder.toLowerCase());
    if (namesake) {
      throw new InputError(`(${namesake.label}) and (${run.label}) would share a folder`);
    }
    seen.set(run.folder.toLowerCase(), run);
  }
}

export async function planSweep(
  path: string,
  variations: Variation[],
  set: string[],
): Promise<PlannedRun[]> {
  const keys = variations.map(({ key }) => key);
  const both = set.map((one) => canonicalKey(one.split("=")[0])).find((key) => keys.includes(key));
  if (both) throw new InputError(`${both} is given to both --set and --vary`);
  const runs: PlannedRun[] = [];
  for (const texts of combinations(variations)) runs.push(await planRun(path, set, keys, texts));
  refuseBadValues(runs, variations);
  refuseTwins(runs);
  return runs;
}
