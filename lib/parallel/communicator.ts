export interface Message {
  peer: number;
  bytes: Uint8Array;
}

/** Bytes that are yet to be written, which spares a copy of them. */
export interface Unwritten {
  byteLength: number;
  write(room?: Uint8Array): Uint8Array;
}

/** The ranks that share a run. All make the same merges and gathers, in the same order. */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** This rank's share of its node's memory, in bytes. */
  readonly memoryLimit?: number;
  /** Sends and receives at once. Messages between two ranks match in order; no peer is `rank`. */
  exchange(sends: Message[], receives: Message[]): void;
  /** Bitwise OR over all ranks, in place. Each fills its own entries and leaves the rest zero. */
  merge(bytes: Uint8Array): void;
  /** Every rank's bytes, of any length, in rank order. Unwritten ones last until the next gather. */
  gather(bytes: Uint8Array | Unwritten): Uint8Array[];
}

/** A run on one rank. */
export const ALONE: Communicator = {
  rank: 0,
  size: 1,
  exchange: () => {},
  merge: () => {},
  gather: (bytes) => [bytes instanceof Uint8Array ? bytes : bytes.write()],
};

/** The bytes behind a typed array, not copied. */
export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** Every rank's value, which must be plain JSON. */
export function gatherJson<T>(ranks: Communicator, value: T): T[] {
  return ranks.gather(new TextEncoder().encode(JSON.stringify(value)))
    .map((bytes) => JSON.parse(new TextDecoder().decode(bytes)));
}

/** Part `index` of `count` near-equal parts of [start, end). */
export function share(start: number, end: number, index: number, count: number): [number, number] {
  const length = end - start;
  return [
    start + Math.floor(length * index / count),
    start + Math.floor(length * (index + 1) / count),
  ];
}
