import { deserialize, serialize } from "node:v8";
import type { Communicator } from "./communicator.ts";

/** The rank for each of some items: runs of neighbours, of near-equal total weight. */
export function ownersByWeight(weights: number[], ranks: Communicator): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  let before = 0;
  return weights.map((weight) =>
    Math.floor(ranks.size * ((before += weight) - weight / 2) / total)
  );
}

/** Each task runs on its owner alone, and every rank gets all results, in order and to the bit. */
export function shareOut<T>(ranks: Communicator, tasks: { owner: number; run(): T }[]): T[] {
  if (ranks.size === 1 || tasks.length <= 1) return tasks.map((task) => task.run());
  const own = tasks.filter(({ owner }) => owner === ranks.rank).map((task) => task.run());
  const results = ranks.gather(serialize(own)).map((bytes) => (deserialize(bytes) as T[]).values());
  return tasks.map(({ owner }) => results[owner].next().value!);
}
