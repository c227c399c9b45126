/** Tells the verdicts: as text, and in `summary.json`, `junit.xml` and `report.html`. */
import { join } from "node:path";
import { writeAtomically, writeJson } from "../std/files.ts";
import { formatDuration } from "../run/progress.ts";
import { VERSIONS } from "../run/versions.ts";
import type { Tier } from "./checks.ts";
import { describeCheck } from "./physics/judge.ts";
import { RESULTS } from "./output_folder.ts";
import type { CaseReport, PhysicsVerdict } from "../report/content.ts";
import { writeReport } from "../report/write_report.ts";
import { type Test, toJunit } from "./junit.ts";
import { type CaseResult, sumOver } from "./verdicts.ts";

const SUMMARY_FORMAT = 1;

export function hasFailed({ physics, golden }: CaseResult): boolean {
  return physics === "fail" || golden === "fail";
}

/** Why the physics has this verdict, a line for each cause. */
export function physicsLines(result: CaseResult, verdict: PhysicsVerdict): string[] {
  const checks = result.findings.checks.filter((check) => check.verdict === verdict);
  return [
    ...verdict === "fail" && result.error !== undefined ? [result.error] : [],
    ...checks.map(describeCheck),
  ];
}

function goldenLines({ golden, differences }: CaseResult): string[] {
  const lines = differences.filter(({ fails }) => fails).map(({ message }) => message);
  return golden === "fail" && lines.length === 0 ? ["there is no whole run to compare"] : lines;
}

/** What changes no verdict but must be seen: the runs' own warnings, and the judge's. */
export function warningLines({ runs, findings }: CaseResult): string[] {
  const ofRuns = runs.flatMap(({ name, summary }) =>
    (summary?.warnings ?? [])
      .map(({ message }) => runs.length > 1 ? `${name}: ${message}` : message)
  );
  return [...ofRuns, ...findings.warnings];
}

function remarkLines({ differences }: CaseResult): string[] {
  return differences.filter(({ isRemark }) => isRemark).map(({ message }) => message);
}

export function describeResult(result: CaseResult): string {
  const tag = (kind: string) => (line: string) =>
    `  ${result.name}, ${kind}: ${line.replaceAll("\n", "\n    ")}`;
  return [
    `${result.name.padEnd(24)} physics ${result.physics.padEnd(9)} golden ${result.golden}`,
    ...physicsLines(result, "fail").map(tag("physics")),
    ...physicsLines(result, "deviates").map(tag("deviates")),
    ...goldenLines(result).map(tag("golden")),
    ...warningLines(result).map(tag("warning")),
    ...remarkLines(result).map(tag("note")),
  ].join("\n");
}

/** Such as "Physics: 11 pass, 1 deviates. Golden: 12 identical." */
export function describeTotals(results: CaseResult[]): string {
  const count = (kind: "physics" | "golden"): string =>
    [...Map.groupBy(results, (result) => result[kind])]
      .map(([verdict, { length }]) => `${length} ${verdict}`).join(", ");
  return `Physics: ${count("physics")}. Golden: ${count("golden")}.`;
}

/** Two tests a case. */
function toTests(result: CaseResult): Test[] {
  const { name: group, physics, golden, runs } = result;
  const seconds = sumOver(runs, "solve_seconds");
  return [
    { group, name: "physics", verdict: physics, lines: physicsLines(result, physics), seconds },
    { group, name: "golden", verdict: golden, lines: goldenLines(result), seconds: 0 },
  ];
}

function toSummary(result: CaseResult): object {
  const { name, physics, golden, error, findings, runs } = result;
  return {
    name,
    physics,
    golden,
    error,
    checks: findings.checks,
    golden_failures: goldenLines(result),
    golden_notes: remarkLines(result),
    warnings: warningLines(result),
    state_hashes: Object.fromEntries(runs.map((run) => [run.name, run.stateHash])),
    steps: sumOver(runs, "steps"),
    cell_steps: sumOver(runs, "cell_steps"),
    solve_seconds: sumOver(runs, "solve_seconds"),
  };
}

function toReport(result: CaseResult): CaseReport {
  const { name, description, physics, golden, error, findings, runs, blessed } = result;
  const facts: Record<string, string> = {};
  if (runs.some(({ summary }) => summary)) {
    facts["Steps"] = String(sumOver(runs, "steps"));
    facts["Time in steps"] = formatDuration(sumOver(runs, "solve_seconds"));
  }
  if (blessed) {
    facts["Blessed because"] = blessed.reason;
    facts["Blessed with"] = Object.entries(blessed.versions).map((pair) => pair.join(" ")).join(
      ", ",
    );
  }
  if (remarkLines(result).length > 0) facts["Note"] = remarkLines(result).join(". ");
  const said = { goldenFailures: goldenLines(result), warnings: warningLines(result) };
  return { name, description, physics, golden, error, facts, ...findings, ...said };
}

export async function writeResults(out: string, results: CaseResult[], tier: Tier): Promise<void> {
  writeJson(join(out, RESULTS.summary), {
    format: SUMMARY_FORMAT,
    tier,
    passed: !results.some(hasFailed),
    cases: results.map(toSummary),
    versions: VERSIONS,
  });
  writeAtomically(join(out, RESULTS.junit), [
    toJunit(`validate ${tier}`, results.flatMap(toTests)),
  ]);
  await writeReport(join(out, RESULTS.report), {
    title: "Pinchoff validation",
    citesPaper: results.some(({ findings }) =>
      findings.checks.some(({ source }) => source.startsWith("The paper, section 4"))
    ),
    facts: { Tier: tier, Pinchoff: VERSIONS.pinchoff, Deno: VERSIONS.deno },
    cases: results.map(toReport),
  });
}
