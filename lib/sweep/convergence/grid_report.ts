/** A grid study in words, tables and plots. */
import type { CaseReport, Curve, Plot, Table } from "../../report/content.ts";
import { formatCell } from "../../report/markup.ts";
import { cssColour } from "../../report/palette.ts";
import { inUnits } from "../../report/runs/curves.ts";
import { formatIn, inUnit, labelIn } from "../../report/units.ts";
import { stringify } from "../../std/csv.ts";
import { nearest } from "../../std/nearest.ts";
import type { Study } from "../study.ts";
import { type GridStudy, placeOfReference, type StudiedResult } from "./grid_study.ts";
import { quantityOfResult, resultsOf } from "./results.ts";
import { type Estimate, hasConverged } from "./richardson.ts";

const FIT_POINTS = 24;

/** The answers to "has it converged?". */
const VERDICTS: Record<Estimate["trend"], string> = {
  "unchanged": "yes: unchanged",
  "converging": "yes",
  "two grids": "needs a third grid",
  "too slow": "no: order too low",
  "too fast": "no: order too high",
  "oscillating": "no: oscillates",
  "diverging": "no: changes grow",
};

const METHOD = "A result is a column of the series at the end, or its peak. Order and " +
  "extrapolation come from the three finest grids. The band lies round the finest grid's value, " +
  "and is Roache's index with a factor of safety of 1.25. A band in brackets belongs to a result " +
  "that has not converged: it has a factor of 3, and is only a guide.";

function percent(share: number): string {
  return `${formatCell(100 * Math.abs(share), 2)}%`;
}

function describeReference(result: StudiedResult): string {
  const { place, miss } = placeOfReference(result);
  if (place === "inside") return "inside the band";
  const side = `${percent(miss)} ${miss > 0 ? "above" : "below"}`;
  return place === "no band" ? `${side} the finest; no band` : `${place} the band, ${side} it`;
}

function describeBand(result: StudiedResult): string {
  const { band, trend, samples: [{ value }] } = result;
  if (band === undefined || trend === "unchanged") return "";
  const size = Math.abs(value) > band ? percent(band / value) : "over 100%";
  return hasConverged(result) ? `± ${size}` : `(± ${size})`;
}

function summarise({ results, grids }: GridStudy): { text: string; isDoubt: boolean } {
  const failing = results.filter((result) => !hasConverged(result)).map(({ name }) => name);
  if (grids.length === 2) {
    return { text: "Two grids cannot show convergence. Add a third.", isDoubt: true };
  }
  if (failing.length === 0) {
    return { text: `All ${results.length} results converge.`, isDoubt: false };
  }
  const text = `${failing.length} of the ${results.length} results have not converged: ` +
    `${failing.join(", ")}. Add a finer grid.`;
  return { text, isDoubt: true };
}

function resultTable({ results, grids, magnitudes }: GridStudy): Table {
  const hasReferences = results.some(({ reference }) => reference !== undefined);
  const used = grids.slice(0, 3).reverse();
  const rows = results.map((result) => {
    const { name, samples, order, coarserOrder, extrapolated, reference, trend } = result;
    const unit = magnitudes.unit(quantityOfResult(name), samples[0].value);
    const show = (value?: number): string =>
      value === undefined ? "" : formatCell(inUnit(value, unit), 5);
    const before = samples.length > 3 ? ` (${coarserOrder?.toFixed(2) ?? "none"})` : "";
    return [
      labelIn(name, unit),
      ...samples.slice(0, 3).reverse().map(({ value }) => show(value)),
      order === undefined ? "" : order.toFixed(2) + before,
      show(extrapolated),
      describeBand(result),
      VERDICTS[trend],
      ...hasReferences
        ? [reference === undefined ? "" : `${show(reference)}: ${describeReference(result)}`]
        : [],
    ];
  });
  return {
    title: "Results",
    place: "first",
    columns: [
      "Result",
      ...used.map(({ cell }) => `h = ${formatIn(cell, magnitudes.unit("length"), 3)}`),
      ...["Order", "Extrapolated", "Band", "Converging", ...hasReferences ? ["Reference"] : []],
    ],
    rows,
    note: METHOD +
      (grids.length > 3 ? " An order in brackets is that without the finest grid." : ""),
  };
}

/** The result against the cell, with its band, its reference and the fitted f₀ + C hᵖ. */
function plotResult(result: StudiedResult, { magnitudes, label }: GridStudy): Plot {
  const { name, samples, order, extrapolated, band, reference } = result, [finest] = samples;
  const coarsest = samples.at(-1)!.cell, colour = cssColour(0);
  const [x, y] = [samples.map(({ cell }) => cell), samples.map(({ value }) => value)];
  const error = band === undefined ? undefined : [band];
  const curves: Curve[] = [{ label: "runs", role: "ours", style: "points", colour, x, y, error }];
  if (order !== undefined && extrapolated !== undefined) {
    const x = Array.from({ length: FIT_POINTS + 1 }, (_, i) => samples[2].cell * i / FIT_POINTS);
    const y = x.map((h) =>
      extrapolated + (finest.value - extrapolated) * (h / finest.cell) ** order
    );
    curves.push({ label: `order ${order.toFixed(2)}`, role: "ours", colour, dash: 2, x, y });
  }
  if (reference !== undefined) {
    curves.push({
      label: "reference",
      role: "reference",
      x: [0, coarsest],
      y: [reference, reference],
    });
  }
  return inUnits({
    title: label ? `${name}: ${label}` : name,
    x: { label: "cell", quantity: "length", include: [0] },
    y: { label: name, quantity: quantityOfResult(name) },
    curves,
    regions: error?.map((half) => (
      { x: [-Infinity, Infinity], y: [finest.value - half, finest.value + half], colour }
    )),
    note: hasConverged(result) ? undefined : `Converging? ${VERDICTS[result.trend]}`,
  }, magnitudes);
}

function unknownReferences(
  { results, grids }: GridStudy,
  references: Study["references"],
): string[] {
  const known = [...resultsOf(grids[0].run.data).keys()];
  return Object.keys(references).filter((name) => !results.some((result) => result.name === name))
    .map((name) =>
      known.includes(name)
        ? `The reference for ${name} is not used: not every grid has that result.`
        : `The reference for ${name} is not used: the nearest result is ${nearest(name, known)}.`
    );
}

function toCsv(studies: GridStudy[]): string {
  const rows = studies.flatMap(({ label, results }) =>
    results.map((result) => {
      const { name, samples, order, extrapolated, band, trend, reference } = result;
      const cells = [0, 1, 2].flatMap((i) => [samples[i]?.cell, samples[i]?.value]);
      const place = reference === undefined ? undefined : placeOfReference(result).place;
      const verdict = [hasConverged(result) ? "yes" : "no", trend];
      return [label, name, ...cells, order, extrapolated, band, ...verdict, reference, place];
    })
  );
  const header = "study result cell_1 value_1 cell_2 value_2 cell_3 value_3 order extrapolated " +
    "band converged trend reference reference_lies";
  return stringify([header.split(" "), ...rows]);
}

function toLines({ columns, rows }: Table): string[] {
  const all = [columns, ...rows].map((row) => row.map(String));
  const widths = columns.map((_, k) => Math.max(...all.map((row) => row[k].length)));
  return all.map((row) => row.map((cell, k) => cell.padEnd(widths[k])).join("  ").trimEnd());
}

export function describeGridStudies(
  studies: GridStudy[],
  references: Study["references"],
): { sections: CaseReport[]; lines: string[]; csv?: string } {
  if (studies.length === 0) {
    const unused = "The references are not used: no two finished runs differ only in their grid.";
    return { sections: [], lines: Object.keys(references).length > 0 ? [unused] : [] };
  }
  const lines: string[] = [];
  const sections = studies.map((study): CaseReport => {
    const name = study.label ? `Grid study: ${study.label}` : "Grid study";
    const [{ text, isDoubt }, table] = [summarise(study), resultTable(study)];
    const doubts = [...study.warnings, ...unknownReferences(study, references)];
    lines.push("", name, ...toLines(table), text, ...doubts);
    return {
      name,
      description: isDoubt ? undefined : text,
      warnings: isDoubt ? [text, ...doubts] : doubts,
      tables: [table],
      plots: study.results.map((result) => plotResult(result, study)),
    };
  });
  return { sections, lines, csv: toCsv(studies) };
}
