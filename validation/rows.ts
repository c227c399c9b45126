/** Reading the rows of a run. What is not there comes back as NaN, which meets no bound. */
import type { Row } from "../mod.ts";

export function column(rows: Row[], name: string): number[] {
  return rows.map((row) => row[name]);
}

/** A column's value at `time`, linear between rows. */
export function valueAt(rows: Row[], name: string, time: number): number {
  const next = rows.findIndex((row) => row.time >= time);
  if (rows[next]?.time === time) return rows[next][name];
  if (next < 1) return NaN;
  const [early, late] = [rows[next - 1], rows[next]];
  return early[name] + (late[name] - early[name]) * (time - early.time) / (late.time - early.time);
}

/** The row at which `measure` is largest, and its value there. */
export function peak(rows: Row[], measure: (row: Row) => number): { time: number; value: number } {
  const values = rows.map(measure);
  const index = values.indexOf(Math.max(...values));
  return { time: rows[index]?.time ?? NaN, value: values[index] ?? NaN };
}

/** The least-squares slope of log |error| against log size. */
export function convergenceOrder(sizes: number[], errors: number[]): number {
  const logs = sizes.map(Math.log);
  const mean = logs.reduce((sum, log) => sum + log) / logs.length;
  let [rise, spread] = [0, 0];
  logs.forEach((log, index) => {
    rise += (log - mean) * Math.log(Math.abs(errors[index]));
    spread += (log - mean) * (log - mean);
  });
  return rise / spread;
}
