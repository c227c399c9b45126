/** Groups the pairs of faces that a search has found into contacts. */
import { boxOf, volumeOfBox } from "../../mesh/ends/faces.ts";
import { volume } from "../../mesh/measures.ts";
import type { Body, Box, Surface } from "../../mesh/surface.ts";
import { Groups } from "../../std/union_find.ts";
import type { Vec3 } from "../../std/vectors.ts";
import { findLinePairs } from "./contact_lines.ts";
import {
  CONTACT_KINDS,
  type ContactKind,
  type FacingPair,
  type FacingPairs,
  narrowerFirst,
  type Nearest,
  type Thresholds,
} from "./facing_pairs.ts";
import { findMirrorPairs } from "./mirrors.ts";
import { firstTrueGap, kindOfCrossing } from "./self_contact.ts";

/** One connected zone where fronts are closer than the threshold. */
export interface Contact {
  /** Ids; equal for a body that is near itself, or near its periodic image if `shift` is not 0. */
  bodies: [number, number];
  /** The gap holds continuous phase ("coalescence") or disperse phase ("breakup"). */
  kind: ContactKind;
  /** The least distance; 0 if the fronts cross. */
  gap: number;
  /** The middle of that gap, in the first body's coordinates. */
  place: Vec3;
  /** The whole periods, as a length, added to the second body. */
  shift: Vec3;
  /** For a body that is near its own mirror image, the faces of the box that lie between. */
  mirrors?: number;
  /** The flagged triangles of each body, ascending. Within one body both are the same. */
  triangles: [Int32Array, Int32Array];
}

/** A contact, with the nearest pair of each flagged triangle, narrowest first. */
export interface ContactZone extends Contact {
  surfaces: [Body, Body];
  pairs: FacingPair[];
}

/** A zone as it passes between threads. */
export type FoundZone = Omit<ContactZone, "surfaces">;

export function zonesWithin(
  body: Body,
  found: FacingPairs,
  thresholds: Thresholds,
  shift: Vec3 = [0, 0, 0],
): FoundZone[] {
  if (body.ends) findLinePairs(body, shift, thresholds, found);
  const zones = CONTACT_KINDS.flatMap((kind) =>
    groupPairs([body, body], found.nearest[kind]).flatMap(({ pairs, triangles }) => {
      const isCrossed = pairs[0].gap === 0;
      const least = isCrossed ? pairs[0] : firstTrueGap(body, pairs, kind, thresholds[kind]);
      return least ? [newZone([body, body], kind, least, shift, { pairs, triangles })] : [];
    })
  );
  // A crossing is found under both kinds. If each takes it for the other, one must still stand.
  const crossed = zones.filter(({ gap }) => gap === 0);
  const mistaken = crossed.filter(({ kind, pairs }) => kindOfCrossing(body, pairs) !== kind);
  const isDisputed = new Set(mistaken.map(({ kind }) => kind)).size > 1;
  if (isDisputed && mistaken.length === crossed.length) mistaken.pop();
  return zones.filter((zone) => !mistaken.includes(zone));
}

export function zonesWithMirrors(body: Body, box: Box, thresholds: Thresholds): FoundZone[] {
  const found = Map.groupBy(
    findMirrorPairs(body, box, thresholds),
    ({ kind, mirrors }) => `${kind} ${mirrors}`,
  );
  return [...found.values()].flatMap((all) => {
    const { kind, mirrors } = all[0], nearest = new Map(all.map((pair) => [pair.faces[0], pair]));
    return groupPairs([body, body], [nearest, nearest]).flatMap((group) => {
      const least = firstTrueGap(body, group.pairs, kind, thresholds[kind]);
      return least ? { ...newZone([body, body], kind, least, [0, 0, 0], group), mirrors } : [];
    });
  });
}

/** Two drops, or a drop in a cavity, are parted by continuous phase; the rest by disperse phase. */
function kindBetween(surfaces: [Body, Body]): ContactKind {
  const [a, b] = surfaces.map(volume), box = boxOf(surfaces), whole = box ? volumeOfBox(box) : 0;
  // What lies behind the two then fits in the box side by side.
  if (box) return a + b + (+(a < 0) + +(b < 0)) * whole < whole ? "coalescence" : "breakup";
  return (a * b > 0 ? a > 0 : a + b < 0) ? "coalescence" : "breakup";
}

export function zonesBetween(surfaces: [Body, Body], found: FacingPairs, shift: Vec3): FoundZone[] {
  if (found.nearest.coalescence[0].size + found.nearest.breakup[0].size === 0) return [];
  const kind = kindBetween(surfaces);
  return groupPairs(surfaces, found.nearest[kind])
    .map((group) => newZone(surfaces, kind, group.pairs[0], shift, group));
}

type Group = Pick<ContactZone, "pairs" | "triangles">;

function newZone(
  surfaces: [Body, Body],
  kind: ContactKind,
  { gap, place }: FacingPair,
  shift: Vec3,
  group: Group,
): FoundZone {
  return { bodies: [surfaces[0].id, surfaces[1].id], kind, gap, place, shift, ...group };
}

/** Groups the pairs whose faces have a vertex in common; the narrowest come first. */
function groupPairs(surfaces: [Surface, Surface], nearest: Nearest): Group[] {
  if (nearest[0].size === 0) return [];
  const isSelf = nearest[0] === nearest[1];
  const offsets = [0, isSelf ? 0 : surfaces[0].positions.length / 3];
  const groups = new Groups(offsets[1] + surfaces[1].positions.length / 3);
  const vertexAt = ({ faces }: FacingPair, side: number, corner: number): number =>
    offsets[side] + surfaces[side].triangles[3 * faces[side] + corner];
  const pairs = [...new Set([...nearest[0].values(), ...nearest[1].values()])]
    .sort(narrowerFirst);
  for (const pair of pairs) {
    for (let n = 1; n < 6; n++) groups.join(vertexAt(pair, 0, 0), vertexAt(pair, n % 2, n >> 1));
  }
  const zones = Map.groupBy(pairs, (pair) => groups.find(vertexAt(pair, 0, 0)));
  return [...zones.values()].map((pairs) => {
    const first = new Set<number>(), second = isSelf ? first : new Set<number>();
    for (const { faces } of pairs) first.add(faces[0]), second.add(faces[1]);
    const sorted = (faces: Set<number>): Int32Array => new Int32Array([...faces]).sort();
    return { pairs, triangles: [sorted(first), sorted(second)] };
  });
}
