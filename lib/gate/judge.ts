/** The physics verdict: takes down what a case's checks find, and holds it against the bounds. */
import { InputError } from "../std/errors.ts";
import { refuseUnknownKeys } from "./cases.ts";
import type { Bound, Judge } from "./checks.ts";
import type { Cell, CheckRow, PhysicsVerdict, Plot, RunView, Table } from "../report/content.ts";
import { formatCell } from "../report/markup.ts";

export interface Findings {
  checks: CheckRow[];
  plots: Plot[];
  tables: Table[];
  runs: RunView[];
}

type Limit = Exclude<keyof Bound, "reference" | "source" | "deviates" | "equals">;
type Test = (value: number, limit: number, reference: number) => boolean;

const LIMITS: Record<Limit, [wording: string, test: Test]> = {
  within: ["within", (value, share, aim) => Math.abs(value - aim) <= share * Math.abs(aim)],
  plusMinus: ["within ±", (value, distance, aim) => Math.abs(value - aim) <= distance],
  atLeast: ["at least", (value, limit) => value >= limit],
  atMost: ["at most", (value, limit) => value <= limit],
  above: ["above", (value, limit) => value > limit],
  below: ["below", (value, limit) => value < limit],
};
const KEYS = [...Object.keys(LIMITS), "equals", "reference", "source", "deviates"];

function limitsOf(bound: Bound): Limit[] {
  return (Object.keys(LIMITS) as Limit[]).filter((limit) => limit in bound);
}

function describe(bound: Bound): string {
  const parts = limitsOf(bound).map((limit) => {
    const size = Number(bound[limit]);
    const text = limit === "within" ? `${formatCell(100 * size)}%` : formatCell(size);
    return `${LIMITS[limit][0]} ${text}`;
  });
  return [...parts, ..."equals" in bound ? ["equal"] : []].join(" and ");
}

function meets(value: Cell, bound: Bound): boolean {
  if ("equals" in bound && value !== bound.equals) return false;
  if (typeof value === "string") return limitsOf(bound).length === 0;
  return Number.isFinite(value) &&
    limitsOf(bound).every((limit) =>
      LIMITS[limit][1](value, bound[limit] ?? NaN, Number(bound.reference ?? NaN))
    );
}

function rule(name: string, value: Cell, bound: Bound, readme: string): Partial<CheckRow> {
  if (meets(value, bound)) return { verdict: "pass" };
  if (!bound.deviates) return { verdict: "fail" };
  const { between: [atLeast, atMost], because } = bound.deviates;
  if (!meets(value, { atLeast, atMost, source: "" })) {
    return { verdict: "fail", note: `The studied miss lies between ${atLeast} and ${atMost}` };
  }
  if (readme.replace(/\s+/g, " ").includes(name)) return { verdict: "deviates", note: because };
  return { verdict: "fail", note: "To deviate, this check must be named in the case's README.md" };
}

function toRow(name: string, value: Cell, bound: Bound): CheckRow {
  refuseUnknownKeys(bound, KEYS, `The check "${name}"`);
  const { reference = bound.equals ?? "", source = "" } = bound;
  return { name, value: value ?? NaN, reference, bound: describe(bound), source };
}

/** A judge, and the findings that it fills. Its methods need no `this`. */
export function newJudge(readme: string): { judge: Judge; findings: Findings } {
  const findings: Findings = { checks: [], plots: [], tables: [], runs: [] };
  const judge: Judge = {
    check(name, value, bound) {
      const row = toRow(name, value, bound);
      if (!row.bound) throw new InputError(`The check "${name}" has no bound, so it cannot fail`);
      findings.checks.push({ ...row, ...rule(name, row.value, bound, readme) });
    },
    report(name, value, against) {
      findings.checks.push({ ...toRow(name, value, against), bound: "not judged" });
    },
    plot: (plot) => void findings.plots.push(plot),
    table: (table) => void findings.tables.push(table),
    outline(fronts, keyTimes) {
      const source = Array.isArray(fronts) ? fronts : fronts.folder;
      const known = keyTimes?.filter(({ time }) => Number.isFinite(time));
      findings.runs.push({ source, keyTimes: known?.sort((a, b) => a.time - b.time) });
    },
  };
  return { judge, findings };
}

/** The worst verdict among the checks. */
export function physicsVerdict(checks: CheckRow[]): PhysicsVerdict {
  const verdicts = checks.map(({ verdict }) => verdict);
  return (["fail", "deviates", "pass"] as const).find((kind) => verdicts.includes(kind)) ?? "fail";
}

export function describeCheck({ name, value, reference, bound, source, note }: CheckRow): string {
  const aim = reference === "" ? "" : ` against ${formatCell(reference)}`;
  const text = `${name}: ${formatCell(value)}${aim}, must be ${bound} (${source})`;
  return note ? `${text}. ${note}` : text;
}
