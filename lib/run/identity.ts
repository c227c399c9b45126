/** Whether a run may go on with a case. */
import { crc32 } from "node:zlib";
import type { Case } from "../case/case.ts";
import { keyName } from "../case/case_parts.ts";
import { unitsOf } from "../case/given_units.ts";
import { InputError } from "../std/errors.ts";
import { readInput } from "../std/files.ts";
import { completeCase } from "./stored_case.ts";

/** All that a run's results depend on. */
export interface Identity {
  case: Case;
  /** For each body, the checksum of its mesh file, which may move but not change. */
  meshes: (number | null)[];
  /** Whether the case was given in units. Only reports depend on it. */
  units?: "SI" | "none";
}

type Difference = { path: PropertyKey[]; was: unknown; is: unknown };

/** These tell how a case was written. What they stand for is in its other keys. */
const WITHOUT_EFFECT = ["parameters", "units"];

function meshChecksum(body: Case["body"][number], index: number): number | null {
  try {
    return body.shape === "mesh" ? crc32(readInput(body.file)) : null;
  } catch (error) {
    throw new InputError(`body[${index}].file: ${(error as Error).message}`);
  }
}

export function identify(setup: Case): Identity {
  return { case: setup, meshes: setup.body.map(meshChecksum), units: unitsOf(setup) };
}

function* differences(was: unknown, is: unknown, path: PropertyKey[] = []): Generator<Difference> {
  if (typeof was !== "object" || typeof is !== "object" || !was || !is) {
    if (was !== is) yield { path, was, is };
    return;
  }
  for (const key of new Set([...Object.keys(was), ...Object.keys(is)])) {
    const part = Array.isArray(was) ? Number(key) : key;
    yield* differences(Reflect.get(was, key), Reflect.get(is, key), [...path, part]);
  }
}

function isAllowed({ path, was, is }: Difference): boolean {
  if (WITHOUT_EFFECT.includes(String(path[0]))) return true;
  return path.at(-1) === "file" || (keyName(path) === "time.end" && Number(is) > Number(was));
}

/** Refuses any change but a later end, naming the keys. `place` is where `stored` was found. */
export async function checkSameCase(stored: Identity, now: Identity, place: string): Promise<void> {
  const [before, after] = await Promise.all([completeCase(stored.case), completeCase(now.case)]);
  const show = (value: unknown): string => JSON.stringify(value) ?? "not set";
  const changes = [...differences(before, after)].filter((change) => !isAllowed(change))
    .map(({ path, was, is }) => `${keyName(path)} was ${show(was)} and is now ${show(is)}`);
  const mesh = now.meshes.findIndex((crc, body) => crc !== stored.meshes?.[body]);
  if (changes.length === 0 && mesh >= 0) changes.push(`body[${mesh}].file has other contents`);
  if (changes.length === 0) return;
  throw new InputError(
    `Cannot resume from ${place} with a changed case: ${changes.slice(0, 5).join("; ")}. ` +
      "Only time.end may change, to a later time",
  );
}
