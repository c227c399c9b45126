/** Gives a case whose runs have ended its two verdicts. */
import { eventsIn, numbersIn } from "../formats/csv_table.ts";
import type { Curve, GoldenVerdict, PhysicsVerdict, Plot } from "../report/content.ts";
import { InputError } from "../std/errors.ts";
import type { GateCase } from "./cases/cases.ts";
import { explain } from "./cases/users_code.ts";
import type { FinishedRun, Tier } from "./checks.ts";
import {
  compareOutcomes,
  type Difference,
  goldenVerdict,
  type Outcome,
} from "./golden/comparison.ts";
import { type Golden, readGolden } from "./golden/golden.ts";
import type { Tables } from "./golden/tables.ts";
import { refuseUnknownColumns } from "./golden/tolerances.ts";
import type { Job } from "./jobs/job.ts";
import type { Order } from "./physics/check_worker.ts";
import { examine } from "./physics/examination.ts";
import { type Findings, newJudge, physicsVerdict } from "./physics/judge.ts";
import { findUnfinished, readOutcome, type StoredRun } from "./stored_run.ts";

export interface CaseResult {
  name: string;
  description: string;
  physics: PhysicsVerdict;
  golden: GoldenVerdict;
  /** Why the case could not be run or judged. */
  error?: string;
  findings: Findings;
  differences: Difference[];
  runs: StoredRun[];
  /** The golden, if one could be read. */
  blessed?: Golden;
}

function present({ folder, summary }: StoredRun, tables: Tables): FinishedRun {
  const [series, bodies, observed, table] = (["series", "bodies", "observed", "table"] as const)
    .map((name) => numbersIn(tables[name]));
  const [probes, wallForces] = [tables.probes?.rows ?? [], tables.wall_forces?.rows ?? []];
  const rows = { series, bodies, events: eventsIn(tables.events), observed, table };
  return structuredClone({ folder, ...rows, probes, wallForces, summary: summary ?? {} });
}

/** The runs as the checks get them: with their own numbers, and with those of the golden. */
function sidesOf(runs: StoredRun[], golden?: Golden): Order["sides"] {
  const side = (tablesOf: (run: StoredRun) => Tables): Record<string, FinishedRun> =>
    Object.fromEntries(runs.map((run) => [run.name, present(run, tablesOf(run))]));
  const sides: Order["sides"] = [["ours", side((run) => run.tables)]];
  if (golden) sides.push(["golden", side((run) => (golden.runs.get(run.name) ?? run).tables)]);
  return sides;
}

function addGoldenCurves(plots: Plot[], goldenPlots: Plot[]): void {
  for (const plot of plots) {
    const curves = goldenPlots.find(({ title }) => title === plot.title)?.curves ?? [];
    const golden = curves.filter(({ role }) => role === "ours")
      .map((curve): Curve => ({ ...curve, label: `${curve.label}, golden`, role: "golden" }));
    plot.curves = [...golden, ...plot.curves];
  }
}

function plotSeries(title: string, column: string, ours: Outcome, golden: Outcome): Plot {
  const curve = (role: "ours" | "golden", label: string, { tables }: Outcome): Curve => {
    const rows = numbersIn(tables.series);
    return { label, role, x: rows.map((row) => row.time), y: rows.map((row) => row[column]) };
  };
  const curves = [curve("golden", "Golden", golden), curve("ours", "This run", ours)];
  return { title, x: { label: "time" }, y: { label: column }, curves };
}

/** Also plots each column of a series that has left its golden. */
function compareRuns(gateCase: GateCase, result: CaseResult, golden: Golden): Difference[] {
  const [names, blessed] = [Object.keys(gateCase.runs).sort(), [...golden.runs.keys()].sort()];
  if (names.join() !== blessed.join()) {
    const message = `the case has the runs ${names.join(", ")}; the golden ${blessed.join(", ")}`;
    return [{ message, fails: true }];
  }
  return result.runs.flatMap((run) => {
    const [theirs, prefix] = [golden.runs.get(run.name)!, names.length > 1 ? `${run.name}: ` : ""];
    const rules = { ...gateCase.runs[run.name], setup: run.summary?.case };
    return compareOutcomes(run, theirs, rules).map((difference) => {
      const { message, fails, series } = difference, plots = result.findings.plots;
      if (fails && series) plots.push(plotSeries(prefix + series, series, run, theirs));
      return { ...difference, message: prefix + message };
    });
  });
}

export function sumOver(runs: StoredRun[], key: "steps" | "cell_steps" | "solve_seconds"): number {
  return runs.reduce((sum, { summary }) => sum + (summary?.[key] ?? 0), 0);
}

/** The README's first paragraph that is no heading. */
function question(readme: string): string {
  const paragraph = readme.split(/\n\s*\n/).find((text) => /^\s*[^#\s]/.test(text));
  return paragraph?.replace(/\s+/g, " ").trim() ?? "";
}

export function failedCase(
  { name, readme }: Pick<GateCase, "name" | "readme">,
  error: string,
): CaseResult {
  return {
    name,
    description: question(readme),
    physics: "fail",
    golden: "fail",
    error,
    findings: newJudge(readme).findings,
    differences: [],
    runs: [],
  };
}

/** Throws if the run is not whole, or if its settings do not fit it. */
function readRun({ runs }: GateCase, { run: name, out }: Job): StoredRun {
  const run = { name, ...readOutcome(out) }, unfinished = findUnfinished(run);
  if (unfinished) throw new InputError(unfinished);
  refuseUnknownColumns(runs[name].tolerances, run.tables);
  return run;
}

function tryGolden(folder: string): { blessed?: Golden; cause?: string } {
  try {
    return { blessed: readGolden(folder) };
  } catch (error) {
    return { cause: explain(error) };
  }
}

export async function judgeCase(
  gateCase: GateCase,
  jobs: Job[],
  against: { tier: Tier; golden: string },
): Promise<CaseResult> {
  const runs = jobs.map((job) => readRun(gateCase, job));
  const { blessed, cause } = tryGolden(against.golden);
  const { ours, golden } = await examine(gateCase, against.tier, sidesOf(runs, blessed));
  const { findings, error } = ours;
  for (const view of runs.length > 1 ? findings.runs : []) {
    view.label = runs.find(({ folder }) => folder === view.source)?.name;
  }
  const physics = error === undefined ? physicsVerdict(findings.checks) : "fail";
  const result = { ...failedCase(gateCase, ""), physics, error, findings, runs };
  if (!blessed) return { ...result, differences: [{ message: cause!, fails: true }] };
  addGoldenCurves(findings.plots, golden.findings.plots);
  const differences = compareRuns(gateCase, result, blessed);
  return { ...result, blessed, differences, golden: goldenVerdict(differences) };
}
