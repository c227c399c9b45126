/** Files are read and written by single ranks, but all ranks must agree on how it went. */
import { type Communicator, gatherJson } from "../parallel/communicator.ts";
import { InputError, RunError } from "../std/errors.ts";

interface Outcome<T> {
  value?: T;
  failure?: { message: string; isInput: boolean };
}

/** Runs `action` on each rank and gives all results to all. If one rank fails, all throw. */
export async function onEachRank<T>(
  ranks: Communicator,
  action: () => T | Promise<T>,
): Promise<T[]> {
  if (ranks.size === 1) return [await action()];
  let value: T;
  try {
    value = await action();
  } catch (error) {
    const { message } = error as Error;
    gatherJson<Outcome<T>>(ranks, { failure: { message, isInput: error instanceof InputError } });
    throw error;
  }
  const outcomes = gatherJson<Outcome<T>>(ranks, { value });
  const failure = outcomes.find((outcome) => outcome.failure)?.failure;
  if (failure) throw new (failure.isInput ? InputError : RunError)(failure.message);
  return outcomes.map((outcome) => outcome.value as T);
}

/** Runs `action` on rank 0, and gives its result or its failure to all. */
export async function onFirstRank<T>(
  ranks: Communicator,
  action: () => T | Promise<T>,
): Promise<T> {
  return (await onEachRank(ranks, () => ranks.rank === 0 ? action() : undefined))[0] as T;
}
