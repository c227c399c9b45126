/** The volume that the faces of the box let into each body, which its correction must allow for. */
import { RIM_REACH, sidesReached } from "../../coupling/open_faces/cap.ts";
import type { Ruler } from "../../grid/axis.ts";
import { Closure, LEAST_SHARE } from "../../mesh/ends/closure.ts";
import { facesIn, facesReached, facesWhere } from "../../mesh/ends/faces.ts";
import type { Surface } from "../../mesh/surface.ts";
import { sum } from "../../std/sum.ts";
import type { Inflow } from "../inflow/inflow.ts";

/**
 * Over a step. A front's volume is known if it is near no open face and one of its sides has none, and if it is the only
 * front on each inflow that it ends on. For any other it is undefined.
 */
export function volumeGains(
  bodies: readonly Surface[],
  rulers: readonly Ruler[],
  inflow: Inflow | undefined,
  time: number,
  dt: number,
): (number | undefined)[] | undefined {
  if (!bodies.some(({ ends }) => ends)) return undefined;
  const reached = bodies.map(facesReached);
  const overStep = (fluxesAt?: (time: number) => number[]): number[] => {
    const [before, after] = [time, time + dt].map((when) => fluxesAt?.(when) ?? []);
    return before.map((flux, n) => dt * (flux + after[n]) / 2);
  };
  const disperse = overStep(inflow?.disperseFluxes.bind(inflow)),
    whole = overStep(inflow?.fluxes.bind(inflow));
  return bodies.map((body, index) => {
    if (!body.ends) return 0;
    if (sidesReached(rulers, body, RIM_REACH).flat().length > 0) return undefined;
    const closure = new Closure(body);
    const open = facesIn(facesWhere(body.ends.box, ({ kind }) => kind === "open")).map((face) =>
      closure.share(face)
    );
    const behind = (inflow?.faces ?? []).map(({ axis, end }, n) => {
      const face = 2 * axis + end, ending = reached.filter((faces) => faces >> face & 1).length;
      if (reached[index] >> face & 1) return ending === 1 ? disperse[n] : NaN;
      return Math.round(closure.share(face)) * whole[n];
    });
    if (Number.isNaN(sum(behind))) return undefined;
    if (open.every((share) => share < LEAST_SHARE)) return sum(behind);
    return open.every((share) => share > 1 - LEAST_SHARE) ? sum(behind) - sum(whole) : undefined;
  });
}
