/**
 * Puts a case's checks before the judge. They have a thread of their own, which ends when nothing
 * is left for it to do, so that a check in a callback that nobody awaits is heard too.
 */
import type { GateCase } from "../cases/cases.ts";
import { explain } from "../cases/users_code.ts";
import type { Tier } from "../checks.ts";
import { type News, type Order, type Side, startChecks } from "./check_worker.ts";
import { type Findings, newJudge } from "./judge.ts";

/** How long the checks may go on after `check` has returned. */
const GRACE_SECONDS = 10;

export interface Examination {
  findings: Findings;
  /** Why the case could not be judged. */
  error?: string;
}

/** Resolves when the thread has ended, with the cause if it did not end by itself. */
function hearOut(order: Order, hear: (news: News) => void): Promise<string | undefined> {
  const worker = startChecks(order);
  return new Promise((resolve) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const end = (cause?: string): void => {
      clearTimeout(timer);
      resolve(cause);
      worker.terminate();
    };
    const overdue = (): void =>
      end(`The checks were still at work ${GRACE_SECONDS} s after they returned: await it all`);
    worker.on("message", (news: News) => {
      hear(news);
      if (!("returned" in news) || news.side !== order.sides.at(-1)![0]) return;
      timer = setTimeout(overdue, 1000 * GRACE_SECONDS);
    });
    worker.on("error", (error) => end(explain(error)));
    worker.on("exit", () => end());
  });
}

/** Runs the checks on the runs' own numbers, and then for their curves on those of the golden. */
export async function examine(
  { url, readme }: GateCase,
  tier: Tier,
  sides: Order["sides"],
): Promise<Record<Side, Examination>> {
  const start = () => ({ ...newJudge(readme), errors: [] as string[], hasReturned: false });
  const state = { ours: start(), golden: start() };
  const cause = await hearOut({ url, tier, sides }, (news) => {
    const side = state[news.side];
    try {
      if ("method" in news) return void Reflect.apply(side.judge[news.method], null, news.args);
      side.hasReturned = true;
      if (news.error !== undefined) side.errors.push(news.error);
    } catch (error) {
      side.errors.push(explain(error));
    }
  });
  const { findings, errors, hasReturned } = state.ours;
  if (cause !== undefined) errors.push(cause);
  else if (!hasReturned) errors.push("The checks never returned: they wait for what cannot come");
  if (errors.length === 0 && !findings.checks.some(({ verdict }) => verdict)) {
    errors.push("The case made no check");
  }
  const error = errors.length > 0 ? [...new Set(errors)].join("\n") : undefined;
  return { ours: { findings, error }, golden: { findings: state.golden.findings } };
}
