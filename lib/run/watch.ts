/** The outside world's say in a run: signals, and the clock that calls for checkpoints. */
import type { Communicator } from "../parallel/communicator.ts";

const SIGNAL_NUMBERS = { SIGINT: 2, SIGTERM: 15 } as const;
const SIGNALS = Deno.build.os === "windows" ? ["SIGINT"] as const : ["SIGINT", "SIGTERM"] as const;
const CHECKPOINT_MILLISECONDS = 5 * 60 * 1000;
/** Signals arrive only while the event loop turns, and a turn takes a millisecond or two. */
const LISTEN_MILLISECONDS = 200;

export class Watch {
  private received = 0;
  private listenedAt = performance.now();
  private savedAt = performance.now();
  private readonly listeners = SIGNALS.map((name) => ({
    name,
    listener: (): void => void (this.received = SIGNAL_NUMBERS[name]),
  }));

  constructor(private readonly ranks: Communicator, private readonly abort?: AbortSignal) {
    for (const { name, listener } of this.listeners) Deno.addSignalListener(name, listener);
  }

  /** The same on all ranks: the number of a signal to stop, or 0, and whether to save now. */
  async poll(isLastChance: boolean): Promise<{ signal: number; overdue: boolean }> {
    // All ranks listen in the same step, or each would hold up the others in a step of its own.
    const isDue = Uint8Array.of(+(performance.now() - this.listenedAt > LISTEN_MILLISECONDS));
    this.ranks.merge(isDue);
    if (isLastChance || isDue[0]) {
      await new Promise((resolve) => setTimeout(resolve, 1));
      this.listenedAt = performance.now();
    }
    const signal = this.abort?.aborted ? SIGNAL_NUMBERS.SIGINT : this.received;
    const overdue = performance.now() - this.savedAt > CHECKPOINT_MILLISECONDS;
    const votes = Uint8Array.of(signal, Number(overdue));
    this.ranks.merge(votes);
    return { signal: votes[0], overdue: votes[1] !== 0 };
  }

  noteCheckpoint(): void {
    this.savedAt = performance.now();
  }

  close(): void {
    for (const { name, listener } of this.listeners) Deno.removeSignalListener(name, listener);
  }
}
