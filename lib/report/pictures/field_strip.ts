/** A field in the plane of the cut, at several times, with the fronts' outlines on it. */
import { cross, max, quantile, range } from "d3-array";
import { scaleLinear } from "d3-scale";
import { bracket, type FieldSlice, readFieldSlice } from "../../formats/vtr_slice.ts";
import type { Axis, FieldName } from "../content.ts";
import { type Box, excessOf, isOpen } from "../box.ts";
import type { History, Panel } from "../history.ts";
import { formatCell, type Markup, markup, pathThrough } from "../markup.ts";
import { INK } from "../palette.ts";
import { inUnit, labelIn, type Unit } from "../units.ts";
import { axesAcross, FACING, heldStill, look } from "./eye.ts";
import { drawPanels, layOut } from "./panels.ts";
import { pngUrl } from "./png.ts";
import { ramp } from "./ramps.ts";
import { cutThrough, type Section } from "./section.ts";

const LEVELS = 128;
/** The window reaches this share of the fronts' narrower side beyond them. */
const MARGIN = 0.6;
/** The colours leave out this share of the pixels at each end, such as the peak in a neck. */
const OUTLIERS = 0.002;
const ARROW_SPACING = 20;
const BAR_WIDTH = 240;

/** The part of the plane that a panel shows, along its two axes. */
interface Window {
  low: number[];
  size: number[];
}

/** A field's `width` values at each pixel, row by row from the top. */
interface Samples {
  columns: number;
  rows: number;
  values: Float32Array;
}

/** Windows of one size, each round its fronts but inside the box. With no fronts, the box. */
function windowsOf(panels: Panel[], normal: Axis, box: Box): Window[] {
  const seen = panels.map(({ frame }) => look(frame.bodies, FACING[normal]));
  const views = panels.some(({ frame }) => frame.bodies.some(isOpen)) ? heldStill(seen) : seen;
  const widest = [0, 1].map((k) => max(views, ({ size }) => size[k])!);
  const margin = MARGIN * Math.max(Math.min(...widest), Math.max(...widest) / 4) || Infinity;
  const axes = axesAcross(normal);
  const size = axes.map((axis, k) => {
    const [wanted, side] = [widest[k] + 2 * margin, box.max[axis] - box.min[axis]];
    return Math.min(wanted, box.periodic[axis] ? Math.max(side, widest[k]) : side);
  });
  return views.map(({ middle, bodies }) => ({
    size,
    low: axes.map((axis, k) => {
      const centre = bodies.length > 0 ? middle[k] : (box.min[axis] + box.max[axis]) / 2;
      const low = centre - size[k] / 2;
      if (box.periodic[axis]) return low;
      return Math.max(box.min[axis], Math.min(low, box.max[axis] - size[k]));
    }),
  }));
}

/** The place in the run's box that has the flow of this one, and −1 if that is its mirror image. */
function fold(coordinate: number, axis: number, box: Box): [place: number, sign: number] {
  const [low, high] = [box.min[axis], box.max[axis]];
  const face = Math.max(low, Math.min(coordinate, high));
  if (face !== coordinate && !box.periodic[axis]) return [2 * face - coordinate, -1];
  return [coordinate - excessOf(coordinate - (low + high) / 2, axis, box), 1];
}

function sample(
  slice: FieldSlice,
  field: FieldName,
  { low, size, scale, axes, box }: Window & { scale: number; axes: number[]; box: Box },
): Samples {
  const [across, up] = axes.map((axis, k) => {
    const count = Math.max(1, Math.round(size[k] * scale));
    const places = range(count).map((pixel) => low[k] + size[k] * (pixel + 0.5) / count);
    return places.map((place) => fold(place, axis, box))
      .map(([place, sign]) => [...bracket(slice.centres[k], place), sign]);
  });
  const [data, stride] = [slice[field], slice.centres[0].length];
  const width = field === "velocity" ? 3 : 1;
  const values = new Float32Array(width * across.length * up.length);
  let next = 0;
  for (const [j0, j1, v, upSign] of up.toReversed()) {
    for (const [i0, i1, u, acrossSign] of across) {
      for (let c = 0; c < width; c++) {
        const row = (j: number): number =>
          (1 - u) * data[width * (j * stride + i0) + c] + u * data[width * (j * stride + i1) + c];
        const sign = width === 1 ? 1 : c === axes[0] ? acrossSign : c === axes[1] ? upSign : 1;
        values[next++] = sign * ((1 - v) * row(j0) + v * row(j1));
      }
    }
  }
  return { columns: across.length, rows: up.length, values };
}

function magnitudes({ values }: Samples): Float32Array {
  return new Float32Array(values.length / 3)
    .map((_, at) => Math.hypot(values[3 * at], values[3 * at + 1], values[3 * at + 2]));
}

function colourRange(images: Float32Array[], field: FieldName): number[] {
  const values = images.flatMap((image) => [...image]);
  const [least, most] = [OUTLIERS, 1 - OUTLIERS].map((share) => quantile(values, share)!);
  return scaleLinear().domain([field === "velocity" ? 0 : least, most]).nice(20).domain();
}

function drawArrows({ columns, rows, values }: Samples, axes: number[], topSpeed: number): Markup {
  const spaced = (count: number): number[] =>
    range(Math.floor((count - 1) % ARROW_SPACING / 2), count, ARROW_SPACING)
      .filter((at) => Math.min(at, count - at) > ARROW_SPACING / 3);
  const [onDark, onLight]: string[][] = [[], []];
  for (const [x, y] of cross(spaced(columns), spaced(rows))) {
    const velocity = [0, 1, 2].map((k) => values[3 * (y * columns + x) + k] / topSpeed);
    const [u, v] = axes.map((axis) => velocity[axis]);
    const half = 0.45 * ARROW_SPACING / Math.max(1, Math.hypot(u, v));
    const [dx, dy] = [half * u, -half * v];
    if (Math.hypot(dx, dy) < 0.7) continue;
    const at = (along: number, aside: number): number[] => [
      x + along * dx - aside * dy,
      y + along * dy + aside * dx,
    ];
    const strokes = [[at(-1, 0), at(1, 0)], [at(0.45, 0.3), at(1, 0), at(0.45, -0.3)]];
    (Math.hypot(...velocity) < 0.6 ? onDark : onLight).push(...strokes.map(pathThrough));
  }
  return markup`<g class="arrows" stroke-width="0.9" opacity="0.85">
<path d="${onLight}" stroke="${INK}"/><path d="${onDark}" stroke="white"/></g>`;
}

function drawOutlines({ outlines }: Section, { low, size }: Window, scale: number): Markup {
  const path = outlines.flatMap(({ curves }) => curves).map((curve) =>
    pathThrough(curve.map(([x, y]) => [scale * (x - low[0]), scale * (low[1] + size[1] - y)]))
  );
  return markup`<path d="${path}" stroke="white" stroke-width="2.6" opacity="0.6"/>
<path d="${path}" stroke="${INK}" stroke-width="1.1"/>`;
}

export function drawColourBar(
  field: FieldName | "coverage",
  [low, high]: number[],
  unit: Unit,
): Markup {
  const pixels = Uint8Array.from(range(1, LEVELS + 1));
  const url = pngUrl({ width: LEVELS, height: 1, pixels }, ramp(field, LEVELS));
  const place = scaleLinear([inUnit(low, unit), inUnit(high, unit)], [-BAR_WIDTH - 16, -16]);
  const ticks = place.ticks(4).map((value) =>
    markup`<path d="M${place(value).toFixed(1)} 0v4" stroke="${INK}"/>
<text x="${place(value).toFixed(1)}" y="16">${formatCell(value)}</text>`
  );
  return markup`<image x="${-BAR_WIDTH - 16}" y="-10" width="${BAR_WIDTH}" height="10"
preserveAspectRatio="none" href="${url}"/><g text-anchor="middle" font-size="12">${ticks}</g>
<text x="${-BAR_WIDTH - 28}" text-anchor="end">${
    labelIn(field === "velocity" ? "speed" : field, unit)
  }</text>`;
}

/** The picture, or else a sentence on why there is none. */
export function drawFieldStrip(
  panels: Panel[],
  field: FieldName,
  { fieldFiles, display: { box, runBox, unit, leastSpan } }: History,
  normal: Axis = "z",
): Markup | string {
  if (!box || !runBox || !panels.every(({ frame }) => fieldFiles.has(frame.time))) {
    return "The snapshots hold no fields: set output.fields to see it.";
  }
  const [axis, axes] = ["xyz".indexOf(normal), axesAcross(normal)];
  const windows = windowsOf(panels, normal, box);
  const layout = layOut(panels.length, windows[0].size[0], windows[0].size[1]), { scale } = layout;
  const sections = panels.map(({ frame }) => cutThrough(frame.bodies, normal, box));
  const samples = panels.map(({ frame }, i) => {
    const [level] = fold(sections[i].level, axis, runBox);
    const slice = readFieldSlice(fieldFiles.get(frame.time)!, axis, level);
    return sample(slice, field, { ...windows[i], scale, axes, box: runBox });
  });
  const images = samples.map((one) => field === "velocity" ? magnitudes(one) : one.values);
  const [low, high] = colourRange(images, field);
  if (!(high - low > leastSpan(field))) {
    return "In the plane of the cut, it is uniform to round-off.";
  }
  const level = scaleLinear([low, high], [1, LEVELS]).clamp(true);
  const { columns: width, rows: height } = samples[0];
  const drawn = panels.map(({ caption }, i) => {
    const pixels = Uint8Array.from(images[i], (value) => Math.round(level(value)));
    const url = pngUrl({ width, height, pixels }, ramp(field, LEVELS));
    // The inner document clips the outlines to the window.
    const picture = markup`<svg x="${-width / 2}" width="${width}" height="${height}" fill="none">
<image width="${width}" height="${height}" href="${url}"/>
${field === "velocity" && drawArrows(samples[i], axes, high)}
${drawOutlines(sections[i], windows[i], scale)}</svg>`;
    return { caption, picture };
  });
  const key = drawColourBar(field, [low, high], unit(field, Math.max(-low, high)));
  return drawPanels(drawn, layout, { height, lengthUnit: unit("length"), key });
}
