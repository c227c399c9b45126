/** The `@std/csv` names on top of `csv-parse` and `csv-stringify`, until JSR can be used. */
import { parse as parseCsv } from "csv-parse/sync";
import { stringify as stringifyCsv } from "csv-stringify/sync";

/** Rows of texts, or with `skipFirstRow` records named by that row. Throws on a ragged table. */
export function parse(text: string): string[][];
export function parse(text: string, options: { skipFirstRow: true }): Record<string, string>[];
export function parse(text: string, options?: { skipFirstRow: true }): unknown[] {
  return parseCsv(text, { bom: true, skip_empty_lines: true, columns: options?.skipFirstRow });
}

/** Keeps a spreadsheet from running a text as a formula. */
function asText(text: string): string {
  return /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
}

/** Numbers are written so that they read back exactly. Lines end in a line feed. */
export function stringify(
  rows: readonly (readonly unknown[] | Record<string, unknown>)[],
  { columns, headers = true }: { columns?: readonly string[]; headers?: boolean } = {},
): string {
  const header = headers && columns !== undefined;
  return stringifyCsv([...rows], { columns, header, cast: { string: asText } });
}
