/** Finds validation cases: each is a folder that holds `checks.ts`. */
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { causeOf, exists, listNames, readInput } from "../std/files.ts";
import { decodeText } from "../std/text.ts";
import { InputError, RunError } from "../std/errors.ts";
import { nearest } from "../std/nearest.ts";
import type { RunSettings, Tier, Validation } from "./checks.ts";

export const CASE_FILE = "case.toml";
const CHECKS = ["checks.ts", "checks.js"];
const SETTINGS: (keyof RunSettings)[] = [
  "file",
  "set",
  "observe",
  "tabulate",
  "chaoticAfter",
  "tolerances",
  "seconds",
];

export interface Checks {
  check: Validation["check"];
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

/** The text of an expected error, and the stack of any other, which points into the checks. */
export function explain(error: unknown): string {
  if (error instanceof InputError || error instanceof RunError) return error.message;
  if (!(error instanceof Error)) return String(error);
  return (error.stack ?? error.message).split("\n").slice(0, 6).join("\n");
}

export function isRunName(name: string): boolean {
  return /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(name);
}

/** A case's only run lies in the case's folder, and each of several in a folder within it. */
export function runFolder(caseFolder: string, name: string, names: string[]): string {
  return names.length === 1 ? caseFolder : join(caseFolder, name);
}

/** Checks are not type-checked when they run, and a mistyped key must not be passed over. */
export function refuseUnknownKeys(value: object, known: string[], place: string): void {
  const key = Object.keys(value).find((key) => !known.includes(key));
  if (key === undefined) return;
  throw new InputError(`${place}: unknown key "${key}"; the nearest is "${nearest(key, known)}"`);
}

export async function loadChecks(folder: string, tier: Tier): Promise<Checks> {
  const path = CHECKS.map((name) => join(folder, name)).find(exists);
  if (!path) throw new InputError(`${folder} has a ${CASE_FILE} but no ${CHECKS[0]}`);
  const validation: Validation = (await import(pathToFileURL(path).href)).default;
  if (typeof validation?.check !== "function") {
    throw new InputError(`${path} must export by default an object with a function "check"`);
  }
  refuseUnknownKeys(validation, ["runs", "check"], path);
  const tiers = validation.runs ?? { quick: { main: {} } };
  refuseUnknownKeys(tiers, ["quick", "paper"], `${path}, runs`);
  const runs = tiers[tier] ?? {};
  for (const [name, settings] of Object.entries(runs)) {
    const place = `${path}, run "${name}"`;
    if (!isRunName(name)) throw new InputError(`${place}: use letters, digits, _, - and .`);
    refuseUnknownKeys(settings, SETTINGS, place);
  }
  return { check: validation.check, runs };
}

async function loadGateCase(root: string, name: string, tier: Tier): Promise<GateCase> {
  const folder = resolve(root, name);
  try {
    const path = join(folder, "README.md");
    const readme = exists(path) ? decodeText(readInput(path)) : "";
    return { name, folder, readme, ...await loadChecks(folder, tier) };
  } catch (error) {
    return { name, folder, readme: "", check: () => {}, runs: {}, error: explain(error) };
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
    if (found.error || Object.keys(found.runs).length > 0) cases.push(found);
    else if (wanted.length > 0) throw new InputError(`The case "${name}" has no ${tier} tier`);
  }
  if (cases.length === 0) throw new InputError(`No case in ${root} has a ${tier} tier`);
  return cases;
}
