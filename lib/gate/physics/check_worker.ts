/** Calls a case's `check` on a thread of its own, and passes on all that it tells the judge. */
import { parentPort, Worker, workerData } from "node:worker_threads";
import { explain, forbidExit } from "../cases/users_code.ts";
import type { FinishedRun, Judge, Tier, Validation } from "../checks.ts";

/** Whose rows `check` is given. */
export type Side = "ours" | "golden";

export interface Order {
  url: string;
  tier: Tier;
  sides: [Side, Record<string, FinishedRun>][];
}

export type News =
  | { side: Side; method: keyof Judge; args: unknown[] }
  | { side: Side; returned: true; error?: string };

function tell(news: News): void {
  parentPort!.postMessage(news);
}

async function callCheck(
  { url, tier }: Order,
  side: Side,
  runs: Record<string, FinishedRun>,
): Promise<void> {
  // A plot or a table may be filled in after it was handed over, so these wait for the return.
  let waiting: News[] | undefined = [];
  const now = (method: keyof Judge) => (...args: unknown[]) => tell({ side, method, args });
  const later = (method: keyof Judge) => (...args: unknown[]) =>
    waiting ? void waiting.push({ side, method, args }) : tell({ side, method, args });
  const judge: Judge = {
    check: now("check"),
    report: now("report"),
    plot: later("plot"),
    table: later("table"),
    outline: later("outline"),
  };
  let error: string | undefined;
  try {
    const { check }: Validation = (await import(url)).default;
    await check(judge, runs, tier);
  } catch (cause) {
    error = explain(cause);
  }
  waiting.forEach(tell);
  waiting = undefined;
  tell({ side, returned: true, error });
}

async function serve(order: Order): Promise<void> {
  // Node's workers lack `self`, which code that was written for Deno takes for granted.
  Object.assign(globalThis, { self: globalThis });
  forbidExit();
  for (const [side, runs] of order.sides) await callCheck(order, side, runs);
}

/** Node's kind of worker, which unlike the web's ends when it has nothing left to do. */
export function startChecks(order: Order): Worker {
  return new Worker(new URL(import.meta.url), { workerData: { checkOrder: order } });
}

if (workerData?.checkOrder) serve(workerData.checkOrder);
