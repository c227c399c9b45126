/** What there is to say of one run that has no checks and no golden. */
import { copiesOf, isPool, kindOf, wholeDiameter } from "../../run/body_sizes.ts";
import { formatDuration } from "../../run/progress.ts";
import type { RunData } from "../../run/read_run.ts";
import { colourByRows, type Colouring } from "../body_colours.ts";
import { boxOf } from "../box.ts";
import type { CaseReport, Cell, Table } from "../content.ts";
import { byImportance } from "../events.ts";
import { largestSize, type Magnitudes, magnitudesOf } from "../magnitudes.ts";
import { formatCell } from "../markup.ts";
import { cssColour } from "../palette.ts";
import { formatIn, inUnit, labelIn, type Quantity } from "../units.ts";
import { lastBodies, sizePlots } from "./drop_sizes.ts";
import { probePlots, wallForcePlots } from "./probe_plots.ts";
import { deformationPlots, describeSeries } from "./series_plots.ts";
import { caseTable, setupCards } from "./setup_cards.ts";

const MOST_ROWS = 100;

/** A table's heading, and the cells under it. */
type Column = [heading: string, cells: Cell[]];

export function describeWarnings({ warnings }: RunData, { unit }: Magnitudes): string[] {
  return warnings.map(({ time, message }) => `At t = ${formatIn(time, unit("time"))}: ${message}`);
}

export function describeRun(name: string, run: RunData): CaseReport {
  const magnitudes = magnitudesOf([run]), colourOf = colourByRows(run.bodies, boxOf(run.case));
  const { plots, constants } = describeSeries(run, magnitudes);
  const unchanged: Table = {
    title: "Constant to round-off",
    columns: constants.map(([title]) => title),
    rows: constants.length > 0 && run.series.length > 1 ? [constants.map(([, text]) => text)] : [],
  };
  return {
    name,
    facts: describeProgress(run, magnitudes),
    warnings: [
      ...run.summary ? [] : ["This run has not reached its end."],
      ...describeWarnings(run, magnitudes),
    ],
    cards: setupCards(run, magnitudes),
    plots: [
      ...plots,
      ...deformationPlots(run, magnitudes, colourOf),
      ...[sizePlots, probePlots, wallForcePlots].flatMap((plotsOf) => plotsOf(run, magnitudes)),
    ],
    tables: [
      unchanged,
      shorten(eventTable(run, magnitudes)),
      shorten(bodyTable(run, magnitudes, colourOf)),
      caseTable(run),
    ].filter(({ rows }) => rows.length > 0),
  };
}

function describeProgress(run: RunData, { unit }: Magnitudes): Record<string, string> {
  const { summary, series } = run;
  const times = [series.at(-1)?.time ?? 0, run.case.time.end];
  return {
    "Time reached": times.map((time) => formatIn(time, unit("time"))).join(" of "),
    Steps: formatCell(series.at(-1)?.step ?? 0),
    // Release 0.1 looked for none.
    ...summary?.warnings && { Warnings: String(summary.warnings.length || "none") },
    ...summary && {
      "Time to solve": formatDuration(summary.solve_seconds),
      Version: summary.versions.pinchoff,
      "State hash": summary.state_hash,
    },
  };
}

function measured(name: string, quantity: Quantity, values: number[], sizes: Magnitudes): Column {
  const unit = sizes.unit(quantity, largestSize(values)), least = sizes.leastSpan(quantity);
  const cells = values.map((value) =>
    Number.isNaN(value) ? "" : Math.abs(value) <= least ? 0 : inUnit(value, unit)
  );
  return [labelIn(name, unit), cells];
}

function tableOf(title: string, columns: Column[]): Table {
  const rows = columns[0][1].map((_, row) => columns.map(([, cells]) => cells[row]));
  return { title, columns: columns.map(([heading]) => heading), rows };
}

function eventTable(run: RunData, magnitudes: Magnitudes): Table {
  const events = byImportance(run.events);
  const counts = [...Map.groupBy(events, ({ kind }) => kind)]
    .map(([kind, { length }]) => `${length} ${kind}`);
  const table = tableOf("Events", [
    measured("Time", "time", events.map(({ time }) => time), magnitudes),
    ["Kind", events.map(({ kind }) => kind)],
    ["Parents", events.map(({ parents }) => parents.join(", "))],
    ["Children", events.map(({ children }) => children.join(", "))],
    measured("Volume change", "volume", events.map((event) => event.volume_change), magnitudes),
  ]);
  return { ...table, note: `${counts.join(", ")}. Changes of topology come first.` };
}

function bodyTable(run: RunData, magnitudes: Magnitudes, colourOf: Colouring): Table {
  const bodies = lastBodies(run).sort((a, b) => Math.abs(b.volume) - Math.abs(a.volume));
  const cells = (column: string): number[] => bodies.map((body) => body[column]);
  const speeds = bodies.map((body) =>
    Math.hypot(body.velocity_x, body.velocity_y, body.velocity_z)
  );
  const isPlain = bodies.every((body) => kindOf(run.case, body) === "a body");
  const table = tableOf("Bodies at the last row, from the largest", [
    ["Id", cells("id")],
    ...isPlain ? [] : [["Kind", bodies.map((body) => kindOf(run.case, body))] as Column],
    measured("Diameter", "length", bodies.map((body) => wholeDiameter(run.case, body)), magnitudes),
    measured("Volume", "volume", cells("volume"), magnitudes),
    measured("Area", "area", cells("area"), magnitudes),
    ...cells("wetted_area").some(Boolean)
      ? [measured("Wetted area", "area", cells("wetted_area"), magnitudes)]
      : [],
    measured("Speed", "velocity", speeds, magnitudes),
    ["Genus", cells("genus")],
    ["Deformation", bodies.map((body) => isPool(run.case, body) ? "" : body.deformation)],
  ]);
  const note = bodies.some((body) => copiesOf(body) > 1)
    ? "Diameter and deformation are those of the whole body, and the rest of the part in the box."
    : undefined;
  return { ...table, note, colours: bodies.map(({ id }) => cssColour(colourOf(id))) };
}

function shorten(table: Table): Table {
  if (table.rows.length <= MOST_ROWS) return table;
  const note = `The first ${MOST_ROWS} of ${table.rows.length} rows; the CSV files have them all.`;
  return { ...table, rows: table.rows.slice(0, MOST_ROWS), note: `${table.note ?? ""} ${note}` };
}
