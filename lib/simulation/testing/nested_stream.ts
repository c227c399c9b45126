/** A small case whose drops lie so far apart that boxes are nested, and a job that runs it on ranks. */
import { parseCase } from "../../case/case.ts";
import { runOnRanks } from "../../parallel/mpi.ts";
import { probeRows } from "../probes.ts";
import { Simulation } from "../simulation.ts";
import { ball, PERIODIC } from "./runs.ts";

/** A stream carries heavy drops across periodic sides. The boxes of the first and the last overlap. */
export const STREAM = {
  domain: { min: [0, 0, 0], max: [128, 96, 112], cell: 1 },
  boundary: PERIODIC,
  fluid: {
    continuous: { density: 1, viscosity: 0.1 },
    disperse: { density: 20, viscosity: 1 },
    surface_tension: 1,
    gravity: [0, 0.01, 0],
  },
  initial: { velocity: [1, 0.5, -0.75] },
  body: [ball([2, 12, 1], 4), ball([36, 44, 38], 4), ball([70, 70, 76], 4), ball([116, 94, 99], 4)],
  time: { end: 5 },
};

/** All that a run shows of its state. */
export function observed(simulation: Simulation) {
  const now = simulation.observe(), { min: from, max: to } = now.setup.domain;
  const setup = { ...now.setup, probe: [{ name: "diagonal", from, to, count: 40 }] };
  const { boxes, refits } = simulation.statistics();
  const rows = JSON.stringify([probeRows({ ...now, setup }), simulation.measure()]);
  return { hash: simulation.stateHash(), boxes, refits, rows };
}

if (import.meta.main) {
  Deno.exit(
    await runOnRanks(async (ranks) => {
      const setup = await parseCase(STREAM), simulation = await Simulation.create(setup, { ranks });
      while (simulation.time < setup.time.end) simulation.step(setup.time.end);
      const result = observed(simulation);
      simulation.close();
      if (ranks.rank === 0) console.log(JSON.stringify(result));
    }),
  );
}
