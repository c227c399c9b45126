/** The main thread's part in a batch of tasks: it does some itself, and keeps the workers supplied. */
import { sum } from "../std/sum.ts";
import { attempt, type Outcome, type TaskQueue } from "./task_queue.ts";
import type { Task } from "./tasks.ts";

/** While the dealer does a task, each worker has this many times its weight waiting. */
const LEAD = 3;

/** The heaviest tasks go first. Only those that a worker is likely to take are copied. */
export class Dealer<Input, Output> {
  private readonly outcomes: Outcome<Output>[];
  /** The tasks that are not yet dealt, with the heaviest last. */
  private readonly stock: number[];
  /** The task at each place in the queue. */
  private readonly posted: number[] = [];
  /** The places whose outcomes have not come back. */
  private readonly awaited = new Set<number>();

  constructor(
    private readonly queue: TaskQueue,
    private readonly task: Task<Input, Output>,
    private readonly inputs: Input[],
    private readonly weights: number[],
  ) {
    this.outcomes = Array(inputs.length).fill(undefined);
    this.stock = [...inputs.keys()].sort((a, b) => weights[a] - weights[b] || b - a);
    queue.open(inputs.length);
  }

  /** Returns when every task has been begun. */
  deal(workers: number): void {
    const { queue, stock, posted } = this;
    try {
      for (let own; (own = stock.pop()) !== undefined;) {
        this.supply(LEAD * workers * this.weights[own]);
        this.do(own);
      }
    } finally {
      queue.shut();
    }
    for (let place; (place = queue.take()) !== undefined;) {
      this.awaited.delete(place);
      this.do(posted[place]);
    }
  }

  /** Takes in what the workers have done so far, and returns all outcomes. */
  collect(): Outcome<Output>[] {
    for (const place of this.awaited) {
      if (place >= this.queue.taken) break;
      const outcome = this.outcomes[this.posted[place]] = this.queue.outcome<Output>(place);
      if (outcome) this.awaited.delete(place);
    }
    return this.outcomes;
  }

  private do(index: number): void {
    this.outcomes[index] = attempt(this.task, this.inputs[index]);
    this.collect();
  }

  /** Posts tasks until this much weight is waiting. */
  private supply(wanted: number): void {
    const { queue, stock, posted, weights } = this;
    let waiting = sum(posted.slice(queue.taken).map((index) => weights[index]));
    for (let index; waiting < wanted && (index = stock.pop()) !== undefined;) {
      this.awaited.add(posted.push(index) - 1);
      queue.post(this.task, this.inputs[index]);
      waiting += weights[index];
    }
  }
}
