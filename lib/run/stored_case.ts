/** A case that an earlier release resolved lacks the keys that have been added since. */
import { type Case, parseCase } from "../case/case.ts";
import { InputError } from "../std/errors.ts";

/** Only what a case must have, so that all else is a default. */
const BARE_CASE = {
  domain: { min: [0, 0, 0], max: [1, 1, 1], cell: 0.125 },
  fluid: { continuous: { density: 1, viscosity: 1 } },
  time: { end: 1 },
};

function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function withMissingKeys(given: unknown, defaults: unknown): unknown {
  if (given === undefined) return defaults;
  if (!isTable(given) || !isTable(defaults)) return given;
  if (Array.isArray(given)) return given.map((item, at) => withMissingKeys(item, defaults[at]));
  const keys = Object.keys({ ...given, ...defaults });
  return Object.fromEntries(keys.map((key) => [key, withMissingKeys(given[key], defaults[key])]));
}

/**
 * The case as this release resolves it, with every default. One that this release would refuse
 * keeps its values, so that its run still opens.
 */
export async function completeCase(stored: Case): Promise<Case> {
  try {
    return await parseCase(stored);
  } catch (error) {
    if (!(error instanceof InputError) || !isTable(stored)) throw error;
    return withMissingKeys(stored, await parseCase(BARE_CASE)) as Case;
  }
}
