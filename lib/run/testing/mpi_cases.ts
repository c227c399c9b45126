/** Tiny cases that cross the slabs' seams, and the jobs that run them on several ranks. */
import process from "node:process";
import type { Communicator } from "../../parallel/communicator.ts";
import { type Job, runOnRanks } from "../../parallel/mpi.ts";
import { probeRows, wallForceRows } from "../../simulation/probes.ts";
import { Simulation } from "../../simulation/simulation.ts";
import { Audit } from "../../simulation/warnings/audit.ts";
import { runCase } from "../run.ts";
import { caseOf } from "./cases.ts";

const FLUID = `
[fluid]
continuous = { density = 1, viscosity = 0.05 }
disperse = { density = 20, viscosity = 1 }
surface_tension = 2
`;

/** In a stream between open faces a thread breaks, two drops merge, and the grid follows them. */
export const STREAM = `${FLUID}
[domain]
min = [-1.5, -1.5, -5]
max = [1.5, 1.5, 10]
cell = 0.2
margin = 4

[boundary]
z = "open"

[initial]
velocity = [0, 0, 1]

[[body]]
shape = "implicit"
formula = "hypot(max(abs(z + 2) - 0.9, 0), x, y) - 0.42 + 0.25 * cos(min(abs(z + 2), 0.9) * 3.5)"
min = [-1, -1, -4]
max = [1, 1, 0]

[[body]]
shape = "sphere"
center = [0, 0.1, 0.6]
radius = 0.6
velocity = [0, 0, 2]

[[body]]
shape = "sphere"
center = [0, 0, 2]
radius = 0.6
velocity = [0, 0, 1]

[topology]
breakup_threshold = 1.5

[time]
end = 0.5

[output]
every = 0.1
snapshots = 0.1
checkpoints = 0.1
`;

/** Two drops meet across the periodic faces, and marching cubes joins them. */
const PERIODIC = `${FLUID}gravity = [0, 0, -1]

[domain]
min = [-1.5, -1.5, 0]
max = [1.5, 1.5, 5]
cell = 0.2
grid = "uniform"

[boundary]
z = "periodic"

[[body]]
shape = "sphere"
center = [0, 0.1, 4.5]
radius = 0.6
velocity = [0, 0, 1]

[[body]]
shape = "sphere"
center = [0, 0, 0.82]
radius = 0.6

[topology]
method = "published"

[time]
end = 0.3
`;

/** Four ranks get three planes each, and on the second coarse grid one of them has none. */
function slab(cells: number, z: string): string {
  return `${FLUID}gravity = [1, 0, -3]

[domain]
min = [0, 0, 0]
max = [152, 152, ${cells}]
cell = 1
grid = "uniform"

[boundary]
z = ${z}

[[body]]
shape = "sphere"
center = [70, 80, 6]
radius = 4

[time]
end = 0.2
max_step = 0.1
`;
}

/** A drop leaves through an edge of the box, across the seams. */
const LEAVING = `${FLUID}gravity = [0, -1, 0]
[domain]
min = [0, 0, 0]
max = [2, 2, 2.2]
cell = 0.2

[boundary]
x = "open"
z = "open"

[[body]]
shape = "ellipsoid"
center = [1.25, 1, 1.5]
radii = [0.7, 0.6, 0.65]
velocity = [1, 0, 1]

[time]
end = 0.5
`;

/** One drop presses another onto the floor, with the film between them on a seam. */
const PRESSED = `${FLUID}gravity = [0, 0, -1]
[domain]
min = [0, 0, 0]
max = [1.6, 1.6, 2.8]
cell = 0.2

[[body]]
shape = "sphere"
center = [0.8, 0.8, 0.62]
radius = 0.6

[[body]]
shape = "sphere"
center = [0.85, 0.8, 1.78]
radius = 0.5

[topology]
coalescence = false

[time]
end = 0.4
`;

/** A solid-like drop creeps across the periodic seam. The first coarse viscous grid is shared. */
const STIFF = `
domain = { min = [0, 0, 0], max = [46, 45, 42], cell = 1, grid = "uniform" }
boundary = { x = "wall", z = "periodic" }
body = [{ shape = "sphere", center = [20, 22, 40], radius = 5 }]
time = { end = 1, max_step = 1 }
numerics = { tolerance = 10 }

[fluid]
continuous = { density = 1, viscosity = 1e5 }
disperse = { density = 2, viscosity = 1e9 }
surface_tension = 1
gravity = [0.1, 0, -0.1]
`;

/** Surfactant on the pressed drops. */
const COVERED = `${PRESSED}
[surfactant]
coverage = "0.2 + 0.2 * z"
elasticity = 0.8
diffusivity = 0.01
`;

/** Inflows that vary in time, across the slabs and at their top, carry a drop along walls that slip. */
const FED = `${FLUID}
[domain]
min = [0, 0, 0]
max = [3, 3, 6]
cell = 0.2

[boundary]
x = [{ type = "inflow", velocity = ["t * max(0, 1 - (z - 3)^2)", "0.1 * z", 0] }, "wall"]
y = { type = "wall", slip_length = 0.1 }
z = [{ type = "open", pressure = 2 }, { type = "inflow", velocity = ["0.1 * y", 0, "-2 - t * x"] }]

[[body]]
shape = "sphere"
center = [1.5, 1.5, 4]
radius = 0.6
velocity = [0, 0, -2]

[time]
end = 0.25
`;

/** A thread along the slabs' axis, which `ends` says how it meets, merges with a drop beside it. */
function thread(ends: string, method: string): string {
  return `${FLUID}
[domain]
min = [0, 0, 0]
max = [2.4, 1.2, 6]
cell = 0.2

[boundary]
z = ${ends}

[[body]]
shape = "implicit"
formula = "hypot(x, y) - 0.6 - 0.1 * cos(pi * z / 3)"

[[body]]
shape = "sphere"
center = [1.2, 0, 2.9]
radius = 0.55
velocity = [-2, 0, 0]

[topology]
method = "${method}"
cell = 1

[time]
end = 0.15
`;
}

/** A deep pool whose surface lies across the slabs' axis, and climbs its walls. */
const POOL = `${FLUID}
[domain]
min = [0, 0, 0]
max = [1.6, 1.2, 8]
cell = 0.2

[boundary]
x = { type = "wall", contact_angle = "40 deg" }
z = ["wall", "open"]

[[body]]
shape = "implicit"
formula = "z - 5.1"

[time]
end = 0.15
`;

/** Enough triangles for the work on them to be shared. Two drops merge, and one ends on a mirror. */
const SWARM = `${FLUID}gravity = [0, -0.3, 0]

[domain]
min = [0, 0, 0]
max = [14, 24, 36]
cell = 1
grid = "uniform"

[surfactant]
coverage = 0.3
elasticity = 0.2
${
  [[7, 7, 6], [7, 16.2, 6], [7, 8, 18], [0, 17, 22], [7, 7, 29]].map((center) =>
    `\n[[body]]\nshape = "sphere"\ncenter = [${center}]\nradius = 4.5\n`
  ).join("")
}
[time]
end = 4
`;

const CASES = {
  stream: STREAM,
  periodic: PERIODIC,
  walledSlab: slab(12, '["wall", { type = "wall", velocity = [1, 0, 0] }]'),
  periodicSlab: slab(12, '"periodic"'),
  leaving: LEAVING,
  pressed: PRESSED,
  stiff: STIFF,
  covered: COVERED,
  fed: FED,
  endlessThread: thread('"periodic"', "published"),
  bridge: thread('["symmetry", { type = "wall", contact_angle = "120 deg" }]', "conservative"),
  pool: POOL,
  swarm: SWARM,
  openSlab: slab(11, '"open"'),
};

/** What each case comes to. */
export async function solveCases(ranks: Communicator, names = Object.keys(CASES), threads = 1) {
  const results = {};
  for (const name of names) {
    const setup = await caseOf(CASES[name]), events = [];
    const simulation = await Simulation.create(setup, { ranks, threads });
    const audit = new Audit(simulation, setup);
    audit.follow([], simulation.observe());
    while (simulation.time < setup.time.end) events.push(...simulation.step(setup.time.end));
    const now = simulation.observe(), { min: from, max: to } = setup.domain;
    const probe = [{ name: "diagonal", from, to, count: 50 }];
    audit.follow(events, now);
    const probes = probeRows({ ...now, setup: { ...setup, probe } });
    const { refits, cubeClasses } = simulation.statistics();
    results[name] = {
      hash: simulation.stateHash(),
      series: JSON.stringify(simulation.measure().series),
      diagnostics: JSON.stringify([audit.record, probes, wallForceRows(now)]),
      events: events.map(({ kind }) => kind),
      refits,
      cubeClasses,
    };
    simulation.close();
  }
  return results;
}

const JOBS: Record<string, Job> = {
  async solve(ranks) {
    const results = await solveCases(ranks, Deno.args.slice(1));
    if (ranks.rank === 0) console.log(JSON.stringify(results));
  },
  /** Rank 1 is killed between two checkpoints. */
  async die(ranks) {
    const onProgress = ({ time }) => {
      if (ranks.rank === 1 && time > 0.3) process.kill(process.pid, "SIGKILL");
    };
    const setup = await caseOf(STREAM, "output.fields=false");
    await runCase(setup, { out: Deno.args[1], ranks, onProgress });
  },
};

if (import.meta.main) Deno.exit(await runOnRanks(JOBS[Deno.args[0]]));
