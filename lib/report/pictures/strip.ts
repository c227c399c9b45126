/** Fronts at several times as one SVG: each shaded, above its slice, and all to one scale. */
import { bounds, centroid, volume } from "../../mesh/measures.ts";
import type { Body } from "../../mesh/surface.ts";
import type { Vec3 } from "../../std/vectors.ts";
import type { Axis, Frame } from "../content.ts";
import { formatCell, type Markup, markup, pathThrough, pixels } from "../markup.ts";
import { cssColour } from "../palette.ts";
import { roundDown } from "../plots/scale.ts";
import { shadedImage, silhouetteImage, type Viewport } from "./shading.ts";
import { slice } from "./slice.ts";

const WIDTH = 1080;
const GAP = 16;
const CAPTION_HEIGHT = 26;
const TALLEST_VIEW = 260;
/** Image pixels to an SVG pixel: the viewer smooths the edges as it scales them down. */
const OVERSAMPLING = 2;

/** For each line of sight, the directions right, up and towards the eye. */
export const FACING: Record<Axis, Vec3[]> = {
  x: [[0, 1, 0], [0, 0, 1], [1, 0, 0]],
  y: [[1, 0, 0], [0, 0, 1], [0, -1, 0]],
  z: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
};
/** From there, 20 degrees to the right and 25 up: enough to see into a ring or across a disc. */
const OBLIQUE: Vec3[] = [[0.9397, 0, -0.342], [-0.1445, 0.9063, -0.3971], [0.31, 0.4226, 0.8517]];

export interface Panel {
  frame: Frame;
  caption: string;
}

/** Bodies in the eye's coordinates, with the middle and the size of their picture. */
interface View {
  bodies: Body[];
  middle: number[];
  size: number[];
}

interface Layout {
  columns: number;
  /** SVG pixels to a unit of length. */
  scale: number;
  shadedHeight: number;
  sliceHeight: number;
}

export function drawStrip(panels: Panel[], normal: Axis = "z"): Markup {
  const facing = panels.map(({ frame }) => look(frame.bodies, FACING[normal]));
  const oblique = facing.map(({ bodies }) => look(bodies, OBLIQUE));
  const { columns, scale, shadedHeight, sliceHeight } = layOut(oblique, facing);
  const panelWidth = WIDTH / columns;
  const panelHeight = CAPTION_HEIGHT + shadedHeight + sliceHeight + 2 * GAP;
  const height = Math.ceil(panels.length / columns) * panelHeight + CAPTION_HEIGHT;
  const drawn = panels.map(({ caption }, i) => {
    const x = (i % columns + 0.5) * panelWidth, y = Math.floor(i / columns) * panelHeight;
    const shadedAt = CAPTION_HEIGHT + shadedHeight / 2;
    const sliceAt = CAPTION_HEIGHT + shadedHeight + GAP + sliceHeight / 2;
    const divider = i % columns > 0 &&
      markup`<path d="M${pixels(-panelWidth / 2)} 4v${panelHeight - GAP}" stroke="#e1e5eb"/>`;
    return markup`<g transform="translate(${pixels(x)} ${y})">${divider}
<text y="17" text-anchor="middle">${caption}</text>
<g transform="translate(0 ${shadedAt})">${drawImage(oblique[i], scale, shadedImage)}</g>
<g transform="translate(0 ${sliceAt})">${drawImage(facing[i], scale, silhouetteImage)}
${drawSlice(facing[i], scale)}</g></g>`;
  });
  return markup`<svg xmlns="http://www.w3.org/2000/svg" class="strip" width="${WIDTH}"
height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="system-ui, sans-serif"
font-size="13" fill="#4a5564"><rect width="100%" height="100%" fill="white"/>
${drawn}${drawScaleBar(scale, height - 12)}</svg>`;
}

function look(bodies: Body[], directions: Vec3[]): View {
  const turned = bodies.map(({ id, triangles, positions }) => ({
    id,
    triangles,
    positions: positions.map((_, i) => {
      const [x, y, z] = directions[i % 3], first = i - i % 3;
      return x * positions[first] + y * positions[first + 1] + z * positions[first + 2];
    }),
  }));
  if (turned.length === 0) return { bodies: [], middle: [0, 0], size: [0, 0] };
  const boxes = turned.map(bounds);
  const low = [0, 1].map((k) => Math.min(...boxes.map(({ min }) => min[k])));
  const high = [0, 1].map((k) => Math.max(...boxes.map(({ max }) => max[k])));
  return {
    bodies: turned,
    middle: low.map((value, k) => (value + high[k]) / 2),
    size: low.map((value, k) => high[k] - value),
  };
}

/** Round shapes go six to a row; long ones get fewer, wider panels. */
function layOut(oblique: View[], facing: View[]): Layout {
  const largest = (views: View[], k: number) => Math.max(...views.map(({ size }) => size[k]));
  const width = largest([...oblique, ...facing], 0) || 1;
  const height = largest([...oblique, ...facing], 1) || 1;
  const mostColumns = Math.max(2, Math.min(7, Math.floor(10 * height / width)));
  const columns = Math.ceil(facing.length / Math.ceil(facing.length / mostColumns));
  const scale = Math.min((WIDTH / columns - GAP) / width, TALLEST_VIEW / height);
  const [shadedHeight, sliceHeight] = [oblique, facing].map((views) =>
    Math.ceil(scale * largest(views, 1))
  );
  return { columns, scale, shadedHeight, sliceHeight };
}

function drawImage(
  { bodies, middle, size }: View,
  scale: number,
  paint: (bodies: Body[], viewport: Viewport) => string,
): Markup {
  const [width, height] = size.map((length) => Math.ceil(length * scale) + 2);
  const url = paint(bodies, {
    left: middle[0] - width / 2 / scale,
    top: middle[1] + height / 2 / scale,
    pixelSize: 1 / (OVERSAMPLING * scale),
    width: OVERSAMPLING * width,
    height: OVERSAMPLING * height,
  });
  return markup`<image x="${-width / 2}" y="${-height / 2}" width="${width}" height="${height}"
href="${url}"/>`;
}

/** The cut through the centroid of the largest body. */
function drawSlice({ bodies, middle }: View, scale: number): Markup {
  if (bodies.length === 0) return markup`<text text-anchor="middle">no bodies</text>`;
  const volumes = bodies.map(volume);
  const level = centroid(bodies[volumes.indexOf(Math.max(...volumes))])[2];
  const toPixels = ([x, y]: Vec3) => [scale * (x - middle[0]), scale * (middle[1] - y)];
  // From the largest to the smallest, so that a cavity is painted over what surrounds it.
  const order = bodies.map((_, i) => i).sort((i, j) => Math.abs(volumes[j]) - Math.abs(volumes[i]));
  const outlines = order.map((i) => {
    const curves = slice(bodies[i], 2, level).map((curve) => pathThrough(curve.map(toPixels)));
    const colour = cssColour(bodies[i].id);
    const [fill, opacity] = volumes[i] < 0 ? ["white", 1] : [colour, 0.3];
    return curves.length > 0 &&
      markup`<path d="${curves}" stroke="${colour}" fill="${fill}" fill-opacity="${opacity}"/>`;
  });
  return markup`<g stroke-width="1.2" stroke-linejoin="round">${outlines}</g>`;
}

function drawScaleBar(scale: number, y: number): Markup {
  const length = roundDown(140 / scale);
  const width = pixels(length * scale);
  return markup`<path d="M${GAP} ${y - 4}v4h${width}v-4" fill="none" stroke="#4a5564"/>
<text x="${GAP + width + 8}" y="${y + 2}">${formatCell(length)}</text>`;
}
