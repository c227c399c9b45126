/** The golden comparison: one run's files against another's. */
import { isDeepStrictEqual } from "node:util";
import type { Sheet, SheetRow } from "../formats/csv_table.ts";
import type { Case } from "../case/case.ts";
import type { RunSettings, Tolerance } from "./checks.ts";
import type { GoldenVerdict } from "../report/content.ts";
import { peakOf, SHEET_NAMES, type SheetName, type Sheets } from "./tables.ts";
import { chooseTolerances, shareUsed, type Tolerances } from "./tolerances.ts";

export interface Outcome {
  sheets: Sheets;
  /** Empty for a table, and for a run that has not finished. */
  stateHash: string;
}

export interface Difference {
  message: string;
  fails: boolean;
  /** The column of `series.csv` that differs, if it is one. */
  series?: string;
}

export interface Rules extends Pick<RunSettings, "chaoticAfter" | "tolerances"> {
  setup?: Case;
  /** What to call the two sides. */
  names?: [string, string];
}

type Pair = [ours: SheetRow, golden: SheetRow];

/** One file on both sides. */
interface Sides {
  name: SheetName;
  ours: Sheet;
  golden: Sheet;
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

function failure(message: string): Difference {
  return { message, fails: true };
}

function place(row: SheetRow | undefined, index: number): string {
  if (!row) return "nothing";
  if (row.time === undefined) return `row ${index + 1}`;
  return `t = ${row.time}${row.id === undefined ? "" : `, body ${row.id}`}`;
}

function describeShare(share: number): string {
  if (share === Infinity) return "beyond any tolerance";
  return `${Number((100 * share).toPrecision(3))}% of the tolerance`;
}

/** What no comparison can pass: numbers that are not finite, and no rows where some must be. */
export function findFlaws(sheets: Sheets, side: string): Difference[] {
  const flaws = sheets.series || sheets.table ? [] : [`${side} has no series.csv or table.csv`];
  for (const name of SHEET_NAMES) {
    if (!sheets[name]) continue;
    const { columns, rows } = sheets[name];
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
  const keys = name === "events" || name === "table" ? [] : ["time", "id"];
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
  name: SheetName,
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
  const both = (measure: (rows: SheetRow[]) => number) => [ours.rows, golden.rows].map(measure);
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

function* compareSheet(sides: Sides, chaoticAfter: number): Generator<Difference> {
  const { name, ours, golden, tolerances } = sides;
  const part = (isLate: boolean): Sides => {
    const keep = (row: SheetRow): boolean => Number(row.time) > chaoticAfter === isLate;
    const cut = ({ columns, rows }: Sheet): Sheet => ({ columns, rows: rows.filter(keep) });
    return { ...sides, ours: cut(ours), golden: cut(golden) };
  };
  yield* compareColumnNames(sides);
  const pairs = yield* pairRows(part(false));
  for (const column of golden.columns.filter((column) => ours.columns.includes(column))) {
    yield* compareColumn(name, column, pairs, tolerances(name, column));
  }
  yield* compareChaos(part(true), chaoticAfter);
}

/** Every way in which a run differs from its golden, within the tolerances or not. */
export function compareOutcomes(ours: Outcome, golden: Outcome, rules: Rules): Difference[] {
  const { names = ["the run", "the golden"], chaoticAfter = Infinity } = rules;
  const tolerances = chooseTolerances(golden.sheets, rules.setup, rules.tolerances);
  const differences = [...findFlaws(ours.sheets, names[0]), ...findFlaws(golden.sheets, names[1])];
  for (const name of SHEET_NAMES) {
    const [a, b] = [ours.sheets[name], golden.sheets[name]];
    if (a && b) {
      const sides = { name, ours: a, golden: b, tolerances, names };
      differences.push(...compareSheet(sides, chaoticAfter));
    } else if (a || b) differences.push(failure(`${names[a ? 1 : 0]} lacks ${name}.csv`));
  }
  if (ours.stateHash !== golden.stateHash) {
    const message = `state hash: ${ours.stateHash} against ${golden.stateHash}`;
    differences.push({ message, fails: false });
  } else if (differences.length === 0 && !isDeepStrictEqual(ours.sheets, golden.sheets)) {
    differences.push({ message: "values differ where the flow is chaotic", fails: false });
  }
  return differences;
}

export function goldenVerdict(differences: Difference[]): GoldenVerdict {
  if (differences.some(({ fails }) => fails)) return "fail";
  return differences.length > 0 ? "close" : "identical";
}
