/** Takes away what has been carried out of the box, of the fronts that end on it. */
import { addTotals, type Front, handOn, newFront } from "../front/front.ts";
import { clip, type Plane } from "../mesh/ends/clip.ts";
import { axisOf, facesIn, facesWhere, inwardOf, nearestZero, placeOf } from "../mesh/ends/faces.ts";
import { piecesOf, withSides } from "../mesh/ends/pieces.ts";
import { glued, periodsOf } from "../mesh/ends/seams.ts";
import { volume } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { findDefect } from "../mesh/validity.ts";
import { sum } from "../std/sum.ts";
import { type Fronts, replaceFamily, type TopologyEvent } from "./fronts.ts";
import { isTooSmall } from "./surgery/family.ts";
import { besideParents } from "./surgery/surroundings.ts";

/** Of an edge: a cut keeps this far from its ends. */
const CLIP_MARGIN = 0.1;
/** In edges: where a cut along the boundary itself fails, it is made this far inside. */
const INSET = 0.05;

function planesPassed({ positions, ends }: Surface): Plane[] {
  if (!ends) return [];
  return facesIn(facesWhere(ends.box, ({ kind }) => kind === "open"))
    .map((face) => ({ axis: axisOf(face), place: placeOf(ends.box, face), inward: inwardOf(face) }))
    .filter(({ axis, place, inward }) =>
      positions.some((x, at) => at % 3 === axis && inward * (x - place) < 0)
    );
}

/** `inset` first moves the vertices that are within it of a plane to just beyond that. */
function piecesWithin(front: Front, planes: Plane[], inset: number): Surface[] {
  const { box, wraps } = front.ends!, options = { margin: CLIP_MARGIN, periods: periodsOf(front) };
  let mesh = glued(front);
  for (const plane of planes) {
    const { axis, place, inward } = plane;
    const positions = mesh.positions.map((x, at) =>
      at % 3 === axis && Math.abs(x - place) < inset ? place - inward * inset : x
    );
    mesh = clip({ ...mesh, positions }, plane, options);
  }
  return withSides(
    piecesOf(mesh, box, wraps).map(({ surface }) => besideParents(surface, [front], box)),
    volume(front),
  );
}

/** Books what the triangles beyond the planes carried as lost, and returns the front without it. */
function withoutOuterValues(front: Front, planes: Plane[], fronts: Fronts): Front {
  const { positions, triangles } = front;
  const outerShare = (face: number): number =>
    Math.max(...planes.map(({ axis, place, inward }) => {
      const depths = [0, 1, 2].map((k) =>
        inward * (positions[3 * triangles[3 * face + k] + axis] - place)
      );
      const outer = sum(depths.map((depth) => Math.max(0, -depth)));
      return outer && outer / sum(depths.map(Math.abs));
    }));
  const values = Object.entries(front.values).map(([name, amounts]) => {
    const outer = amounts.map((amount, face) => amount * outerShare(face));
    addTotals(fronts.lostValues ??= {}, { [name]: outer });
    return [name, amounts.map((amount, face) => amount - outer[face])];
  });
  return { ...front, values: Object.fromEntries(values) };
}

/**
 * Cuts the fronts off where they have passed the box's open faces. That is an event only if it parts
 * a front. Returns the events, and the volume that the cuts themselves have added.
 */
export function trimAtOpenFaces(
  fronts: Fronts,
  edge: number,
  time: number,
): { events: TopologyEvent[]; gained: number } {
  const events: TopologyEvent[] = [];
  let gained = 0;
  for (const old of fronts.bodies) {
    const planes = planesPassed(old);
    if (planes.length === 0) continue;
    let pieces = piecesWithin(old, planes, 0);
    if (pieces.some(findDefect)) pieces = piecesWithin(old, planes, INSET * edge);
    const children = pieces.filter((piece) => !isTooSmall(volume(piece), edge, piece));
    const front = children.length > 0 ? withoutOuterValues(old, planes, fronts) : old;
    if (children.length > 0) {
      gained += nearestZero(sum(children.map(volume)) - volume(old), old.ends!.box);
    }
    if (children.length === 1) {
      const trimmed = newFront(old.id, children[0], handOn([front], children)[0]);
      fronts.bodies = fronts.bodies.map((body) => body === old ? trimmed : body);
    } else {events.push(
        ...replaceFamily(fronts, { parents: [front], children, fragments: [] }, time),
      );}
  }
  return { events, gained };
}
