/** Performs a job on a thread of its own. Both ends of the conversation are here. */
import type { Progress } from "../../run/progress.ts";
import type { RunOptions } from "../../run/run.ts";

export interface JobFailure {
  message: string;
  /** Set if a signal stopped the job. */
  exitCode?: number;
}

export type JobOptions = Pick<RunOptions, "threads" | "signal" | "onProgress">;

export interface Performer<Job> {
  /** The URL of the module that called `performer`, which a worker loads. */
  module: string;
  /** Never throws: whatever goes wrong with one job is no reason to stop the others. */
  perform(job: Job, options: JobOptions): Promise<JobFailure | undefined>;
}

type Order<Job> = { job: Job; threads?: number } | "stop";
type News = { progress: Progress } | { failure?: JobFailure };

/** Call it as a module loads, with `import.meta.url`. In a worker, it starts to take orders. */
export function performer<Job>(module: string, perform: Performer<Job>["perform"]): Performer<Job> {
  if (self.name === module) serve(self as unknown as Worker, perform);
  return { module, perform };
}

export function performInWorker<Job>(
  { module }: Performer<Job>,
  job: Job,
  options: JobOptions,
): Promise<JobFailure | undefined> {
  const worker = new Worker(module, { type: "module", name: module });
  const order = (message: Order<Job>): void => worker.postMessage(message);
  const stop = (): void => order("stop");
  options.signal?.addEventListener("abort", stop);
  return new Promise<JobFailure | undefined>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<News>) => {
      if ("progress" in data) options.onProgress?.(data.progress);
      else resolve(data.failure);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      resolve({ message: `The run's thread died: ${event.message}` });
    };
    order({ job, threads: options.threads });
  }).finally(() => {
    options.signal?.removeEventListener("abort", stop);
    worker.terminate();
  });
}

function serve<Job>(scope: Worker, perform: Performer<Job>["perform"]): void {
  const stop = new AbortController();
  const tell = (news: News): void => scope.postMessage(news);
  scope.onmessage = async ({ data }: MessageEvent<Order<Job>>) => {
    if (data === "stop") return stop.abort();
    const onProgress = (progress: Progress): void => tell({ progress });
    const options = { threads: data.threads, signal: stop.signal, onProgress };
    tell({ failure: await perform(data.job, options) });
  };
}
