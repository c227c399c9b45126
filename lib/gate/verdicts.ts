/** Gives a case whose runs have ended its two verdicts. */
import type { RunSummary } from "../run/run.ts";
import { eventsIn, numbersIn } from "../formats/csv_table.ts";
import { explain, type GateCase } from "./cases.ts";
import type { FinishedRun, Tier } from "./checks.ts";
import { compareOutcomes, type Difference, goldenVerdict, type Outcome } from "./comparison.ts";
import { type Golden, readGolden } from "./golden.ts";
import { type Job, readSummary } from "./job.ts";
import { type Findings, newJudge, physicsVerdict } from "./judge.ts";
import type { Curve, GoldenVerdict, PhysicsVerdict, Plot } from "../report/content.ts";
import { readSheets, type Sheets } from "./tables.ts";

export interface StoredRun extends Outcome {
  name: string;
  folder: string;
  /** A table has none. */
  summary?: RunSummary;
}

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

export function readOutcome(folder: string): Omit<StoredRun, "name"> {
  const summary = readSummary(folder);
  return { folder, summary, sheets: readSheets(folder), stateHash: summary?.state_hash ?? "" };
}

function present({ folder, summary }: StoredRun, sheets: Sheets): FinishedRun {
  const events = eventsIn(sheets.events);
  const [series, bodies, observed, table] = (["series", "bodies", "observed", "table"] as const)
    .map((name) => structuredClone(numbersIn(sheets[name])));
  return { folder, series, bodies, events, observed, table, summary: summary ?? {} };
}

/** Runs the case's checks on the runs' own numbers, or on those of the golden. */
async function examine(
  { check, readme }: GateCase,
  tier: Tier,
  runs: StoredRun[],
  golden?: Golden,
): Promise<{ findings: Findings; error?: string }> {
  const { judge, findings } = newJudge(readme);
  try {
    const sheets = (run: StoredRun): Sheets => (golden?.runs.get(run.name) ?? run).sheets;
    const shown = runs.map((run) => [run.name, present(run, sheets(run))]);
    await check(judge, Object.fromEntries(shown), tier);
    if (findings.checks.some(({ verdict }) => verdict)) return { findings };
    return { findings, error: "The case made no check" };
  } catch (error) {
    return { findings, error: explain(error) };
  }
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
  const curve = (role: "ours" | "golden", label: string, { sheets }: Outcome): Curve => {
    const rows = numbersIn(sheets.series);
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
    return compareOutcomes(run, theirs, rules).map(({ message, fails, series }) => {
      const plots = result.findings.plots;
      if (fails && series) plots.push(plotSeries(prefix + series, series, run, theirs));
      return { message: prefix + message, fails };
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

export function failedCase({ name, readme }: GateCase, error: string): CaseResult {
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

export async function judgeCase(
  gateCase: GateCase,
  jobs: Job[],
  { tier, golden }: { tier: Tier; golden: string },
): Promise<CaseResult> {
  const runs = jobs.map(({ run, out }) => ({ name: run, ...readOutcome(out) }));
  const { findings, error } = await examine(gateCase, tier, runs);
  const physics = error ? "fail" : physicsVerdict(findings.checks);
  const result = { ...failedCase(gateCase, ""), physics, error, findings, runs };
  let blessed: Golden;
  try {
    blessed = readGolden(golden);
  } catch (cause) {
    return { ...result, differences: [{ message: explain(cause), fails: true }] };
  }
  addGoldenCurves(findings.plots, (await examine(gateCase, tier, runs, blessed)).findings.plots);
  const differences = compareRuns(gateCase, result, blessed);
  return { ...result, blessed, differences, golden: goldenVerdict(differences) };
}
