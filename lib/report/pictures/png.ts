import { Buffer } from "node:buffer";
import { encode } from "fast-png";

/** An image of up to 256 colours. Colour 0 is transparent. */
export interface IndexedImage {
  width: number;
  height: number;
  /** Row by row from the top. */
  pixels: Uint8Array;
}

/** The image as a PNG `data:` URL. `colours` has red, green and blue for each index from 1. */
export function pngUrl({ width, height, pixels }: IndexedImage, colours: number[][]): string {
  const palette = [[255, 255, 255, 0], ...colours.map((colour) => [...colour, 255])];
  return urlOf({ width, height, data: pixels, channels: 1, palette });
}

/** The same, of pixels that each have red, green, blue and opacity. */
export function trueColourUrl({ width, height, pixels }: IndexedImage): string {
  return urlOf({ width, height, data: pixels, channels: 4 });
}

function urlOf(image: Parameters<typeof encode>[0]): string {
  const file = encode(image, { zlib: { level: 6 } });
  return `data:image/png;base64,${Buffer.from(file).toString("base64")}`;
}
