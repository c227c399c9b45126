import { deserialize, serialize } from "node:v8";
import { sum } from "../std/sum.ts";
import type { Communicator } from "./communicator.ts";

/**
 * Whether an item is to be split among the ranks, and not given to one. Splitting makes them wait
 * for each other, so only an item with a quarter of all the weight is worth it.
 */
export function isWorthSplitting(weight: number, total: number, ranks: Communicator): boolean {
  return ranks.size > 1 && 4 * weight > total;
}

/** The rank for each of some items: runs of neighbours, of near-equal total weight. */
export function ownersByWeight(weights: number[], ranks: Communicator): number[] {
  const total = sum(weights);
  let before = 0;
  return weights.map((weight) =>
    Math.floor(ranks.size * ((before += weight) - weight / 2) / total)
  );
}

/**
 * Each task runs on its owner alone, and every rank gets all results, in order and to the bit. A
 * task with no owner runs on every rank, and may talk to the others.
 */
export function shareOut<T>(ranks: Communicator, tasks: { owner?: number; run(): T }[]): T[] {
  const owned = tasks.filter(({ owner }) => owner !== undefined);
  if (ranks.size === 1 || owned.length <= 1) return tasks.map((task) => task.run());
  const own = owned.filter(({ owner }) => owner === ranks.rank).map((task) => task.run());
  const results = ranks.gather(serialize(own)).map((bytes) => (deserialize(bytes) as T[]).values());
  return tasks.map(({ owner, run }) => owner === undefined ? run() : results[owner].next().value!);
}
