/** Whether the solver has changed since a run began. Its start is cheap to make again. */
import { join } from "node:path";
import { hasFronts } from "../../case/has_fronts.ts";
import { startOptions } from "../../run/handle.ts";
import { rowTime } from "../../run/schedule.ts";
import { numbersIn } from "../../formats/csv_table.ts";
import type { Case } from "../../case/case.ts";
import { Simulation } from "../../simulation/simulation.ts";
import { InputError } from "../../std/errors.ts";
import { exists, readInput, readJson, writeJson } from "../../std/files.ts";
import { decodeText } from "../../std/text.ts";
import type { Row } from "../checks.ts";
import { readTable, tablePath } from "../golden/tables.ts";
import { SAMPLE_FILE } from "../output_folder.ts";
import { findSampleChange, type TopologySample } from "./topology_sample.ts";

const SAMPLE_FORMAT = 1;
const LEAST_STEPS = 5;
/** A row that takes more steps is too dear to make again at every resumption. */
const MOST_STEPS = 50;

/** The rows that cover the first few steps, but no more than `most`. */
export async function firstRows(
  setup: Case,
  threads?: number,
  most = Infinity,
): Promise<Record<"series" | "bodies", Row[]>> {
  const simulation = await Simulation.create(setup, startOptions({ threads }));
  const rows = { series: [] as Row[], bodies: [] as Row[] };
  try {
    while (
      simulation.steps < LEAST_STEPS && simulation.time < setup.time.end &&
      rows.series.length < most
    ) {
      const until = rowTime(rows.series.length, setup);
      while (simulation.time < until) simulation.step(until);
      const { series, bodies } = simulation.measure();
      rows.series.push(series);
      rows.bodies.push(...bodies);
    }
    return rows;
  } finally {
    simulation.close();
  }
}

/** Without the last, which may be cut short. Damage is left for the resumption to find. */
function storedRows(folder: string): Row[] {
  try {
    return numbersIn(readTable(folder, "series")).slice(0, -1);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

async function findFlowChange(folder: string, setup: Case): Promise<string | undefined> {
  const stored = storedRows(folder).filter(({ step }) => step <= MOST_STEPS);
  if (stored.length === 0) return undefined;
  const { series } = await firstRows(setup, 1, stored.length);
  for (const [index, row] of series.entries()) {
    const then = stored[index];
    const column = Object.keys(then).find((name) => `${then[name]}` !== `${row[name]}`);
    if (column) {
      return `at t = ${then.time}, ${column} was ${then[column]} and is now ${row[column]}`;
    }
  }
}

export function hasSample(folder: string): boolean {
  return exists(join(folder, SAMPLE_FILE));
}

export function writeSample(folder: string, sample: TopologySample): void {
  writeJson(join(folder, SAMPLE_FILE), { format: SAMPLE_FORMAT, ...sample });
}

function findTopologyChange(folder: string, sample: TopologySample): string | undefined {
  if (!hasSample(folder)) {
    const path = tablePath(folder, "events");
    const hasEvents = exists(path) && /\n./.test(decodeText(readInput(path)));
    return hasEvents ? "it has topology changes, and no record of what made them" : undefined;
  }
  const path = join(folder, SAMPLE_FILE);
  const { lines = [], hash } = readJson<TopologySample & { format: number }>(path, SAMPLE_FORMAT);
  if (hash === sample.hash) return undefined;
  return findSampleChange(lines, sample.lines) ?? "the sample of topology changes has other bits";
}

/** Refuses a folder that this solver would not give again, to the bit. A table has no `setup`. */
export async function checkSameSolver(
  folder: string,
  sample: TopologySample,
  setup?: Case,
): Promise<void> {
  const change = (setup && await findFlowChange(folder, setup)) ??
    (setup && !hasFronts(setup) ? undefined : findTopologyChange(folder, sample));
  if (change === undefined) return;
  throw new InputError(
    `${folder} is from another version of the solver: ${change}. ` +
      "Leave out --resume to run it afresh",
  );
}
