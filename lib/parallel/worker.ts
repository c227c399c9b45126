/** A worker thread: does its share of each job that the team posts. */
import {
  awaitChange,
  type Briefing,
  claim,
  CLOSED,
  doPiece,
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
  const kernels = [...loadKernels(briefing).values()],
    queue = new TaskQueue(signals, briefing.queue);
  const work = (owner: number, piece: number): void => {
    try {
      if (job[KERNEL] === TASKS) queue.serve();
      else doPiece(kernels[job[KERNEL]], briefing.board, owner, threads, piece);
    } catch {
      Atomics.store(signals, FAILED, thread);
    }
  };
  ready();
  for (let seen = 0;;) {
    while (!awaitChange(signals, POSTED, seen, Infinity));
    if (Atomics.load(signals, CLOSED)) return;
    const posted = Atomics.load(signals, POSTED);
    signal(signals, seenSlot(thread), posted - seen);
    seen = posted;
    let taken = 0;
    // Only a claim shows that the job on the board is still that one.
    for (const owner of [thread, (thread + 1) % threads]) {
      for (let piece; (piece = claim(signals, owner, seen)) >= 0; taken++) work(owner, piece);
      if (taken === 0) break;
    }
    if (taken > 0) signal(signals, FINISHED, taken);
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
