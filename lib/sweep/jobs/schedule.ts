/**
 * Shares the cores among jobs. Results are the same on any thread count, and threads never scale
 * perfectly, so the wall time is least with jobs side by side, the longest first.
 */
import { greatest } from "d3-array";
import { formatDuration, type Progress, showProgress } from "../../run/progress.ts";
import { Interrupted } from "../../std/errors.ts";
import { sum } from "../../std/sum.ts";
import { type JobFailure, type JobOptions, type Performer, performInWorker } from "./worker.ts";

/** Plain data, so that it can be sent to a worker. */
export interface Task {
  label: string;
  /** Roughly its CPU time. Only the ratios matter. */
  seconds: number;
  /** Those of the other jobs that must wait for this one. */
  branches?: this[];
}

export interface Schedule<Job> {
  cores: number;
  /** The most jobs at one time, if that is less than the cores. */
  mostAtOnce?: number;
  onEnd?(job: Job, failure?: JobFailure): void | Promise<void>;
}

/** Shows the oldest of the running jobs, with the time left for all the jobs together. */
class Tracker {
  private readonly began = performance.now();
  private readonly running = new Map<Task, Progress | undefined>();
  private readonly finished = new Set<Task>();

  constructor(private readonly jobs: Task[]) {}

  async track(
    job: Task,
    work: (onProgress: JobOptions["onProgress"]) => Promise<JobFailure | undefined>,
  ): Promise<JobFailure | undefined> {
    const [display, began] = [showProgress(job.label), performance.now()];
    this.running.set(job, undefined);
    const failure = await work((progress) => {
      this.running.set(job, progress);
      const isShown = this.running.keys().next().value === job && progress.time < progress.end;
      if (isShown) display.update({ ...progress, secondsLeft: this.secondsLeft() });
    });
    this.running.delete(job);
    this.finished.add(job);
    display.close();
    const took = formatDuration((performance.now() - began) / 1000);
    console.error(
      `[${this.finished.size}/${this.jobs.length}] ${job.label} ` +
        `${failure ? "stopped after" : "took"} ${took}; ${formatDuration(this.secondsLeft())} left`,
    );
    return failure;
  }

  private secondsLeft(): number {
    let [done, all, longest] = [0, 0, 0];
    for (const job of this.jobs) {
      const progress = this.running.get(job);
      const share = progress ? progress.time / progress.end : Number(this.finished.has(job));
      done += share * job.seconds;
      all += job.seconds;
      longest = Math.max(longest, progress?.secondsLeft ?? 0);
    }
    return Math.max(longest, (performance.now() - this.began) / 1000 * (all - done) / done);
  }
}

/** With its branches. */
function weightOf({ seconds, branches = [] }: Task): number {
  return seconds + sum(branches.map(weightOf));
}

/** Hands out jobs, the longest first, and a branch only once its trunk has ended. */
class Queue<Job extends Task> {
  private readonly waiting: Job[];
  /** For each branch that must still wait, the end of its trunk. */
  private readonly trunkEnds = new Map<Job, PromiseWithResolvers<void>>();

  constructor(jobs: Job[]) {
    this.waiting = jobs.toSorted((a, b) => weightOf(b) - weightOf(a));
    for (const job of jobs.flatMap(({ branches = [] }) => branches)) {
      this.trunkEnds.set(job, Promise.withResolvers());
    }
  }

  /** Undefined when none is left. */
  async take(): Promise<Job | undefined> {
    while (this.waiting.length > 0) {
      const ready = this.waiting.findIndex((job) => !this.trunkEnds.has(job));
      if (ready >= 0) return this.waiting.splice(ready, 1)[0];
      await Promise.race(this.trunkEnds.values().map(({ promise }) => promise));
    }
  }

  noteEnd({ branches = [] }: Job): void {
    for (const job of branches) {
      this.trunkEnds.get(job)!.resolve();
      this.trunkEnds.delete(job);
    }
  }
}

/** Each lane gets a thread, and each spare core goes to the lane that would end last. */
export function shareCores(weights: number[], cores: number): number[] {
  const threads = weights.map(() => 1);
  for (let spare = cores - weights.length; spare > 0 && weights.length > 0; spare--) {
    threads[greatest(weights.keys(), (lane) => weights[lane] / threads[lane])!]++;
  }
  return threads;
}

/** Returns why each job that failed did so. Throws `Interrupted` once all have heeded a signal. */
export async function performJobs<Job extends Task>(
  jobs: Job[],
  performer: Performer<Job>,
  { cores, mostAtOnce = cores, onEnd }: Schedule<Job>,
): Promise<Map<Job, string>> {
  const lanes = Math.min(cores, mostAtOnce, jobs.filter((job) => !job.branches).length);
  const weights = lanes === jobs.length ? jobs.map(weightOf) : new Array<number>(lanes).fill(1);
  const perform = (job: Job, options: JobOptions): Promise<JobFailure | undefined> =>
    lanes > 1 ? performInWorker(performer, job, options) : performer.perform(job, options);
  const [queue, tracker, stop] = [new Queue(jobs), new Tracker(jobs), new AbortController()];
  const failures = new Map<Job, string>();

  async function workThrough(threads: number): Promise<void> {
    for (let job = await queue.take(); job; job = await queue.take()) {
      if (!stop.signal.aborted) await attend(job, threads).catch((error) => stop.abort(error));
      queue.noteEnd(job);
    }
  }

  async function attend(job: Job, threads: number): Promise<void> {
    const failure = await tracker.track(
      job,
      (onProgress) => perform(job, { threads, signal: stop.signal, onProgress }),
    );
    if (failure?.exitCode) throw new Interrupted(failure.message, failure.exitCode);
    if (failure) failures.set(job, failure.message);
    await onEnd?.(job, failure);
  }

  await Promise.all(shareCores(weights.sort((a, b) => b - a), cores).map(workThrough));
  stop.signal.throwIfAborted();
  return failures;
}
