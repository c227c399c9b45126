/** The plots of `series.csv` and `bodies.csv`. */
import { sum } from "d3-array";
import { isPool } from "../../run/body_sizes.ts";
import type { RunData } from "../../run/read_run.ts";
import type { Row } from "../../simulation/diagnostics.ts";
import type { Colouring } from "../body_colours.ts";
import type { Card, Plot } from "../content.ts";
import { marksOf } from "../events.ts";
import { largestSize, type Magnitudes, quantityOfColumn } from "../magnitudes.ts";
import { cssColour } from "../palette.ts";
import { formatIn } from "../units.ts";
import { inUnits, overTime, spanOf, TIME } from "./curves.ts";

const MOST_BODIES = 6;

const xyz = (name: string): string[] => [..."xyz"].map((axis) => `${name}_${axis}`);

/** The columns that share each plot. Any other column gets a plot under its own name. */
const GROUPS: [title: string, label: string, columns: string[]][] = [
  ["Centroid", "centroid", xyz("centroid")],
  ["Mean velocity of the bodies", "velocity", xyz("velocity")],
  ["Greatest speed", "speed", ["max_speed"]],
  ["Energy", "energy", ["kinetic_energy", "surface_energy"]],
  ["Momentum of both fluids", "momentum", xyz("momentum")],
  ["Volume", "volume", ["volume"]],
  ["Volume that has entered, less what has left", "volume", ["entered_volume"]],
  ["Area of the fronts", "area", ["area"]],
  ["Wetted area", "area", ["wetted_area"]],
  ["Surfactant", "∫Γ dA", ["surfactant"]],
  ["Lost surfactant", "∫Γ dA", ["lost_surfactant"]],
  ["Bodies", "bodies", ["bodies"]],
  ["Sauter mean diameter", "diameter", ["sauter_diameter"]],
  ["Lost volume", "volume", ["lost_volume"]],
  ["Volume correction", "volume", ["volume_correction"]],
];

export function columnsOf(series: Row[]): string[] {
  return Object.keys(series[0] ?? {}).filter((column) => column !== "time" && column !== "step");
}

/** Such as "Centroid, y". */
export function titleOfColumn(column: string): string {
  const [title, , columns] = GROUPS.find((group) => group[2].includes(column)) ?? [column, "", []];
  if (columns.length <= 1) return title;
  return `${title}, ${/_[xyz]$/.test(column) ? column.at(-1) : column.split("_")[0]}`;
}

export function styleOfColumn(column: string): "steps" | "line" {
  return column === "bodies" ? "steps" : "line";
}

/** What changes gets a plot. What is constant to round-off is listed, with its value. */
export function describeSeries(
  { series, bodies, events }: RunData,
  magnitudes: Magnitudes,
): { plots: Plot[]; constants: Card["entries"] } {
  const present = columnsOf(series), grouped = GROUPS.flatMap((group) => group[2]);
  const others = present.filter((column) => !grouped.includes(column));
  const groups = [...GROUPS, ...others.map((name): typeof GROUPS[0] => [name, name, [name]])]
    .filter((group) => group[2].every((column) => present.includes(column)));
  const marks = marksOf(events, series.at(-1)?.time ?? 0);
  const plots: Plot[] = [], constants: Card["entries"] = [];
  for (const [title, label, columns] of groups) {
    const quantity = quantityOfColumn(columns[0]), least = magnitudes.leastSpan(quantity);
    const curves = columns.map((name) => overTime(series, name, { style: styleOfColumn(name) }));
    if (curves.some(({ y }) => spanOf(y) > least)) {
      plots.push(inUnits({ title, x: TIME, y: { label, quantity }, curves, marks }, magnitudes));
    } else if (bodies.length > 0) {
      const values = curves.map(({ y }) => Math.abs(y[0]) > least ? y[0] : 0);
      const unit = magnitudes.unit(quantity, largestSize(values));
      constants.push([title, values.map((value) => value ? formatIn(value, unit) : 0).join(", ")]);
    }
  }
  return { plots, constants };
}

export function deformationPlots(
  { bodies, case: setup }: RunData,
  magnitudes: Magnitudes,
  colourOf: Colouring,
): Plot[] {
  const weightOf = (rows: Row[]): number => Math.abs(sum(rows, (row) => row.volume));
  const largest = [...Map.groupBy(bodies.filter((row) => !isPool(setup, row)), ({ id }) => id)]
    .sort(([, a], [, b]) => weightOf(b) - weightOf(a))
    .slice(0, MOST_BODIES).sort(([a], [b]) => a - b);
  const curves = largest.map(([id, rows], index) => {
    // Bodies far from each other may share a colour.
    const dash = largest.slice(0, index).filter(([other]) => colourOf(other) === colourOf(id));
    const key = { label: `body ${id}`, colour: cssColour(colourOf(id)), dash: dash.length };
    return overTime(rows, "deformation", key);
  });
  if (spanOf(curves.flatMap(({ y }) => y)) <= magnitudes.leastSpan(undefined)) return [];
  const [title, y] = ["Deformation of the largest bodies", { label: "(L − B) / (L + B)" }];
  return [inUnits({ title, x: TIME, y: { ...y, include: [0] }, curves }, magnitudes)];
}
