/** Performs a job on a thread of its own. Both ends of the conversation are here. */
import type { Progress } from "../../run/progress.ts";
import { type Job, type JobFailure, type JobOptions, performJob } from "./job.ts";

type Order = { job: Job; threads?: number } | "stop";
type News = { progress: Progress } | { failure?: JobFailure };

const NAME = "pinchoff job";

export function performInWorker(job: Job, options: JobOptions): Promise<JobFailure | undefined> {
  const worker = new Worker(import.meta.url, { type: "module", name: NAME });
  const order = (message: Order): void => worker.postMessage(message);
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

function serve(scope: Worker): void {
  const stop = new AbortController();
  const tell = (news: News): void => scope.postMessage(news);
  scope.onmessage = async ({ data }: MessageEvent<Order>) => {
    if (data === "stop") return stop.abort();
    const onProgress = (progress: Progress): void => tell({ progress });
    const options = { threads: data.threads, signal: stop.signal, onProgress };
    tell({ failure: await performJob(data.job, options) });
  };
}

if (self.name === NAME) serve(self as unknown as Worker);
