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
/** Of the queue of tasks. */
export const QUEUED = 64;
export const TAKEN = 65;
/** For each thread, a line with the count of its pieces that were claimed, and the last job that it saw. */
const CLAIMS = 80;
const LINE = 16;

/** Slots of `Board.job`; the kernel's arguments follow. */
export const KERNEL = 0;
export const START = 1;
export const END = 2;
/** How many of `Board.parts` the job has; if none, it is the one span. */
export const PARTS = 3;
export const COST = 4;
export const ARGUMENTS = 5;
/** In place of a kernel's number: the job is to serve the queue of tasks. */
export const TASKS = -1;

/** Each part has a start, an end, its kernel's first argument, and its cost. */
export const PART_SLOTS = 4;
export const MOST_PARTS = 1024;

/**
 * Where the pieces of a thread's share start. A thread that is done takes what is left of the next
 * one's, so a slow core holds up less. A job of under `LEAST_CUT_COST` a thread has one piece.
 */
const PIECE_STARTS = [0, 13 / 16, 15 / 16, 1];
export const PIECES = PIECE_STARTS.length - 1;
const LEAST_CUT_COST = 32_768;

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

/** Takes the next piece of a thread's share of job `number`; −1 if none is left. */
export function claim(signals: Int32Array, thread: number, number: number): number {
  for (const slot = CLAIMS + LINE * thread;;) {
    const claimed = Atomics.load(signals, slot), piece = (claimed - PIECES * (number - 1)) | 0;
    if (piece >= PIECES) return -1;
    if (Atomics.compareExchange(signals, slot, claimed, claimed + 1) === claimed) return piece;
  }
}

export function seenSlot(thread: number): number {
  return CLAIMS + LINE * thread + 1;
}

/** The parts lie end to end by their costs. This does the length [low, high) of that. */
function doParts(kernel: Kernel, { job, parts }: Board, low: number, high: number): void {
  const args = argumentsOf(job, kernel.length - 3);
  for (let at = 0, before = 0; at < PART_SLOTS * job[PARTS] && before < high; at += PART_SLOTS) {
    const items = parts[at + 1] - parts[at], cost = parts[at + 3];
    const start = Math.max(0, Math.round(items * (low - before) / cost));
    const end = Math.min(items, Math.round(items * (high - before) / cost));
    if (start < end) kernel(parts[at] + start, parts[at] + end, parts[at + 2], ...args);
    before += cost;
  }
}

function argumentsOf(job: Float64Array, count: number): number[] {
  const args: number[] = [];
  for (let n = 0; n < count; n++) args.push(job[ARGUMENTS + n]);
  return args;
}

/** Does one piece of one thread's share of the posted job. */
export function doPiece(
  kernel: Kernel,
  board: Board,
  thread: number,
  threads: number,
  piece: number,
): void {
  const { job } = board, isCut = job[COST] >= LEAST_CUT_COST * threads;
  if (!isCut && piece > 0) return;
  const [low, high] = share(job[START], job[END], thread, threads);
  const start = low + Math.round((high - low) * PIECE_STARTS[piece]);
  const end = isCut ? low + Math.round((high - low) * PIECE_STARTS[piece + 1]) : high;
  if (start >= end) return;
  if (job[PARTS] > 0) doParts(kernel, board, start, end);
  else kernel(start, end, ...argumentsOf(job, kernel.length - 2));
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
