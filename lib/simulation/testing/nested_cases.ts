/** Small cases whose bodies lie so far apart that boxes are nested, and a job that runs them on ranks. */
import { parseCase } from "../../case/case.ts";
import type { Communicator } from "../../parallel/communicator.ts";
import { runOnRanks } from "../../parallel/mpi.ts";
import { probeRows, wallForceRows } from "../probes.ts";
import { Simulation } from "../simulation.ts";
import { ball, PERIODIC } from "./runs.ts";

const domain = (size) => ({ min: [0, 0, 0], max: size, cell: 1 });

function fluid(density, viscosity, outerViscosity, tension, gravity = [0, 0, 0]) {
  const continuous = { density: 1, viscosity: outerViscosity };
  return { continuous, disperse: { density, viscosity }, surface_tension: tension, gravity };
}

export const NESTED = {
  /** A stream carries heavy drops across periodic sides. */
  stream: {
    domain: domain([128, 96, 112]),
    boundary: PERIODIC,
    fluid: fluid(20, 1, 0.1, 1, [0, 0.01, 0]),
    initial: { velocity: [1, 0.5, -0.75] },
    body: [
      ball([2, 12, 1], 4),
      ball([36, 44, 38], 4),
      ball([70, 70, 76], 4),
      ball([100, 92, 56], 3),
    ],
    time: { end: 5 },
  },
  /** Stiff drops creep along a wall that slides, a plane of symmetry and a slip wall. */
  creep: {
    domain: domain([101, 107, 123]),
    boundary: {
      x: ["symmetry", "slip"],
      y: [{ type: "wall", velocity: [0, 0, 1] }, { type: "wall", slip_length: 2 }],
    },
    fluid: fluid(2, 1e4, 30, 10, [0.5, -1, 0]),
    body: [
      ball([7, 40, 20], 4),
      ball([50, 8, 60], 4),
      ball([93, 72, 100], 4),
      ball([30, 99, 114], 4),
    ],
    time: { end: 1.5, max_step: 0.5 },
  },
  /** Bubbles pass from an inflow that changes to an open face, which one of them crosses. */
  duct: {
    domain: domain([112, 96, 130]),
    boundary: {
      x: "periodic",
      y: "slip",
      z: [
        { type: "inflow", velocity: [0.2, 0, "1 + 0.02 * t + 0.2 * sin(2 * pi * x / 112)"] },
        "open",
      ],
    },
    fluid: fluid(0.1, 0.02, 0.2, 1),
    initial: { velocity: [0.2, 0, "1 + 0.2 * sin(2 * pi * x / 112)"] },
    body: [
      ball([1, 14, 9], 4),
      ball([30, 40, 50], 4),
      ball([60, 82, 90], 4),
      ball([86, 60, 125], 4),
    ],
    time: { end: 4.5 },
  },
};

/** All that a run shows of its state. */
export function observed(simulation: Simulation) {
  const now = simulation.observe(), { min: from, max: to } = now.setup.domain;
  const setup = { ...now.setup, probe: [{ name: "diagonal", from, to, count: 40 }] };
  const { boxes, refits } = simulation.statistics();
  const rows = [probeRows({ ...now, setup }), wallForceRows(now), simulation.measure()];
  return { hash: simulation.stateHash(), boxes, refits, rows: JSON.stringify(rows) };
}

export async function solveNested(input, options: { ranks?: Communicator; threads?: number } = {}) {
  const setup = await parseCase(input), simulation = await Simulation.create(setup, options);
  while (simulation.time < setup.time.end) simulation.step(setup.time.end);
  const result = observed(simulation);
  simulation.close();
  return result;
}

if (import.meta.main) {
  Deno.exit(
    await runOnRanks(async (ranks) => {
      const results = [];
      for (const name of Deno.args) results.push(await solveNested(NESTED[name], { ranks }));
      if (ranks.rank === 0) console.log(JSON.stringify(results));
    }),
  );
}
