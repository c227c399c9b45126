/** Cases from texts, for the tests of this folder and of those below it. */
import type { Case } from "../case.ts";
import { decodeCase } from "../case_file.ts";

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

export function caseOf(text: string, ...overrides: string[]): Promise<Case> {
  return decodeCase(new TextEncoder().encode(text), ".", overrides);
}
