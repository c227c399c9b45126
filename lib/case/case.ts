/** From a case as it is written to a checked one. */
import { InputError } from "../std/errors.ts";
import { checkBodyCount, findConflicts } from "./case_checks.ts";
import { describeIssues } from "./case_parts.ts";
import { findNetFlux } from "./boundary/checks.ts";
import { substituteParameters } from "./parameters.ts";
import { noteUnits } from "./given_units.ts";
import { type Case, caseSchema, fillDefaults } from "./schema.ts";

export type { Case, CaseInput } from "./schema.ts";

const MOST_FAULTS_SHOWN = 10;

/** Keys are checked concurrently, and come back in no fixed order. */
function sortKeys(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1));
}

/** Checks a case and converts it to SI. An `InputError` names each wrong key and the cause. */
export async function parseCase(input: unknown): Promise<Case> {
  checkBodyCount(input);
  input = substituteParameters(input);
  const { data, error } = await caseSchema.safeParseAsync(input, { jitless: true });
  const faults = error ? describeIssues(error.issues) : findConflicts(data);
  if (data && faults.length === 0) faults.push(...await findNetFlux(data));
  if (error || faults.length > 0) {
    throw new InputError(faults.slice(0, MOST_FAULTS_SHOWN).join("\n"));
  }
  const setup: Case = JSON.parse(JSON.stringify(await fillDefaults(data), sortKeys));
  await noteUnits(input, setup);
  return setup;
}
