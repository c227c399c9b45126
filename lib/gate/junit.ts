/** Verdicts as JUnit XML, by the schema of Jenkins' xUnit plugin, which is the strictest in use. */
import type { GoldenVerdict, PhysicsVerdict } from "../report/content.ts";
import { type Markup, markup } from "../report/markup.ts";
import { sum } from "../std/sum.ts";

export interface Test {
  group: string;
  name: string;
  verdict: PhysicsVerdict | GoldenVerdict;
  /** The causes of the verdict. */
  lines: string[];
  seconds: number;
}

/** JUnit has no word for `deviates`; "skipped" is neither pass nor failure. */
const TAGS: Partial<Record<Test["verdict"], string>> = { fail: "failure", deviates: "skipped" };

function toTestcase({ group, name, verdict, lines, seconds }: Test): Markup {
  const tag = TAGS[verdict], time = seconds.toFixed(3);
  const cause = tag && markup`<${tag} message="${lines[0]}">${lines.join("\n")}</${tag}>`;
  return markup`<testcase classname="${group}" name="${name}" time="${time}">${cause}</testcase>\n`;
}

export function toJunit(suite: string, tests: Test[]): string {
  const [failures, skipped] = ["fail", "deviates"]
    .map((kind) => tests.filter(({ verdict }) => verdict === kind).length);
  const time = sum(tests.map(({ seconds }) => seconds)).toFixed(3);
  const totals = markup`errors="0" time="${time}" tests="${tests.length}" failures="${failures}"`;
  const { source } = markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${totals}>
<testsuite name="${suite}" ${totals} skipped="${skipped}">
${tests.map(toTestcase)}</testsuite>
</testsuites>\n`;
  // XML 1.0 has no way to write most control characters.
  return source.replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]/gu, "\ufffd");
}
