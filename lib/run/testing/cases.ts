/** Tiny cases and scratch folders for the tests of this folder and of the commands. */
import { join, relative } from "node:path";
import type { Case } from "../../case/case.ts";
import { decodeCase } from "../../case/case_file.ts";

/** Two drops that merge after some steps and drift on, so that the grid is refitted. */
export const MERGING = `
[domain]
min = [-4, -1.5, -1.5]
max = [8, 1.5, 1.5]
cell = 0.25
margin = 4

[fluid]
continuous = { density = 1, viscosity = 0.05 }
disperse = { density = 20, viscosity = 1 }
surface_tension = 1

[[body]]
shape = "sphere"
center = [-1, 0.1, 0]
radius = 0.8
velocity = [1.5, 0, 0]

[[body]]
shape = "sphere"
center = [0.9, 0, 0]
radius = 0.7
velocity = [0.5, 0, 0]

[topology]
cell = 1

[time]
end = 1

[output]
every = 0.1
`;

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

export function caseOf(text: string, ...overrides: string[]): Promise<Case> {
  return decodeCase(new TextEncoder().encode(text), ".", overrides);
}

/** A folder that is removed at the end of the scope that is `using` it. */
export function scratch(): { path(...parts: string[]): string } & Disposable {
  const root = Deno.makeTempDirSync({ prefix: "pinchoff é " });
  return {
    path: (...parts) => join(root, ...parts),
    [Symbol.dispose]: () => Deno.removeSync(root, { recursive: true }),
  };
}

function* filesIn(folder: string): Generator<string> {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    yield* isDirectory ? filesIn(join(folder, name)) : [join(folder, name)];
  }
}

/** What must not depend on interruptions: the state hash, and each table and VTK file. */
export function resultsOf(out: string): Record<string, string> {
  const files = [...filesIn(out)].filter((path) => /\.(csv|pvd|p?vt[pr])$/.test(path));
  const read = (path: string): string => new TextDecoder("latin1").decode(Deno.readFileSync(path));
  return {
    hash: JSON.parse(read(join(out, "summary.json"))).state_hash,
    ...Object.fromEntries(files.map((path) => [relative(out, path), read(path)])),
  };
}
