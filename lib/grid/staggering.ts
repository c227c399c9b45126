/** For each axis, whether the values sit on the faces across it. */
export type Staggering = [boolean, boolean, boolean];

export const IN_CELLS: Staggering = [false, false, false];
/** By the axis that a face lies across, and that an edge runs along. */
export const ON_FACES = [0, 1, 2].map((own) => [0, 1, 2].map((axis) => axis === own) as Staggering);
export const ON_EDGES = [0, 1, 2].map((own) => [0, 1, 2].map((axis) => axis !== own) as Staggering);
