/** `sweep.csv`: a row for each run. */
import { changesTopology, MARKED_KINDS } from "../report/events.ts";
import { stringify } from "../std/csv.ts";
import { outcomeOf } from "./outcomes/outcome.ts";
import { isFinished, statusOf, type StudyRun } from "./study.ts";

type Cells = Record<string, number | string | undefined>;

const EVENT_COLUMNS = ["events", "coalescences", "breakups", "first_coalescence", "first_breakup"];
const LAST_COLUMNS = ["outcome", "drops", "warnings", "state_hash", "run", "status", "error"];

function eventCells({ data }: StudyRun): Cells {
  if (!data) return {};
  const [merges, breakups] = ["coalescence", "breakup"]
    .map((kind) => data.events.filter((event) => event.kind === kind));
  const firsts = MARKED_KINDS.flatMap((kind) => {
    const first = data.events.find((event) => event.kind === kind);
    return first ? [[`first_${kind}`, first.time]] : [];
  });
  return {
    events: data.events.filter(changesTopology).length,
    coalescences: merges.length,
    breakups: breakups.length,
    ...Object.fromEntries(firsts),
  };
}

/** The cells that do not come from the keys. */
export function resultCells(run: StudyRun): Cells {
  const outcome = isFinished(run) ? outcomeOf(run.data) : undefined;
  return {
    ...run.data?.series.at(-1),
    ...eventCells(run),
    outcome: outcome?.kind,
    drops: outcome?.drops,
    warnings: run.data?.warnings.map(({ kind }) => kind).join(" "),
    state_hash: isFinished(run) ? run.data.summary!.state_hash : undefined,
    run: run.name,
    status: statusOf(run),
    error: run.error?.split("\n")[0],
  };
}

export function sweepTable(keys: string[], rows: { values: unknown[]; cells: Cells }[]): string {
  const series = new Set(rows.flatMap(({ cells }) => Object.keys(cells)));
  const firsts = MARKED_KINDS.map((kind) => `first_${kind}`).filter((name) => series.has(name));
  const ours = [...new Set([...EVENT_COLUMNS, ...firsts, ...LAST_COLUMNS])];
  const columns = [...series.difference(new Set(ours)), ...ours];
  const lines = rows.map(({ values, cells }) => [...values, ...columns.map((name) => cells[name])]);
  return stringify([[...keys, ...columns], ...lines]);
}
