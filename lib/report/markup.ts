/** HTML and SVG in which a string can only ever be text. */
import type { Cell } from "./content.ts";

/** Finished markup, which `markup` does not escape again. */
export class Markup {
  readonly source: string;

  // No parameter property: the browser gets this file with its types only stripped.
  constructor(source: string) {
    this.source = source;
  }
}

/** XML 1.0 has no way to write these, and a figure with one would not open. */
const NOT_IN_XML = /[^\P{Cc}\t\n\r]|[\ufffe\uffff]/gu;

type Part = Markup | string | number | undefined | false | Part[];

/** A template whose strings are escaped, whose lists are joined and whose absent parts vanish. */
export function markup(fixed: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(fixed.reduce((source, next, i) => source + render(parts[i - 1]) + next));
}

function render(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (Array.isArray(part)) return part.map(render).join("");
  if (part === undefined || part === false) return "";
  return String(part).replace(NOT_IN_XML, "\ufffd")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A number to a few significant digits, but a count in full. */
export function formatCell(cell: Cell, digits = 5): string {
  if (typeof cell === "string") return cell;
  if (!Number.isFinite(cell) || Number.isSafeInteger(cell)) return String(cell);
  const rounded = Number(cell.toPrecision(digits));
  const size = Math.abs(rounded);
  return size < 1e-3 || size >= 1e6 ? rounded.toExponential().replace("+", "") : String(rounded);
}

/** An SVG coordinate, to a tenth of a pixel. */
export function pixels(value: number): number {
  return Math.round(10 * value) / 10;
}

/** The `d` of an SVG path through the points. */
export function pathThrough(points: number[][]): string {
  return "M" + points.map(([x, y]) => `${pixels(x)} ${pixels(y)}`).join(" ");
}
