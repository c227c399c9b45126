/**
 * One checkpoint, little-endian, in this order: the signature; the format and the header's length
 * as 32-bit integers; the header in JSON; each array; each field, plane by plane; a CRC-32 of all
 * that. It does not depend on the number of ranks, and only one plane is in memory at a time.
 */
import { crc32 } from "node:zlib";
import { bytesOf, type Communicator, gatherJson } from "../../parallel/communicator.ts";
import type { SavedState } from "../../simulation/state.ts";
import { InputError } from "../../std/errors.ts";
import { causeOf, isSystemError, writeAtomically } from "../../std/files.ts";
import { onFirstRank } from "../together.ts";

/** Format 2 adds the field `mixture`; `restoreState` makes up for its lack. */
const FORMAT = 3;
const SIGNATURE = new TextEncoder().encode("PINCHOFF");
const HEADER_START = SIGNATURE.length + 8;
const CRC_BYTES = 4;
const CHUNK_BYTES = 1 << 20;
const ARRAY_TYPES = { f64: Float64Array, i32: Int32Array };

interface Header<Note> {
  /** What the run needs besides the state. */
  note: Note;
  meta: unknown;
  arrays: { name: string; type: keyof typeof ARRAY_TYPES; length: number }[];
  fields: { name: string; planeLength: number; planeCount: number }[];
}

/** JSON has no infinities, NaN or -0, so these become `{ "$number": text }`. */
function keepNumber(_: string, value: unknown): unknown {
  if (Object.is(value, -0)) return { $number: "-0" };
  return typeof value === "number" && !Number.isFinite(value) ? { $number: `${value}` } : value;
}

function reviveNumber(_: string, value: { $number?: string } | null): unknown {
  return value?.$number === undefined ? value : Number(value.$number);
}

function encodeHeader(note: unknown, { meta, arrays, fields }: SavedState): Uint8Array {
  const header: Header<unknown> = {
    note,
    meta,
    arrays: Object.entries(arrays).map(([name, array]) => (
      { name, type: array instanceof Int32Array ? "i32" : "f64", length: array.length }
    )),
    fields: Object.entries(fields).map(([name, { planeLength, planeCount }]) => (
      { name, planeLength, planeCount }
    )),
  };
  return new TextEncoder().encode(JSON.stringify(header, keepNumber));
}

/** Every plane of every field, in order, on rank 0. The other ranks send theirs and yield none. */
function* collectPlanes({ fields }: SavedState, ranks: Communicator): Generator<Uint8Array> {
  for (const field of Object.values(fields)) {
    const owners = gatherJson(ranks, field.owned);
    const received = new Uint8Array(8 * field.planeLength);
    for (let plane = 0; plane < field.planeCount; plane++) {
      const owner = owners.findIndex(([start, end]) => start <= plane && plane < end);
      if (owner < 0) throw new TypeError(`No rank owns plane ${plane}`);
      if (owner === ranks.rank) {
        const bytes = bytesOf(field.read(plane));
        if (owner === 0) yield bytes;
        else ranks.exchange([{ peer: 0, bytes }], []);
      } else if (ranks.rank === 0) {
        ranks.exchange([], [{ peer: owner, bytes: received }]);
        yield received;
      }
    }
  }
}

function* encode(note: unknown, state: SavedState, planes: Iterator<Uint8Array>) {
  const header = encodeHeader(note, state);
  yield* [SIGNATURE, bytesOf(Uint32Array.of(FORMAT, header.length)), header];
  yield* Object.values(state.arrays).map(bytesOf);
  // Not `yield*`, which would close `planes` when a write fails.
  for (let plane = planes.next(); !plane.done; plane = planes.next()) yield plane.value;
}

function* withChecksum(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let crc = 0;
  for (const chunk of chunks) {
    if (chunk.length > 0) crc = crc32(chunk, crc);
    yield chunk;
  }
  yield bytesOf(Uint32Array.of(crc));
}

/** All ranks call it; rank 0 writes. */
export async function writeCheckpoint(
  path: string,
  note: unknown,
  state: SavedState,
  ranks: Communicator,
): Promise<void> {
  const planes = collectPlanes(state, ranks);
  const finishExchange = (): void => planes.forEach(() => {});
  if (ranks.rank > 0) finishExchange();
  await onFirstRank(ranks, () => {
    try {
      writeAtomically(path, withChecksum(encode(note, state, planes)));
    } finally {
      // Even when the disk is full, or the other ranks would wait for ever.
      finishExchange();
    }
  });
}

/** Fills `target` from `offset` on. */
function readAt<View extends ArrayBufferView>(path: string, offset: number, target: View): View {
  const file = Deno.openSync(path);
  try {
    file.seekSync(offset, Deno.SeekMode.Start);
    for (let rest = bytesOf(target); rest.length > 0;) {
      const count = file.readSync(rest);
      if (count === null) throw new InputError(`${path} is shorter than its header says`);
      rest = rest.subarray(count);
    }
    return target;
  } finally {
    file.close();
  }
}

function checksumHolds(path: string, end: number): boolean {
  const buffer = new Uint8Array(Math.min(end, CHUNK_BYTES));
  let crc = 0;
  for (let offset = 0; offset < end; offset += CHUNK_BYTES) {
    crc = crc32(readAt(path, offset, buffer.subarray(0, end - offset)), crc);
  }
  return crc === readAt(path, end, new Uint32Array(1))[0];
}

/** Why a file is not a whole checkpoint, if it is not. Nothing in it is trusted before this. */
export function findDamage(path: string): string | undefined {
  try {
    const { size } = Deno.statSync(path);
    if (size < HEADER_START + CRC_BYTES) return "it is cut short";
    const signature = readAt(path, 0, new Uint8Array(SIGNATURE.length));
    if (`${signature}` !== `${SIGNATURE}`) return "it does not begin as a checkpoint does";
    if (!checksumHolds(path, size - CRC_BYTES)) return "it is cut short or its checksum is wrong";
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new InputError(`Cannot read ${path}: ${causeOf(error)}`);
  }
}

function readHeader<Note>(path: string): { header: Header<Note>; end: number } {
  const [format, length] = readAt(path, SIGNATURE.length, new Uint32Array(2));
  if (format < 1 || format > FORMAT) {
    throw new InputError(`${path} has format ${format}, but this release reads 1 to ${FORMAT}`);
  }
  const text = new TextDecoder().decode(readAt(path, HEADER_START, new Uint8Array(length)));
  return { header: JSON.parse(text, reviveNumber), end: HEADER_START + length };
}

export function readNote<Note>(path: string): Note {
  return readHeader<Note>(path).header.note;
}

/** The state in a whole checkpoint. A plane is read from the file when it is asked for. */
export function readState(path: string): SavedState {
  const { header, end } = readHeader(path);
  const state: SavedState = { meta: header.meta, arrays: {}, fields: {} };
  let offset = end;
  for (const { name, type, length } of header.arrays) {
    state.arrays[name] = readAt(path, offset, new ARRAY_TYPES[type](length));
    offset += state.arrays[name].byteLength;
  }
  for (const { name, planeLength, planeCount } of header.fields) {
    const start = offset;
    const read = (plane: number): Float64Array =>
      readAt(path, start + 8 * planeLength * plane, new Float64Array(planeLength));
    state.fields[name] = { planeLength, planeCount, owned: [0, planeCount], read };
    offset += 8 * planeLength * planeCount;
  }
  return state;
}
