/** Runs a case into a folder, from its start or from a checkpoint. */
import { ALONE, type Communicator } from "../parallel/communicator.ts";
import type { Case } from "../case/case.ts";
import { Simulation } from "../simulation/simulation.ts";
import { Interrupted, RunError } from "../std/errors.ts";
import { BrokenFrontError } from "../topology/fronts.ts";
import { readNote, readState } from "./checkpoints/checkpoint_file.ts";
import { type Bookmark, findResumption, type Resumption } from "./checkpoints/checkpoints.ts";
import { type SimulationOptions, startOptions } from "./handle.ts";
import { identify, type Identity } from "./identity.ts";
import type { Progress } from "./progress.ts";
import { Recorder, type RunSummary } from "./output/recorder.ts";
import { checkFolder, lockFolder } from "./run_folder.ts";
import { isCutShort, isDue, rowTime } from "./schedule.ts";
import { emptyMarks } from "./output/tables.ts";
import { completeCase } from "./stored_case.ts";
import { onFirstRank } from "./together.ts";
import { Watch } from "./watch.ts";

export type { RunSummary };

export interface RunOptions extends SimulationOptions {
  /** The run's folder. One that holds a run is refused, unless that run is resumed. */
  out: string;
  /** Go on from the newest whole checkpoint, or from the start if there is none. */
  resume?: boolean;
  ranks?: Communicator;
  /** Stops the run as Ctrl-C does: with a checkpoint, and then an `Interrupted` error. */
  signal?: AbortSignal;
  /** Called after every step. */
  onProgress?: (progress: Progress) => void;
  /** Called at every row of the series; on resuming, only at the new ones. */
  onOutput?: (simulation: Simulation) => void;
  /** Told where a run resumes, and of damaged checkpoints. By default, standard error is. */
  onNotice?: (message: string) => void;
}

/** At set times, at the end, and at the last row from which a longer run could go on. */
function needsCheckpoint(row: number, setup: Case): boolean {
  if (row === 0) return false;
  return isDue(row, setup.output.checkpoints, setup) || rowTime(row, setup) === setup.time.end ||
    isCutShort(row + 1, setup);
}

function progressMeter(simulation: Simulation, end: number): () => Progress {
  const [startTime, startClock] = [simulation.time, performance.now()];
  return () => {
    const { time, steps, bodies } = simulation;
    const pace = (performance.now() - startClock) / 1000 / (time - startTime);
    return { time, end, steps, bodies: bodies.length, secondsLeft: pace * (end - time) };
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
  const progress = progressMeter(simulation, setup.time.end);
  while (simulation.time < setup.time.end) {
    const row = bookmark.rows;
    const until = rowTime(row, setup);
    if (simulation.time < until) {
      const began = performance.now();
      const events = simulation.step(until);
      bookmark.solveSeconds += (performance.now() - began) / 1000;
      await recorder.addEvents(events);
      options.onProgress?.(progress());
    }
    const arrived = simulation.time === until;
    if (arrived) {
      await recorder.addRow();
      options.onOutput?.(simulation);
    }
    const { signal, overdue } = await watch.poll(simulation.time === setup.time.end);
    if (signal || overdue || (arrived && needsCheckpoint(row, setup))) {
      await recorder.checkpoint(row);
      watch.noteCheckpoint();
    }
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

function announce({ checkpoint, damaged }: Resumption, options: RunOptions): void {
  const tell = options.onNotice ?? console.error;
  for (const { path, cause } of damaged) tell(`${path} is damaged: ${cause}`);
  if (checkpoint) tell(`Resuming from ${checkpoint}`);
}

async function runFrom(
  resumption: Resumption,
  identity: Identity,
  options: RunOptions,
): Promise<RunSummary> {
  const { out, ranks = ALONE } = options;
  const { checkpoint } = resumption;
  const bookmark: Bookmark = checkpoint
    ? { ...readNote<Bookmark>(checkpoint), identity }
    : { identity, rows: 0, tables: emptyMarks(), snapshots: [], solveSeconds: 0 };
  const restore = checkpoint ? readState(checkpoint) : undefined;
  const start = { ...startOptions(options, ranks), restore };
  const simulation = await Simulation.create(identity.case, start);
  try {
    const recorder = new Recorder(simulation, bookmark, out, ranks);
    await recorder.begin(resumption);
    return await record(simulation, recorder, options);
  } finally {
    simulation.close();
  }
}

/** Runs a case and writes its folder. With several ranks, all of them call it. */
export async function runCase(setup: Case, options: RunOptions): Promise<RunSummary> {
  const { out, resume = false, ranks = ALONE } = options;
  const identity = identify(await completeCase(setup));
  let unlock = (): void => {};
  try {
    const resumption = await onFirstRank(ranks, async () => {
      unlock = lockFolder(out);
      await checkFolder(out, identity, resume);
      return findResumption(out, identity);
    });
    if (ranks.rank === 0) announce(resumption, options);
    return await runFrom(resumption, identity, options);
  } finally {
    unlock();
  }
}
