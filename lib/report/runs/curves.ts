/** Plots of a run's columns, in units that read well. */
import { extent } from "d3-array";
import type { Row } from "../../simulation/diagnostics.ts";
import type { Curve, LegendKey, Plot, PlotAxis } from "../content.ts";
import { largestSize, type Magnitudes } from "../magnitudes.ts";
import { inUnit, labelIn, type Quantity } from "../units.ts";

/** A component that varies less than this share of another is only a loss of symmetry. */
const MINOR_SHARE = 1e-2;

export type Dimensioned = PlotAxis & { quantity?: Quantity };

export const TIME: Dimensioned = { label: "time", quantity: "time" };

export function overTime(rows: Row[], column: string, key: Partial<LegendKey> = {}): Curve {
  const [x, y] = ["time", column].map((name) => rows.map((row) => row[name]));
  return { label: column, role: "ours", ...key, x, y };
}

/** From a plot in SI. */
export function inUnits(
  plot: Plot & { x: Dimensioned; y: Dimensioned },
  { unit, leastSpan }: Magnitudes,
): Plot {
  const [[x, across], [y, up]] = (["x", "y"] as const).map((name) => {
    const { quantity, ...axis }: Dimensioned = plot[name];
    const chosen = unit(quantity, largestSize(plot.curves.flatMap((curve) => curve[name])));
    const convert = (value: number): number => inUnit(value, chosen);
    const label = labelIn(axis.label, chosen), include = axis.include?.map(convert);
    return [{ ...axis, label, include, leastSpan: convert(leastSpan(quantity)) }, convert] as const;
  });
  const curves = plot.curves.map((curve) => ({
    ...curve,
    x: curve.x.map(across),
    y: curve.y.map(up),
    error: curve.error?.map(up),
  }));
  const regions = plot.regions?.map(({ x, y, colour }) => ({
    x: x.map(across) as [number, number],
    y: y.map(up) as [number, number],
    colour,
  }));
  const marks = plot.marks?.map((mark) => ({ ...mark, x: mark.x.map(across) }));
  return { ...plot, x, y, curves, regions, marks };
}

export function spanOf(values: number[]): number {
  const [low = 0, high = 0] = extent(values.filter(Number.isFinite));
  return high - low;
}

/**
 * Those of the columns that vary by more than round-off, less the components of a vector that
 * hardly vary beside the others.
 */
export function varyingColumns(
  rows: Row[],
  columns: string[],
  leastSpan: (column: string) => number,
): string[] {
  const spans = new Map(columns.map((name) => [name, spanOf(rows.map((row) => row[name]))]));
  const vectorOf = (column: string): string => column.replace(/_[xyz]$/, "_");
  return columns.filter((column) => {
    const siblings = columns.filter((other) => vectorOf(other) === vectorOf(column));
    const widest = Math.max(...siblings.map((other) => spans.get(other)!));
    return spans.get(column)! > Math.max(leastSpan(column), MINOR_SHARE * widest);
  });
}
