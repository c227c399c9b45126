/** The shared memory through which the main thread gives tasks to the workers, and takes their outputs. */
import { awaitChange, QUEUED, signal, TAKEN } from "./board.ts";
import { Parcel, unpack } from "./parcel.ts";
import { type Task, taskNamed } from "./tasks.ts";

/** Slots of the table. For each task, the addresses of its input and its output follow; 0 for none. */
const TOP = 0, ROOM = 1;
/** Even, so that the parcels after the table start on whole words. */
const ADDRESSES = 2;
/** QUEUED holds twice the count of tasks, plus this once no more will come. */
const SHUT = 1;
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
    private readonly signals: Int32Array,
    readonly memory: SharedArrayBuffer = new SharedArrayBuffer(0, { maxByteLength: MOST_BYTES }),
  ) {}

  /** Empties it, and makes room for so many tasks. No worker may be serving it. */
  open(most: number): void {
    const slots = ADDRESSES + 2 * most;
    this.growTo(4 * slots);
    new Int32Array(this.memory, 0, slots).fill(0).set([4 * slots, most]);
    for (const slot of [QUEUED, TAKEN]) Atomics.store(this.signals, slot, 0);
  }

  post<Input>({ name }: Task<Input, unknown>, input: Input): void {
    const place = Atomics.load(this.signals, QUEUED) >> 1;
    this.table()[ADDRESSES + 2 * place] = this.store({ name, input });
    signal(this.signals, QUEUED, 2);
  }

  shut(): void {
    signal(this.signals, QUEUED, SHUT);
  }

  /** How many tasks have been taken. */
  get taken(): number {
    return Atomics.load(this.signals, TAKEN);
  }

  /** The place in the queue of a task that nobody has taken yet, if there is one. */
  take(): number | undefined {
    const { signals } = this;
    for (let place; (place = this.taken) < Atomics.load(signals, QUEUED) >> 1;) {
      if (Atomics.compareExchange(signals, TAKEN, place, place + 1) === place) return place;
    }
  }

  /** What a worker does: tasks, until none is left or to come. */
  serve(): void {
    for (;;) {
      const queued = Atomics.load(this.signals, QUEUED), place = this.take();
      if (place !== undefined) this.run(ADDRESSES + 2 * place);
      else if (queued & SHUT) return;
      else awaitChange(this.signals, QUEUED, queued, Infinity);
    }
  }

  /** None until a worker has done it. */
  outcome<Output>(place: number): Outcome<Output> {
    return this.load(Atomics.load(this.table(), ADDRESSES + 2 * place + 1));
  }

  private run(slot: number): void {
    const table = this.table(), posted = this.load<{ name: string; input: unknown }>(table[slot]);
    const outcome = posted && attempt(taskNamed(posted.name), posted.input);
    if (outcome) Atomics.store(table, slot + 1, this.store(outcome));
  }

  private table(): Int32Array {
    return new Int32Array(this.memory, 0, ADDRESSES + 2 * new Int32Array(this.memory, 0, 2)[ROOM]);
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
