/** A depth-buffer renderer, so that pictures of fronts need no browser and no graphics card. */
import { vertexNormals } from "../../mesh/measures.ts";
import type { Body } from "../../mesh/surface.ts";
import type { Colouring } from "../body_colours.ts";
import type { FrameBody } from "../content.ts";
import { PALETTE } from "../palette.ts";
import { pngUrl } from "./png.ts";

const MOST_SHADES = 48;
/** The brightness, from 0 to 1, at which a body has its own colour; above it, it turns white. */
const FULL_COLOUR = 0.68;
/** A unit vector towards the lamp, which is up and to the left of the eye. */
const LAMP = [-0.4, 0.56, 0.7255];
/** The inside of a front, seen where it ends on the box, is this much as bright. */
const INSIDE = 0.7;
const SHADOW = [234, 238, 243];
/** The colour of a wetted wall. */
export const PLATE = [214, 219, 226];

/** The window on the x-y plane that an image shows, looking down the z axis. */
export interface Viewport {
  left: number;
  top: number;
  pixelSize: number;
  width: number;
  height: number;
}

/** For each pixel, row by row from the top, the nearest front. */
export interface Canvas {
  width: number;
  height: number;
  /** -Infinity where there is none. */
  depth: Float32Array;
  /** The place in the palette. */
  colour: Uint8Array;
  brightness: Float32Array;
  /** Of surfactant; 0 on a body without it. */
  coverage: Float32Array;
}

/** The lit bodies as a PNG `data:` URL. The colours in use share the shades of one byte. */
export function shadedImage(bodies: Body[], viewport: Viewport, colourOf: Colouring): string {
  const canvas = render(bodies, viewport, colourOf);
  const used = [...new Set(bodies.map(({ id }) => colourOf(id)))];
  const shades = Math.min(MOST_SHADES, Math.floor(255 / used.length));
  const pixels = canvas.colour.map((colour, at) =>
    canvas.depth[at] === -Infinity
      ? 0
      : 1 + used.indexOf(colour) * shades + Math.round(canvas.brightness[at] * (shades - 1))
  );
  const colours = used.flatMap((colour) => shadesOf(colour, shades));
  return pngUrl({ ...canvas, pixels }, colours);
}

/** Their shadow in one pale colour. */
export function silhouetteImage(bodies: Body[], viewport: Viewport): string {
  const canvas = render(bodies, viewport, () => 1);
  return pngUrl({ ...canvas, pixels: canvas.colour }, [SHADOW]);
}

/** Red, green and blue, from a brightness of 0 to one of 1. */
export function shadesOf(colour: number, count: number): number[][] {
  return Array.from({ length: count }, (_, shade) => {
    const brightness = shade / (count - 1);
    const dimming = 0.3 + 0.7 * Math.min(brightness / FULL_COLOUR, 1);
    const whitening = 0.7 * Math.max(brightness - FULL_COLOUR, 0) / (1 - FULL_COLOUR);
    return PALETTE[colour].map((value) => Math.round(value * dimming + (255 - value) * whitening));
  });
}

export function render(bodies: FrameBody[], viewport: Viewport, colourOf: Colouring): Canvas {
  const { left, top, pixelSize, width, height } = viewport;
  const canvas = {
    width,
    height,
    depth: new Float32Array(width * height).fill(-Infinity),
    colour: new Uint8Array(width * height),
    brightness: new Float32Array(width * height),
    coverage: new Float32Array(width * height),
  };
  for (const body of bodies) {
    const screen = body.positions.map((value, i) =>
      (i % 3 === 0 ? value - left : i % 3 === 1 ? top - value : value) / pixelSize
    );
    const [normals, colour] = [vertexNormals(body), colourOf(body.id)];
    for (let t = 0; t < body.triangles.length; t += 3) {
      fillTriangle(
        canvas,
        screen,
        normals,
        body.triangles.subarray(t, t + 3),
        colour,
        body.coverage,
      );
    }
  }
  return canvas;
}

function fillTriangle(
  { width, height, depth, colour, brightness, coverage }: Canvas,
  screen: Float64Array,
  normals: Float64Array,
  corners: Int32Array,
  paint: number,
  covers?: ArrayLike<number>,
): void {
  const a = 3 * corners[0], b = 3 * corners[1], c = 3 * corners[2];
  const ax = screen[a], bx = screen[b], cx = screen[c];
  const ay = screen[a + 1], by = screen[b + 1], cy = screen[c + 1];
  const twiceArea = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
  // The screen's y points down, so a triangle that faces the eye winds the negative way.
  const side = -Math.sign(twiceArea);
  if (!side) return;
  const lastX = Math.min(Math.max(ax, bx, cx), width - 1);
  const lastY = Math.min(Math.max(ay, by, cy), height - 1);
  for (let y = Math.max(Math.ceil(Math.min(ay, by, cy)), 0); y <= lastY; y++) {
    for (let x = Math.max(Math.ceil(Math.min(ax, bx, cx)), 0); x <= lastX; x++) {
      const u = ((bx - x) * (cy - y) - (cx - x) * (by - y)) / twiceArea;
      const v = ((cx - x) * (ay - y) - (ax - x) * (cy - y)) / twiceArea;
      const w = ((ax - x) * (by - y) - (bx - x) * (ay - y)) / twiceArea;
      const z = u * screen[a + 2] + v * screen[b + 2] + w * screen[c + 2];
      if (u < 0 || v < 0 || w < 0 || z < depth[y * width + x]) continue;
      const light = lighting(
        side * (u * normals[a] + v * normals[b] + w * normals[c]),
        side * (u * normals[a + 1] + v * normals[b + 1] + w * normals[c + 1]),
        side * (u * normals[a + 2] + v * normals[b + 2] + w * normals[c + 2]),
      );
      depth[y * width + x] = z;
      colour[y * width + x] = paint;
      coverage[y * width + x] = covers
        ? u * covers[a / 3] + v * covers[b / 3] + w * covers[c / 3]
        : 0;
      brightness[y * width + x] = side > 0 ? light : INSIDE * light;
    }
  }
}

/** Lambert's light from the lamp and from the eye, and Phong's highlight. */
function lighting(x: number, y: number, z: number): number {
  const length = Math.sqrt(x * x + y * y + z * z) || 1;
  const toEye = Math.max(z / length, 0);
  const toLamp = (LAMP[0] * x + LAMP[1] * y + LAMP[2] * z) / length;
  const reflected = Math.max(2 * toLamp * toEye - LAMP[2], 0);
  return Math.min(0.3 * (1 + toLamp) + 0.2 * toEye + 0.2 * reflected ** 24, 1);
}
