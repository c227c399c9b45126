/** Whether a tier's goldens are whole and still current, told without running it to the end. */
import type { Case } from "../case/case.ts";
import { rowTime } from "../run/schedule.ts";
import { exists } from "../std/files.ts";
import { type GateCase, setupOf } from "./cases/cases.ts";
import { explain } from "./cases/users_code.ts";
import type { Row, RunSettings } from "./checks.ts";
import { type GateOptions, goldenFolder } from "./gate.ts";
import { compareOutcomes, findFlaws } from "./golden/comparison.ts";
import { type Golden, type GoldenRun, readGolden } from "./golden/golden.ts";
import { type TableName, tableOf, type Tables } from "./golden/tables.ts";
import { historyOf } from "./jobs/branching.ts";
import { makeTable } from "./jobs/job.ts";
import { firstRows } from "./jobs/same_solver.ts";
import { findSampleChange, topologySample } from "./jobs/topology_sample.ts";
import { lateKeysOf } from "./stored_run.ts";

export interface Freshness {
  verdict: "current" | "stale" | "broken";
  causes: string[];
}

/** One run of the case beside its golden. A table has no `setup`. */
interface Pairing {
  name: string;
  settings: RunSettings;
  setup?: Case;
  golden: GoldenRun;
}

/** What is wrong with a run's golden in itself. */
function findDamage(name: string, { tables, headings = {}, reached }: GoldenRun): string[] {
  const owed = [...tables.series ? ["bodies", "events"] : [], ...Object.keys(headings)];
  const damage = [...new Set(owed)].filter((table) => !(table in tables))
    .map((table) => `${name} lacks ${table}.csv`);
  for (const [table, heading] of Object.entries(headings)) {
    const columns = tables[table as TableName]?.columns;
    const lost = columns
      ? heading.split(",").filter((column) => !`,${columns},`.includes(`,${column},`))
      : [];
    if (lost.length > 0) damage.push(`${name} lacks ${lost.join(", ")} of ${table}.csv`);
  }
  if (reached !== undefined && tables.series && tables.series.rows.at(-1)?.time !== reached) {
    damage.push(`${name} does not have every row up to t = ${reached}`);
  }
  return [...damage, ...findFlaws(tables, name).map(({ message }) => message)];
}

function findChangedKeys({ name, setup, golden }: Pairing): string[] {
  if (!setup !== !golden.tables.series) return [`${name} was ${setup ? "a table" : "a flow"}`];
  const now = setup ? lateKeysOf(setup) : {};
  return Object.entries(golden.lateKeys ?? {}).filter(([key, was]) => `${was}` !== `${now[key]}`)
    .map(([key, was]) => `${name}: ${key} was ${was} and is now ${now[key]}`);
}

function findGaps({ name, setup, golden }: Pairing): string[] {
  if (!setup) return [];
  const times = golden.tables.series!.rows.map((row) => row.time);
  const end = golden.reached ?? setup.time.end;
  const isWhole = times.at(-1) === end && times.every((time, row) => time === rowTime(row, setup));
  return isWhole ? [] : [`${name} does not have every row up to t = ${end}`];
}

/** A golden that has no sample can vouch only for runs without topology changes. */
async function findTopologyDrift({ topologySample: was, runs }: Golden): Promise<string[]> {
  const hasEvents = runs.values().some(({ tables }) => !!tables.events?.rows.length);
  if (!was) return hasEvents ? ["it has topology changes, and no record of what made them"] : [];
  const change = findSampleChange(was, (await topologySample()).lines);
  return change ? [change] : [];
}

/** How the start of a run, or the whole of a table, has left its golden. */
async function findDrift({ name, settings, setup, golden }: Pairing, threads: number) {
  const most = golden.tables.series?.rows.length;
  const made = setup ? await firstRows(setup, threads, most) : { table: await makeTable(settings) };
  const ours: Tables = {}, theirs: Tables = {};
  for (const [table, rows] of Object.entries(made) as [TableName, Row[]][]) {
    const whole = golden.tables[table]!;
    ours[table] = rows.length > 0 ? tableOf(rows) : { ...whole, rows };
    theirs[table] = setup ? { ...whole, rows: whole.rows.slice(0, rows.length) } : whole;
  }
  const [a, b] = [ours, theirs].map((tables) => ({ tables, stateHash: "" }));
  return compareOutcomes(a, b, { tolerances: settings.tolerances, setup })
    .filter(({ fails }) => fails).map(({ message }) => `${name}: ${message}`);
}

/** Of runs that begin alike, one shows it. */
async function findAnyDrift(pairings: Pairing[], threads: number): Promise<string[]> {
  const starts = Map.groupBy(pairings, ({ name, setup }) => setup ? historyOf(setup) : name);
  for (const [first] of starts.values()) {
    const causes = await findDrift(first, threads);
    if (causes.length > 0) return causes;
  }
  return [];
}

/** Ever dearer tests, each with the verdict that its causes give. */
async function* examine(
  { name: caseName, folder, runs }: GateCase,
  options: GateOptions,
): AsyncGenerator<Freshness> {
  const place = goldenFolder(options, caseName);
  if (!exists(place)) yield { verdict: "stale", causes: ["it has no golden yet"] };
  const golden = readGolden(place);
  yield { verdict: "broken", causes: [...golden.runs].flatMap((run) => findDamage(...run)) };

  const [names, blessed] = [Object.keys(runs), [...golden.runs.keys()]]
    .map((list) => list.sort().join(", "));
  const otherRuns = `the case has the runs ${names}; the golden ${blessed}`;
  yield { verdict: "stale", causes: names === blessed ? [] : [otherRuns] };
  const pairings: Pairing[] = [];
  for (const [name, settings] of Object.entries(runs)) {
    const setup = settings.tabulate ? undefined : await setupOf(folder, settings);
    pairings.push({ name, settings, setup, golden: golden.runs.get(name)! });
  }
  yield { verdict: "stale", causes: pairings.flatMap(findChangedKeys) };
  yield { verdict: "broken", causes: pairings.flatMap(findGaps) };
  yield { verdict: "stale", causes: await findTopologyDrift(golden) };
  yield { verdict: "stale", causes: await findAnyDrift(pairings, options.threads) };
}

export async function checkFreshness(gateCase: GateCase, options: GateOptions): Promise<Freshness> {
  if (gateCase.error !== undefined) return { verdict: "broken", causes: [gateCase.error] };
  try {
    for await (const found of examine(gateCase, options)) if (found.causes.length > 0) return found;
    return { verdict: "current", causes: [] };
  } catch (error) {
    return { verdict: "broken", causes: [explain(error)] };
  }
}
