/** One run of a sweep. */
import type { Case } from "../case/case.ts";
import { runCase } from "../run/run.ts";
import { exitCodeOf, Interrupted } from "../std/errors.ts";
import type { Task } from "./jobs/schedule.ts";
import { performer } from "./jobs/worker.ts";

export interface RunJob extends Task {
  /** Its place among the sweep's runs. */
  index: number;
  setup: Case;
  out: string;
}

export const RUNNER = performer<RunJob>(import.meta.url, async ({ label, setup, out }, options) => {
  const onNotice = (message: string): void => console.error(`${label}: ${message}`);
  try {
    // The sweep tells the warnings of all its runs together, at its end.
    await runCase(setup, { ...options, out, resume: true, onNotice, onWarning: () => {} });
  } catch (error) {
    const { message, stack = String(error) } = error as Error;
    const exitCode = error instanceof Interrupted ? error.exitCode : undefined;
    return { message: exitCodeOf(error) ? message : stack, exitCode };
  }
});
