/** Finds validation cases: each is a folder that holds `checks.ts`. */
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Case } from "../../case/case.ts";
import { loadCase } from "../../case/case_file.ts";
import { causeOf, exists, listNames, readInput } from "../../std/files.ts";
import { decodeText } from "../../std/text.ts";
import { InputError } from "../../std/errors.ts";
import { nearest } from "../../std/nearest.ts";
import type { RunSettings, Tier, Validation } from "../checks.ts";
import { conform, validationSchema } from "./schema.ts";
import { explain } from "./users_code.ts";

const CASE_FILE = "case.toml";
const CHECKS = ["checks.ts", "checks.js"];

export interface Checks {
  /** Of `checks.ts`. */
  url: string;
  /** Of one tier. */
  runs: Record<string, RunSettings>;
}

export interface GateCase extends Checks {
  name: string;
  folder: string;
  readme: string;
  /** Why its checks could not be loaded. It then has no runs. */
  error?: string;
}

/** A case's only run lies in the case's folder, and each of several in a folder within it. */
export function runFolder(caseFolder: string, name: string, names: string[]): string {
  return names.length === 1 ? caseFolder : join(caseFolder, name);
}

export async function loadChecks(folder: string, tier: Tier): Promise<Checks> {
  const path = CHECKS.map((name) => join(folder, name)).find(exists);
  if (!path) throw new InputError(`${folder} has a ${CASE_FILE} but no ${CHECKS[0]}`);
  const url = pathToFileURL(path).href;
  const validation: Validation = (await import(url)).default;
  if (typeof validation?.check !== "function") {
    throw new InputError(`${path} must export by default an object with a function "check"`);
  }
  conform(validationSchema, validation, path);
  return { url, runs: (validation.runs ?? { quick: { main: {} } })[tier] ?? {} };
}

export function setupOf(caseFolder: string, { file = CASE_FILE, set }: RunSettings): Promise<Case> {
  return loadCase(resolve(caseFolder, file), set);
}

async function loadGateCase(root: string, name: string, tier: Tier): Promise<GateCase> {
  const folder = resolve(root, name);
  try {
    const path = join(folder, "README.md");
    const readme = exists(path) ? decodeText(readInput(path)) : "";
    return { name, folder, readme, ...await loadChecks(folder, tier) };
  } catch (error) {
    return { name, folder, readme: "", url: "", runs: {}, error: explain(error) };
  }
}

function listCases(root: string): string[] {
  const isCase = (name: string): boolean =>
    [...CHECKS, CASE_FILE].some((file) => exists(join(root, name, file)));
  let names: string[];
  try {
    names = listNames(root).filter(isCase);
  } catch (error) {
    throw new InputError(`Cannot read cases from ${root}: ${causeOf(error as Error)}`);
  }
  if (names.length > 0) return names;
  throw new InputError(`There are no cases in ${root}: each is a folder in it, with ${CHECKS[0]}`);
}

/** The cases that are `wanted`, or if none is, all of the tier. Never an empty list. */
export async function selectCases(root: string, tier: Tier, wanted: string[]): Promise<GateCase[]> {
  const known = listCases(root);
  const cases: GateCase[] = [];
  for (const name of wanted.length > 0 ? new Set(wanted) : known) {
    if (!known.includes(name)) {
      throw new InputError(`Unknown case "${name}"; the nearest is "${nearest(name, known)}"`);
    }
    const found = await loadGateCase(root, name, tier);
    if (found.error !== undefined || Object.keys(found.runs).length > 0) cases.push(found);
    else if (wanted.length > 0) throw new InputError(`The case "${name}" has no ${tier} tier`);
  }
  if (cases.length === 0) throw new InputError(`No case in ${root} has a ${tier} tier`);
  return cases;
}
