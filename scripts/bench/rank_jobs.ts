/** What `ranks.ts` starts under MPI. The argument names a job, and rank 0 prints its figures. */
import process from "node:process";
import type { Case } from "../../lib/case/case.ts";
import { startTeam } from "../../lib/kernels/kernels.ts";
import { components } from "../../lib/mesh/components.ts";
import { sphere } from "../../lib/mesh/remesh/shapes.ts";
import type { Space } from "../../lib/mesh/surface.ts";
import type { Vec3 } from "../../lib/std/vectors.ts";
import { type Communicator, gatherJson } from "../../lib/parallel/communicator.ts";
import { runOnRanks } from "../../lib/parallel/mpi.ts";
import { Simulation } from "../../lib/simulation/simulation.ts";
import { RunError } from "../../lib/std/errors.ts";
import { Stopwatch } from "../../lib/std/stopwatch.ts";
import { sum } from "../../lib/std/sum.ts";
import { indicatorField } from "../../lib/topology/surgery/indicator_field.ts";
import { marchingCubes } from "../../lib/topology/marching_cubes/marching_cubes.ts";
import { caseOf, countTriangles, stagesPerStep, swarm } from "./runs.ts";
import { type Link, measureLink, type Traffic, TrafficMeter } from "./traffic.ts";

/** The means of a step, on rank 0. */
export interface StepFigures {
  cells: Vec3;
  triangles: number;
  seconds: number;
  cpuSeconds: number;
  stageSeconds: Record<string, number>;
  /** The part of the spreading that each rank does for its own planes only. */
  dividedSeconds: number;
  traffic: Traffic;
}

/** The seconds of a step, on the ranks' average. */
export interface RepeatedFigures {
  cells: Vec3;
  triangles: number;
  /** Of each rank's own copy of the run. */
  seconds: number;
  /** What is neither a kernel, a shared task nor a message: in that copy, and in the shared run. */
  rests: [alone: number, shared: number];
}

export interface CubeFigures {
  triangles: number;
  bodies: number;
  seconds: Record<"poisson" | "cubes" | "ids", number>;
}

/** The seconds of a step in each round. */
export interface SpeedFigures {
  alone: number[];
  /** Two separate runs at once, which shows what the machine's second core is worth. */
  twins: number[];
  shared: number[];
}

export interface Figures {
  speed: SpeedFigures;
  bubble: StepFigures;
  repeatedInBubble: RepeatedFigures;
  repeatedInSwarm: RepeatedFigures;
  cubes: CubeFigures;
  link: Link;
}

/** The first rounds compile the code, and are not counted. */
const SPEED_ROUNDS = { warmUp: 8, counted: 24, steps: 4 };
const REPEATED_STEPS = { warmUp: 12, counted: 24 };
const CUBE_ROUNDS = 8;

/** The centres of side³ cubes of this pitch. */
function latticePoints(side: number, pitch: number): Vec3[] {
  const along = Array.from({ length: side }, (_, index) => (index + 0.5) * pitch);
  return along.flatMap((z) => along.flatMap((y) => along.map((x): Vec3 => [x, y, z])));
}

function benchmark(): Promise<Case> {
  return caseOf("bubble_benchmark", "domain.cell=1/64");
}

function meet(ranks: Communicator): void {
  ranks.merge(new Uint8Array(1));
}

/** One rank and all take the same steps by turns, so that a machine's moods strike both alike. */
async function timeSpeed(ranks: Communicator): Promise<SpeedFigures> {
  const { warmUp, counted, steps } = SPEED_ROUNDS;
  const setup = await benchmark();
  const runs = {
    alone: ranks.rank === 0 ? await Simulation.create(setup) : undefined,
    twins: await Simulation.create(setup),
    shared: await Simulation.create(setup, { ranks }),
  };
  const figures: SpeedFigures = { alone: [], twins: [], shared: [] };
  for (let round = -warmUp; round < counted; round++) {
    for (const way of ["alone", "twins", "shared"] as const) {
      meet(ranks);
      const began = performance.now();
      for (let step = 0; step < steps; step++) runs[way]?.step(setup.time.end);
      if (way !== "alone") meet(ranks);
      if (round >= 0) figures[way].push((performance.now() - began) / 1000 / steps);
    }
  }
  if (runs.shared.stateHash() !== runs.twins.stateHash()) {
    throw new RunError("One rank and two gave different bits");
  }
  for (const run of Object.values(runs)) run?.close();
  return figures;
}

async function timeSteps(ranks: Communicator, setup: Case, steps: number): Promise<StepFigures> {
  const meter = new TrafficMeter(ranks);
  const simulation = await Simulation.create(setup, { ranks: meter });
  // As many steps first compile the code, and set the flow going.
  for (let step = 0; step < steps; step++) simulation.step(setup.time.end);
  meter.reset();
  let dividedSeconds = 0;
  simulation.team.onJob = (kernel, _, milliseconds) => {
    if (kernel === "spreadElements") dividedSeconds += milliseconds / 1000 / steps;
  };
  const before = simulation.statistics().stageSeconds;
  const [clock, cpu] = [performance.now(), process.cpuUsage()];
  for (let step = 0; step < steps; step++) simulation.step(setup.time.end);
  const { user, system } = process.cpuUsage(cpu), { stageSeconds, cells } = simulation.statistics();
  const seconds = (performance.now() - clock) / 1000;
  const figures = {
    seconds: seconds / steps,
    cpuSeconds: (user + system) / 1e6 / steps,
    stageSeconds: stagesPerStep(before, stageSeconds, steps),
    dividedSeconds,
    traffic: meter.mean(steps),
    cells: cells as Vec3,
    triangles: countTriangles(simulation.bodies),
  };
  simulation.close();
  return figures;
}

/** Each rank steps a copy of its own and the shared run by turns, so the cores are as busy in both. */
async function timeRepeated(ranks: Communicator, setup: Case): Promise<RepeatedFigures> {
  const { warmUp, counted } = REPEATED_STEPS, meter = new TrafficMeter(ranks);
  const runs = [await Simulation.create(setup), await Simulation.create(setup, { ranks: meter })];
  const wholes = [0, 0], rests = [0, 0];
  for (let step = -warmUp; step < counted; step++) {
    runs.forEach((run, way) => {
      let inJobs = 0;
      run.team.onJob = (_kernel, _span, milliseconds) => inJobs += milliseconds / 1000;
      meet(ranks);
      meter.reset();
      const began = performance.now();
      run.step(setup.time.end);
      const seconds = (performance.now() - began) / 1000;
      if (step < 0) return;
      wholes[way] += seconds / counted;
      rests[way] += (seconds - inJobs - meter.seconds) / counted;
    });
  }
  const mean = (own: number): number => sum(gatherJson(ranks, own)) / ranks.size;
  const { cells } = runs[0].statistics(), triangles = countTriangles(runs[0].bodies);
  for (const run of runs) run.close();
  return {
    cells: cells as Vec3,
    triangles,
    seconds: mean(wholes[0]),
    rests: [mean(rests[0]), mean(rests[1])],
  };
}

/**
 * The paper's scaling test: 64 spheres in a cube become about 3e5 triangles, which then get ids.
 * Returns the fastest round.
 */
async function timeCubes(ranks: Communicator): Promise<CubeFigures> {
  const team = await startTeam(1, ranks);
  const spheres = latticePoints(4, 28).map((center) => sphere(center, 11.2, 0.8));
  const space: Space = { min: [-9, -9, -9], max: [121, 121, 121], periodic: [false, false, false] };
  const field = indicatorField(team, spheres, 1, space);
  const rounds = Array.from({ length: CUBE_ROUNDS }, (): CubeFigures => {
    const clock = new Stopwatch();
    const planes = (start: number, end: number): Float64Array =>
      clock.time("poisson", () => field.planes(start, end));
    meet(ranks);
    const surface = clock.time("cubes", () => marchingCubes({ ...field, planes }, ranks));
    const bodies = clock.time("ids", () => components(surface));
    const { poisson, cubes, ids } = clock.seconds, seconds = { poisson, cubes, ids };
    return { triangles: countTriangles(bodies), bodies: bodies.length, seconds };
  });
  team.close();
  const total = ({ seconds }: CubeFigures): number => seconds.poisson + seconds.cubes + seconds.ids;
  return rounds.sort((a, b) => total(a) - total(b))[0];
}

const JOBS: { [Name in keyof Figures]: (ranks: Communicator) => Promise<Figures[Name]> } = {
  speed: timeSpeed,
  bubble: async (ranks) => timeSteps(ranks, await benchmark(), 30),
  repeatedInBubble: async (ranks) => timeRepeated(ranks, await benchmark()),
  repeatedInSwarm: async (ranks) => timeRepeated(ranks, await swarm([4, 4, 4])),
  cubes: timeCubes,
  link: (ranks) => Promise.resolve(measureLink(ranks)),
};

if (import.meta.main) {
  Deno.exit(
    await runOnRanks(async (ranks) => {
      const figures = await JOBS[Deno.args[0] as keyof Figures](ranks);
      if (ranks.rank === 0) console.log(JSON.stringify(figures));
    }),
  );
}
