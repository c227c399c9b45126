/** Tiny cases and scratch folders for the tests of this folder and of the commands. */
import { join, relative } from "node:path";

export { caseOf, MERGING } from "../../case/testing/cases.ts";
export { scratch } from "../../std/testing/scratch.ts";

/** A decaying flow of one fluid in 256 cells: a step costs next to nothing. */
export const STIRRED = `
[domain]
min = [0, 0, 0]
max = [1, 0.5, 1]
cell = 0.125
grid = "uniform"

[boundary]
x = "periodic"
z = "wall"

[fluid]
continuous = { density = 1, viscosity = 0.01 }

[initial]
velocity = [1, 0, 0]

[time]
end = 1
max_step = 0.04

[output]
every = 0.1
`;

function* filesIn(folder: string): Generator<string> {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    yield* isDirectory ? filesIn(join(folder, name)) : [join(folder, name)];
  }
}

/** What must not depend on interruptions: the state hash, the warnings, and each table and VTK file. */
export function resultsOf(out: string): Record<string, string> {
  const files = [...filesIn(out)].filter((path) => /\.(csv|pvd|p?vt[pr])$/.test(path));
  const read = (path: string): string => new TextDecoder("latin1").decode(Deno.readFileSync(path));
  const { state_hash, warnings } = JSON.parse(read(join(out, "summary.json")));
  return {
    hash: state_hash,
    warnings: JSON.stringify(warnings),
    ...Object.fromEntries(files.map((path) => [relative(out, path), read(path)])),
  };
}
