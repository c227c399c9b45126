/** A worker thread: does its share of each job that the team posts. */
import {
  awaitChange,
  type Briefing,
  claim,
  CLOSED,
  doShare,
  FAILED,
  FINISHED,
  KERNEL,
  loadKernels,
  POSTED,
  seenSlot,
  signal,
  TASKS,
} from "./board.ts";
import { TaskQueue } from "./task_queue.ts";

/** Only a thread of this name serves, so that importing this file elsewhere starts nothing. */
const NAME = "pinchoff team";

export function newWorker(): Worker {
  return new Worker(import.meta.url, { type: "module", name: NAME });
}

function serve(briefing: Briefing, ready: () => void): void {
  const { board: { signals, job }, thread, threads } = briefing;
  const kernels = [...loadKernels(briefing).values()], queue = new TaskQueue(briefing.queue);
  ready();
  for (let seen = 0;;) {
    while (!awaitChange(signals, POSTED, seen, Infinity));
    if (Atomics.load(signals, CLOSED)) return;
    const posted = Atomics.load(signals, POSTED);
    signal(signals, seenSlot(thread), posted - seen);
    seen = posted;
    if (!claim(signals, thread, seen)) continue;
    try {
      if (job[KERNEL] === TASKS) queue.serve();
      else doShare(kernels[job[KERNEL]], briefing.board, thread, threads);
    } catch {
      Atomics.store(signals, FAILED, thread);
    }
    signal(signals, FINISHED);
  }
}

if (self.name === NAME) {
  const scope = self as unknown as Worker & { close(): void };
  scope.onmessage = async ({ data }: MessageEvent<Briefing>) => {
    await Promise.all(data.taskModules.map((url) => import(url)));
    serve(data, () => scope.postMessage("ready"));
    scope.close();
  };
}
