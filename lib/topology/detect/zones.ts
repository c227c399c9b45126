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
  nearestOf,
  type Thresholds,
} from "./facing_pairs.ts";
import { findMirrorPairs } from "./mirrors.ts";
import { GapJudge, kindOfCrossing } from "./self_contact.ts";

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
  if (body.ends) found = nearestOf([found, findLinePairs(body, shift, thresholds)]);

  const zones = GapJudge.use(
    body,
    thresholds,
    (judge) =>
      CONTACT_KINDS.flatMap((kind) =>
        groupPairs([body], found[kind]).flatMap((pairs) => {
          const least = pairs[0].gap === 0 ? pairs[0] : judge.firstTrueGap(pairs, kind);
          return least ? [newZone([body], kind, least, shift, pairs)] : [];
        })
      ),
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
  return GapJudge.use(body, thresholds, (judge) =>
    [...found.values()].flatMap((all) => {
      const { kind, mirrors } = all[0], nearest = new Map(all.map((pair) => [pair.faces[0], pair]));
      return groupPairs([body], [...nearest.values()]).flatMap((pairs) => {
        const least = judge.firstTrueGap(pairs, kind);
        return least ? { ...newZone([body], kind, least, [0, 0, 0], pairs), mirrors } : [];
      });
    }));
}

/** Two drops, or a drop in a cavity, are parted by continuous phase; the rest by disperse phase. */
function kindBetween(surfaces: [Body, Body]): ContactKind {
  const [a, b] = surfaces.map(volume), box = boxOf(surfaces), whole = box ? volumeOfBox(box) : 0;
  // What lies behind the two then fits in the box side by side.
  if (box) return a + b + (+(a < 0) + +(b < 0)) * whole < whole ? "coalescence" : "breakup";
  return (a * b > 0 ? a > 0 : a + b < 0) ? "coalescence" : "breakup";
}

export function zonesBetween(surfaces: [Body, Body], found: FacingPairs, shift: Vec3): FoundZone[] {
  if (found.coalescence.length + found.breakup.length === 0) return [];
  const kind = kindBetween(surfaces);
  return groupPairs(surfaces, found[kind])
    .map((pairs) => newZone(surfaces, kind, pairs[0], shift, pairs));
}

/** The faces that the pairs have on these sides, ascending. */
function flagged(pairs: FacingPair[], sides: number[]): Int32Array {
  const faces = new Int32Array(sides.length * pairs.length);
  sides.forEach((side, k) =>
    pairs.forEach((pair, n) => faces[k * pairs.length + n] = pair.faces[side])
  );
  return faces.sort().filter((face, n) => face !== faces[n - 1]);
}

/** Of one body within itself, or of two. */
function newZone(
  [first, second]: Body[],
  kind: ContactKind,
  { gap, place }: FacingPair,
  shift: Vec3,
  pairs: FacingPair[],
): FoundZone {
  const own = flagged(pairs, second ? [0] : [0, 1]), other = second ? flagged(pairs, [1]) : own;
  const bodies: [number, number] = [first.id, (second ?? first).id];
  return { bodies, kind, gap, place, shift, pairs, triangles: [own, other] };
}

/** Groups the pairs, within one surface or between two, whose faces have a vertex in common. The narrowest come first. */
function groupPairs([first, second]: Surface[], pairs: FacingPair[]): FacingPair[][] {
  if (pairs.length === 0) return [];
  const offset = second ? first.positions.length / 3 : 0, other = second ?? first;
  const groups = new Groups(offset + other.positions.length / 3);
  const anchorOf = ({ faces }: FacingPair): number => first.triangles[3 * faces[0]];
  for (const pair of pairs) {
    for (let corner = 0; corner < 3; corner++) {
      groups.join(anchorOf(pair), first.triangles[3 * pair.faces[0] + corner]);
      groups.join(anchorOf(pair), offset + other.triangles[3 * pair.faces[1] + corner]);
    }
  }
  return [
    ...Map.groupBy(pairs.sort(narrowerFirst), (pair) => groups.find(anchorOf(pair))).values(),
  ];
}
