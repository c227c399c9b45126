/** What a bound allows, and whether it is fit to be one. */
import type { Cell } from "../../report/content.ts";
import { formatCell } from "../../report/markup.ts";
import type { Bound } from "../checks.ts";

type Limit = "within" | "plusMinus" | "atLeast" | "atMost" | "above" | "below";
type Range = [low: number, high: number];

interface LimitRule {
  wording: string;
  holds(value: number, limit: number, reference: number): boolean;
  range(limit: number, reference: number): Range;
}

const around = (aim: number, distance: number): Range => [aim - distance, aim + distance];
const from = (limit: number): Range => [limit, Infinity];
const upTo = (limit: number): Range => [-Infinity, limit];

const LIMITS: Record<Limit, LimitRule> = {
  within: {
    wording: "within",
    holds: (value, share, aim) => Math.abs(value - aim) <= share * Math.abs(aim),
    range: (share, aim) => around(aim, share * Math.abs(aim)),
  },
  plusMinus: {
    wording: "within ±",
    holds: (value, distance, aim) => Math.abs(value - aim) <= distance,
    range: (distance, aim) => around(aim, distance),
  },
  atLeast: { wording: "at least", holds: (value, limit) => value >= limit, range: from },
  atMost: { wording: "at most", holds: (value, limit) => value <= limit, range: upTo },
  above: { wording: "above", holds: (value, limit) => value > limit, range: from },
  below: { wording: "below", holds: (value, limit) => value < limit, range: upTo },
};

/** A limit that is named but undefined is NaN, so that it fails and is not passed over. */
function limitsOf(bound: Bound): [Limit, number][] {
  return (Object.keys(LIMITS) as Limit[]).filter((limit) => limit in bound)
    .map((limit) => [limit, bound[limit] ?? NaN]);
}

function aimOf({ reference }: Bound): number {
  return String(reference).trim() === "" ? NaN : Number(reference);
}

/** The numbers that the bound allows. */
function rangeOf(bound: Bound): Range {
  const ranges = limitsOf(bound).map(([limit, size]) => LIMITS[limit].range(size, aimOf(bound)));
  if (typeof bound.equals === "number") ranges.push([bound.equals, bound.equals]);
  return [Math.max(...ranges.map(([low]) => low)), Math.min(...ranges.map(([, high]) => high))];
}

/** Empty if it bounds nothing. */
export function describeBound(bound: Bound): string {
  const parts = limitsOf(bound).map(([limit, size]) => {
    const text = limit === "within" ? `${formatCell(100 * size)}%` : formatCell(size);
    return `${LIMITS[limit].wording} ${text}`;
  });
  return [...parts, ..."equals" in bound ? ["equal"] : []].join(" and ");
}

export function meets(value: Cell | boolean, bound: Bound): boolean {
  if ("equals" in bound && value !== bound.equals) return false;
  const limits = limitsOf(bound);
  if (typeof value !== "number") return limits.length === 0;
  return Number.isFinite(value) &&
    limits.every(([limit, size]) => LIMITS[limit].holds(value, size, aimOf(bound)));
}

/** Why no value can be said to meet this bound, if so. */
export function findDefect(bound: Bound): string | undefined {
  const limits = limitsOf(bound);
  for (const [limit, size] of limits) {
    if (Number.isNaN(size)) return `Its limit "${limit}" is not a number`;
    if (limit !== "within" && limit !== "plusMinus") continue;
    if (!Number.isFinite(aimOf(bound))) return `"${limit}" needs a finite reference`;
    if (size === Infinity) return `Its limit "${limit}" is not finite`;
  }
  const ends = rangeOf(bound).filter(Number.isFinite);
  if (limits.length > 0 && ends.length === 0) return "It has no finite limit";
  if (!("runEnds" in bound) || ends.every((end) => end <= (bound.runEnds ?? NaN))) return undefined;
  return `The bound reaches past the end of its run, at ${formatCell(bound.runEnds ?? NaN)}`;
}

/**
 * Whether a value far from the reference would fail, on either side. A reference of 0 is that of an
 * error's size, which has only one side.
 */
export function testsReference(bound: Bound): boolean {
  if ("equals" in bound) return bound.equals === bound.reference;
  const [low, high] = rangeOf(bound), aim = aimOf(bound);
  return low <= aim && aim <= high && high < Infinity && (low > -Infinity || aim === 0);
}
