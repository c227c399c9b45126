/** The shared memory through which a team's threads take tasks and hand back their outputs. */
import { Parcel, unpack } from "./parcel.ts";
import { type Task, taskNamed } from "./tasks.ts";

/** Slots of the table. For each task, the addresses of its input and its output follow; 0 for none. */
const NEXT = 0, COUNT = 1, TOP = 2;
/** Even, so that the parcels after the table start on whole words. */
const ADDRESSES = 4;
/** Only what is used takes memory. */
const MOST_BYTES = 2 ** 30;

/** None if the task threw, or did not fit. Whoever needs it then runs it again, to the same end. */
export type Outcome<Output> = { output: Output } | undefined;

export function attempt<Input, Output>(task: Task<Input, Output>, input: Input): Outcome<Output> {
  try {
    return { output: task.run(input) };
  } catch {
    return undefined;
  }
}

export class TaskQueue {
  constructor(
    readonly memory: SharedArrayBuffer = new SharedArrayBuffer(0, { maxByteLength: MOST_BYTES }),
  ) {}

  /** Queues all inputs but the first, which is kept for the caller. */
  post<Input>({ name }: Task<Input, unknown>, inputs: Input[]): void {
    const slots = ADDRESSES + 2 * inputs.length;
    this.growTo(4 * slots);
    const table = new Int32Array(this.memory, 0, slots).fill(0);
    table.set([1, inputs.length, 4 * slots]);
    inputs.forEach((input, n) => n > 0 && (table[ADDRESSES + 2 * n] = this.store({ name, input })));
  }

  /** The index of a task that nobody has taken yet, if there is one. */
  take(): number | undefined {
    const table = this.table(), index = Atomics.add(table, NEXT, 1);
    return index < table[COUNT] ? index : undefined;
  }

  /** What a worker does: tasks, until none is left. */
  serve(): void {
    for (let index; (index = this.take()) !== undefined;) {
      const table = this.table(), slot = ADDRESSES + 2 * index;
      const posted = this.load<{ name: string; input: unknown }>(table[slot]);
      if (posted) table[slot + 1] = this.store(attempt(taskNamed(posted.name), posted.input));
    }
  }

  outcome<Output>(index: number): Outcome<Output> {
    return this.load(this.table()[ADDRESSES + 2 * index + 1]);
  }

  private table(): Int32Array {
    return new Int32Array(this.memory, 0, ADDRESSES + 2 * new Int32Array(this.memory, 0, 2)[COUNT]);
  }

  private store(value: unknown): number {
    const parcel = new Parcel(value), { byteLength } = parcel, table = this.table();
    for (;;) {
      const address = Atomics.load(table, TOP), end = address + byteLength;
      if (end > MOST_BYTES) return 0;
      if (Atomics.compareExchange(table, TOP, address, end) !== address) continue;
      this.growTo(end);
      parcel.write(new Uint8Array(this.memory, address, byteLength));
      return address;
    }
  }

  private load<T>(address: number): T | undefined {
    const { memory } = this;
    return address === 0
      ? undefined
      : unpack<T>(new Uint8Array(memory, address, memory.byteLength - address));
  }

  private growTo(bytes: number): void {
    try {
      if (this.memory.byteLength < bytes) this.memory.grow(bytes);
    } catch (error) {
      // Another thread may just have grown it further.
      if (this.memory.byteLength < bytes) throw error;
    }
  }
}
