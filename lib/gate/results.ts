/** Tells the verdicts: as text, and in `summary.json`, `junit.xml` and `report.html`. */
import { join } from "node:path";
import { writeAtomically, writeJson } from "../std/files.ts";
import { formatDuration } from "../run/progress.ts";
import { VERSIONS } from "../run/versions.ts";
import type { Tier } from "./checks.ts";
import { describeCheck } from "./judge.ts";
import { RESULTS } from "./output_folder.ts";
import type { CaseReport, PhysicsVerdict } from "../report/content.ts";
import { type Markup, markup } from "../report/markup.ts";
import { writeReport } from "../report/write_report.ts";
import { type CaseResult, sumOver } from "./verdicts.ts";

const SUMMARY_FORMAT = 1;

export function hasFailed({ physics, golden }: CaseResult): boolean {
  return physics === "fail" || golden === "fail";
}

/** Why the physics has this verdict, a line for each cause. */
export function physicsLines(result: CaseResult, verdict: PhysicsVerdict): string[] {
  const checks = result.findings.checks.filter((check) => check.verdict === verdict);
  return [
    ...verdict === "fail" && result.error ? [result.error] : [],
    ...checks.map(describeCheck),
  ];
}

function goldenLines({ golden, differences }: CaseResult): string[] {
  const lines = differences.filter(({ fails }) => fails).map(({ message }) => message);
  return golden === "fail" && lines.length === 0 ? ["there is no whole run to compare"] : lines;
}

export function describeResult(result: CaseResult): string {
  const tag = (kind: string) => (line: string) =>
    `  ${result.name}, ${kind}: ${line.replaceAll("\n", "\n    ")}`;
  return [
    `${result.name.padEnd(24)} physics ${result.physics.padEnd(9)} golden ${result.golden}`,
    ...physicsLines(result, "fail").map(tag("physics")),
    ...physicsLines(result, "deviates").map(tag("deviates")),
    ...goldenLines(result).map(tag("golden")),
  ].join("\n");
}

/** Such as "Physics: 11 pass, 1 deviates. Golden: 12 identical." */
export function describeTotals(results: CaseResult[]): string {
  const count = (kind: "physics" | "golden"): string =>
    [...Map.groupBy(results, (result) => result[kind])]
      .map(([verdict, { length }]) => `${length} ${verdict}`).join(", ");
  return `Physics: ${count("physics")}. Golden: ${count("golden")}.`;
}

/** Two tests a case. JUnit has no word for `deviates`; "skipped" is neither pass nor failure. */
function junitTests(result: CaseResult): Markup {
  const test = (name: "physics" | "golden", lines: string[], seconds: number): Markup => {
    const tag = { fail: "failure", deviates: "skipped" }[result[name] as string];
    const cause = tag && markup`<${tag} message="${lines[0]}">${lines.join("\n")}</${tag}>`;
    const time = seconds.toFixed(3);
    return markup`<testcase classname="${result.name}" name="${name}" time="${time}">${cause}</testcase>\n`;
  };
  return markup`${[
    test("physics", physicsLines(result, result.physics), sumOver(result.runs, "solve_seconds")),
    test("golden", goldenLines(result), 0),
  ]}`;
}

function toJunit(results: CaseResult[], tier: Tier): string {
  const verdicts = results.flatMap(({ physics, golden }) => [physics, golden]);
  const [failures, skipped] = ["fail", "deviates"]
    .map((kind) => verdicts.filter((verdict) => verdict === kind).length);
  const totals = markup`tests="${verdicts.length}" failures="${failures}" skipped="${skipped}"`;
  const { source } = markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${totals}>
<testsuite name="validate ${tier}" ${totals}>
${results.map(junitTests)}</testsuite>
</testsuites>\n`;
  // XML 1.0 has no way to write most control characters.
  return source.replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]/gu, "\ufffd");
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
  const goldenFailures = goldenLines(result);
  return { name, description, physics, golden, error, facts, goldenFailures, ...findings };
}

export async function writeResults(out: string, results: CaseResult[], tier: Tier): Promise<void> {
  writeJson(join(out, RESULTS.summary), {
    format: SUMMARY_FORMAT,
    tier,
    passed: !results.some(hasFailed),
    cases: results.map(toSummary),
    versions: VERSIONS,
  });
  writeAtomically(join(out, RESULTS.junit), [toJunit(results, tier)]);
  await writeReport(join(out, RESULTS.report), {
    title: "Pinchoff validation",
    facts: { Tier: tier, Pinchoff: VERSIONS.pinchoff, Deno: VERSIONS.deno },
    cases: results.map(toReport),
  });
}
