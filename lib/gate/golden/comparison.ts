/** The golden comparison: one run's files against another's. */
import { isDeepStrictEqual } from "node:util";
import type { CsvTable } from "../../formats/csv_table.ts";
import type { Case } from "../../case/case.ts";
import type { RunSettings, Tolerance } from "../checks.ts";
import type { GoldenVerdict } from "../../report/content.ts";
import { type Headings, leaveOutAdditions } from "./additions.ts";
import { type CsvRow, peakOf, TABLE_NAMES, type TableName, type Tables } from "./tables.ts";
import { chooseTolerances, shareUsed, type Tolerances } from "./tolerances.ts";

export interface Outcome {
  tables: Tables;
  /** Empty for a table, and for a run that has not finished. */
  stateHash: string;
  /** The columns that it was written with, where that is on record. */
  headings?: Headings;
}

export interface Difference {
  message: string;
  fails: boolean;
  /** The column of `series.csv` that differs, if it is one. */
  series?: string;
  /** It only tells what was left out, because one side is older than a file or column. */
  isRemark?: boolean;
}

export interface Rules extends Pick<RunSettings, "chaoticAfter" | "tolerances"> {
  setup?: Case;
  /** What to call the two sides. */
  names?: [string, string];
  /** Whether our side, too, may be from a release that wrote less. */
  mayBeOlder?: boolean;
}

type Pair = [ours: CsvRow, golden: CsvRow];

/** One file on both sides. */
interface Sides {
  name: TableName;
  ours: CsvTable;
  golden: CsvTable;
  tolerances: Tolerances;
  names: [string, string];
}

/** What a chaotic flow must still keep to. */
const CHAOS = {
  volume: { rtol: 0.02 },
  peaks: ["area", "kinetic_energy"],
  peak: { rtol: 0.2 },
  eventCount: { rtol: 0.5, atol: 2 },
};

/** The columns that tell which row of one side goes with which of the other. */
const ROW_KEYS = ["time", "id", "probe", "point", "wall"];

function failure(message: string): Difference {
  return { message, fails: true };
}

function place(row: CsvRow | undefined, index: number): string {
  if (!row) return "nothing";
  if (row.time === undefined) return `row ${index + 1}`;
  const keys = ROW_KEYS.slice(1).filter((key) => key in row);
  const parts = keys.map((key) => `${key === "id" ? "body" : key} ${row[key]}`);
  return [`t = ${row.time}`, ...parts].join(", ");
}

function describeShare(share: number): string {
  if (share === Infinity) return "beyond any tolerance";
  return `${Number((100 * share).toPrecision(3))}% of the tolerance`;
}

/** What no comparison can pass: numbers that are not finite, and no rows where some must be. */
export function findFlaws(tables: Tables, side: string): Difference[] {
  const flaws = tables.series || tables.table ? [] : [`${side} has no series.csv or table.csv`];
  for (const name of TABLE_NAMES) {
    if (!tables[name]) continue;
    const { columns, rows } = tables[name];
    const mayBeEmpty = name === "bodies" || name === "events";
    if (rows.length === 0 && !mayBeEmpty) flaws.push(`${name}.csv: ${side} has no rows`);
    for (const column of columns) {
      const index = rows.findIndex(({ [column]: cell }) =>
        typeof cell === "number" && !Number.isFinite(cell)
      );
      if (index < 0) continue;
      const row = rows[index];
      flaws.push(`${name}.csv, ${column}: ${side} has ${row[column]} at ${place(row, index)}`);
    }
  }
  return flaws.map(failure);
}

function* compareColumnNames({ name, ours, golden, names }: Sides): Generator<Difference> {
  for (const column of new Set([...ours.columns, ...golden.columns])) {
    const lacking = [ours, golden].findIndex(({ columns }) => !columns.includes(column));
    if (lacking >= 0) yield failure(`${name}.csv: ${names[lacking]} lacks the column ${column}`);
  }
}

/** Pairs the rows for as long as both sides have the same times and bodies. */
function* pairRows(sides: Sides): Generator<Difference, Pair[]> {
  const { name, ours: { rows }, golden: { rows: goldenRows }, tolerances, names } = sides;
  const keys = name === "events" || name === "table" ? [] : ROW_KEYS;
  const pairs: Pair[] = [];
  for (let index = 0; index < Math.max(rows.length, goldenRows.length); index++) {
    const [row, goldenRow] = [rows[index], goldenRows[index]];
    const isSame = (key: string): boolean =>
      shareUsed(row[key] ?? 0, goldenRow[key] ?? 0, tolerances(name, key)) <= 1;
    if (!row || !goldenRow || !keys.every(isSame)) {
      yield failure(
        `${name}.csv: ${names[0]} has ${rows.length} rows and ${names[1]} ${goldenRows.length}; ` +
          `row ${index + 1} holds ${place(row, index)} against ${place(goldenRow, index)}`,
      );
      break;
    }
    pairs.push([row, goldenRow]);
  }
  return pairs;
}

function* compareColumn(
  name: TableName,
  column: string,
  pairs: Pair[],
  tolerance: Tolerance,
): Generator<Difference> {
  const shares = pairs.map(([row, golden]) => shareUsed(row[column], golden[column], tolerance));
  const most = shares.reduce((most, share) => Math.max(most, share), 0);
  if (most === 0) return;
  const fails = most > 1;
  const describe = (index: number): string => {
    const [row, golden] = pairs[index];
    return `${place(golden, index)} (${row[column]} against ${golden[column]})`;
  };
  const first = describe(shares.findIndex((share) => share > (fails ? 1 : 0)));
  const worst = `${describe(shares.indexOf(most))}, ${describeShare(most)}`;
  const message = `${name}.csv, ${column}: first at ${first}, worst at ${worst}`;
  yield { message, fails, series: name === "series" ? column : undefined };
}

function* compareFigure(
  label: string,
  [ours, golden]: number[],
  tolerance: Tolerance,
): Generator<Difference> {
  const share = shareUsed(ours, golden, tolerance);
  const message = `${label}: ${ours} against ${golden}, ${describeShare(share)}`;
  if (share > 0) yield { message, fails: share > 1 };
}

/** The rows later than `after`, of which no single value can be expected again. */
function* compareChaos(sides: Sides, after: number): Generator<Difference> {
  const { name, ours, golden } = sides;
  const both = (measure: (rows: CsvRow[]) => number) => [ours.rows, golden.rows].map(measure);
  const label = (figure: string): string => `${name}.csv, ${figure} after t = ${after}`;
  if (name === "events") {
    for (const kind of new Set([...ours.rows, ...golden.rows].map((row) => row.kind))) {
      const counts = both((rows) => rows.filter((row) => row.kind === kind).length);
      yield* compareFigure(label(`count of ${kind}`), counts, CHAOS.eventCount);
    }
  } else if (name === "bodies") {
    const counts = both((rows) => new Set(rows.map((row) => row.time)).size);
    yield* compareFigure(label("count of times"), counts, {});
  } else {
    const pairs = yield* pairRows(sides);
    if (name !== "series") return;
    yield* compareColumn(name, "volume", pairs, CHAOS.volume);
    for (const column of CHAOS.peaks) {
      const peaks = both((rows) => peakOf(rows, column));
      yield* compareFigure(label(`peak ${column}`), peaks, CHAOS.peak);
    }
  }
}

function* compareTable(sides: Sides, chaoticAfter: number): Generator<Difference> {
  const { name, ours, golden, tolerances } = sides;
  const part = (isLate: boolean): Sides => {
    const keep = (row: CsvRow): boolean => Number(row.time) > chaoticAfter === isLate;
    const cut = ({ columns, rows }: CsvTable): CsvTable => ({ columns, rows: rows.filter(keep) });
    return { ...sides, ours: cut(ours), golden: cut(golden) };
  };
  yield* compareColumnNames(sides);
  const pairs = yield* pairRows(part(false));
  for (const column of golden.columns.filter((column) => ours.columns.includes(column))) {
    yield* compareColumn(name, column, pairs, tolerances(name, column));
  }
  yield* compareChaos(part(true), chaoticAfter);
}

/** Both sides' tables, without what is newer than either. */
function* matchAges(
  ours: Outcome,
  golden: Outcome,
  names: [string, string],
  mayBeOlder: boolean,
): Generator<Difference, Tables[]> {
  const matched = [
    leaveOutAdditions(ours.tables, golden.tables, golden.headings),
    mayBeOlder ? leaveOutAdditions(golden.tables, ours.tables) : { kept: golden.tables, left: [] },
  ];
  for (const [side, { left }] of matched.entries()) {
    const message = `${names[1 - side]} is older than these, not compared: ${left.join("; ")}`;
    if (left.length > 0) yield { message, fails: false, isRemark: true };
  }
  return matched.map(({ kept }) => kept);
}

function* findDifferences(ours: Outcome, golden: Outcome, rules: Rules): Generator<Difference> {
  const { names = ["the run", "the golden"], chaoticAfter = Infinity, mayBeOlder = false } = rules;
  const tolerances = chooseTolerances(golden.tables, rules.setup, rules.tolerances);
  const differences = [...findFlaws(ours.tables, names[0]), ...findFlaws(golden.tables, names[1])];
  const [ourTables, goldenTables] = yield* matchAges(ours, golden, names, mayBeOlder);
  for (const name of TABLE_NAMES) {
    const [a, b] = [ourTables[name], goldenTables[name]];
    if (a && b) {
      const sides = { name, ours: a, golden: b, tolerances, names };
      differences.push(...compareTable(sides, chaoticAfter));
    } else if (a || b) differences.push(failure(`${names[a ? 1 : 0]} lacks ${name}.csv`));
  }
  yield* differences;
  if (ours.stateHash !== golden.stateHash) {
    yield { message: `state hash: ${ours.stateHash} against ${golden.stateHash}`, fails: false };
  } else if (differences.length === 0 && !isDeepStrictEqual(ourTables, goldenTables)) {
    yield { message: "values differ where the flow is chaotic", fails: false };
  }
}

/** Every way in which a run differs from its golden, within the tolerances or not. */
export function compareOutcomes(ours: Outcome, golden: Outcome, rules: Rules): Difference[] {
  return [...findDifferences(ours, golden, rules)];
}

export function goldenVerdict(differences: Difference[]): GoldenVerdict {
  if (differences.some(({ fails }) => fails)) return "fail";
  return differences.some(({ isRemark }) => !isRemark) ? "close" : "identical";
}
