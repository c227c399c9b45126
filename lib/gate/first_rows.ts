/** The start of a run, which is cheap to make again and shows whether the solver has changed. */
import { startOptions } from "../run/handle.ts";
import { rowTime } from "../run/schedule.ts";
import { numbersIn } from "../formats/csv_table.ts";
import type { Case } from "../case/case.ts";
import { Simulation } from "../simulation/simulation.ts";
import { InputError } from "../std/errors.ts";
import type { Row } from "./checks.ts";
import { readSheet } from "./tables.ts";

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
    return numbersIn(readSheet(folder, "series")).slice(0, -1);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Refuses a folder whose first rows this solver does not give again, to the bit. */
export async function checkSameSolver(folder: string, setup: Case): Promise<void> {
  const stored = storedRows(folder).filter(({ step }) => step <= MOST_STEPS);
  if (stored.length === 0) return;
  const { series } = await firstRows(setup, 1, stored.length);
  series.forEach((row, index) => {
    const then = stored[index];
    const column = Object.keys(then).find((name) => `${then[name]}` !== `${row[name]}`);
    if (!column) return;
    throw new InputError(
      `${folder} is from another version of the solver: at t = ${then.time}, ${column} was ` +
        `${then[column]} and is now ${row[column]}. Leave out --resume to run it afresh`,
    );
  });
}
