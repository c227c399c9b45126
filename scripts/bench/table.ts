export type Cell = string | number;

function show(value: Cell): Cell {
  return typeof value === "string" || Number.isInteger(value) ? value : +value.toPrecision(3);
}

/** A titled Markdown table, with fractions to three digits. */
export function table(title: string, header: string[], rows: Cell[][]): string {
  const lines = [header, header.map(() => "---"), ...rows].map((row) =>
    `| ${row.map(show).join(" | ")} |`
  );
  return [title, "", ...lines].join("\n");
}
