/** The notice board on which the main thread posts a job and the workers report back. */
import { share } from "./communicator.ts";

/** A kernel does the part [start, end) of a job. */
export type Kernel = (start: number, end: number, ...args: number[]) => void;

/** Slots of `Board.signals`, a cache line apart. */
export const POSTED = 0;
export const FINISHED = 16;
export const FAILED = 32;
const SLEEPERS = 48;
export const CLOSED = 49;
/** For each thread, a line with the last job whose share was claimed, and the last that it saw. */
const CLAIMS = 64;
const LINE = 16;

/** Slots of `Board.job`; the kernel's arguments follow. */
export const KERNEL = 0;
export const START = 1;
export const END = 2;
/** How many of `Board.parts` the job has; if none, it is the one span. */
export const PARTS = 3;
export const ARGUMENTS = 4;
/** In place of a kernel's number: the job is to serve the queue of tasks. */
export const TASKS = -1;

/** Each part has a start, an end, its kernel's first argument, and its cost. */
export const PART_SLOTS = 4;
export const MOST_PARTS = 1024;

const JOB_SLOTS = 32;
/** About 100 µs: longer than most gaps between jobs, short enough to share a core. */
const SPINS = 50_000;

export interface Board {
  signals: Int32Array;
  job: Float64Array;
  parts: Float64Array;
}

/** What a worker is sent when it starts. */
export interface Briefing {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: Board;
  /** The memory of the `TaskQueue`, and the modules that declare tasks. */
  queue: SharedArrayBuffer;
  taskModules: string[];
  thread: number;
  threads: number;
}

export function newBoard(threads: number): Board {
  return {
    signals: new Int32Array(new SharedArrayBuffer(4 * (CLAIMS + LINE * threads))),
    job: new Float64Array(new SharedArrayBuffer(8 * JOB_SLOTS)),
    parts: new Float64Array(new SharedArrayBuffer(8 * PART_SLOTS * MOST_PARTS)),
  };
}

/** One thread's kernels, by name, in the same order on every thread. */
export function loadKernels(
  { module, memory, thread }: Pick<Briefing, "module" | "memory" | "thread">,
): Map<string, Kernel> {
  const { exports } = new WebAssembly.Instance(module, { env: { memory }, block: { thread } });
  return new Map(Object.entries(exports) as [string, Kernel][]);
}

/** Takes a thread's share of job `number`, unless another thread has. */
export function claim(signals: Int32Array, thread: number, number: number): boolean {
  const before = (number - 1) | 0;
  return Atomics.compareExchange(signals, CLAIMS + LINE * thread, before, number) === before;
}

export function seenSlot(thread: number): number {
  return CLAIMS + LINE * thread + 1;
}

/** The parts lie end to end by their costs, and each thread does an equal length of that. */
function doParts(kernel: Kernel, { job, parts }: Board, thread: number, threads: number): void {
  const args = job.subarray(ARGUMENTS, ARGUMENTS + kernel.length - 3);
  const [low, high] = share(job[START], job[END], thread, threads);
  for (let at = 0, before = 0; at < PART_SLOTS * job[PARTS] && before < high; at += PART_SLOTS) {
    const items = parts[at + 1] - parts[at], cost = parts[at + 3];
    const start = Math.max(0, Math.round(items * (low - before) / cost));
    const end = Math.min(items, Math.round(items * (high - before) / cost));
    if (start < end) kernel(parts[at] + start, parts[at] + end, parts[at + 2], ...args);
    before += cost;
  }
}

/** Does one thread's share of the posted job. */
export function doShare(kernel: Kernel, board: Board, thread: number, threads: number): void {
  const { job } = board;
  if (job[PARTS] > 0) return doParts(kernel, board, thread, threads);
  const [start, end] = share(job[START], job[END], thread, threads);
  if (start < end) kernel(start, end, ...job.subarray(ARGUMENTS, ARGUMENTS + kernel.length - 2));
}

/** Waits, for at most `milliseconds`, until a slot no longer holds `value`. Says if it changed. */
export function awaitChange(
  signals: Int32Array,
  slot: number,
  value: number,
  milliseconds: number,
): boolean {
  for (let spin = 0; spin < SPINS; spin++) {
    if (Atomics.load(signals, slot) !== value) return true;
  }
  Atomics.add(signals, SLEEPERS, 1);
  Atomics.wait(signals, slot, value, milliseconds);
  Atomics.sub(signals, SLEEPERS, 1);
  return Atomics.load(signals, slot) !== value;
}

/** Adds to a slot and wakes whoever sleeps on it. */
export function signal(signals: Int32Array, slot: number, amount = 1): void {
  Atomics.add(signals, slot, amount);
  if (Atomics.load(signals, SLEEPERS) > 0) Atomics.notify(signals, slot);
}
