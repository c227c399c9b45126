/** What ranks send each other, and what sending costs. */
import type { Communicator, Message, Unwritten } from "../../lib/parallel/communicator.ts";
import { sum } from "../../lib/std/sum.ts";

export interface Traffic {
  /** Rounds of halo exchange, and those of them on the coarsest grid that is still shared. */
  exchanges: number;
  coarsestExchanges: number;
  /** Sent by one rank. */
  messages: number;
  bytes: number;
  /** Calls in which all ranks take part. */
  collectives: number;
  collectiveBytes: number;
}

/** Between two ranks. */
export interface Link {
  exchangeSeconds: number;
  collectiveSeconds: number;
  bytesPerSecond: number;
}

const TRIALS = 400;
const LARGE_BYTES = 2 ** 20;

/** Passes each call on, and notes its sizes. */
export class TrafficMeter implements Communicator {
  readonly rank: number;
  readonly size: number;
  /** Spent in calls, which includes the waiting for other ranks. */
  seconds = 0;
  private exchanges: number[][] = [];
  private collectives: number[] = [];

  constructor(private readonly ranks: Communicator) {
    [this.rank, this.size] = [ranks.rank, ranks.size];
  }

  exchange(sends: Message[], receives: Message[]): void {
    this.exchanges.push(sends.map(({ bytes }) => bytes.length));
    this.timed(() => this.ranks.exchange(sends, receives));
  }

  merge(bytes: Uint8Array): void {
    this.collectives.push(bytes.length);
    this.timed(() => this.ranks.merge(bytes));
  }

  /** Two calls: the lengths, then the bytes. */
  gather(bytes: Uint8Array | Unwritten): Uint8Array[] {
    const parts = this.timed(() => this.ranks.gather(bytes));
    this.collectives.push(4 * this.size, sum(parts.map((part) => part.length)));
    return parts;
  }

  reset(): void {
    [this.exchanges, this.collectives, this.seconds] = [[], [], 0];
  }

  private timed<T>(call: () => T): T {
    const began = performance.now(), result = call();
    this.seconds += (performance.now() - began) / 1000;
    return result;
  }

  mean(steps: number): Traffic {
    const sizes = this.exchanges.flat(), least = Math.min(...sizes);
    return {
      exchanges: this.exchanges.length / steps,
      coarsestExchanges: this.exchanges.filter((round) => round.includes(least)).length / steps,
      messages: sizes.length / steps,
      bytes: sum(sizes) / steps,
      collectives: this.collectives.length / steps,
      collectiveBytes: sum(this.collectives) / steps,
    };
  }
}

/** The time that the fastest tenth of the trials beat, which other work hardly moves. */
function quickSeconds(action: () => void): number {
  const seconds = Float64Array.from({ length: TRIALS }, () => {
    const began = performance.now();
    action();
    return (performance.now() - began) / 1000;
  });
  return seconds.sort()[TRIALS / 10];
}

export function measureLink(ranks: Communicator): Link {
  const swap = (length: number): number => {
    const [sent, received] = [0, 1]
      .map(() => [{ peer: 1 - ranks.rank, bytes: new Uint8Array(length).fill(1) }]);
    return quickSeconds(() => ranks.exchange(sent, received));
  };
  const sums = new Uint8Array(1024);
  return {
    bytesPerSecond: LARGE_BYTES / swap(LARGE_BYTES),
    exchangeSeconds: swap(1024),
    collectiveSeconds: quickSeconds(() => ranks.merge(sums)),
  };
}
