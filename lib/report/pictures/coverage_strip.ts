/** Fronts at several times, coloured by their coverage of surfactant. */
import { max, min } from "d3-array";
import { scaleLinear } from "d3-scale";
import type { Axis, FrameBody } from "../content.ts";
import type { Markup } from "../markup.ts";
import { NO_UNIT } from "../units.ts";
import { drawColourBar } from "./field_strip.ts";
import { trueColourUrl } from "./png.ts";
import { ramp } from "./ramps.ts";
import { render, type Viewport } from "./shading.ts";
import { drawStrip, type StripPanel } from "./strip.ts";

/** Few levels and shades compress well. */
const LEVELS = 48, SHADES = 24;
const LEAST_SPAN = 1e-3;
/** Shading dims a colour to no less than this share, so that it can still be read. */
const DARKEST = 0.6;

/** The ends of the colours; undefined if no body has surfactant. */
export function coverageRange(bodies: FrameBody[]): number[] | undefined {
  const all = bodies.flatMap(({ coverage }) => coverage ? Array.from(coverage) : []);
  if (all.length === 0) return undefined;
  const low = min(all)!;
  return scaleLinear().domain([low, Math.max(max(all)!, low + LEAST_SPAN)]).nice(20).domain();
}

function coverageImage(bodies: FrameBody[], viewport: Viewport, range: number[]): string {
  const { width, height, depth, brightness, coverage } = render(bodies, viewport, () => 0);
  const colours = ramp("coverage", LEVELS), level = scaleLinear(range, [0, LEVELS - 1]).clamp(true);
  const pixels = new Uint8Array(4 * width * height);
  depth.forEach((z, at) => {
    if (z === -Infinity) return;
    const light = DARKEST + (1 - DARKEST) * Math.round(brightness[at] * SHADES) / SHADES;
    pixels.set(
      [...colours[Math.round(level(coverage[at]))].map((part) => light * part), 255],
      4 * at,
    );
  });
  return trueColourUrl({ width, height, pixels });
}

/** Undefined if no body has surfactant. */
export function drawCoverageStrip(panels: StripPanel[], normal: Axis = "z"): Markup | undefined {
  const range = coverageRange(panels.flatMap(({ frame }) => frame.bodies));
  return range && drawStrip(panels, normal, false, {
    image: (bodies, viewport) => coverageImage(bodies, viewport, range),
    key: drawColourBar("coverage", range, NO_UNIT),
  });
}
