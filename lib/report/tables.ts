/** The tables, lists and notes of a page. */
import type { Card, Cell, CheckRow, Table } from "./content.ts";
import { formatCell, Markup, markup } from "./markup.ts";

/** In characters. A browser would break "1e-13" at its minus sign. */
const LONGEST_UNBROKEN_CELL = 18;
const SHORT = markup` class="short"`;

export function drawVerdict(verdict?: string, prefix = ""): Markup {
  return markup`${verdict && markup`<span class="verdict ${verdict}">${prefix}${verdict}</span>`}`;
}

export function drawNote(text?: string): Markup {
  return markup`${text && markup`<div class="note">${text}</div>`}`;
}

export function drawFacts(facts: Record<string, string> = {}): Markup {
  const items = Object.entries(facts).map(([name, value]) =>
    markup`<div><dt>${name}</dt><dd>${value}</dd></div>`
  );
  return markup`${items.length > 0 && markup`<dl class="facts">${items}</dl>`}`;
}

export function drawCard({ title, entries }: Card): Markup {
  const items = entries.map(([name, value]) => markup`<dt>${name}</dt><dd>${value}</dd>`);
  return markup`<div><h3>${title}</h3><dl>${items}</dl></div>`;
}

export function drawChecks(checks: CheckRow[]): Markup {
  const rows = checks.map(({ name, note, value, reference, bound, source, verdict }) => [
    markup`${name}${drawNote(note)}`,
    value,
    reference,
    bound,
    source,
    drawVerdict(verdict ?? "reported"),
  ]);
  return drawRows(["Check", "Ours", "Reference", "Bound", "Source", "Verdict"], rows);
}

export function drawTable({ title, columns, rows, note, colours, place }: Table): Markup {
  const body = markup`${drawRows(columns, rows, colours)}${drawNote(note)}`;
  if (place === "folded") return markup`<details><summary>${title}</summary>${body}</details>`;
  return markup`<h3>${title}</h3>${body}`;
}

export function drawRows(columns: string[], rows: (Cell | Markup)[][], colours?: string[]): Markup {
  const drawn = rows.map((row, i) => {
    const swatch = colours?.[i] && markup`<svg class="swatch" viewBox="0 0 2 2"><circle cx="1"
cy="1" r="1" fill="${colours[i]}"/></svg>`;
    return markup`<tr>${row.map((cell, k) => drawCell(cell, k === 0 && swatch))}</tr>\n`;
  });
  return markup`<div class="table"><table>
<tr>${columns.map((column) => markup`<th${isShort(column) && SHORT}>${column}</th>`)}</tr>
${drawn}</table></div>`;
}

function drawCell(cell: Cell | Markup, before?: Markup | string | false): Markup {
  if (cell instanceof Markup) return markup`<td>${cell}</td>`;
  const text = formatCell(cell);
  return markup`<td${isShort(text) && SHORT}>${before}${text}</td>`;
}

function isShort(text: string): boolean {
  return text.length <= LONGEST_UNBROKEN_CELL;
}
