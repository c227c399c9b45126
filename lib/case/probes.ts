/** The `[[probe]]` tables: places at which a run records the flow. */
import { z } from "zod";
import type { Vec3 } from "../std/vectors.ts";
import { expecting, quantity, table, vector } from "./case_parts.ts";

const MOST_POINTS = 100_000;
/** Of the box's width: a probe may lie on a face although its coordinates are rounded. */
const ROUND_OFF = 1e-9;
/** Nothing that a CSV reader would split, or a spreadsheet take for a formula. */
const NAME = /^[\p{L}\p{N}_]([\p{L}\p{N}_ .=+/()-]{0,62}[\p{L}\p{N}_)])?$/u;

const probe = table({
  name: z.string(expecting("a name"))
    .regex(NAME, "a name is at most 64 letters, digits, inner spaces and _ . = + - / ( )")
    .describe("Its name in probes.csv"),
  at: vector("length").optional().describe("A point"),
  from: vector("length").optional().describe("The first point of a line"),
  to: vector("length").optional().describe("The last point of that line"),
  count: quantity("number", [(n) => Number.isInteger(n) && n >= 2, "a whole number, 2 or more"])
    .optional().describe("The points on the line, evenly spaced"),
});

export const probeList = z.array(probe, expecting("a list of tables, each headed [[probe]]"))
  .optional().describe("Points and lines at which the flow is written to probes.csv");

export type Probe = z.output<typeof probe>;

export function pointsOf({ at, from, to, count = 1 }: Probe): Vec3[] {
  if (!from || !to) return [at!];
  const pointAt = (share: number): Vec3 =>
    from.map((first, axis) => share === 1 ? to[axis] : first + share * (to[axis] - first)) as Vec3;
  return Array.from({ length: count }, (_, index) => pointAt(index / (count - 1)));
}

function* checkPlaces(key: string, given: Probe, { min, max }: { min: Vec3; max: Vec3 }) {
  for (const name of ["at", "from", "to"] as const) {
    for (const [axis, value] of given[name]?.entries() ?? []) {
      const slack = ROUND_OFF * (max[axis] - min[axis]);
      if (value >= min[axis] - slack && value <= max[axis] + slack) continue;
      yield `${key}.${name}: ${"xyz"[axis]} = ${value} lies outside the box, ` +
        `which goes from ${min[axis]} to ${max[axis]}`;
    }
  }
}

/** One line for each fault, "key: cause". */
export function* checkProbes(
  { probe: probes = [], domain }: { probe?: Probe[]; domain: { min: Vec3; max: Vec3 } },
): Generator<string> {
  const firstWith = new Map<string, number>();
  for (const [index, given] of probes.entries()) {
    const key = `probe[${index}]`, first = firstWith.get(given.name);
    const lineKeys = [given.from, given.to, given.count].filter((value) => value !== undefined);
    if (lineKeys.length !== (given.at ? 0 : 3)) {
      yield `${key}: give at for a point, or from, to and count for a line`;
    }
    if (first === undefined) firstWith.set(given.name, index);
    else yield `${key}.name: "${given.name}" is also the name of probe[${first}]`;
    yield* checkPlaces(key, given, domain);
  }
  const points = probes.reduce((sum, { count = 1 }) => sum + count, 0);
  if (points > MOST_POINTS) yield `probe: there are ${points} points; the limit is ${MOST_POINTS}`;
}
