/** Whether a tier's goldens are whole and still current, told without running it to the end. */
import { rowTime } from "../run/schedule.ts";
import type { Sheet } from "../formats/csv_table.ts";
import { explain, type GateCase } from "./cases.ts";
import type { Row, RunSettings } from "./checks.ts";
import { compareOutcomes, findFlaws, type Outcome } from "./comparison.ts";
import { firstRows } from "./first_rows.ts";
import { type GateOptions, goldenFolder } from "./gate.ts";
import { type Golden, readGolden } from "./golden.ts";
import { setupOf } from "./job.ts";
import type { Sheets } from "./tables.ts";

export interface Freshness {
  verdict: "current" | "stale" | "broken";
  causes: string[];
}

async function findGaps({ folder, runs }: GateCase, golden: Golden): Promise<string[]> {
  const gaps = [...golden.runs.keys()].filter((name) => !(name in runs))
    .map((name) => `the golden has an extra run, ${name}`);
  for (const [name, settings] of Object.entries(runs)) {
    const sheets = golden.runs.get(name)?.sheets ?? {};
    const needed = settings.tabulate ? ["table"] : ["series", "bodies", "events"];
    gaps.push(...needed.filter((sheet) => !(sheet in sheets)).map((s) => `${name} lacks ${s}.csv`));
    gaps.push(...findFlaws(sheets, name).map(({ message }) => message));
    if (!sheets.series) continue;
    const setup = await setupOf(folder, settings),
      times = sheets.series.rows.map((row) => row.time);
    if (
      times.at(-1) !== setup.time.end || times.some((time, row) => time !== rowTime(row, setup))
    ) {
      gaps.push(`${name} does not have every row up to t = ${setup.time.end}`);
    }
  }
  return gaps;
}

function sheetOf(rows: Row[], like?: Sheet): Sheet {
  return { columns: rows.length > 0 ? Object.keys(rows[0]) : like?.columns ?? [], rows };
}

/** How the start of a run, or the whole of a table, has left its golden. */
async function findDrift(
  folder: string,
  settings: RunSettings,
  golden: Outcome,
  threads: number,
): Promise<string[]> {
  const setup = settings.tabulate ? undefined : await setupOf(folder, settings);
  const made = setup ? await firstRows(setup, threads) : { table: await settings.tabulate!() };
  const ours: Sheets = {}, theirs: Sheets = {};
  for (const [name, rows] of Object.entries(made) as [keyof Sheets, Row[]][]) {
    const whole = golden.sheets[name]!;
    ours[name] = sheetOf(rows, whole);
    theirs[name] = setup ? { ...whole, rows: whole.rows.slice(0, rows.length) } : whole;
  }
  const [a, b] = [ours, theirs].map((sheets) => ({ sheets, stateHash: "" }));
  return compareOutcomes(a, b, { tolerances: settings.tolerances, setup })
    .filter(({ fails }) => fails).map(({ message }) => message);
}

/** Checks every run's golden for gaps, and takes the first steps of the case's first run. */
export async function checkFreshness(gateCase: GateCase, options: GateOptions): Promise<Freshness> {
  try {
    if (gateCase.error) return { verdict: "broken", causes: [gateCase.error] };
    const golden = readGolden(goldenFolder(options, gateCase.name));
    const gaps = await findGaps(gateCase, golden);
    if (gaps.length > 0) return { verdict: "broken", causes: gaps };
    const [name, settings] = Object.entries(gateCase.runs)[0];
    const causes = await findDrift(
      gateCase.folder,
      settings,
      golden.runs.get(name)!,
      options.threads,
    );
    return { verdict: causes.length > 0 ? "stale" : "current", causes };
  } catch (error) {
    return { verdict: "broken", causes: [explain(error)] };
  }
}
