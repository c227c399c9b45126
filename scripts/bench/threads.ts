/** What a second thread gains, beside what the machine's second core gives a separate run. */
import type { Case } from "../../lib/case/case.ts";
import { Simulation } from "../../lib/simulation/simulation.ts";
import { RunError } from "../../lib/std/errors.ts";
import { caseOf, swarm } from "./runs.ts";
import { type Cell, table } from "./table.ts";

const TWIN = "pinchoff twin";
const STEPS_A_TURN = 4;

interface Trial {
  setup(): Promise<Case>;
  /** The time from which steps are counted, and at which they end. */
  from: number;
  to: number;
}

const TRIALS: Record<string, Trial> = {
  "Benchmark case 1": {
    setup: () => caseOf("bubble_benchmark", "domain.cell=1/64"),
    from: 0.4,
    to: 1.2,
  },
  "Swarm of 64": { setup: () => swarm([4, 4, 4]), from: 0.5, to: 1.5 },
  "Torn skirt": { setup: () => caseOf("bubble_peripheral"), from: 0.5, to: 6 },
};

/** Returns the seconds that it took. */
function takeTurn(simulation: Simulation, until: number): number {
  const began = performance.now();
  for (let step = 0; step < STEPS_A_TURN && simulation.time < until; step++) simulation.step(until);
  return (performance.now() - began) / 1000;
}

/** Has a twin take its next turn; the first message starts it. */
function ask(twin: Worker, name: string): Promise<number> {
  return new Promise((resolve, reject) => {
    twin.onmessage = ({ data }) => resolve(data);
    twin.onerror = reject;
    twin.postMessage(name);
  });
}

/** All take the same steps by turns, so that a machine's moods strike them alike. */
async function compare(name: string): Promise<Cell[]> {
  const { setup, from, to } = TRIALS[name];
  const one = await Simulation.create(await setup());
  const two = await Simulation.create(await setup(), { threads: 2 });
  const twins = [0, 1].map(() => new Worker(import.meta.url, { type: "module", name: TWIN }));
  let seconds = [0, 0, 0], firstStep = 0;
  while (one.time < to) {
    if (one.time <= from) [seconds, firstStep] = [[0, 0, 0], one.steps];
    seconds[0] += takeTurn(one, to);
    seconds[1] += takeTurn(two, to);
    seconds[2] += Math.max(...await Promise.all(twins.map((twin) => ask(twin, name))));
  }
  const isSame = one.stateHash() === two.stateHash(), [alone, shared, both] = seconds;
  for (const simulation of [one, two]) simulation.close();
  for (const twin of twins) twin.terminate();
  if (!isSame) throw new RunError("One thread and two gave different bits");
  return [name, 1e3 * alone / (one.steps - firstStep), alone / shared, 2 * alone / both];
}

export async function benchThreads(): Promise<string> {
  const rows: Cell[][] = [];
  for (const name of Object.keys(TRIALS)) rows.push(await compare(name));
  const columns = ["Case", "One thread, ms a step", "Gain of two threads", "Of two separate runs"];
  return table("Two threads", columns, rows);
}

if (self.name === TWIN) {
  const scope = self as unknown as Worker;
  let simulation: Simulation;
  scope.onmessage = async ({ data }: MessageEvent<string>) => {
    simulation ??= await Simulation.create(await TRIALS[data].setup());
    scope.postMessage(takeTurn(simulation, TRIALS[data].to));
  };
}
