/** The rows of `probes.csv` and `wall_forces.csv`. Every rank makes the same calls. */
import type { Case } from "../case/case.ts";
import { pointsOf } from "../case/probes.ts";
import { valuesAt } from "../flow/point_values.ts";
import type { Side } from "../grid/axis.ts";
import { add, scale } from "../std/vectors.ts";
import { frontForcesOnWalls } from "./contact_walls.ts";
import { type Observation, type Row, vectorColumns } from "./diagnostics.ts";

export function probeRows({ setup, time, flow, factor }: Observation): Row<number | string>[] {
  const places = (setup.probe ?? []).flatMap((probe) =>
    pointsOf(probe).map((at, point) => ({ probe: probe.name, point, at }))
  );
  if (places.length === 0) return [];
  const values = valuesAt(flow, places.map(({ at }) => at));
  return places.map(({ probe, point, at: [x, y, z] }, index) => {
    const { velocity, pressure, indicator } = values[index];
    const velocities = vectorColumns("velocity", scale(velocity, factor));
    return { time, probe, point, x, y, z, ...velocities, pressure, indicator };
  });
}

function isWall({ type }: Pick<Side, "type">): boolean {
  return type === "wall" || type === "slip";
}

/** A prescribed flow has no stresses. */
export function hasWallForces({ boundary, prescribed }: Case): boolean {
  return !prescribed && Object.values(boundary).flat().some(isWall);
}

export function wallForceRows(
  { setup, time, totals, bodies, tensions }: Observation,
): Row<number | string>[] {
  if (!hasWallForces(setup)) return [];
  const ofFronts = frontForcesOnWalls(setup, bodies, tensions);
  return totals.loads.filter(({ side }) => isWall(side)).map(({ axis, end, force }) => {
    const total = add(force, ofFronts[2 * axis + end]);
    return {
      time,
      wall: `${"xyz"[axis]}_${end ? "high" : "low"}`,
      ...vectorColumns("force", total),
    };
  });
}
