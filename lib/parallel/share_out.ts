/** Which rank does what, of work that comes in items of unequal weight. */
import { sum } from "../std/sum.ts";
import type { Communicator } from "./communicator.ts";
import { Parcel, unpack } from "./parcel.ts";
import type { Crew, Task } from "./tasks.ts";

/**
 * Whether an item is to be split among `count` ranks or threads, and not given to one. Splitting
 * makes them wait for each other, so only an item with a quarter of all the weight is worth it.
 */
export function isWorthSplitting(weight: number, total: number, count: number): boolean {
  return count > 1 && 4 * weight > total;
}

/** The index of an item that has over this share of all the weight; −1 if none has. */
export function indexOfLarge(weights: number[], share: number): number {
  const total = sum(weights);
  return weights.findIndex((weight) => weight > share * total);
}

/** Shares out all inputs but the one at `large`, if there is one. Then all take part in `doLarge`. */
export function shareBeside<Input, Output>(
  crew: Crew,
  task: Task<Input, Output>,
  inputs: Input[],
  weights: number[],
  large: number,
  doLarge: (input: Input) => Output,
): Output[] {
  if (large < 0) return crew.shareOut(task, inputs, weights);
  return crew.shareOut(task, inputs.toSpliced(large, 1), weights.toSpliced(large, 1))
    .toSpliced(large, 0, doLarge(inputs[large]));
}

/** The rank for each of some items: runs of neighbours, of near-equal total weight. */
function ownersByWeight(weights: number[], ranks: Communicator): number[] {
  const total = sum(weights);
  let before = 0;
  return weights.map((weight) =>
    Math.min(ranks.size - 1, Math.floor(ranks.size * ((before += weight) - weight / 2) / total))
  );
}

/** Each rank does `work` on the indices of its own items, and every rank gets all results in order. */
export function shareAmongRanks<T>(
  ranks: Communicator,
  weights: number[],
  work: (indices: number[]) => T[],
): T[] {
  const owners = ownersByWeight(weights, ranks);
  const own = work([...owners.keys()].filter((index) => owners[index] === ranks.rank));
  if (ranks.size === 1) return own;
  return ranks.gather(new Parcel(own))
    .flatMap((bytes, rank) => rank === ranks.rank ? own : unpack<T[]>(bytes));
}
