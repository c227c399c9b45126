/** The page that compares runs: a grid study and a map where they apply, then the runs themselves. */
import type { CaseReport, Curve, Plot, Report, Table } from "../report/content.ts";
import { spread } from "../report/history.ts";
import { type Magnitudes, magnitudesOf, quantityOfColumn } from "../report/magnitudes.ts";
import { differingKeys, flatten, formatValue, shortName } from "../report/runs/case_keys.ts";
import { inUnits } from "../report/runs/curves.ts";
import { bestNormal } from "../report/runs/options.ts";
import { chooseLooks, comparedColumns, overlayPlots } from "../report/runs/overlay.ts";
import { describeWarnings } from "../report/runs/run_report.ts";
import { titleOfColumn } from "../report/runs/series_plots.ts";
import { setupCards } from "../report/runs/setup_cards.ts";
import { formatIn } from "../report/units.ts";
import { formatDuration } from "../run/progress.ts";
import { describeGridStudies } from "./convergence/grid_report.ts";
import { studyGrids } from "./convergence/grid_study.ts";
import { keyAxis } from "./key_axis.ts";
import { describeMaps } from "./outcomes/map.ts";
import { describeOutcome, outcomeOf } from "./outcomes/outcome.ts";
import { type FinishedRun, isFinished, statusOf, type Study, type StudyRun } from "./study.ts";

const MOST_SHAPES = 42;
const MOST_CURVES = 100;
const MOST_WARNINGS = 8;
const MOST_DIFFERENCES = 40;

export interface StudyReport {
  report: Report;
  /** What it comes to, for the terminal. */
  lines: string[];
  /** The text of `grid_study.csv`, if the runs make a grid study. */
  gridTable?: string;
}

export function describeStudy(study: Study): StudyReport {
  const grids = describeGridStudies(studyGrids(study), study.references);
  const maps = describeMaps(study), { runs } = study;
  const width = Math.max(...runs.map(({ label }) => label.length));
  const warned = runs.filter(({ data }) => data?.warnings.length).length;
  const facts = Object.fromEntries(
    [...Map.groupBy(runs, statusOf)].map(([status, { length }]) => [`Runs ${status}`, `${length}`]),
  );
  const sections = [...grids.sections, ...maps.sections, describeRuns(study)];
  return {
    report: { title: study.name, facts, cases: sections },
    lines: [
      ...runs.map((run) => `${run.label.padEnd(width)}  ${describeEnd(run)}`),
      ...warned > 0 ? [`${warned} of the runs have warnings; the report lists them.`] : [],
      ...maps.lines,
      ...grids.lines,
    ],
    gridTable: grids.csv,
  };
}

function describeEnd(run: StudyRun): string {
  return isFinished(run) ? describeOutcome(outcomeOf(run.data)) : statusOf(run);
}

function describeRuns(study: Study): CaseReport {
  const begun = study.runs.filter((run): run is FinishedRun => run.data !== undefined);
  const magnitudes = magnitudesOf(begun.map(({ data }) => data));
  const drawn = spread(begun, MOST_CURVES), looks = chooseLooks(drawn);
  const colours = study.runs.map((run) => looks.looks[drawn.indexOf(run as FinishedRun)]?.colour);
  const failures = study.runs.filter(({ error }) => error).map((run) =>
    `${run.label}: ${run.error}`
  );
  const warnings = begun.flatMap(({ label, data }) =>
    describeWarnings(data, magnitudes).map((text) => [label, text])
  );
  const table: Table = { ...runTable(study, magnitudes), colours: colours.map((one) => one ?? "") };
  const allWarnings: Table = { title: "Warnings", columns: ["Run", "Warning"], rows: warnings };
  return {
    name: "The runs, laid over each other",
    description: begun.length > MOST_SHAPES
      ? `Of the ${begun.length} runs, ${MOST_SHAPES} have a picture and ${drawn.length} a curve.`
      : undefined,
    error: failures.join("\n") || undefined,
    warnings: warnings.length <= MOST_WARNINGS
      ? warnings.map((parts) => parts.join(". "))
      : [`The runs gave ${warnings.length} warnings, which the last table lists.`],
    cards: begun.slice(0, 1).flatMap(({ data, label }) =>
      setupCards(data, magnitudes).map((card) => ({ ...card, title: `${card.title} (${label})` }))
    ),
    gallery: begun[0] &&
      { normal: bestNormal(begun[0].data.case), runs: spread(begun, MOST_SHAPES) },
    plots: [...overlayPlots(drawn, looks, magnitudes), ...trendPlots(study, magnitudes)],
    tables: [table, differenceTable(begun), ...warnings.length > MOST_WARNINGS ? [allWarnings] : []]
      .filter(({ rows }) => rows.length > 0),
  };
}

function runTable({ keys, runs }: Study, { unit }: Magnitudes): Table {
  const columns = ["Run", ...keys.map(shortName), "Outcome", "Time reached", "Steps", "To solve"];
  const rows = runs.map((run) => {
    const [last, summary] = [run.data?.series.at(-1), run.data?.summary];
    const reached = last ? [formatIn(last.time, unit("time")), last.step] : ["", ""];
    const took = summary ? formatDuration(summary.solve_seconds) : "";
    return [run.name, ...run.texts, describeEnd(run), ...reached, took];
  });
  return { title: "Runs", place: "first", columns, rows };
}

/** A row for each key, or for each run, whichever makes the narrower table. */
function differenceTable(runs: FinishedRun[]): Table {
  const all = differingKeys(runs.map(({ data }) => data.case)),
    keys = all.slice(0, MOST_DIFFERENCES);
  const cells = runs.map(({ data }) => {
    const flat = flatten(data.case);
    return keys.map((key) => formatValue(data.hasUnits, key, flat.get(key)));
  });
  const labels = runs.map(({ label }) => label);
  const layout = keys.length < runs.length
    ? { columns: ["Run", ...keys], rows: cells.map((row, i) => [labels[i], ...row]) }
    : {
      columns: ["Key", ...labels],
      rows: keys.map((key, k) => [key, ...cells.map((row) => row[k])]),
    };
  return {
    title: "Keys in which the cases differ",
    ...keys.length > 0 ? layout : { columns: [], rows: [] },
    note: all.length > keys.length ? `The first ${keys.length} of ${all.length}.` : undefined,
  };
}

/** Over one key: how the last row of the series depends on it. */
function trendPlots(study: Study, magnitudes: Magnitudes): Plot[] {
  if (study.keys.length !== 1 || study.keys[0] === "domain.cell") return [];
  const { axis, place } = keyAxis(study, 0);
  const runs = study.runs.filter(isFinished).sort((a, b) =>
    place(a.values[0]) - place(b.values[0])
  );
  const ends = runs.map(({ data }) => ({ ...data, series: data.series.slice(-1) }));
  return comparedColumns(ends, magnitudes).map((column) => {
    const curve: Curve = {
      label: column,
      role: "ours",
      style: axis.categories ? "points" : "both",
      x: runs.map(({ values }) => place(values[0])),
      y: ends.map(({ series }) => series[0][column]),
    };
    const y = { label: column, quantity: quantityOfColumn(column) };
    const title = `${titleOfColumn(column)}, at the end`;
    return { ...inUnits({ title, x: axis, y, curves: [curve] }, magnitudes), x: axis };
  });
}
