/**
 * Fronts as they would be if the box were not in the way of one contact: joined to their mirror
 * images, and cut open as far from the contact as a period allows. A splice cuts and sews this
 * surface, and what lies in the box is then the result.
 */
import { combine } from "../../mesh/components.ts";
import { next, opposites } from "../../mesh/connectivity.ts";
import { clip } from "../../mesh/ends/clip.ts";
import {
  axisOf,
  FACES,
  facesReached,
  facesWhere,
  inwardOf,
  lengthsOf,
  placeOf,
} from "../../mesh/ends/faces.ts";
import { type Part, piecesOf, withSides } from "../../mesh/ends/pieces.ts";
import { cutOpen, glued, periodsAlong, wrapsOfAny } from "../../mesh/ends/seams.ts";
import { type Bounds, volume } from "../../mesh/measures.ts";
import { PointTree } from "../../mesh/search/point_tree.ts";
import type { Box, Surface } from "../../mesh/surface.ts";
import { sum } from "../../std/sum.ts";
import { scale, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import type { Contact } from "../detect/detection.ts";
import { besideParents } from "./surroundings.ts";

/** In edges: a vertex that has been pressed onto a mirror is lifted this far, clear of its image. */
const LIFT = 1e-3;
/** Of an edge, as for the cut itself. */
const CLIP_MARGIN = 0.2;

/** The surface and then its mirror image, which share the boundary that lies in the plane. */
function doubled(surface: Surface, face: number, place: number, lift: number): Surface {
  const { triangles } = surface,
    positions = surface.positions.slice(),
    count = positions.length / 3;
  const axis = axisOf(face), isShared = new Uint8Array(count);
  opposites(surface).forEach((across, h) => {
    const ends = [triangles[h], triangles[next(h)]];
    if (across >= 0 || ends.some((vertex) => positions[3 * vertex + axis] !== place)) return;
    for (const vertex of ends) isShared[vertex] = 1;
  });
  for (let v = 0, at = axis; v < count; v++, at += 3) {
    const isPressed = !isShared[v] && inwardOf(face) * (positions[at] - place) < lift;
    if (isPressed) positions[at] = place + inwardOf(face) * lift;
  }
  const all = combine([{ positions, triangles }, {
    positions: positions.map((x, at) => at % 3 === axis ? 2 * place - x : x),
    triangles: triangles.map((_, h) => triangles[h % 3 === 0 ? h : h % 3 === 1 ? h + 1 : h - 1]),
  }]);
  return {
    ...all,
    triangles: all.triangles.map((vertex) => isShared[vertex - count] ? vertex - count : vertex),
  };
}

export class Unfolding {
  /** Its triangles are the parents', and then so many more copies of them. Some vertices are unused. */
  readonly whole: Surface;
  readonly #twins: Int32Array;
  readonly #axes: boolean[];
  /** The faces of the box that it reaches past. */
  readonly #mirrors = new Set<number>();
  readonly #boundary: PointTree;

  /** `zone` holds the contact, and no cut goes farther than `reach` from that. */
  constructor(
    private readonly parents: Surface[],
    contact: Contact,
    zone: Bounds,
    private readonly box: Box,
    private readonly reach: number,
    edge: number,
  ) {
    const isOwnImage = parents.length === 1;
    this.#axes = wrapsOfAny(parents).map((wraps, axis) =>
      wraps || (isOwnImage && contact.shift[axis] !== 0)
    );
    const free = facesWhere(box, ({ kind }) => kind !== "inflow");
    const usable =
      parents.reduce((mask, parent) => mask | facesReached(parent), contact.mirrors ?? 0) & free;
    const places = FACES.map((face) => placeOf(box, face));
    let mesh = combine(parents.map(glued));
    for (let face; (face = this.#nextMirror(places, usable, zone)) >= 0;) {
      mesh = doubled(mesh, face, places[face], LIFT * edge);
      places[face] = 2 * places[face] - places[face ^ 1];
      this.#mirrors.add(face);
    }
    const periods = periodsAlong(box, this.#axes),
      low = subtract(contact.place, scale(periods, 0.5));
    const { twins, ...whole } = cutOpen(mesh, periods, low);
    [this.whole, this.#twins] = [whole, twins];
    const edges = [...opposites(whole).entries()].filter(([, across]) => across < 0);
    this.#boundary = new PointTree(whole.positions, edges.map(([h]) => whole.triangles[h]));
  }

  /** Those of some vertices round which a cut of this radius stays clear of the surface's own edge. */
  usable(seeds: number[], radius: number): number[] {
    return seeds.filter((vertex) => {
      const point = vectorAt(this.whole.positions, vertex);
      return this.#isWithin(point, this.reach / 2) &&
        this.#boundary.nearest(point, 1.01 * radius).index < 0;
    });
  }

  /** Whether a point is in the box, and not in one of its mirror images. */
  holds(point: Vec3): boolean {
    return this.#isWithin(point, 0);
  }

  /** The point of the box of which this one is a mirror image. */
  original(point: Vec3): Vec3 {
    const { min, periodic } = this.box, lengths = lengthsOf(this.box);
    return point.map((place, axis) => {
      const twice = 2 * lengths[axis], along = place - min[axis];
      return periodic[axis]
        ? place
        : min[axis] + Math.abs(along - twice * Math.round(along / twice));
    }) as Vec3;
  }

  /** The pieces that a surface made from `whole`, with its vertices first, has in the box. */
  fold({ positions, triangles }: Surface): Part[] {
    const { box, parents } = this, periods = periodsAlong(box, this.#axes);
    let mesh: Surface = {
      positions,
      triangles: triangles.map((vertex) => this.#twins[vertex] ?? vertex),
    };
    for (const face of this.#mirrors) {
      const plane = { axis: axisOf(face), place: placeOf(box, face), inward: inwardOf(face) };
      mesh = clip(mesh, plane, { margin: CLIP_MARGIN, periods });
    }
    const parts = piecesOf(mesh, box, this.#axes);
    const sided = withSides(parts.map(({ surface }) => surface), sum(parents.map(volume)));
    return parts.map(({ sources }, n) => ({
      sources,
      surface: besideParents(sided[n], parents, box),
    }));
  }

  #isWithin(point: Vec3, distance: number): boolean {
    return this.#mirrors.values().every((face) =>
      inwardOf(face) * (point[axisOf(face)] - placeOf(this.box, face)) >= -distance
    );
  }

  /** The nearest outer face that a cut could reach and that the surface ends on; −1 if none. */
  #nextMirror(places: number[], usable: number, zone: Bounds): number {
    const gap = (face: number): number =>
      inwardOf(face) * ((face & 1 ? zone.max : zone.min)[axisOf(face)] - places[face]);
    // Once doubled, each end of an axis may be an image of the other.
    const isUsable = (face: number): boolean =>
      !!(usable >> face & 1) && (!this.#mirrors.has(face) || !!(usable >> (face ^ 1) & 1));
    const wanted = FACES.filter((face) => isUsable(face) && gap(face) < this.reach);
    return wanted.sort((a, b) => gap(a) - gap(b))[0] ?? -1;
  }
}
