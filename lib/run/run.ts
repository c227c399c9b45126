/** Runs a case into a folder, from its start or from a checkpoint. */
import { ALONE, type Communicator } from "../parallel/communicator.ts";
import type { Case } from "../case/case.ts";
import { unitsOf } from "../case/given_units.ts";
import { Simulation } from "../simulation/simulation.ts";
import { describeWarning, type Warning } from "../simulation/warnings/audit.ts";
import { InputError, Interrupted, RunError } from "../std/errors.ts";
import { BrokenFrontError } from "../topology/fronts.ts";
import { readNote, readState } from "./checkpoints/checkpoint_file.ts";
import { type Bookmark, findResumption, type Resumption } from "./checkpoints/checkpoints.ts";
import { type SimulationOptions, startOptions } from "./handle.ts";
import { identify, type Identity } from "./identity.ts";
import type { Progress } from "./progress.ts";
import { type Listeners, Recorder, type RunSummary } from "./output/recorder.ts";
import { checkFolder, checkNothingForeign, lockFolder, tablesOf } from "./run_folder.ts";
import { isCutShort, isDue, rowTime } from "./schedule.ts";
import { emptyMarks } from "./output/tables.ts";
import { completeCase } from "./stored_case.ts";
import { onFirstRank } from "./together.ts";
import { Watch } from "./watch.ts";

export type { RunSummary };

export interface RunOptions extends SimulationOptions {
  /** The run's folder. One that holds a run is refused, unless that run is resumed or replaced. */
  out: string;
  /** Go on from the newest whole checkpoint, or from the start if there is none. */
  resume?: boolean;
  /** Replace an earlier run's own files, and no others, once this run has been set up. */
  overwrite?: boolean;
  ranks?: Communicator;
  /** Stops the run as Ctrl-C does: with a checkpoint, and then an `Interrupted` error. */
  signal?: AbortSignal;
  /** Called after every step. */
  onProgress?: (progress: Progress) => void;
  /** Called at every row of the series; on resuming, only at the new ones. */
  onOutput?: (simulation: Simulation) => void;
  /** Asked at every row. True ends the run there, with a summary, as `time.end` would. */
  stopWhen?: (simulation: Simulation) => boolean;
  /** Told where a run resumes, and of damaged or locked files. By default, standard error is. */
  onNotice?: (message: string) => void;
  /** Told each warning; on resuming, the earlier ones too. By default, standard error is. */
  onWarning?: (warning: Warning) => void;
}

/** At set times, at the end, and at the last row from which a longer run could go on. */
function needsCheckpoint(row: number, setup: Case): boolean {
  if (row === 0) return false;
  return isDue(row, setup.output.checkpoints, setup) || rowTime(row, setup) === setup.time.end ||
    isCutShort(row + 1, setup);
}

function progressMeter(simulation: Simulation, recorder: Recorder, end: number): () => Progress {
  const [startTime, startClock] = [simulation.time, performance.now()];
  return () => {
    const { time, steps, bodies } = simulation;
    const pace = (performance.now() - startClock) / 1000 / (time - startTime);
    const { maxSpeed } = recorder, secondsLeft = pace * (end - time);
    return { time, end, steps, bodies: bodies.length, maxSpeed, secondsLeft };
  };
}

/** Steps from row to row until the end. */
async function advance(
  simulation: Simulation,
  recorder: Recorder,
  watch: Watch,
  options: RunOptions,
): Promise<void> {
  const { bookmark } = recorder;
  const setup = bookmark.identity.case;
  const progress = progressMeter(simulation, recorder, setup.time.end);
  const resumesOnRow = bookmark.rows > 0 && simulation.time === rowTime(bookmark.rows - 1, setup);
  let isStopped = resumesOnRow && !!options.stopWhen?.(simulation);
  while (simulation.time < setup.time.end && !isStopped) {
    const row = bookmark.rows, until = rowTime(row, setup);
    const began = performance.now(), mustStep = simulation.time < until;
    const events = mustStep ? simulation.step(until) : [];
    bookmark.solveSeconds += (performance.now() - began) / 1000;
    const arrived = simulation.time === until;
    await recorder.addStep(events, arrived);
    if (mustStep) options.onProgress?.(progress());
    if (arrived) options.onOutput?.(simulation);
    isStopped = arrived && !!options.stopWhen?.(simulation);
    const isBlocked = arrived && await recorder.isBlocked();
    const { signal, overdue } = await watch.poll(simulation.time === setup.time.end);
    if (signal || overdue || isStopped || isBlocked || (arrived && needsCheckpoint(row, setup))) {
      await recorder.checkpoint(row);
      watch.noteCheckpoint();
    }
    if (isBlocked) await recorder.checkTablesWritten();
    if (signal) {
      const place = `t = ${simulation.time}, step ${simulation.steps}`;
      throw new Interrupted(`Stopped at ${place}. Go on from there by --resume`, 128 + signal);
    }
  }
}

async function record(
  simulation: Simulation,
  recorder: Recorder,
  options: RunOptions,
): Promise<RunSummary> {
  const watch = new Watch(options.ranks ?? ALONE, options.signal);
  try {
    await advance(simulation, recorder, watch, options);
    return await recorder.finish();
  } catch (error) {
    if (error instanceof BrokenFrontError) {
      error.message += `\nThe mesh is in ${await recorder.keepBrokenFront(error.surface)}`;
    }
    if (error instanceof RunError && !(error instanceof Interrupted)) {
      error.message += `\nWhat the run wrote up to t = ${simulation.time} is in ${options.out}`;
    }
    throw error;
  } finally {
    watch.close();
  }
}

function listenersOf(options: RunOptions): Listeners {
  return {
    onNotice: options.onNotice ?? ((message) => console.error(message)),
    onWarning: options.onWarning ?? ((warning) => console.error(describeWarning(warning))),
  };
}

function announce({ checkpoint, damaged }: Resumption, { onNotice }: Listeners): void {
  for (const { path, cause } of damaged) onNotice(`${path} is damaged: ${cause}`);
  if (checkpoint) onNotice(`Resuming from ${checkpoint}`);
}

/** Where the run goes on from, if the folder allows it. Changes nothing. */
async function findStart(identity: Identity, options: RunOptions): Promise<Resumption> {
  const { out, resume = false, overwrite = false } = options;
  if (!overwrite) await checkFolder(out, identity, resume);
  const resumption = resume ? await findResumption(out, identity) : { damaged: [] };
  if (!resumption.checkpoint) checkNothingForeign(out, identity.case);
  return resumption;
}

async function runFrom(
  resumption: Resumption,
  identity: Identity,
  options: RunOptions,
): Promise<RunSummary> {
  const { out, ranks = ALONE } = options;
  const { checkpoint } = resumption;
  const tables = emptyMarks(tablesOf(identity.case));
  const bookmark: Bookmark = checkpoint
    ? { ...readNote<Bookmark>(checkpoint), identity }
    : { identity, rows: 0, tables, snapshots: [], solveSeconds: 0 };
  const restore = checkpoint ? readState(checkpoint) : undefined;
  const start = { ...startOptions(options, ranks), restore };
  const simulation = await Simulation.create(identity.case, start);
  try {
    const recorder = new Recorder(simulation, bookmark, out, ranks, listenersOf(options));
    await recorder.begin(resumption);
    return await record(simulation, recorder, options);
  } finally {
    simulation.close();
  }
}

/** Runs a case and writes its folder. With several ranks, all of them call it. */
export async function runCase(setup: Case, options: RunOptions): Promise<RunSummary> {
  const { out, ranks = ALONE } = options;
  if (options.resume && options.overwrite) {
    throw new InputError(
      "Give --resume to go on with a run, or --overwrite to replace it, not both",
    );
  }
  const identity = { ...identify(await completeCase(setup)), units: unitsOf(setup) };
  let unlock = (): void => {};
  try {
    const resumption = await onFirstRank(ranks, () => {
      unlock = lockFolder(out);
      return findStart(identity, options);
    });
    if (ranks.rank === 0) announce(resumption, listenersOf(options));
    return await runFrom(resumption, identity, options);
  } finally {
    unlock();
  }
}
