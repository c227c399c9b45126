/** Numbers and units as pen strokes, for images that no browser draws and so have no font. */
import { range } from "d3-array";

type Stroke = number[][];

/** From one angle to another, in degrees, anticlockwise from the right. */
function arc(x: number, y: number, rx: number, ry: number, from: number, to: number): Stroke {
  return range(17).map((step) => (from + (to - from) * step / 16) * Math.PI / 180)
    .map((angle) => [x + rx * Math.cos(angle), y + ry * Math.sin(angle)]);
}

function through(...coordinates: number[]): Stroke {
  return range(0, coordinates.length, 2).map((at) => coordinates.slice(at, at + 2));
}

const SIX = [arc(3, 3, 3, 3, 0, 360), [...arc(4, 4, 4, 6, 75, 180), [0, 3]]];

/** A digit is 6 wide and 10 high, with y up. */
const GLYPHS: Record<string, Stroke[]> = {
  0: [arc(3, 5, 3, 5, 0, 360)],
  1: [through(1, 8, 3.5, 10, 3.5, 0)],
  2: [[...arc(3, 7.3, 2.8, 2.7, 165, -35), ...through(0, 0, 6, 0)]],
  3: [arc(3, 7.6, 2.6, 2.4, 155, -95), arc(3, 2.6, 3, 2.6, 95, -160)],
  4: [through(4.6, 0, 4.6, 10, 0, 3, 6, 3)],
  5: [[...through(5.5, 10, 1, 10), ...arc(2.8, 3.2, 3.2, 3.2, 135, -150)]],
  6: SIX,
  7: [through(0, 10, 6, 10, 2, 0)],
  8: [arc(3, 7.6, 2.5, 2.4, 0, 360), arc(3, 2.6, 3, 2.6, 0, 360)],
  9: SIX.map((stroke) => stroke.map(([x, y]) => [6 - x, 10 - y])),
  ".": [arc(0.4, 0.3, 0.3, 0.3, 0, 360)],
  "-": [through(0, 4.5, 4.5, 4.5)],
  "=": [through(0, 3.2, 6, 3.2), through(0, 6.2, 6, 6.2)],
  e: [[[0, 3.6], ...arc(2.8, 3.5, 2.8, 3.5, 0, 320)]],
  k: [through(0, 10, 0, 0), through(4.5, 7, 0, 2.6), through(1.7, 4.2, 5, 0)],
  m: [
    through(0, 7, 0, 0),
    ...[2.1, 6.3].map((x) => [...arc(x, 4.8, 2.1, 2.2, 180, 0), [x + 2.1, 0]]),
  ],
  n: [through(0, 7, 0, 0), [...arc(2.5, 4.6, 2.5, 2.4, 180, 0), [5, 0]]],
  p: [through(0, 7, 0, -3), arc(2.8, 3.5, 2.8, 3.5, 0, 360)],
  s: [[...arc(2.4, 5.3, 2.2, 1.7, 25, 260), ...arc(2.4, 1.8, 2.4, 1.8, 80, -160)]],
  t: [[[1.4, 9.3], ...arc(3.2, 1.6, 1.8, 1.6, 180, 290)], through(0, 7, 3.8, 7)],
  µ: [through(0, 7, 0, -3), arc(2.5, 2.4, 2.5, 2.4, 180, 360), through(5, 7, 5, 0)],
};

/** The strokes of a text whose baseline starts at (x, y), in pixels with y down. */
export function letter(text: string, x: number, y: number, height: number): Stroke[] {
  const scale = height / 10;
  let pen = 0;
  return [...text].flatMap((character) => {
    const [strokes, start] = [GLYPHS[character] ?? [], pen];
    pen += 2.4 + (/\d/.test(character) ? 6 : Math.max(1, ...strokes.flat().map(([u]) => u)));
    return strokes.map((stroke) =>
      stroke.map(([u, v]) => [x + scale * (start + u), y - scale * v])
    );
  });
}

/** Calls `paint` for each pixel whose centre is within `radius` of a stroke, maybe twice. */
export function trace(
  strokes: Stroke[],
  radius: number,
  paint: (x: number, y: number) => void,
): void {
  for (const stroke of strokes) {
    for (let i = 1; i < stroke.length; i++) {
      const [[ax, ay], [bx, by]] = [stroke[i - 1], stroke[i]];
      const steps = Math.ceil(2 * Math.hypot(bx - ax, by - ay)) || 1;
      for (let step = 0; step <= steps; step++) {
        const [x, y] = [ax + (bx - ax) * step / steps, ay + (by - ay) * step / steps];
        for (let v = Math.ceil(y - radius); v <= y + radius; v++) {
          const half = Math.sqrt(radius * radius - (v - y) * (v - y));
          for (let u = Math.ceil(x - half); u <= x + half; u++) paint(u, v);
        }
      }
    }
  }
}
