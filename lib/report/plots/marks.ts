/** How a curve looks: its lines, points and bars. All of it is in attributes, for any editor. */
import {
  curveLinear,
  curveStepAfter,
  line,
  symbol,
  symbolCircle,
  symbolCross,
  symbolDiamond,
  symbolSquare,
  symbolStar,
  symbolTriangle,
} from "d3-shape";
import type { Curve, LegendKey } from "../content.ts";
import { type Markup, markup, pixels } from "../markup.ts";
import { cssColour, FAINT_INK, INK } from "../palette.ts";

export const DASHES = ["none", "6 3", "1.5 2.5", "7 2.5 1.5 2.5", "12 3"];
const MARKERS = [
  symbolCircle,
  symbolTriangle,
  symbolSquare,
  symbolDiamond,
  symbolStar,
  symbolCross,
];
const REFERENCE_INKS = [INK, "#b3362b", "#7a8594", "#7d5a12"];
const STROKE_WIDTHS = { ours: 1.6, golden: 7, reference: 1.2 };

/** A key with every default filled in. */
export interface Look extends Required<LegendKey> {
  /** Of a marker, in square pixels. */
  markerArea: number;
}

/** From a plot's values to pixels. */
export interface Placement {
  x(value: number): number;
  y(value: number): number;
  bottom: number;
}

type Point = [number, number];

export function looksOf(keys: (LegendKey | Curve)[], markerArea: number): Look[] {
  const ranks = { ours: 0, golden: 0, reference: 0 };
  return keys.map((key) => {
    const { label, role, style = "line" } = key, rank = ranks[role]++;
    const isPoint = "x" in key && key.x.length === 1 && style !== "bars";
    const ink = REFERENCE_INKS[rank % REFERENCE_INKS.length];
    return {
      label,
      role,
      style: isPoint ? "points" : style,
      colour: key.colour ?? (role === "reference" ? ink : cssColour(rank)),
      dash: key.dash ?? Number(role === "reference"),
      marker: key.marker ?? 0,
      markerArea,
    };
  });
}

function isShown([x, y]: Point): boolean {
  return Number.isFinite(x + y);
}

function drawLine(points: Point[], { style, dash }: Look): Markup {
  const moves = points.filter(([x, y], i) => x !== points[i - 1]?.[0] || y !== points[i - 1][1]);
  const path = line().defined(isShown).curve(style === "steps" ? curveStepAfter : curveLinear);
  const dashes = dash % DASHES.length > 0 &&
    markup` stroke-dasharray="${DASHES[dash % DASHES.length]}"`;
  return markup`<path d="${path(moves) ?? ""}"${dashes}/>`;
}

function drawMarkers(points: Point[], { role, colour, marker, markerArea }: Look): Markup {
  const outline = symbol(MARKERS[marker % MARKERS.length], markerArea)()!;
  const fill = role === "ours" ? colour : "none";
  return markup`${
    points.filter(isShown).map(([x, y]) =>
      markup`<path transform="translate(${x} ${y})" d="${outline}" fill="${fill}"/>`
    )
  }`;
}

/** A point between two gaps has no line to show it, so it gets a marker. */
function drawPoints(points: Point[], look: Look): Markup {
  if (look.style === "points") return drawMarkers(points, look);
  const isAlone = (_: Point, i: number): boolean =>
    ![points[i - 1], points[i + 1]].some((next) => next && isShown(next));
  const marked = look.style === "both" ? points : points.filter(isAlone);
  return markup`${drawLine(points, look)}${drawMarkers(marked, look)}`;
}

function drawBar([left, right]: Point, [top, bottom]: Point, { colour }: Look): Markup {
  return markup`<path d="M${left} ${bottom}V${top}H${right}V${bottom}z" fill="${colour}"
stroke="white" stroke-width="1"/>`;
}

function drawErrorBars({ x, y, error = [] }: Curve, place: Placement): Markup {
  return markup`${
    error.map((size, i) => {
      const [at, low, high] = [place.x(x[i]), place.y(y[i] - size), place.y(y[i] + size)];
      return size > 0 && Number.isFinite(at + high) &&
        markup`<path d="M${at} ${high}h4h-8h4V${low || place.bottom}h4h-8"/>`;
    })
  }`;
}

/** Ours go above their points and the reference's below, so that two at one place both read. */
function drawTags(points: Point[], { tags = [], role }: Curve): Markup {
  const offset = role === "reference" ? 18 : -11;
  return markup`${
    points.map(([x, y], i) =>
      Boolean(tags[i]) && isShown([x, y]) &&
      markup`<text x="${x}" y="${pixels(y + offset)}" text-anchor="middle" fill="${FAINT_INK}"
stroke="none">${tags[i]}</text>`
    )
  }`;
}

function inLook({ label, role, colour }: Look, shapes: Markup): Markup {
  const pale = role === "golden" && markup` opacity="0.22" stroke-linecap="round"`;
  return markup`<g class="${role}" fill="none" stroke="${colour}" stroke-linejoin="round"
stroke-width="${STROKE_WIDTHS[role]}"${pale}><title>${label}</title>${shapes}</g>\n`;
}

export function drawCurve(curve: Curve, look: Look, place: Placement): Markup {
  const points = curve.x.map((x, i): Point => [place.x(x), place.y(curve.y[i])]);
  const half = (curve.width ?? 1) / 2;
  const shapes = look.style !== "bars"
    ? drawPoints(points, look)
    : points.map(([, top], i) =>
      curve.y[i] > 0 &&
      drawBar([place.x(curve.x[i] - half), place.x(curve.x[i] + half)], [top, place.y(0)], look)
    );
  return inLook(look, markup`${drawErrorBars(curve, place)}${shapes}${drawTags(points, curve)}`);
}

/** A sample of a curve for a legend, 24 pixels long and centred on y = 0. */
export function drawSample(look: Look): Markup {
  if (look.style === "bars") return inLook(look, drawBar([4, 20], [-6, 6], look));
  const stroke = look.style !== "points" && drawLine([[0, 0], [24, 0]], look);
  const marker = ["points", "both"].includes(look.style) && drawMarkers([[12, 0]], look);
  return inLook(look, markup`${stroke}${marker}`);
}
