/** A `Communicator` on one of MPI's. Every call is non-blocking, so that a wait can yield. */
import { RunError } from "../std/errors.ts";
import { bytesOf, type Communicator, type Message, type Unwritten } from "./communicator.ts";
import { type Handle, type Library, textFrom } from "./mpi_library.ts";

/** Starts an operation, given where to put its request. Returns MPI's error code. */
type Operation = (request: Deno.PointerValue, index: number) => number;

const TAG = 0;
/** MPI counts in 32 bits. */
const MOST_BYTES = 2 ** 31 - 1;
const NAP_MILLISECONDS = 0.02;
/** A wait that has lasted this long naps for a hundredth of its age, up to a millisecond. */
const NAP_SHARE = 0.01;
const NEVER_SET = new Int32Array(new SharedArrayBuffer(4));

export function nap(milliseconds: number): void {
  Atomics.wait(NEVER_SET, 0, 0, milliseconds);
}

/** V8 moves a small array about with its heap, until the array is asked for its buffer. */
function addressOf(view: ArrayBufferView): Deno.PointerValue {
  if (view.byteLength > MOST_BYTES) {
    throw new RunError(`Cannot send ${view.byteLength} bytes in one message: MPI takes 2 GiB`);
  }
  return view.buffer.byteLength > 0 ? Deno.UnsafePointer.of(view as BufferSource) : null;
}

export class Channel implements Communicator {
  readonly rank: number;
  readonly size: number;
  memoryLimit?: number;
  /** How long a wait polls before it starts to nap. Meanwhile it yields to V8's own threads. */
  spinMilliseconds = 0;
  /** Told how long a wait has lasted, between its naps. It may throw to give the wait up. */
  onWait?: (milliseconds: number) => void;
  /** What MPI may still read or write, held from the collector. Empty unless a wait was given up. */
  readonly inFlight: unknown[] = [];
  private readonly communicator: Handle;
  private readonly flag = new Int32Array(1);
  private room = new Uint8Array(0);
  /** Room for requests, and the address of each. */
  private requests = { room: new Uint8Array(0), addresses: [] as Deno.PointerValue[] };
  /** Asking for an address costs as much as sending a small message. */
  private readonly addresses = new WeakMap<Uint8Array, Deno.PointerValue>();

  /** All ranks open their channels in the same order. No message strays into another channel. */
  constructor(private readonly library: Library) {
    const { calls, handles, handleBytes } = library, made = new BigUint64Array(1);
    this.check(calls.MPI_Comm_dup(handles.MPI_COMM_WORLD, made));
    this.communicator = handleBytes === 4
      ? new Int32Array(made.buffer)[0]
      : Deno.UnsafePointer.create(made[0]);
    this.check(calls.MPI_Comm_set_errhandler(this.communicator, handles.MPI_ERRORS_RETURN));
    [this.rank, this.size] = [calls.MPI_Comm_rank, calls.MPI_Comm_size].map((ask) => {
      this.check(ask(this.communicator, this.flag));
      return this.flag[0];
    });
  }

  exchange(sends: Message[], receives: Message[]): void {
    const { communicator, library: { calls, handles: { MPI_BYTE } } } = this;
    this.complete(receives.length + sends.length, [sends, receives], (request, index) => {
      const isSend = index >= receives.length, start = isSend ? calls.MPI_Isend : calls.MPI_Irecv;
      const { peer, bytes } = isSend ? sends[index - receives.length] : receives[index];
      return start(this.addressOf(bytes), bytes.length, MPI_BYTE, peer, TAG, communicator, request);
    });
  }

  merge(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const { calls, handles: { MPI_BYTE, MPI_UINT64_T, MPI_BOR }, constants } = this.library;
    // Whole words are combined several times faster than bytes.
    const [type, size] = bytes.length % 8 === 0 ? [MPI_UINT64_T, 8] : [MPI_BYTE, 1];
    const values = [
      BigInt(constants.MPI_IN_PLACE),
      this.addressOf(bytes),
      bytes.length / size,
    ] as const;
    const reduce: Operation = (request) =>
      calls.MPI_Iallreduce(...values, type, MPI_BOR, this.communicator, request);
    this.complete(1, bytes, reduce);
  }

  gather(bytes: Uint8Array | Unwritten): Uint8Array[] {
    const { calls, handles: { MPI_BYTE }, constants } = this.library;
    const lengths = new Int32Array(this.size);
    lengths[this.rank] = bytes.byteLength;
    this.merge(bytesOf(lengths));
    let total = 0;
    const starts = lengths.map((length) => (total += length) - length);
    const all = bytes instanceof Uint8Array ? new Uint8Array(total) : this.reusedRoom(total);
    if (bytes instanceof Uint8Array) all.set(bytes, starts[this.rank]);
    else bytes.write(all.subarray(starts[this.rank]));
    const own = [BigInt(constants.MPI_IN_PLACE), 0, MPI_BYTE] as const;
    const parts = [addressOf(all), addressOf(lengths), addressOf(starts), MPI_BYTE] as const;
    const collect: Operation = (request) =>
      calls.MPI_Iallgatherv(...own, ...parts, this.communicator, request);
    if (total > 0) this.complete(1, [all, lengths, starts], collect);
    return [...starts].map((start, rank) => all.subarray(start, start + lengths[rank]));
  }

  /** Whether any rank has sent a message that has yet to be received. */
  hasMessage(): boolean {
    const { calls, constants: { MPI_ANY_SOURCE, MPI_STATUS_IGNORE } } = this.library;
    const ignored = BigInt(MPI_STATUS_IGNORE);
    this.check(calls.MPI_Iprobe(MPI_ANY_SOURCE, TAG, this.communicator, this.flag, ignored));
    return this.flag[0] !== 0;
  }

  /** Fresh memory costs more to touch, and to collect, than a parcel does to send. */
  private reusedRoom(bytes: number): Uint8Array {
    if (this.room.length < bytes) this.room = new Uint8Array(bytes + Math.ceil(bytes / 4));
    return this.room.subarray(0, bytes);
  }

  private addressOf(bytes: Uint8Array): Deno.PointerValue {
    if (!this.addresses.has(bytes)) this.addresses.set(bytes, addressOf(bytes));
    return this.addresses.get(bytes)!;
  }

  /** Starts `count` operations that use `memory`, and waits for them all. */
  private complete(count: number, memory: unknown, start: Operation): void {
    if (count === 0) return;
    if (this.requests.addresses.length < count) {
      const { handleBytes } = this.library, room = new Uint8Array(count * handleBytes);
      const address = (index: number): Deno.PointerValue =>
        Deno.UnsafePointer.offset(addressOf(room)!, index * handleBytes);
      this.requests = { room, addresses: [...Array(count).keys()].map(address) };
    }
    const { addresses } = this.requests;
    this.inFlight.push(memory);
    for (let index = 0; index < count; index++) this.check(start(addresses[index], index));
    this.wait(count, addresses[0]);
    this.inFlight.pop();
  }

  /** MPI's own waits spin, which starves the awaited rank whenever the two share a core. */
  private wait(count: number, requests: Deno.PointerValue): void {
    const { calls, constants } = this.library, ignored = BigInt(constants.MPI_STATUSES_IGNORE);
    for (const began = performance.now();;) {
      this.check(calls.MPI_Testall(count, requests, this.flag, ignored));
      if (this.flag[0] !== 0) return;
      const waited = performance.now() - began;
      if (waited < this.spinMilliseconds) {
        if (waited > NAP_MILLISECONDS) calls.sched_yield?.();
        continue;
      }
      this.onWait?.(waited);
      nap(Math.min(1, NAP_MILLISECONDS + NAP_SHARE * waited));
    }
  }

  private check(code: number): void {
    if (code === 0) return;
    const { family, calls } = this.library;
    const cause = textFrom((text, length) => calls.MPI_Error_string(code, text, length));
    throw new RunError(`${family} failed: ${cause}`);
  }
}
