/** The measures of a body that ends on the box. */
import type { Case } from "../../case/case.ts";
import { NO_FORCES, spreadFronts } from "../../coupling/spread.ts";
import type { Flow } from "../../flow/flow.ts";
import { measureMomentum } from "../../flow/integrals.ts";
import { extract } from "../../mesh/components.ts";
import { clip } from "../../mesh/ends/clip.ts";
import { Closure, LEAST_SHARE } from "../../mesh/ends/closure.ts";
import {
  axisOf,
  facesIn,
  facesReached,
  facesWhere,
  inwardOf,
  lengthsOf,
  placeOf,
  volumeOfBox,
} from "../../mesh/ends/faces.ts";
import { volume } from "../../mesh/measures.ts";
import { backgroundOf } from "../../mesh/search/winding.ts";
import type { Box, Side, Surface } from "../../mesh/surface.ts";
import { sum } from "../../std/sum.ts";
import { scale, subtract, type Vec3 } from "../../std/vectors.ts";

/** The part of a body that is not beyond an open face. It serves for integrals, and for nothing else. */
export function insideDomain({ domain: { min, max } }: Case, body: Surface): Surface {
  const { ends } = body,
    open = ends ? facesIn(facesWhere(ends.box, ({ kind }) => kind === "open")) : [];
  if (!ends || open.length === 0) return body;
  const box = { ...ends.box, min, max };
  const cut = open.reduce(
    (part, face) =>
      clip(part, { axis: axisOf(face), place: placeOf(box, face), inward: inwardOf(face) }),
    body,
  );
  const faces = Int32Array.from({ length: cut.triangles.length / 3 }, (_, face) => face);
  const { surface } = extract(cut, faces, new Int32Array(cut.positions.length / 3).fill(-1));
  return faces.length > 0 ? { ...surface, ends: { ...ends, box } } : body;
}

/** The volume that the bodies have beyond the open faces, which no table counts. */
export function volumeBeyond(setup: Case, bodies: readonly Surface[]): number {
  return sum(
    bodies.map((body) => body.ends ? volume(body) - volume(insideDomain(setup, body)) : 0),
  );
}

/** The area of some faces of a box, each times a weight. */
export function weightedArea(box: Box, weightOf: (side: Side, face: number) => number): number {
  return sum(
    box.sides.map((side, face) =>
      weightOf(side, face) * volumeOfBox(box) / lengthsOf(box)[axisOf(face)]
    ),
  );
}

/** The area of the walls that a body wets, each times a weight. A cavity's is negative, as its volume is. */
export function wettedArea(body: Surface, weightOf: (side: Side) => number = () => 1): number {
  if (!body.ends) return 0;
  const closure = new Closure(body), { box, isCavity } = body.ends;
  return weightedArea(box, (side, face) => {
    const share = side.kind === "wall" ? closure.share(face) - +isCavity : 0;
    return Math.abs(share) > LEAST_SHARE ? weightOf(side) * share : 0;
  });
}

/** The area of the inflows within a rim of the body's. */
export function nozzleArea(body: Surface): number {
  const inflows = body.ends
    ? facesReached(body) & facesWhere(body.ends.box, ({ kind }) => kind === "inflow")
    : 0;
  if (inflows === 0) return 0;
  const closure = new Closure(body), { box, isCavity } = body.ends!;
  return weightedArea(
    box,
    (_, face) => inflows >> face & 1 ? Math.abs(closure.share(face) - +isCavity) : 0,
  );
}

/** Whether fluid can enter or leave a body without crossing its front. */
export function hasThroughFlow(body: Surface): boolean {
  if (!body.ends) return false;
  const { box, wraps, isCavity } = body.ends, closure = new Closure(body);
  return wraps.includes(true) ||
    box.sides.some(({ kind }, face) =>
      (kind === "open" || kind === "inflow") &&
      Math.abs(closure.share(face) - +isCavity) > LEAST_SHARE
    );
}

/** The mean velocity inside a body, from the grid. It leaves the flow with that body's indicator. */
export function meanVelocityOnGrid(setup: Case, flow: Flow, body: Surface): Vec3 {
  spreadFronts(flow, [body], NO_FORCES);
  const outside = scale(measureMomentum(flow, [1, 1]).net, 1 + backgroundOf([body]));
  return scale(
    subtract(measureMomentum(flow, [1, 2]).net, outside),
    1 / volume(insideDomain(setup, body)),
  );
}
