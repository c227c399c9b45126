import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";

/** An image of up to 256 colours. Colour 0 is transparent. */
export interface IndexedImage {
  width: number;
  height: number;
  /** Row by row from the top. */
  pixels: Uint8Array;
}

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const BITS_PER_PIXEL = 8;
const INDEXED_COLOUR = 3;

/** The image as a PNG `data:` URL. `colours` has red, green and blue for each index. */
export function pngUrl({ width, height, pixels }: IndexedImage, colours: number[]): string {
  // Each row starts with the number of its filter: 0, none.
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) {
    rows.set(pixels.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  }
  const format = Buffer.from([BITS_PER_PIXEL, INDEXED_COLOUR, 0, 0, 0]);
  const file = Buffer.concat([
    SIGNATURE,
    chunk("IHDR", Buffer.concat([word(width), word(height), format])),
    chunk("PLTE", Buffer.from(colours)),
    chunk("tRNS", Buffer.from([0])),
    chunk("IDAT", deflateSync(rows, { level: 9 })),
    chunk("IEND", Buffer.alloc(0)),
  ]);
  return `data:image/png;base64,${file.toString("base64")}`;
}

function chunk(type: string, data: Uint8Array): Uint8Array {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([word(data.length), body, word(crc32(body))]);
}

function word(value: number): Uint8Array {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
