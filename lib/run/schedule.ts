/**
 * When a run writes. Steps land on the rows of the series and nowhere else, and snapshots and
 * checkpoints wait for a row, so that the state does not depend on them.
 */
import type { Case } from "../case/case.ts";

/** Times closer than this share of an interval are one time. */
const SLACK = 1e-9;

/** The multiple as it would be typed: 3 times 0.05 is 0.15, not 0.15000000000000002. */
function multiple(count: number, interval: number): number {
  const product = count * interval;
  const typed = Number(product.toPrecision(12));
  return Math.abs(typed - product) <= 2 * Number.EPSILON * product ? typed : product;
}

/** The time of a row: a multiple of `output.every`, or the end. */
export function rowTime(row: number, { time, output }: Case): number {
  const regular = multiple(row, output.every);
  return row === 0 || regular < time.end - SLACK * output.every ? regular : time.end;
}

/** Whether a row is at an end between two multiples, where a longer run would not land. */
export function isCutShort(row: number, setup: Case): boolean {
  return rowTime(row, setup) !== multiple(row, setup.output.every);
}

/** Whether a row is the first at or after a multiple of `interval`. */
export function isDue(row: number, interval: number | undefined, setup: Case): boolean {
  if (interval === undefined) return false;
  const passed = (row: number): number => Math.floor(rowTime(row, setup) / interval + SLACK);
  return row === 0 || interval <= setup.output.every || passed(row) > passed(row - 1);
}
