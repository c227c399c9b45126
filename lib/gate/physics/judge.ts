/** The physics verdict: takes down what a case's checks find, and holds it against the bounds. */
import type { Cell, CheckRow, PhysicsVerdict, Plot, RunView, Table } from "../../report/content.ts";
import { formatCell } from "../../report/markup.ts";
import { InputError } from "../../std/errors.ts";
import { conform } from "../cases/schema.ts";
import type { Bound, Judge } from "../checks.ts";
import { describeBound, findDefect, meets, testsReference } from "./bounds.ts";
import { checkSchema, outlineSchema, plotSchema, tableSchema } from "./schema.ts";

export interface Findings {
  checks: CheckRow[];
  plots: Plot[];
  tables: Table[];
  runs: RunView[];
  /** Of checks that say less than they seem to. They change no verdict. */
  warnings: string[];
}

type Value = Cell | boolean;
type Ruling = Pick<CheckRow, "verdict" | "note">;

function rule(name: string, value: Value, bound: Bound, readme: string): Ruling {
  const defect = findDefect(bound);
  if (defect) return { verdict: "fail", note: defect };
  if (meets(value, bound)) return { verdict: "pass" };
  if (!bound.deviates) return { verdict: "fail" };
  const { between: [atLeast, atMost], because } = bound.deviates;
  if (!meets(value, { atLeast, atMost, source: "" })) {
    return { verdict: "fail", note: `The studied miss lies between ${atLeast} and ${atMost}` };
  }
  if (readme.replace(/\s+/g, " ").includes(name)) return { verdict: "deviates", note: because };
  return { verdict: "fail", note: "To deviate, this check must be named in the case's README.md" };
}

function toCell(value: Value): Cell {
  return typeof value === "boolean" ? String(value) : value;
}

function toRow(name: string, value: Value, bound: Bound): CheckRow {
  conform(checkSchema, { name, value, bound }, `The check ${Deno.inspect(name)}`);
  const { reference = bound.equals ?? "", source = "" } = bound;
  return {
    name,
    value: toCell(value ?? NaN),
    reference: toCell(reference),
    bound: describeBound(bound),
    source,
  };
}

/** A pass beside a reference reads as agreement with it. One that is not tested goes in a note. */
function setReferenceAside(row: CheckRow, bound: Bound): CheckRow {
  if (bound.reference === undefined || findDefect(bound) || testsReference(bound)) return row;
  const aside = `The source gives ${formatCell(bound.reference)}, which this bound does not test`;
  const note = row.note ? `${row.note}. ${aside}` : aside;
  return { ...row, reference: toCell(bound.equals ?? ""), note };
}

function toView(given: unknown): RunView {
  const { fronts, keyTimes, timeOrigin } = conform(outlineSchema, given, "judge.outline");
  const known = keyTimes?.filter(({ time }) => Number.isFinite(time)) as RunView["keyTimes"];
  return {
    source: (Array.isArray(fronts) ? fronts : fronts.folder) as RunView["source"],
    keyTimes: known?.sort((a, b) => a.time - b.time),
    ...Number.isFinite(timeOrigin?.time) && { timeOrigin },
  };
}

/** A judge, and the findings that it fills. Its methods throw on what is malformed. */
export function newJudge(readme: string): { judge: Judge; findings: Findings } {
  const findings: Findings = { checks: [], plots: [], tables: [], runs: [], warnings: [] };
  /** The first check that each studied miss excused. */
  const excused = new Map<string, string>();

  function noteExcuse(name: string, { between, because }: NonNullable<Bound["deviates"]>): void {
    const miss = `${between} ${because}`, first = excused.get(miss);
    if (first === undefined) return void excused.set(miss, name);
    findings.warnings.push(
      `"${name}" shares its deviates with "${first}". Give each quantity its own range and reason`,
    );
  }

  const judge: Judge = {
    check(name, value, bound) {
      const row = toRow(name, value, bound);
      if (!row.bound) throw new InputError(`The check "${name}" has no bound, so it cannot fail`);
      const ruling = rule(name, value ?? NaN, bound, readme);
      if (ruling.verdict === "deviates") noteExcuse(name, bound.deviates!);
      findings.checks.push(setReferenceAside({ ...row, ...ruling }, bound));
    },
    report(name, value, against) {
      findings.checks.push({ ...toRow(name, value, against), bound: "not judged" });
    },
    plot: (plot) => void findings.plots.push(conform(plotSchema, plot, "judge.plot")),
    table: (table) => void findings.tables.push(conform(tableSchema, table, "judge.table")),
    outline: (fronts, keyTimes, timeOrigin) =>
      void findings.runs.push(toView({ fronts, keyTimes, timeOrigin })),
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
