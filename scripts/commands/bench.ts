import { parseArgs } from "../../lib/std/cli.ts";
import { InputError } from "../../lib/std/errors.ts";
import { nearest } from "../../lib/std/nearest.ts";
import { benchCubes } from "../bench/cubes.ts";
import { benchBubble, benchCentral, benchMemory } from "../bench/flows.ts";
import { benchScaling } from "../bench/scaling.ts";
import { benchScatter, benchSplash } from "../bench/scatter.ts";
import { benchThreads } from "../bench/threads.ts";

const BENCHMARKS: Record<string, () => Promise<string>> = {
  memory: benchMemory,
  bubble: benchBubble,
  central: benchCentral,
  cubes: benchCubes,
  scaling: benchScaling,
  threads: benchThreads,
  scatter: benchScatter,
  splash: benchSplash,
};

export const usage = `Usage: pinchoff bench [NAME...]

Runs the named benchmarks, or all of them, in a few minutes. Give them two idle cores.

  memory   Peak memory at 128³
  bubble   Benchmark case 1 at 64 cells across, on one thread and two, by stage and kernel
  central  bubble_central at 32 cells a diameter
  cubes    Marching cubes beside vtk.js's
  scaling  Ten times the cells, the triangles and the bodies
  threads  Two threads on the benchmark, a swarm and a torn skirt, beside two separate runs
  scatter  One bubble, six on a diagonal and sixty scattered
  splash   Two drops at a Weber number of 600; only if named, as it takes long`;

export default async function (words: string[]): Promise<number> {
  const { _: names } = parseArgs(words, {}), known = Object.keys(BENCHMARKS);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError(
      `Unknown benchmark "${unknown}"; the nearest is "${nearest(unknown, known)}"`,
    );
  }
  const isWanted = (name: string): boolean =>
    names.length > 0 ? names.includes(name) : name !== "splash";
  for (const name of known.filter(isWanted)) {
    console.error(`Running ${name}`);
    console.log(`${await BENCHMARKS[name]()}\n`);
  }
  return 0;
}
