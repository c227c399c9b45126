/** What there is to say of a run that has no checks and no golden. */
import { formatDuration } from "../../run/progress.ts";
import type { RunData } from "../../run/read_run.ts";
import type { Row } from "../../simulation/diagnostics.ts";
import type { CaseReport, Curve, Plot, Table } from "../content.ts";
import { formatCell } from "../markup.ts";
import { PALETTE } from "../palette.ts";

const MOST_ROWS = 200;

/** The columns of `series.csv` that share each plot. */
const SERIES_PLOTS: Record<string, string[]> = {
  "Centroid": ["centroid_x", "centroid_y", "centroid_z"],
  "Mean velocity of the bodies": ["velocity_x", "velocity_y", "velocity_z"],
  "Greatest speed": ["max_speed"],
  "Energy": ["kinetic_energy", "surface_energy"],
  "Volume": ["volume"],
  "Area": ["area"],
  "Bodies": ["bodies"],
  "Lost volume": ["lost_volume"],
};

export function describeRun(name: string, run: RunData): CaseReport {
  const { summary, series } = run;
  const reached = `${formatCell(series.at(-1)?.time ?? 0)} of ${formatCell(run.case.time.end)}`;
  return {
    name,
    error: summary ? undefined : "This run has not reached its end.",
    facts: {
      "Time reached": reached,
      Steps: formatCell(series.at(-1)?.step ?? 0),
      ...summary && {
        "Time to solve": formatDuration(summary.solve_seconds),
        "State hash": summary.state_hash,
        Version: summary.versions.pinchoff,
      },
    },
    plots: [...seriesPlots(series), deformationPlot(run.bodies)].filter(({ curves }) =>
      curves.some(({ y }) => y.some((value) => value !== 0 && Number.isFinite(value)))
    ),
    tables: [eventTable(run), bodyTable(run)].filter(({ rows }) => rows.length > 0).map(shorten),
  };
}

function curve(label: string, rows: Row[], column: string): Curve {
  return {
    label,
    role: "ours",
    x: rows.map(({ time }) => time),
    y: rows.map((row) => row[column]),
  };
}

function plot(title: string, quantity: string, curves: Curve[]): Plot {
  return { title, x: { label: "time" }, y: { label: quantity }, curves };
}

function seriesPlots(series: Row[]): Plot[] {
  return Object.entries(SERIES_PLOTS).map(([title, columns]) =>
    plot(title, title.toLowerCase(), columns.map((column) => curve(column, series, column)))
  );
}

function deformationPlot(bodies: Row[]): Plot {
  const largest = [...Map.groupBy(bodies, ({ id }) => id)]
    .sort(([, a], [, b]) => b[0].volume - a[0].volume)
    .slice(0, PALETTE.length);
  const curves = largest.map(([id, rows]) => curve(`body ${id}`, rows, "deformation"));
  return plot("Deformation of the largest bodies", "(L - B) / (L + B)", curves);
}

function eventTable({ events }: RunData): Table {
  return {
    title: "Events",
    columns: ["Time", "Kind", "Parents", "Children", "Volume change"],
    rows: events.map(({ time, kind, parents, children, volume_change }) => [
      time,
      kind,
      parents.join(", "),
      children.join(", "),
      volume_change,
    ]),
  };
}

function bodyTable({ bodies, series }: RunData): Table {
  const columns = ["id", "volume", "area", "genus", "deformation"];
  const last = bodies.filter(({ time }) => time === series.at(-1)?.time);
  return {
    title: "Bodies at the end",
    columns: ["Id", "Volume", "Area", "Genus", "Deformation"],
    rows: last.map((row) => columns.map((column) => row[column])),
  };
}

function shorten(table: Table): Table {
  if (table.rows.length <= MOST_ROWS) return table;
  const note = `The first ${MOST_ROWS} of ${table.rows.length} rows; the CSV files have them all.`;
  return { ...table, rows: table.rows.slice(0, MOST_ROWS), note };
}
