/** A body's contacts with its own images in the faces of the box that it may join. */
import { next, opposites } from "../../mesh/connectivity.ts";
import {
  axisOf,
  FACES,
  facesIn,
  facesReached,
  facesWhere,
  inwardOf,
  placeOf,
} from "../../mesh/ends/faces.ts";
import { outwardAlongWall } from "../../mesh/ends/normals.ts";
import { glued } from "../../mesh/ends/seams.ts";
import { bounds } from "../../mesh/measures.ts";
import type { Box, Surface } from "../../mesh/surface.ts";
import { add, cross, dot, norm, scale, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import {
  type ContactKind,
  type FacingPair,
  SELF_FACING,
  SELF_OPPOSED,
  type Thresholds,
} from "./facing_pairs.ts";

/** In thresholds: the gap of a vertex that lies on a face. A gap of 0 would mean a crossing. */
const LEAST_GAP = 1e-9;

/** Mirrors, walls with a contact angle, and other walls if the body already ends on them. */
export function joinableFaces(body: Surface, box: Box): number {
  const reached = facesReached(body);
  return facesWhere(
    box,
    ({ kind, cosines }, face) =>
      kind === "mirror" || (kind === "wall" && (!!cosines || (reached >> face & 1) === 1)),
  );
}

/** A triangle that faces its image in one face, or in all that meet in an edge or corner of the box. */
export interface MirrorPair extends FacingPair {
  kind: ContactKind;
  mirrors: number;
}

/** The triangle's normal and, where it has an edge on a wall, the way that this line faces. */
function facings(body: Surface, face: number): Vec3[] {
  const { positions, triangles, ends } = body;
  const [a, b, c] = vectorAt(triangles, face).map((vertex) => vectorAt(positions, vertex));
  const found = [cross(subtract(b, a), subtract(c, a))];
  for (let h = 3 * face; ends && h < 3 * face + 3; h++) {
    const [wall] = facesIn(ends.faces[triangles[h]] & ends.faces[triangles[next(h)]]);
    if (!ends.box.sides[wall]?.cosines || opposites(glued(body))[h] >= 0) continue;
    found.push(outwardAlongWall(body, h, wall));
  }
  return found.map((vector) => scale(vector, 1 / norm(vector)));
}

function pairWithImage(
  body: Surface,
  face: number,
  mirrors: number,
  box: Box,
  thresholds: Thresholds,
): MirrorPair | undefined {
  const walls = facesIn(mirrors), corners = vectorAt(body.triangles, face);
  if (corners.some((vertex) => ((body.ends?.faces[vertex] ?? 0) & mirrors) === mirrors)) return;
  const onMirrors = (point: Vec3): Vec3 =>
    walls.reduce((moved, wall) => moved.with(axisOf(wall), placeOf(box, wall)) as Vec3, point);
  const distance = (point: Vec3): number => norm(subtract(onMirrors(point), point));
  const points = corners.map((vertex) => vectorAt(body.positions, vertex));
  const nearest = [
    ...points,
    ...points.map((point, k) => scale(add(point, points[(k + 1) % 3]), 0.5)),
  ]
    .reduce((best, point) => distance(point) < distance(best) ? point : best);
  const apart = distance(nearest), place = onMirrors(nearest);
  const across = apart > 0
    ? scale(subtract(place, nearest), 1 / apart)
    : [0, 0, 0].with(axisOf(walls[0]), -inwardOf(walls[0])) as Vec3;
  for (const normal of facings(body, face).reverse()) {
    const facing = dot(normal, across), kind = facing > 0 ? "coalescence" : "breakup";
    const withImage = walls.reduce(
      (cosine, wall) => cosine - 2 * normal[axisOf(wall)] * normal[axisOf(wall)],
      1,
    );
    const isOpposed = withImage < SELF_OPPOSED && Math.abs(facing) > SELF_FACING;
    if (!(isOpposed || apart === 0) || !(2 * apart < thresholds[kind])) continue;
    const gap = Math.max(2 * apart, LEAST_GAP * thresholds[kind]);
    return { faces: [face, face], gap, place, kind, mirrors };
  }
}

/** The pairs that the whole body would have across the mirrors. */
export function findMirrorPairs(body: Surface, box: Box, thresholds: Thresholds): MirrorPair[] {
  const { positions, triangles } = body, { min, max } = bounds(body);
  const reach = Math.max(thresholds.breakup, thresholds.coalescence) / 2;
  const isNear = (face: number, place: number): boolean =>
    inwardOf(face) * (place - placeOf(box, face)) < reach;
  const walls = FACES.filter((face) => isNear(face, (face & 1 ? max : min)[axisOf(face)]));
  if (walls.length === 0) return [];
  const joinable = joinableFaces(body, box), near = new Uint8Array(positions.length / 3);
  for (const face of walls.filter((face) => joinable >> face & 1)) {
    for (let v = 0; v < near.length; v++) {
      if (isNear(face, positions[3 * v + axisOf(face)])) near[v] |= 1 << face;
    }
  }
  const pairs: MirrorPair[] = [], bonds = body.ends?.faces ?? new Uint8Array(near.length);
  for (let face = 0, h = 0; h < triangles.length; face++, h += 3) {
    const a = triangles[h], b = triangles[h + 1], c = triangles[h + 2];
    const all = near[a] | near[b] | near[c];
    for (let mirrors = all; mirrors > 0; mirrors = mirrors - 1 & all) {
      const hasOppositeFaces = (mirrors & mirrors >> 1 & 0b010101) !== 0;
      if (
        hasOppositeFaces ||
        (mirrors & (mirrors - 1)) === 0 && mirrors & (bonds[a] | bonds[b] | bonds[c])
      ) continue;
      const pair = pairWithImage(body, face, mirrors, box, thresholds);
      if (pair) pairs.push(pair);
    }
  }
  return pairs;
}
