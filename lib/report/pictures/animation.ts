/** A run's fronts as an animated GIF, which every slide program plays. */
import { max } from "d3-array";
import gifenc from "gifenc";
import { InputError } from "../../std/errors.ts";
import type { Axis } from "../content.ts";
import { type Display, formatTime, type History, loadFrames, spread } from "../history.ts";
import { seal, SEAL_LENGTH } from "../own_files.ts";
import { PALETTE } from "../palette.ts";
import { roundDown } from "../plots/scale.ts";
import { formatIn } from "../units.ts";
import { platesOf } from "../whole/walls.ts";
import { look, oblique, sweptBy, type View } from "./eye.ts";
import { letter, trace } from "./lettering.ts";
import { type Canvas, PLATE, render, shadesOf } from "./shading.ts";

const MOST_FRAMES = 200;
const LARGEST = [960, 640];
const NARROWEST = 400;
/** Round the fronts, and wide enough for a line of text. */
const BORDER = 44;
/** Each pixel is the mean of this many by this many samples. */
const OVERSAMPLING = 2;
/** The camera stands still, unless the fronts would then shrink by more than this. */
const MOST_SHRINKING = 3;
const MILLISECONDS = { whole: 6000, shortest: 30, longest: 400, last: 1000 };
const SHADES = PALETTE.map((_, colour) => shadesOf(colour, 256));
const INK = [40, 48, 60];
const PALETTE_FRAMES = 5;

interface Camera {
  width: number;
  height: number;
  /** Pixels to a unit of length. */
  scale: number;
  /** What it looks at, for each frame. */
  aims: number[][];
}

function placeCamera(views: View[]): Camera {
  const widest = [0, 1].map((k) => max(views, ({ size }) => size[k])!), swept = sweptBy(views);
  const fit = (size: number[]): number =>
    Math.min(...LARGEST.map((room, k) => (room - 2 * BORDER) / size[k]));
  const follows = fit(widest) > MOST_SHRINKING * fit(swept.size);
  const size = follows ? widest : swept.size, scale = fit(size);
  const [width, height] = size.map((length) => Math.round(length * scale + 2 * BORDER));
  const aims = views.map(({ middle }) => follows ? middle : swept.middle);
  return { width: Math.max(width, NARROWEST), height, scale, aims };
}

/** The time at the top and a scale bar at the foot: 1 for each sample that is ink. */
function drawLabels(time: number, display: Display, { width, height, scale }: Camera): Uint8Array {
  const length = roundDown(140 / scale), end = 16 + length * scale, foot = height - 14;
  const strokes = [
    ...letter(`t = ${formatTime(time, display)}`, 16, 30, 16),
    [[16, foot - 6], [16, foot], [end, foot], [end, foot - 6]],
    ...letter(formatIn(length, display.unit("length")), end + 10, foot, 14),
  ].map((stroke) => stroke.map((point) => point.map((value) => OVERSAMPLING * value)));
  const columns = OVERSAMPLING * width, ink = new Uint8Array(columns * OVERSAMPLING * height);
  trace(strokes, 0.9 * OVERSAMPLING, (x, y) => ink[y * columns + x] = 1);
  return ink;
}

/** Red, green, blue and an unused byte for each pixel. */
function toPixels(
  { width, height, depth, colour, brightness }: Canvas,
  ink: Uint8Array,
  plates?: Canvas,
): Uint8Array {
  const [columns, samples] = [width / OVERSAMPLING, OVERSAMPLING * OVERSAMPLING];
  const darkness = new Uint16Array(4 * width * height / samples);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const isBody = depth[at] > -Infinity;
      if (!ink[at] && !isBody && !(plates && plates.depth[at] > -Infinity)) continue;
      const rgb = ink[at]
        ? INK
        : isBody
        ? SHADES[colour[at]][Math.round(255 * brightness[at])]
        : PLATE;
      const pixel = Math.floor(y / OVERSAMPLING) * columns + Math.floor(x / OVERSAMPLING);
      for (let c = 0; c < 3; c++) darkness[4 * pixel + c] += 255 - rgb[c];
    }
  }
  const pixels = new Uint8Array(darkness.length);
  for (let at = 0; at < pixels.length; at++) pixels[at] = 255.5 - darkness[at] / samples;
  return pixels;
}

/** One palette for all frames, so that nothing flickers. White is exact, to lie on a slide. */
function choosePalette(images: Uint8Array[], colours: number[]): number[][] {
  const ramps = colours.flatMap((colour) => SHADES[colour].flatMap((rgb) => [...rgb, 255]));
  const all = new Uint8Array(images.length * images[0].length + ramps.length);
  images.forEach((image, i) => all.set(image, i * image.length));
  all.set(ramps, all.length - ramps.length);
  return [[255, 255, 255], ...gifenc.quantize(all, 255)];
}

/** The library's own rounds to five bits first, which shows as bands. */
function indexer(palette: number[][]): (image: Uint8Array) => Uint8Array {
  const known = new Map<number, number>();
  return (image) => {
    const words = new Uint32Array(image.buffer), indices = new Uint8Array(words.length);
    for (let at = 0; at < words.length; at++) {
      if (words[at] === 0xffffffff) continue;
      if (!known.has(words[at])) {
        known.set(words[at], gifenc.nearestColorIndex(palette, image.subarray(4 * at, 4 * at + 3)));
      }
      indices[at] = known.get(words[at])!;
    }
    return indices;
  };
}

/** Each frame lasts in proportion to the time until the next. */
function delaysOf(times: number[]): number[] {
  const { whole, shortest, longest, last } = MILLISECONDS;
  const length = Math.min(whole, longest * (times.length - 1));
  const pace = length / (times.at(-1)! - times[0]);
  return times.map((time, i) => Math.max(shortest, pace * (times[i + 1] - time)) || last);
}

/** The bytes of the file, sealed as ours. */
export async function drawAnimation(history: History, normal: Axis = "z"): Promise<Uint8Array> {
  const { display } = history;
  const frames = await loadFrames(spread(history.frames, MOST_FRAMES));
  const ids = frames.flatMap(({ bodies }) => bodies.map(({ id }) => id));
  if (ids.length === 0) throw new InputError("The run has no fronts: set output.snapshots");
  const directions = oblique(normal), plates = platesOf(frames, directions[2], display.box);
  const views = frames.map(({ bodies }, i) => look(bodies, directions, plates[i]));
  const camera = placeCamera(views), { width, height, scale, aims } = camera;
  const drawFrame = (i: number): Uint8Array => {
    const viewport = {
      left: aims[i][0] - width / 2 / scale,
      top: aims[i][1] + height / 2 / scale,
      pixelSize: 1 / (OVERSAMPLING * scale),
      width: OVERSAMPLING * width,
      height: OVERSAMPLING * height,
    };
    const walls = views[i].plates.map((plate) => ({ id: 0, ...plate }));
    return toPixels(
      render(views[i].bodies, viewport, display.colourOf),
      drawLabels(frames[i].time, display, camera),
      walls.length > 0 ? render(walls, viewport, () => 0) : undefined,
    );
  };
  const samples = new Map(spread([...frames.keys()], PALETTE_FRAMES).map((i) => [i, drawFrame(i)]));
  const palette = choosePalette([...samples.values()], [...new Set(ids.map(display.colourOf))]);
  const [gif, indexed] = [gifenc.GIFEncoder(), indexer(palette)];
  delaysOf(frames.map(({ time }) => time)).forEach((delay, i) => {
    const options = { delay, palette: i === 0 ? palette : undefined };
    gif.writeFrame(indexed(samples.get(i) ?? drawFrame(i)), width, height, options);
  });
  // A comment block holds the seal, and the trailer follows it.
  return seal(gif.bytesView(), `\x21\xfe${String.fromCharCode(SEAL_LENGTH)}`, "\0;");
}
