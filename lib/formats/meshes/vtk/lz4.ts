/** LZ4's block format: runs of literal bytes, each followed by a copy of earlier output. */

/** A length of 15 goes on in the following bytes, and a copy is at least 4 long. */
const LONG = 15, LEAST_COPY = 4;
/** A byte of a length stands for at most this many. */
const MOST_GAIN = 255;

/** Unpacks a block of at most `capacity` bytes. */
export function unpackLz4(block: Uint8Array, capacity: number): Uint8Array {
  const output = new Uint8Array(Math.min(capacity, MOST_GAIN * block.length));
  let from = 0, to = 0;
  const lengthFrom = (start: number): number => {
    let length = start;
    for (let more = start === LONG; more; more = block[from++] === MOST_GAIN) length += block[from];
    return length;
  };
  while (from < block.length) {
    const token = block[from++], literals = lengthFrom(token >> 4);
    if (!(from + literals <= block.length)) throw new Error("it ends within a run of bytes");
    output.set(block.subarray(from, from += literals), to);
    to += literals;
    if (from === block.length) break;
    const distance = block[from++] + 256 * block[from++];
    const end = to + LEAST_COPY + lengthFrom(token & LONG);
    if (!(distance > 0 && distance <= to && end <= output.length)) {
      throw new Error("a copy reaches outside it");
    }
    for (; to < end; to++) output[to] = output[to - distance];
  }
  return output.subarray(0, to);
}
