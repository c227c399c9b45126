/** Small jobs that `mpi_test.ts` starts on several ranks. The argument names one. */
import { assertEquals } from "../../std/assert.ts";
import { RunError } from "../../std/errors.ts";
import { gatherJson } from "../communicator.ts";
import { type Job, runOnRanks } from "../mpi.ts";
import { shareAmongRanks } from "../share_out.ts";

/** From nothing to well past the size at which MPI stops buffering a message. */
const LENGTHS = [0, 1, 40, 300_000];

function pattern(length: number, seed: number): Uint8Array {
  return new Uint8Array(length).map((_, at) => 7 * at + seed);
}

const JOBS: Record<string, Job> = {
  communicate(ranks, cores) {
    const { rank, size } = ranks, next = (rank + 1) % size, last = (rank + size - 1) % size;
    const received = LENGTHS.map((length) => ({ peer: last, bytes: new Uint8Array(length) }));
    ranks.exchange(
      LENGTHS.map((length) => ({ peer: next, bytes: pattern(length, rank) })),
      received,
    );
    assertEquals(received.map(({ bytes }) => bytes), LENGTHS.map((n) => pattern(n, last)));

    for (const length of LENGTHS) {
      const shared = new Uint8Array(new SharedArrayBuffer(length + 3), 3);
      shared.set(pattern(length, 1).map((byte, at) => at % size === rank ? byte : 0));
      ranks.merge(shared);
      assertEquals(new Uint8Array(shared), pattern(length, 1));
    }
    const parts = [...Array(size).keys()].map((from) => pattern(from * 100_000, from));
    assertEquals(ranks.gather(parts[rank]), parts);
    assertEquals(ranks.gather(parts[0]), parts.map(() => parts[0]));

    const work = (own) => own.map((n) => [rank, -0, Int32Array.of(n)]);
    assertEquals(
      shareAmongRanks(ranks, [4, 1, 1, 1, 1, 4], work),
      [0, 1, 1, 1, 1, 2].map((owner, n) => [owner, -0, Int32Array.of(n)]),
    );

    assertEquals(ranks.memoryLimit, Number(Deno.env.get("SLURM_MEM_PER_NODE")) * 2 ** 20 / size);
    const threads = gatherJson(ranks, cores);
    if (rank === 0) console.log(JSON.stringify(threads));
  },
  "fail alone"(ranks) {
    if (ranks.rank === 1) throw new RunError("The disk is on fire");
    ranks.merge(new Uint8Array(1));
  },
};

Deno.exit(await runOnRanks(JOBS[Deno.args[0]]));
