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
export const ARGUMENTS = 3;

const JOB_SLOTS = 32;
/** About 100 µs: longer than most gaps between jobs, short enough to share a core. */
const SPINS = 50_000;

export interface Board {
  signals: Int32Array;
  job: Float64Array;
}

/** What a worker is sent when it starts. */
export interface Briefing {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: Board;
  thread: number;
  threads: number;
}

export function newBoard(threads: number): Board {
  return {
    signals: new Int32Array(new SharedArrayBuffer(4 * (CLAIMS + LINE * threads))),
    job: new Float64Array(new SharedArrayBuffer(8 * JOB_SLOTS)),
  };
}

/** One thread's kernels, by name, in the same order on every thread. */
export function loadKernels({ module, memory, thread }: Briefing): Map<string, Kernel> {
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

/** Does one thread's share of the posted job. */
export function doShare(kernel: Kernel, job: Float64Array, thread: number, threads: number): void {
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
