/** Fronts at several times as one SVG: each shaded, above its slice. */
import { max } from "d3-array";
import type { Axis, FrameBody } from "../content.ts";
import type { Box } from "../box.ts";
import type { Display, Panel } from "../history.ts";
import { type Markup, markup, pathThrough } from "../markup.ts";
import { cssColour, FAINT_INK } from "../palette.ts";
import { axesAcross, FACING, look, oblique, type View } from "./eye.ts";
import { drawPanels, GAP, layOut } from "./panels.ts";
import { cutThrough, type Outline } from "./section.ts";
import { shadedImage, silhouetteImage, type Viewport } from "./shading.ts";

/** Image pixels to an SVG pixel: the viewer smooths the edges as it scales them down. */
const OVERSAMPLING = 2;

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
  const [tilted, facing] = [oblique(normal), FACING[normal]].map((directions) =>
    panels.map(({ frame }) => look(frame.bodies, directions))
  );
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
    const picture = markup`<g transform="translate(0 ${upper / 2})">${shape}</g>${cut}`;
    return { caption: panel.caption, picture };
  });
  const height = withSlices ? upper + GAP + lower : upper;
  return drawPanels(drawn, layout, {
    height,
    lengthUnit: panels[0].display.unit("length"),
    key: painting?.key,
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
  const { middle } = view;
  const path = (curve: number[][]): string =>
    pathThrough(curve.map(([x, y]) => [scale * (x - middle[0]), scale * (middle[1] - y)]));
  const drawOutline = ({ id, isCavity, curves, regions }: Outline): Markup => {
    const colour = cssColour(display.colourOf(id));
    const [fill, opacity] = isCavity ? ["white", 1] : [colour, 0.3];
    const [inside, edge] = [regions, curves].map((lines) => lines.map(path).join(""));
    const paint = markup`fill="${fill}" fill-opacity="${opacity}"`;
    if (inside === edge) return markup`<path d="${edge}" stroke="${colour}" ${paint}/>`;
    return markup`<path d="${inside}" ${paint}/><path d="${edge}" stroke="${colour}" fill="none"/>`;
  };
  const faces = display.box ? nearbyFaces(display.box, view, normal, GAP / 2 / scale) : [];
  return markup`${drawImage(view, scale, (viewport) => silhouetteImage(view.bodies, viewport))}
<g stroke-width="1.2" stroke-linejoin="round">
${cutThrough(frame.bodies, normal, display.box).outlines.map(drawOutline)}
${faces.length > 0 && markup`<path d="${faces.map(path)}" stroke="${FAINT_INK}"/>`}</g>`;
}

/** The faces of the box that pass through the picture or within `margin` of it, as lines. */
function nearbyFaces(box: Box, { middle, size }: View, normal: Axis, margin: number): number[][][] {
  const axes = axesAcross(normal);
  return axes.flatMap((axis, k) => {
    const other = axes[1 - k];
    const ends = [-1, 1].map((side) => middle[1 - k] + side * (size[1 - k] / 2 + margin))
      .map((end) =>
        box.periodic[other] ? end : Math.max(box.min[other], Math.min(end, box.max[other]))
      );
    return [box.min[axis], box.max[axis]]
      .filter((face) => !box.periodic[axis] && Math.abs(face - middle[k]) < size[k] / 2 + margin)
      .map((face) => ends.map((end) => k === 0 ? [face, end] : [end, face]));
  });
}
