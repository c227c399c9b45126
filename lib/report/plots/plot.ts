/** A plot as an SVG document that holds its legend and its numbers. */
import { stringify } from "../../std/csv.ts";
import type { Curve, Plot, Region } from "../content.ts";
import { drawData, type Drawing } from "../figures.ts";
import { type Markup, markup, pixels } from "../markup.ts";
import { FAINT_INK, FONT } from "../palette.ts";
import { CHARACTER_WIDTH, drawLegend } from "./legend.ts";
import { drawCurve, looksOf, type Placement } from "./marks.ts";
import { fitScale, type Scale } from "./scale.ts";

const SMALL = { width: 346, height: 226, markerArea: 28, margin: 0.04 };
const LARGE = { width: 712, height: 420, markerArea: 80, margin: 0.07 };
const TOP = 8;
/** Painted in this order, so that our curve lies on its golden and under the reference. */
const LAYERS: Curve["role"][] = ["golden", "ours", "reference"];
const MARK_DASH = 2;
const DATA_DIGITS = 12;

interface Axes extends Placement {
  left: number;
  right: number;
  scales: [x: Scale, y: Scale];
}

export function drawPlot(plot: Plot): Required<Drawing> {
  const size = plot.large ? LARGE : SMALL;
  const axes = fitAxes(plot, size);
  const looks = looksOf(plot.curves, size.markerArea);
  const curves = LAYERS.map((role) =>
    plot.curves.map((curve, i) => curve.role === role && drawCurve(curve, looks[i], axes))
  );
  const speaksForItself = looks.length === 1 && looks[0].role === "ours";
  const keys = plot.legend ? looksOf(plot.legend, size.markerArea) : speaksForItself ? [] : looks;
  const marks = (plot.marks ?? []).map(({ label, colour, x }): Curve => ({
    ...{ label, colour, role: "reference", dash: MARK_DASH },
    x: x.flatMap((at) => [at, at, NaN]),
    y: x.flatMap(() => [TOP, axes.bottom, NaN]),
  }));
  const markLooks = looksOf(marks, size.markerArea);
  const uprights = marks.map((mark, i) => drawCurve(mark, markLooks[i], { ...axes, y: Number }));
  const legend = drawLegend([...keys, ...markLooks], size.width - 16);
  const height = size.height + legend.height + 4;
  const csv = plotData(plot);
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" width="${size.width}"
height="${height}" viewBox="0 0 ${size.width} ${height}" role="img" aria-label="${plot.title}"
font-family="${FONT}" font-size="11" fill="${FAINT_INK}">${drawData(csv)}
<rect width="${size.width}" height="${height}" fill="white"/>
${plot.regions?.map((region) => drawRegion(region, axes))}${
    drawFrame(plot, axes)
  }${uprights}${curves}
<g transform="translate(12 ${size.height + 2})">${legend.keys}</g></svg>`;
  return { svg, csv };
}

function fitAxes({ x, y, curves, regions = [] }: Plot, size: typeof SMALL): Axes {
  const across = [...curves.flatMap(horizontalReach), ...regions.flatMap((region) => region.x)];
  const up = [...curves.flatMap(verticalReach), ...regions.flatMap((region) => region.y)];
  const scales: Axes["scales"] = [fitScale(across, x, size.margin), fitScale(up, y, size.margin)];
  const longestLabel = Math.max(3, ...scales[1].ticks.map(({ label }) => label.length));
  const left = pixels(Math.min(28 + CHARACTER_WIDTH * longestLabel, size.width / 2));
  const [right, bottom] = [size.width - 14, size.height - 38];
  return {
    left,
    right,
    bottom,
    scales,
    x: (value) => pixels(left + (right - left) * scales[0].place(value)),
    y: (value) => pixels(bottom + (TOP - bottom) * scales[1].place(value)),
  };
}

function horizontalReach({ x, style, width = 1 }: Curve): number[] {
  return style === "bars" ? x.flatMap((value) => [value - width / 2, value + width / 2]) : x;
}

function verticalReach({ y, error, style }: Curve): number[] {
  if (style === "bars") return [0, ...y];
  return error ? y.flatMap((value, i) => [value - error[i], value, value + error[i]]) : y;
}

function drawRegion({ x, y, colour }: Region, axes: Axes): Markup {
  const at = (value: number, place: Axes["x"], low: number, high: number): number =>
    value === -Infinity ? low : value === Infinity ? high : place(value);
  const [left, right] = x.map((value) => at(value, axes.x, axes.left, axes.right));
  const [bottom, top] = y.map((value) => at(value, axes.y, axes.bottom, TOP));
  return markup`<path d="M${left} ${bottom}V${top}H${right}V${bottom}z" fill="${colour}"
opacity="0.14" shape-rendering="crispEdges"/>`;
}

function drawFrame(plot: Plot, { left, right, bottom, x, y, scales }: Axes): Markup {
  const [columns, rows] = scales.map(({ ticks }) => ticks);
  // Long labels would run into each other.
  const longest = Math.max(...columns.map(({ label }) => label.length));
  const stride = Math.ceil(columns.length * (longest + 1) * CHARACTER_WIDTH / (right - left));
  const labelled = columns.filter((_, i) => plot.x.categories || i % stride === 0);
  const grid = [
    ...columns.map(({ value }) => `M${x(value)} ${TOP}V${bottom}`),
    ...rows.map(({ value }) => `M${left} ${y(value)}H${right}`),
  ];
  return markup`<path d="${grid}" stroke="${FAINT_INK}" opacity="0.1"/>
<path d="M${left} ${TOP}V${bottom}H${right}" fill="none" stroke="#8a94a2"/>
<g text-anchor="end">${
    rows.map(({ value, label }) =>
      markup`<text x="${pixels(left - 6)}" y="${pixels(y(value) + 4)}">${label}</text>`
    )
  }</g><g text-anchor="middle">${
    labelled.map(({ value, label }) =>
      markup`<text x="${x(value)}" y="${bottom + 15}">${label}</text>`
    )
  }<text x="${pixels((left + right) / 2)}" y="${bottom + 32}" font-size="12">${plot.x.label}</text>
<text transform="translate(12 ${(TOP + bottom) / 2}) rotate(-90)"
font-size="12">${plot.y.label}</text></g>`;
}

/** A row for each point, in the units of the axes. */
function plotData({ x, y, curves }: Plot): string {
  const cell = (value = NaN, categories?: string[]): number | string =>
    categories?.[value] ?? (Number.isFinite(value) ? Number(value.toPrecision(DATA_DIGITS)) : "");
  const hasErrors = curves.some(({ error }) => error);
  const rows = curves.flatMap((curve) =>
    curve.x.map((value, i) => [
      curve.label,
      cell(value, x.categories),
      cell(curve.y[i], y.categories),
      ...hasErrors ? [cell(curve.error?.[i])] : [],
    ])
  );
  return stringify([["curve", x.label, y.label, ...hasErrors ? ["error"] : []], ...rows]);
}
