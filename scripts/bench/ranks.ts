/**
 * Measures one and two ranks, and models many. Prints the tables of docs/clusters.md.
 *
 *     deno run -A scripts/bench/ranks.ts ["MPICH" | "Open MPI"]
 */
import { join } from "node:path";
import type { Vec3 } from "../../lib/std/vectors.ts";
import { FAMILIES, launch, launcherOf } from "../../lib/parallel/mpi_launch.ts";
import type { Family } from "../../lib/parallel/mpi_search.ts";
import { InputError, RunError } from "../../lib/std/errors.ts";
import { sum } from "../../lib/std/sum.ts";
import { bytesPerRank, type Calibration, modelStep } from "./cluster_model.ts";
import type { CubeFigures, Figures, RepeatedFigures, SpeedFigures } from "./rank_jobs.ts";
import { table } from "./table.ts";

const JOBS = join(import.meta.dirname!, "rank_jobs.ts");

/** The paper's two large grids with their long side along z, and the ranks and threads to model. */
const GRIDS: { name: string; cells: Vec3; bodies: number; teams: [number, number][] }[] = [
  {
    name: "Collision",
    cells: [330, 330, 495],
    bodies: 2,
    teams: [[4, 1], [32, 1], [99, 1], [165, 1], [100, 3]],
  },
  {
    name: "Bubble",
    cells: [320, 320, 960],
    bodies: 1,
    teams: [[8, 1], [32, 1], [96, 1], [300, 1], [320, 1], [75, 4]],
  },
];

async function measure<Name extends keyof Figures>(
  family: Family,
  ranks: number,
  job: Name,
): Promise<Figures[Name]> {
  const { success, stdout, stderr } = await launch(family, ranks, [JOBS, job]).output();
  const text = new TextDecoder().decode(success ? stdout : stderr);
  if (!success) throw new RunError(`The benchmark "${job}" failed on ${ranks} ranks:\n${text}`);
  return JSON.parse(text);
}

function totalSeconds(calibration: Calibration, layout: Parameters<typeof modelStep>[1]): number {
  return sum(Object.values(modelStep(calibration, layout)));
}

function speedTable({ alone, twins, shared }: SpeedFigures, calibration: Calibration): string {
  const row = (name: string, seconds: number[], runs: number): (string | number)[] => {
    const gains = seconds.map((time, round) => runs * alone[round] / time).sort((a, b) => a - b);
    const quartiles = [1, 2, 3].map((quarter) => gains[quarter * gains.length >> 2]);
    return [
      name,
      1e3 * sum(seconds) / seconds.length,
      runs * sum(alone) / sum(seconds),
      ...quartiles,
    ];
  };
  const [one, two] = [1, 2].map((ranks) =>
    totalSeconds(calibration, { cells: calibration.step.cells, bodies: 1, ranks, threads: 1 })
  );
  return table(
    `Benchmark case 1 at 64 cells across (the model gives two ranks ${(one / two).toFixed(2)})`,
    ["", "Wall ms a step", "Gain", "Lower quartile", "Median", "Upper quartile"],
    [row("One rank", alone, 1), row("Two ranks", shared, 1), row("Two separate runs", twins, 2)],
  );
}

function trafficTable({ traffic, link }: Calibration): string {
  return table("Between two ranks (measured)", ["Quantity", "Value"], [
    ["Rounds of halo exchange a step", traffic.exchanges],
    ["of which on each coarse grid", traffic.coarsestExchanges],
    ["Messages a step to a neighbour", traffic.messages],
    ["MB a step to a neighbour", traffic.bytes / 1e6],
    ["Collective calls a step", traffic.collectives],
    ["MB a step in them", traffic.collectiveBytes / 1e6],
    ["µs for an exchange of 1 KiB", 1e6 * link.exchangeSeconds],
    ["µs for a collective call of 1 KiB", 1e6 * link.collectiveSeconds],
    ["GB/s each way, at 1 MiB", link.bytesPerSecond / 1e9],
  ]);
}

function cubeTable(runs: CubeFigures[]): string {
  return table(
    `Reconstruction of ${runs[0].bodies} spheres as ${runs[0].triangles} triangles (measured)`,
    ["Ranks", "Poisson equation, ms", "Marching cubes, ms", "Ids, ms"],
    runs.map((
      { seconds: { poisson, cubes, ids } },
      at,
    ) => [at + 1, ...[poisson, cubes, ids].map((s) => 1e3 * s)]),
  );
}

/** Of the rest of a step, two ranks halve what is not repeated. */
function repeatedTable(cases: Record<string, RepeatedFigures>): string {
  return table(
    "The work that every rank repeats (measured)",
    ["Case", "Cells", "Triangles", "A step on one rank, ms", "Repeated, ms", "Per cent"],
    Object.entries(cases).map(([name, { cells, triangles, seconds, rests: [alone, shared] }]) => {
      const repeated = 2 * shared - alone;
      return [
        name,
        cells.join(" × "),
        triangles,
        1e3 * seconds,
        1e3 * repeated,
        100 * repeated / seconds,
      ];
    }),
  );
}

function modelTable(calibration: Calibration): string {
  const rows = GRIDS.flatMap(({ name, teams, ...grid }) =>
    teams.map(([ranks, threads]) => {
      const layout = { ...grid, ranks, threads }, total = totalSeconds(calibration, layout);
      const serial = totalSeconds(calibration, { ...grid, ranks: 1, threads: 1 });
      const times = [...Object.values(modelStep(calibration, layout)), total].map((s) => 1e3 * s);
      const efficiency = `${Math.round(100 * serial / total / (ranks * threads))}%`;
      return [name, `${ranks} × ${threads}`, bytesPerRank(layout) / 2 ** 30, ...times, efficiency];
    })
  );
  const times = ["Flow", "Fronts", "Halos", "Collectives", "Step"];
  return table("Milliseconds a step (modelled)", [
    "Grid",
    "Ranks × threads",
    "GiB a rank",
    ...times,
    "Efficiency",
  ], rows);
}

/** The tables, as Markdown. Wall times mean something only with two idle cores. */
export async function benchRanks(
  family: Family | undefined = FAMILIES.find(launcherOf),
): Promise<string> {
  if (!family || !FAMILIES.includes(family)) {
    throw new InputError(`The benchmark of ranks needs ${FAMILIES.join(" or ")}`);
  }
  const steps = [await measure(family, 1, "bubble"), await measure(family, 2, "bubble")];
  const link = await measure(family, 2, "link");
  const calibration = { step: steps[0], traffic: steps[1].traffic, link };
  return [
    `With ${family}`,
    speedTable(await measure(family, 2, "speed"), calibration),
    trafficTable(calibration),
    cubeTable([await measure(family, 1, "cubes"), await measure(family, 2, "cubes")]),
    repeatedTable({
      "One bubble": await measure(family, 2, "repeatedInBubble"),
      "Swarm of 64": await measure(family, 2, "repeatedInSwarm"),
    }),
    modelTable(calibration),
  ].join("\n\n");
}

if (import.meta.main) console.log(await benchRanks(Deno.args[0] as Family | undefined));
