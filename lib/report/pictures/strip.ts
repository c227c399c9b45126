/** Fronts at several times as one SVG: each shaded, above its slice. */
import { max } from "d3-array";
import type { Axis, FrameBody } from "../content.ts";
import { type Box, isOpen, isWall, middleOf, placeOfFace } from "../box.ts";
import type { Display, Panel } from "../history.ts";
import { type Markup, markup, pathThrough } from "../markup.ts";
import { cssColour, FAINT_INK, PALETTE } from "../palette.ts";
import { platesOf } from "../whole/walls.ts";
import { axesAcross, FACING, heldStill, look, oblique, type View } from "./eye.ts";
import { drawPanels, GAP, layOut, WIDTH } from "./panels.ts";
import { cutThrough, type Outline } from "./section.ts";
import { PLATE, shadedImage, silhouetteImage, type Viewport } from "./shading.ts";

/** Image pixels to an SVG pixel: the viewer smooths the edges as it scales them down. */
const OVERSAMPLING = 2;
/** The cut of a pool shows this share of the picture's longer side above and below the fronts. */
const POOL_MARGIN = 0.1;
/** The share of a body's colour in the fill of its cut. */
const TINT = 0.36;
const STROKES = {
  wall: markup`stroke-width="2.6" stroke-linecap="square"`,
  mirror: markup`stroke-width="0.6" opacity="0.6" stroke-dasharray="8 3 1.5 3"`,
  other: markup``,
};

/** Panels may come from different runs, so each has its own display. */
export type StripPanel = Panel & { display: Display };

/** Colours other than the bodies' own, with their key. */
export interface Painting {
  image(bodies: FrameBody[], viewport: Viewport): string;
  key: Markup;
}

export function drawStrip(
  panels: StripPanel[],
  normal: Axis = "z",
  withSlices = true,
  painting?: Painting,
): Markup {
  const [tilted, facing] = viewsOf(panels, normal);
  const largest = (views: View[], k: number): number => max(views, ({ size }) => size[k]) || 1;
  const views = withSlices ? [...tilted, ...facing] : tilted;
  const layout = layOut(panels.length, largest(views, 0), largest(views, 1), withSlices ? 2 : 4);
  const { scale } = layout;
  const [upper, lower] = [tilted, facing].map((views) => Math.ceil(scale * largest(views, 1)));
  const drawn = panels.map((panel, i) => {
    const shape = drawImage(
      tilted[i],
      scale,
      (viewport) =>
        painting?.image(tilted[i].bodies, viewport) ??
          shadedImage(tilted[i].bodies, viewport, panel.display.colourOf),
    );
    const cut = withSlices && markup`<g transform="translate(0 ${upper + GAP + lower / 2})">
${drawSlice(panel, facing[i], normal, scale)}</g>`;
    const plates = drawPlates(tilted[i], scale);
    const picture = markup`<g transform="translate(0 ${upper / 2})">${plates}${shape}</g>${cut}`;
    return { caption: panel.caption, picture };
  });
  const height = withSlices ? upper + GAP + lower : upper;
  return drawPanels(drawn, layout, {
    height,
    lengthUnit: panels[0].display.unit("length"),
    key: painting?.key,
  });
}

/** Unrelated flows, each as large as fits a panel of this `height`. */
export function drawGallery(panels: StripPanel[], columns: number, height: number): Markup {
  const drawn = panels.map((panel) => {
    const [[view]] = viewsOf([panel], "z"), { size, bodies } = view;
    const scale = Math.min((WIDTH / columns - GAP) / size[0], height / size[1]);
    const paint = (viewport: Viewport): string =>
      shadedImage(bodies, viewport, panel.display.colourOf);
    const shapes = [...drawPlates(view, scale), drawImage(view, scale, paint)];
    return {
      caption: panel.caption,
      picture: markup`<g transform="translate(0 ${height / 2})">${shapes}</g>`,
    };
  });
  return drawPanels(drawn, { columns, scale: 1 }, { height });
}

/** From above, and along the normal. */
function viewsOf(panels: StripPanel[], normal: Axis): View[][] {
  const directions = oblique(normal), frames = panels.map(({ frame }) => frame);
  const [{ display }] = panels, isOneRun = panels.every((panel) => panel.display === display);
  const plates = isOneRun
    ? platesOf(frames, directions[2], display.box)
    : panels.flatMap((panel) => platesOf([panel.frame], directions[2], panel.display.box));
  const tilted = frames.map(({ bodies }, i) => look(bodies, directions, plates[i]));
  const facing = frames.map(({ bodies }) => look(bodies, FACING[normal]));
  const { box } = display;
  if (!isOneRun || !box || !frames.some(({ bodies }) => bodies.some(isOpen))) {
    return [tilted, facing];
  }
  return [heldStill(tilted), heldStill(facing).map((view) => withMargin(view, normal, box))];
}

/** A flat front has no height, so the window takes in some of the box round it. */
function withMargin(view: View, normal: Axis, box: Box): View {
  const margin = POOL_MARGIN * Math.max(...view.size);
  const ends = axesAcross(normal).map((axis, k) => {
    const [low, high] = [-1, 1].map((side) => view.middle[k] + side * view.size[k] / 2);
    return [
      Math.min(low, Math.max(low - margin, box.min[axis])),
      Math.max(high, Math.min(high + margin, box.max[axis])),
    ];
  });
  const middle = ends.map(([low, high]) => (low + high) / 2);
  return { ...view, middle, size: ends.map(([low, high]) => high - low) };
}

function drawPlates({ plates, middle }: View, scale: number): Markup[] {
  return plates.map(({ positions }) => {
    const corners = [0, 3, 6, 9].map((
      at,
    ) => [scale * (positions[at] - middle[0]), scale * (middle[1] - positions[at + 1])]);
    return markup`<path class="wall" d="${pathThrough(corners)}z" fill="rgb(${PLATE.join()})"
stroke="#aab2bd" stroke-width="0.6"/>`;
  });
}

function drawImage(
  { bodies, middle, size }: View,
  scale: number,
  paint: (viewport: Viewport) => string,
): Markup {
  if (bodies.length === 0) return markup`<text text-anchor="middle">no bodies</text>`;
  const [width, height] = size.map((length) => Math.ceil(length * scale) + 2);
  const url = paint({
    left: middle[0] - width / 2 / scale,
    top: middle[1] + height / 2 / scale,
    pixelSize: 1 / (OVERSAMPLING * scale),
    width: OVERSAMPLING * width,
    height: OVERSAMPLING * height,
  });
  return markup`<image x="${-width / 2}" y="${-height / 2}" width="${width}" height="${height}"
href="${url}"/>`;
}

function drawSlice(
  { frame, display }: StripPanel,
  view: View,
  normal: Axis,
  scale: number,
): Markup {
  if (frame.bodies.length === 0) return markup``;
  const { middle, size } = view, margin = GAP / 2 / scale;
  const path = (curve: number[][]): string =>
    pathThrough(curve.map(([x, y]) => [scale * (x - middle[0]), scale * (middle[1] - y)]));
  // The fronts lie in the window, so only what runs along the box is moved.
  const inWindow = (region: number[][]): number[][] =>
    region.map((point) =>
      point.map((at, k) => {
        const reach = size[k] / 2 + margin;
        return Math.max(middle[k] - reach, Math.min(at, middle[k] + reach));
      })
    );
  const drawOutline = ({ id, isCavity, curves, regions }: Outline): Markup => {
    const colour = cssColour(display.colourOf(id));
    const tint = PALETTE[display.colourOf(id)].map((part) => Math.round(255 - TINT * (255 - part)));
    const [inside, edge] = [regions.map(inWindow), curves].map((lines) => lines.map(path).join(""));
    const paint = markup`fill="${isCavity ? "white" : `rgb(${tint})`}"`;
    if (inside === edge) return markup`<path d="${edge}" stroke="${colour}" ${paint}/>`;
    return markup`<path d="${inside}" ${paint}/><path d="${edge}" stroke="${colour}" fill="none"/>`;
  };
  const faces = display.box ? nearbyFaces(display.box, view, normal, margin) : [];
  return markup`${drawImage(view, scale, (viewport) => silhouetteImage(view.bodies, viewport))}
<g stroke-width="1.2" stroke-linejoin="round">
${cutThrough(frame.bodies, normal, display.box).outlines.map(drawOutline)}
${
    faces.map(({ line, kind }) =>
      markup`<path d="${path(line)}" stroke="${FAINT_INK}" ${STROKES[kind]}/>`
    )
  }</g>`;
}

/** The faces of the box that pass through the picture or within `margin` of it, as lines. */
function nearbyFaces(
  box: Box,
  { middle, size }: View,
  normal: Axis,
  margin: number,
): { line: number[][]; kind: keyof typeof STROKES }[] {
  const axes = axesAcross(normal);
  return axes.flatMap((axis, k) => {
    const other = axes[1 - k];
    const ends = [-1, 1].map((side) => middle[1 - k] + side * (size[1 - k] / 2 + margin))
      .map((end) =>
        box.periodic[other] ? end : Math.max(box.min[other], Math.min(end, box.max[other]))
      );
    const planes = [2 * axis, 2 * axis + 1].map((face): [number, keyof typeof STROKES] => [
      placeOfFace(box, face),
      isWall(box, face) ? "wall" : box.faces?.[face] === "symmetry" ? "mirror" : "other",
    ]);
    if (box.mirrored?.[axis]) planes.push([middleOf(box)[axis], "mirror"]);
    return planes
      .filter(([at]) => !box.periodic[axis] && Math.abs(at - middle[k]) < size[k] / 2 + margin)
      .map(([at, kind]) => ({ kind, line: ends.map((end) => k === 0 ? [at, end] : [end, at]) }));
  });
}
