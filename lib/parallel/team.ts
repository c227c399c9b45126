import { RunError } from "../std/errors.ts";
import { sum } from "../std/sum.ts";
import {
  ARGUMENTS,
  awaitChange,
  type Board,
  type Briefing,
  claim,
  CLOSED,
  COST,
  doPiece,
  END,
  FAILED,
  FINISHED,
  KERNEL,
  type Kernel,
  loadKernels,
  MOST_PARTS,
  newBoard,
  PART_SLOTS,
  PARTS,
  PIECES,
  POSTED,
  seenSlot,
  signal,
  START,
  TASKS,
} from "./board.ts";
import { ALONE, type Communicator } from "./communicator.ts";
import { Dealer } from "./dealer.ts";
import { Heap } from "./heap.ts";
import { shareAmongRanks } from "./share_out.ts";
import { attempt, type Outcome, TaskQueue } from "./task_queue.ts";
import { type Crew, SOLO, type Task, taskModules } from "./tasks.ts";
import { newWorker } from "./worker.ts";

/** The items [start, end) of a job, most often planes of z. */
export interface Span {
  start: number;
  end: number;
  /** Roughly the cells that the job touches. Small jobs stay on the main thread. */
  cost: number;
}

const LEAST_SHARED_COST = 4096;
/** Tasks are shared if those besides the heaviest have this weight; less is not worth the copying. */
const LEAST_SHARED_WEIGHT = 1000;
/** Waits for a silent worker. They are counted, not timed, so that a suspended job lives on. */
const MOST_WAITS = 100;
/** A worker that has missed this many jobs in a row is waited for, to see if it lives. */
const MOST_MISSED = 1000;

function startWorker(briefing: Briefing): Promise<Worker> {
  const worker = newWorker();
  return new Promise((resolve, reject) => {
    worker.onmessage = () => resolve(worker);
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new RunError(`Cannot start worker ${briefing.thread}: ${event.message}`));
    };
    worker.postMessage(briefing);
  });
}

function areWorthSharing(weights: number[]): boolean {
  return sum(weights) - weights.reduce((most, weight) => Math.max(most, weight), 0) >=
    LEAST_SHARED_WEIGHT;
}

/** The threads of one rank. They run kernels on one shared heap, each on its part of a span, and tasks. */
export class Team implements Crew {
  readonly heap: Heap = new Heap();
  /** How long each wait for a silent worker lasts. */
  waitMilliseconds = 600;
  /** Told of each job, for benchmarks. */
  onJob?: (kernel: string, span: Span, milliseconds: number) => void;
  private readonly workers: Worker[] = [];
  private readonly board: Board;
  /** Only if there are workers. */
  private readonly queue?: TaskQueue;
  private readonly kernels: Map<string, Kernel>;
  private readonly numbers: Map<string, number>;

  private constructor(
    private readonly module: WebAssembly.Module,
    readonly threads: number,
    readonly ranks: Communicator,
  ) {
    this.board = newBoard(threads);
    if (threads > 1) this.queue = new TaskQueue(this.board.signals);
    this.kernels = loadKernels({ module, memory: this.heap.memory, thread: 0 });
    this.numbers = new Map([...this.kernels.keys()].map((name, number) => [name, number]));
  }

  static async start(
    module: WebAssembly.Module,
    threads: number,
    ranks: Communicator,
  ): Promise<Team> {
    const team = new Team(module, threads, ranks);
    const briefings = Array.from({ length: threads - 1 }, (_, index) => team.briefing(index + 1));
    team.workers.push(...await Promise.all(briefings.map(startWorker)));
    return team;
  }

  static alone(module: WebAssembly.Module): Team {
    return new Team(module, 1, ALONE);
  }

  get size(): number {
    return this.threads * this.ranks.size;
  }

  /** Runs a kernel over a span. On return every thread has finished. */
  run(name: string, span: Span, ...args: number[]): void {
    const kernel = this.kernels.get(name);
    if (kernel?.length !== args.length + 2) {
      throw new TypeError(`No kernel "${name}" takes ${args.length} arguments`);
    }
    if (span.start >= span.end) return;
    const began = this.onJob ? performance.now() : 0;
    if (this.threads === 1 || span.cost < LEAST_SHARED_COST) kernel(span.start, span.end, ...args);
    else this.runShared(name, span, args);
    this.onJob?.(name, span, performance.now() - began);
  }

  /** The same over several spans, each with its own first argument. They are dealt out by cost. */
  runParts(
    name: string,
    parts: readonly { planes: Span; address: number }[],
    ...args: number[]
  ): void {
    const used = parts.filter(({ planes }) => planes.start < planes.end);
    const costs = used.map(({ planes }) => Math.max(1, Math.round(planes.cost))), cost = sum(costs);
    if (
      this.threads === 1 || used.length < 2 || used.length > MOST_PARTS || cost < LEAST_SHARED_COST
    ) {
      for (const { planes, address } of used) this.run(name, planes, address, ...args);
      return;
    }
    used.forEach(({ planes: { start, end }, address }, at) =>
      this.board.parts.set([start, end, address, costs[at]], PART_SLOTS * at)
    );
    const began = this.onJob ? performance.now() : 0, span = { start: 0, end: cost, cost };
    this.runShared(name, span, args, used.length);
    this.onJob?.(name, span, performance.now() - began);
  }

  shareOut<Input, Output>(task: Task<Input, Output>, inputs: Input[], weights: number[]): Output[] {
    if (!areWorthSharing(weights)) return SOLO.shareOut(task, inputs, weights);
    const outcomes = shareAmongRanks(this.ranks, weights, (own) => {
      const began = this.onJob ? performance.now() : 0, ownWeights = own.map((n) => weights[n]);
      const done = this.runTasks(task, own.map((n) => inputs[n]), ownWeights);
      const span = { start: 0, end: own.length, cost: sum(ownWeights) };
      this.onJob?.(task.name, span, performance.now() - began);
      return done;
    });
    // A task that threw is run again here, so that every rank throws the same error.
    return outcomes.map((outcome, n) => outcome ? outcome.output : task.run(inputs[n]));
  }

  close(): void {
    Atomics.store(this.board.signals, CLOSED, 1);
    signal(this.board.signals, POSTED);
    for (const worker of this.workers) worker.terminate();
  }

  private briefing(thread: number): Briefing {
    const { module, board, threads } = this;
    const tasks = { queue: this.queue!.memory, taskModules: taskModules() };
    return { module, memory: this.heap.memory, board, ...tasks, thread, threads };
  }

  private runTasks<Input, Output>(
    task: Task<Input, Output>,
    inputs: Input[],
    weights: number[],
  ): Outcome<Output>[] {
    const { queue } = this;
    if (!queue || !areWorthSharing(weights)) return inputs.map((input) => attempt(task, input));
    const dealer = new Dealer(queue, task, inputs, weights);
    this.board.job[KERNEL] = TASKS;
    const number = this.post();
    try {
      dealer.deal(this.threads - 1);
    } finally {
      this.finish(task.name, number, () => {});
    }
    return dealer.collect();
  }

  private runShared(name: string, span: Span, args: number[], parts = 0): void {
    const { board: { job }, threads } = this, kernel = this.kernels.get(name)!;
    job[KERNEL] = this.numbers.get(name)!;
    job[START] = span.start;
    job[END] = span.end;
    job[PARTS] = parts;
    job[COST] = span.cost;
    job.set(args, ARGUMENTS);
    const number = this.post();
    this.finish(
      name,
      number,
      (thread, piece) => doPiece(kernel, this.board, thread, threads, piece),
    );
  }

  /** Tells the workers of the job on the board, and returns its number. */
  private post(): number {
    const { signals } = this.board;
    Atomics.store(signals, FINISHED, 0);
    signal(signals, POSTED);
    return Atomics.load(signals, POSTED);
  }

  /** The main thread does all the pieces that no worker has begun, as when cores are short. */
  private finish(
    name: string,
    number: number,
    work: (thread: number, piece: number) => void,
  ): void {
    const { board: { signals }, threads } = this;
    let left = PIECES * threads;
    for (let thread = 0; thread < threads; thread++) {
      for (let piece; (piece = claim(signals, thread, number)) >= 0; left--) work(thread, piece);
    }
    this.waitUntil(FINISHED, (finished) => finished === left, name);
    for (let thread = 1; thread < threads; thread++) {
      this.waitUntil(seenSlot(thread), (seen) => ((number - seen) | 0) < MOST_MISSED, name);
    }
    const failed = Atomics.load(signals, FAILED);
    if (failed !== 0) throw new RunError(`Worker thread ${failed} failed during "${name}"`);
  }

  private waitUntil(slot: number, isDone: (value: number) => boolean, name: string): void {
    const { signals } = this.board;
    for (let waits = 0, value; !isDone(value = Atomics.load(signals, slot));) {
      if (!awaitChange(signals, slot, value, this.waitMilliseconds)) waits++;
      if (waits === MOST_WAITS) throw new RunError(`A worker thread died during "${name}"`);
    }
  }
}
