import { RunError } from "../std/errors.ts";

const PAGE_BYTES = 65536;
const CACHE_LINE = 64;

/** What one WebAssembly memory can hold. */
export const HEAP_LIMIT = 65536 * PAGE_BYTES;

/** The memory that all threads share, handed out as a stack. Addresses are byte offsets. */
export class Heap {
  readonly memory: WebAssembly.Memory = new WebAssembly.Memory({
    initial: 1,
    maximum: HEAP_LIMIT / PAGE_BYTES,
    shared: true,
  });
  /** The first free address. Set it back to free everything that was allocated since. */
  top: number = PAGE_BYTES;
  /** The highest that `top` has been. */
  peak: number = PAGE_BYTES;

  /** A block that holds whatever was there before. */
  reserve(bytes: number): number {
    const address = this.top;
    const top = address + Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    if (top > HEAP_LIMIT) {
      throw new RunError(
        `Out of memory: this step needs over ${(top / 2 ** 30).toFixed(2)} GiB and one process ` +
          "holds 4 GiB. Use larger cells, or resume on more MPI ranks.",
      );
    }
    const missing = top - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    this.top = top;
    this.peak = Math.max(this.peak, top);
    return address;
  }

  /** A block of zeros. */
  allocate(bytes: number): number {
    const { peak } = this, address = this.reserve(bytes);
    // What lies above the peak has never been written.
    this.doubles(address, Math.max(0, Math.min(this.top, peak) - address) / 8).fill(0);
    return address;
  }

  /** A block that starts with a copy of `values`. */
  store(values: ArrayBufferView, bytes: number = values.byteLength): number {
    const { buffer, byteOffset, byteLength } = values;
    const address = this.reserve(bytes);
    this.bytes(address, byteLength).set(new Uint8Array(buffer, byteOffset, byteLength));
    return address;
  }

  /** Runs `work`, then frees what it allocated. */
  scoped<T>(work: () => T): T {
    const top = this.top;
    try {
      return work();
    } finally {
      this.top = top;
    }
  }

  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address, length);
  }

  integers(address: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, address, length);
  }

  floats(address: number, length: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, length);
  }

  doubles(address: number, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, length);
  }
}
