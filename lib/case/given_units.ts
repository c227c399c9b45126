/** Whether a case was written in units, which its numbers in SI no longer show. */
import { InputError } from "../std/errors.ts";
import { evaluateQuantity } from "./formula.ts";
import type { Case } from "./schema.ts";

/** Kept beside the cases, so that "2 mm" and 0.002 give equal ones. */
const writtenInUnits = new WeakSet<Case>();

export async function noteUnits(written: unknown, setup: Case): Promise<void> {
  if (await usesUnits(written, setup)) writtenInUnits.add(setup);
}

/** The key `units`, or its default. A copy of a case knows only the key. */
export function unitsOf(setup: Case): "SI" | "none" {
  return setup.units ?? (writtenInUnits.has(setup) ? "SI" : "none");
}

/** Whether a text of `written`, which became a number of `checked`, has a dimension. */
async function usesUnits(written: unknown, checked: unknown): Promise<boolean> {
  const pairs = [[written, checked]];
  for (const [given, value] of pairs) {
    if (typeof given === "string" && typeof value === "number" && await hasDimension(given)) {
      return true;
    }
    if (typeof given !== "object" || typeof value !== "object" || !given || !value) continue;
    for (const [key, part] of Object.entries(given)) pairs.push([part, Reflect.get(value, key)]);
  }
  return false;
}

function hasDimension(text: string): Promise<boolean> {
  return evaluateQuantity(text, "number").then(() => false, (error) => {
    if (error instanceof InputError) return true;
    throw error;
  });
}
