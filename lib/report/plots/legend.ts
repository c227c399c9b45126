/** A plot's keys, set in lines under it. */
import { type Markup, markup, pixels } from "../markup.ts";
import { drawSample, type Look } from "./marks.ts";

/** On the wide side, for a sans-serif font of 11 pixels. */
export const CHARACTER_WIDTH = 6.2;
const SAMPLE_WIDTH = 30;
const GAP = 12;
const LINE_HEIGHT = 16;

function widthOf(text: string): number {
  const [wide, narrow] = [/[mwA-Z=]/g, /[ilt .,]/g].map((kind) => text.match(kind)?.length ?? 0);
  return CHARACTER_WIDTH * (text.length + 0.6 * wide - 0.4 * narrow);
}

function wrap(text: string, columns: number): string[] {
  const line = new RegExp(`\\S.{0,${columns - 1}}(?=\\s|$)|\\S{${columns}}`, "gu");
  return text.replace(/\s+/g, " ").match(line) ?? [""];
}

export function drawLegend(looks: Look[], width: number): { keys: Markup; height: number } {
  const columns = Math.floor((width - SAMPLE_WIDTH) / CHARACTER_WIDTH);
  let [x, lines] = [Infinity, 0];
  const keys = looks.map((look) => {
    const texts = wrap(look.label, columns);
    const length = texts.length > 1 ? width : SAMPLE_WIDTH + widthOf(texts[0]);
    if (x + length > width) [x, lines] = [0, lines + 1];
    const key = markup`<g transform="translate(${pixels(x)} ${(lines - 0.5) * LINE_HEIGHT})">
${drawSample(look)}${
      texts.map((text, i) =>
        markup`<text x="${SAMPLE_WIDTH}" y="${4 + i * LINE_HEIGHT}">${text}</text>`
      )
    }</g>`;
    x += length + GAP;
    lines += texts.length - 1;
    return key;
  });
  return { keys: markup`${keys}`, height: lines * LINE_HEIGHT };
}
