/** Several runs laid over each other. */
import type { RunData } from "../../run/read_run.ts";
import type { LegendKey, Plot } from "../content.ts";
import { spread } from "../history.ts";
import { largestSize, type Magnitudes, quantityOfColumn } from "../magnitudes.ts";
import { cssColour, INK, PALETTE } from "../palette.ts";
import { ramp } from "../pictures/ramps.ts";
import { DASHES } from "../plots/marks.ts";
import { inUnits, overTime, TIME, varyingColumns } from "./curves.ts";
import { columnsOf, styleOfColumn, titleOfColumn } from "./series_plots.ts";

/** More runs than this get the colours of a ramp, and only some of them a key. */
const MOST_KEYS = 2 * PALETTE.length;
const KEYS_OF_A_RAMP = 6;
/** Of the flow's top speed. */
const IDLE_SHARE = 0.01;

export interface LabelledRun {
  label: string;
  /** What sets it apart from the others, such as `["weber = 20", "offset = 0.5"]`. */
  traits: string[];
  data: RunData;
}

export interface RunLooks {
  /** For each run. */
  looks: LegendKey[];
  legend?: LegendKey[];
}

/** Over two keys, the colour tells the first and the dashes the second. */
export function chooseLooks(runs: LabelledRun[]): RunLooks {
  const key = (label: string, colour: string, dash = 0): LegendKey => (
    { label, role: "ours", colour, dash }
  );
  const [first, second] = [0, 1].map((k) => [...new Set(runs.map(({ traits }) => traits[k]))]);
  const fits = first.length <= PALETTE.length && second.length <= DASHES.length;
  if (runs.every(({ traits }) => traits.length === 2) && fits && runs.length > first.length) {
    return {
      looks: runs.map(({ label, traits }) =>
        key(label, cssColour(first.indexOf(traits[0])), second.indexOf(traits[1]))
      ),
      legend: [
        ...first.map((label, index) => key(label, cssColour(index))),
        ...second.map((label, dash) => key(label, INK, dash)),
      ],
    };
  }
  if (runs.length <= MOST_KEYS) {
    const dash = (index: number): number => Math.floor(index / PALETTE.length);
    return { looks: runs.map(({ label }, index) => key(label, cssColour(index), dash(index))) };
  }
  const colours = ramp("velocity", runs.length);
  const looks = runs.map(({ label }, index) => key(label, `rgb(${colours[index]})`));
  return { looks, legend: spread(looks, KEYS_OF_A_RAMP) };
}

/** Whether a column is a component along which the bodies hardly move, as in a symmetric flow. */
export function isIdleComponent(column: string, runs: RunData[]): boolean {
  const peak = (name: string): number =>
    largestSize(runs.flatMap(({ series }) => series.map((row) => row[name])));
  const axis = /_([xyz])$/.exec(column)?.[1];
  if (!axis || runs.every(({ bodies }) => bodies.length === 0)) return false;
  return peak(`velocity_${axis}`) < IDLE_SHARE * peak("max_speed");
}

/** The columns of the series that are worth comparing, the idle components last. */
export function comparedColumns(runs: RunData[], { leastSpan }: Magnitudes): string[] {
  const columns = new Set(runs.flatMap(({ series }) => columnsOf(series)));
  const rows = runs.flatMap(({ series }) => series);
  const varying = varyingColumns(rows, [...columns], (name) => leastSpan(quantityOfColumn(name)));
  const idle = varying.filter((column) => isIdleComponent(column, runs));
  return [...varying.filter((column) => !idle.includes(column)), ...idle];
}

/** A plot for each column, with a curve for each run. */
export function overlayPlots(
  runs: LabelledRun[],
  { looks, legend }: RunLooks,
  magnitudes: Magnitudes,
): Plot[] {
  return comparedColumns(runs.map(({ data }) => data), magnitudes).map((column) => {
    const style = styleOfColumn(column);
    const curves = runs.map(({ data }, i) => overTime(data.series, column, { ...looks[i], style }));
    const y = { label: column, quantity: quantityOfColumn(column) };
    return inUnits({ title: titleOfColumn(column), x: TIME, y, curves, legend }, magnitudes);
  });
}
