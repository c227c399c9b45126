/**
 * Shares the cores among jobs. Results are the same on any thread count, and threads never scale
 * perfectly, so the wall time is least with jobs side by side, the longest first.
 */
import { formatDuration, type Progress, showProgress } from "../../run/progress.ts";
import { Interrupted } from "../../std/errors.ts";
import { sum } from "../../std/sum.ts";
import { type Job, type JobFailure, type JobOptions, performJob } from "./job.ts";
import { performInWorker } from "./job_worker.ts";

/** Shows the oldest of the running jobs, with the time left for all the jobs together. */
class Tracker {
  private readonly began = performance.now();
  private readonly running = new Map<Job, Progress | undefined>();
  private readonly finished = new Set<Job>();

  constructor(private readonly jobs: Job[]) {}

  async track(
    job: Job,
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

/** Hands out jobs, the longest first, and a branch only once its trunk has ended. */
class Queue {
  private readonly waiting: Job[];
  /** For each branch that must still wait, the end of its trunk. */
  private readonly trunkEnds = new Map<Job, PromiseWithResolvers<void>>();

  constructor(jobs: Job[]) {
    const weight = ({ seconds, branches = [] }: Job): number => seconds + sum(branches.map(weight));
    this.waiting = jobs.toSorted((a, b) => weight(b) - weight(a));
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

/** Returns why each job that failed did so. Throws `Interrupted` once all have heeded a signal. */
export async function performJobs(jobs: Job[], cores: number): Promise<Map<Job, string>> {
  const lanes = Math.min(cores, jobs.filter((job) => !job.branches).length);
  const perform = lanes > 1 ? performInWorker : performJob;
  const [queue, tracker, stop] = [new Queue(jobs), new Tracker(jobs), new AbortController()];
  const failures = new Map<Job, string>();

  async function workThrough(lane: number): Promise<void> {
    const threads = Math.floor(cores / lanes) + Number(lane < cores % lanes);
    for (let job = await queue.take(); job; job = await queue.take()) {
      const failure = stop.signal.aborted ? undefined : await tracker.track(
        job,
        (onProgress) => perform(job, { threads, signal: stop.signal, onProgress }),
      );
      if (failure?.exitCode) stop.abort(new Interrupted(failure.message, failure.exitCode));
      else if (failure) failures.set(job, failure.message);
      queue.noteEnd(job);
    }
  }

  await Promise.all(Array.from({ length: lanes }, (_, lane) => workThrough(lane)));
  stop.signal.throwIfAborted();
  return failures;
}
