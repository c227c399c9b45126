/** Pictures side by side in one SVG document, each under its caption. */
import { type Markup, markup, pixels } from "../markup.ts";
import { FAINT_INK, FONT } from "../palette.ts";
import { roundDown } from "../plots/scale.ts";
import { formatIn, type Unit } from "../units.ts";

export const WIDTH = 1080;
export const GAP = 16;
const LINE_HEIGHT = 17;
const FOOT_HEIGHT = 36;
const TALLEST_VIEW = 260;
const CHARACTER_WIDTH = 6.6;

export interface Layout {
  columns: number;
  /** SVG pixels to a unit of length. */
  scale: number;
}

export interface DrawnPanel {
  /** Broken after a comma, if it is too long. */
  caption: string;
  /** Centred on x = 0, from y = 0 down. */
  picture: Markup;
}

/** Round shapes go six to a row; long ones get fewer, wider panels. */
export function layOut(count: number, width: number, height: number, fewestColumns = 2): Layout {
  const mostColumns = Math.max(fewestColumns, Math.min(7, Math.floor(10 * height / width)));
  const columns = Math.ceil(count / Math.ceil(count / mostColumns));
  return { columns, scale: Math.min((WIDTH / columns - GAP) / width, TALLEST_VIEW / height) };
}

/** The foot has a scale bar in `lengthUnit`, and `key` leftwards from the right edge. */
export function drawPanels(
  panels: DrawnPanel[],
  { columns, scale }: Layout,
  { height, lengthUnit, key }: { height: number; lengthUnit?: Unit; key?: Markup },
): Markup {
  const panelWidth = WIDTH / columns;
  const captions = panels.map(({ caption }) =>
    CHARACTER_WIDTH * caption.length < panelWidth ? [caption] : caption.split(/(?<=,) /)
  );
  const captionHeight = LINE_HEIGHT * Math.max(...captions.map(({ length }) => length)) + 9;
  const panelHeight = captionHeight + height + GAP;
  const whole = Math.ceil(panels.length / columns) * panelHeight + (lengthUnit ? FOOT_HEIGHT : 0);
  const drawn = panels.map(({ picture }, i) => {
    const x = (i % columns + 0.5) * panelWidth, y = Math.floor(i / columns) * panelHeight;
    const divider = i % columns > 0 &&
      markup`<path d="M${pixels(-panelWidth / 2)} 4v${panelHeight - GAP}" stroke="#e1e5eb"/>`;
    const lines = captions[i].map((line, row) =>
      markup`<text y="${LINE_HEIGHT * (row + 1)}" text-anchor="middle">${line}</text>`
    );
    return markup`<g transform="translate(${pixels(x)} ${y})">${divider}${lines}
<g transform="translate(0 ${captionHeight})">${picture}</g></g>`;
  });
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${whole}"
viewBox="0 0 ${WIDTH} ${whole}" font-family="${FONT}" font-size="13" fill="${FAINT_INK}">
<rect width="100%" height="100%" fill="white"/>${drawn}
<g transform="translate(${GAP} ${whole - 24})">${lengthUnit && drawScaleBar(scale, lengthUnit)}</g>
<g transform="translate(${WIDTH - GAP} ${whole - 24})">${key}</g></svg>`;
}

function drawScaleBar(scale: number, unit: Unit): Markup {
  const length = roundDown(140 / scale);
  const width = pixels(length * scale);
  return markup`<path d="M0 -4v4h${width}v-4" fill="none" stroke="${FAINT_INK}"/>
<text x="${width + 8}" y="2">${formatIn(length, unit)}</text>`;
}
