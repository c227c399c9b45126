/** A plot as inline SVG, with its title and legend. */
import type { Curve, Plot } from "../content.ts";
import { type Markup, markup, pathThrough, pixels } from "../markup.ts";
import { cssColour } from "../palette.ts";
import { fitScale, type Scale } from "./scale.ts";

const WIDTH = 360;
const HEIGHT = 230;
const TOP = 6;
const BOTTOM = HEIGHT - 38;
const RIGHT = WIDTH - 12;
const LABEL_CHARACTER_WIDTH = 6.2;

/** Painted in this order, so that our curve lies on its golden and under the reference. */
const LAYERS: Curve["role"][] = ["golden", "ours", "reference"];
const REFERENCE_INKS = ["#1c2530", "#b3362b", "#7a8594", "#7d5a12"];

interface Axes {
  left: number;
  x(value: number): number;
  y(value: number): number;
}

export function drawPlot(plot: Plot): Markup {
  const xScale = fitScale(plot.curves.flatMap((curve) => curve.x), plot.x.log);
  const yScale = fitScale(plot.curves.flatMap(verticalReach), plot.y.log);
  const longestLabel = Math.max(3, ...yScale.ticks.map(({ label }) => label.length));
  const left = 26 + LABEL_CHARACTER_WIDTH * longestLabel;
  const axes: Axes = {
    left,
    x: (value) => pixels(left + (RIGHT - left) * xScale.place(value)),
    y: (value) => pixels(BOTTOM + (TOP - BOTTOM) * yScale.place(value)),
  };
  const painted = LAYERS.flatMap((role) => plot.curves.filter((curve) => curve.role === role));
  return markup`<figure class="plot"><figcaption>${plot.title}</figcaption>
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${plot.title}">
${drawGrid(axes, xScale, yScale)}${drawAxisTitles(plot, axes)}
${painted.map((curve) => styled(plot, curve, drawCurve(curve, axes)))}</svg>
<div class="legend">${plot.curves.map((curve) => drawKey(plot, curve))}</div></figure>`;
}

function verticalReach({ y, error }: Curve): number[] {
  return error ? y.flatMap((value, i) => [value - error[i], value, value + error[i]]) : y;
}

function drawGrid({ left, x, y }: Axes, xScale: Scale, yScale: Scale): Markup {
  const columns = xScale.ticks.map(({ value, label }) =>
    markup`<path class="grid" d="M${x(value)} ${TOP}V${BOTTOM}"/>
<text x="${x(value)}" y="${BOTTOM + 15}" text-anchor="middle">${label}</text>`
  );
  const rows = yScale.ticks.map(({ value, label }) =>
    markup`<path class="grid" d="M${left} ${y(value)}H${RIGHT}"/>
<text x="${left - 6}" y="${y(value)}" dy="4" text-anchor="end">${label}</text>`
  );
  return markup`${columns}${rows}<path class="axis" d="M${left} ${TOP}V${BOTTOM}H${RIGHT}"/>`;
}

function drawAxisTitles({ x, y }: Plot, { left }: Axes): Markup {
  return markup`<g text-anchor="middle">
<text x="${(left + RIGHT) / 2}" y="${HEIGHT - 5}">${x.label}</text>
<text transform="translate(11 ${(TOP + BOTTOM) / 2}) rotate(-90)">${y.label}</text></g>`;
}

function styled(plot: Plot, curve: Curve, shapes: Markup): Markup {
  const rank = plot.curves.filter(({ role }) => role === curve.role).indexOf(curve);
  const colour = curve.role === "reference"
    ? REFERENCE_INKS[rank % REFERENCE_INKS.length]
    : cssColour(rank);
  return markup`<g class="curve ${curve.role}" color="${colour}">${shapes}</g>`;
}

function styleOf(curve: Curve): Curve["style"] {
  return curve.x.length === 1 ? "points" : curve.style ?? "line";
}

function drawCurve(curve: Curve, axes: Axes): Markup {
  const points = curve.x.map((x, i) => [axes.x(x), axes.y(curve.y[i])]);
  const stretches = splitAtGaps(points);
  const bars = curve.error?.map((error, i) => {
    const [low, high] = [-error, error].map((offset) => axes.y(curve.y[i] + offset));
    const x = points[i][0];
    return Number.isFinite(x + high) &&
      markup`<path class="bar" d="M${x} ${high}h4h-8h4V${low || BOTTOM}h4h-8"/>`;
  });
  return markup`${bars}${drawStretches(stretches, styleOf(curve))}`;
}

function splitAtGaps(points: number[][]): number[][][] {
  const stretches: number[][][] = [[]];
  for (const point of points) {
    if (point.every(Number.isFinite)) stretches[stretches.length - 1].push(point);
    else stretches.push([]);
  }
  return stretches.filter((stretch) => stretch.length > 0);
}

function drawStretches(stretches: number[][][], style: Curve["style"]): Markup {
  const line = style !== "points" && markup`<path d="${stretches.map(pathThrough)}"/>`;
  const dotted = stretches.filter((stretch) => style !== "line" || stretch.length === 1).flat();
  return markup`${line}${dotted.map(([x, y]) => markup`<circle cx="${x}" cy="${y}" r="3"/>`)}`;
}

function drawKey(plot: Plot, curve: Curve): Markup {
  const style = styleOf(curve);
  const sample = style === "points" ? [[12, 6]] : [[4, 6], [20, 6]];
  const key = styled(plot, curve, drawStretches([sample], style));
  return markup`<span><svg viewBox="0 0 24 12">${key}</svg>${curve.label}</span>`;
}
