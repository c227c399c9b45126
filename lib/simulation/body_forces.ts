/** The forces that a case puts on single bodies. */
import type { Vec3 } from "../std/vectors.ts";
import type { TopologyEvent } from "../topology/change.ts";
import type { Case } from "../case/case.ts";

/** For the id of each body that has a `drive`, the index of its `[[body]]`. */
export type BodyForces = Record<number, number>;

export function firstBodyForces(setup: Case, sources: number[]): BodyForces {
  return Object.fromEntries(
    [...sources.entries()].filter(([, source]) => setup.body[source]?.drive),
  );
}

/** The mean over a step of the force per volume inside a body: (ρ_d − ρ_c) · acceleration. */
export function bodyForceOn(
  setup: Case,
  source: number | undefined,
  time: number,
  dt: number,
): Vec3 | undefined {
  if (source === undefined) return undefined;
  const { acceleration, until } = setup.body[source].drive!;
  const share = until === "coalescence" ? 1 : Math.max(0, Math.min(1, (until - time) / dt));
  const excess = setup.fluid.disperse.density - setup.fluid.continuous.density;
  return acceleration.map((value) => share * excess * value) as Vec3;
}

/** Children take on the first force among their parents that the event does not end. */
export function passOnBodyForces(
  setup: Case,
  bodyForces: BodyForces,
  events: TopologyEvent[],
): void {
  for (const { kind, parents, children } of events) {
    const source = parents.map((id) => bodyForces[id]).find((index) =>
      index !== undefined && kind !== setup.body[index].drive!.until
    );
    for (const id of parents) delete bodyForces[id];
    if (source !== undefined) children.forEach((id) => bodyForces[id] = source);
  }
}
