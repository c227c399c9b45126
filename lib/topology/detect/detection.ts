/** Finds the contacts among bodies: which searches there are, and who does each. */
import { countFaces } from "../../mesh/measures.ts";
import { starRadius } from "../../mesh/roundness.ts";
import { FaceTree, type Findings } from "../../mesh/search/near_faces.ts";
import type { Body, Box, Space } from "../../mesh/surface.ts";
import { isWorthSplitting } from "../../parallel/share_out.ts";
import { type Crew, declareTask, SOLO } from "../../parallel/tasks.ts";
import { sum } from "../../std/sum.ts";
import type { Vec3 } from "../../std/vectors.ts";
import { findNearBodies } from "./broad_phase.ts";
import { gapQuery, nearestOf, pairsIn, type Thresholds } from "./facing_pairs.ts";
import { searchInParts } from "./self_search.ts";
import {
  type Contact,
  type ContactZone,
  type FoundZone,
  zonesBetween,
  zonesWithin,
  zonesWithMirrors,
} from "./zones.ts";

export type { Contact, ContactZone };

/** Two bodies, the second moved by `shift`. */
interface Meeting {
  surfaces: [Body, Body];
  shift: Vec3;
}

/** The searches that one body's tree serves: its own, and those with bodies that are no larger. */
interface Searches {
  body: Body;
  /** What its own search has found, if that was split and is done. */
  lists?: Findings[];
  meetings: Meeting[];
  thresholds: Thresholds;
  box?: Box;
}

const SEARCH_AROUND = declareTask(import.meta.url, searchAround);

/**
 * Normals within 46° of the rays from a centre, at points under 0.4 of the radius (24°) apart, are
 * under 117° apart, so not opposed. Such a body cannot be near itself, and needs no tree.
 */
const ROUND = { cosine: 0.7, reach: 0.4 };

/** Every contact among the bodies. It depends on nothing but the arguments. */
export function detectContacts(
  bodies: Body[],
  thresholds: Thresholds,
  space: Space,
  crew?: Crew,
): Contact[] {
  return detectZones(bodies, thresholds, space, crew).map(plainContact);
}

export function plainContact(
  { surfaces: _surfaces, pairs: _pairs, ...contact }: ContactZone,
): Contact {
  return contact;
}

/** Those within each body, then those between two. */
export function detectZones(
  bodies: Body[],
  thresholds: Thresholds,
  space: Space,
  crew: Crew = SOLO,
): ContactZone[] {
  const reach = Math.max(thresholds.breakup, thresholds.coalescence);
  if (reach <= 0) return [];
  const sizes = bodies.map(countFaces), total = sum(sizes);
  const all = bodies.map((body, index): Searches => {
    const lists = !isWorthSplitting(sizes[index], total, crew.size)
      ? undefined
      : isTooRound(body, thresholds)
      ? []
      : searchInParts(body, thresholds, crew);
    return { body, lists, meetings: [], thresholds, box: space.box };
  });
  const weights = [...sizes];
  const between = findNearBodies(bodies, reach, space).map(({ first, second, shift }) => {
    const leader = sizes[second] > sizes[first] ? second : first;
    const surfaces: [Body, Body] = [bodies[first], bodies[second]];
    weights[leader] += Math.min(sizes[first], sizes[second]);
    return { surfaces, leader, slot: all[leader].meetings.push({ surfaces, shift }) };
  });
  const within = bodies.map((body, leader) => (
    { surfaces: [body, body] as [Body, Body], leader, slot: 0 }
  ));
  const found = crew.shareOut(SEARCH_AROUND, all, weights);
  return [...within, ...between].flatMap(({ surfaces, leader, slot }) =>
    found[leader][slot].map((zone) => ({ ...zone, surfaces }))
  );
}

function isTooRound(body: Body, { breakup, coalescence }: Thresholds): boolean {
  return Math.max(breakup, coalescence) < ROUND.reach * starRadius(body, ROUND.cosine);
}

/** The body's own zones, then those of each meeting. */
function searchAround({ body, lists, meetings, thresholds, box }: Searches): FoundZone[][] {
  const tree = new FaceTree(body);
  lists ??= isTooRound(body, thresholds) ? [] : [tree.gapsWithin(gapQuery(thresholds, true))];
  const found = nearestOf(lists.map(pairsIn));
  const mirrored = box ? zonesWithMirrors(body, box, thresholds) : [];
  return [
    [...zonesWithin(body, found, thresholds), ...mirrored],
    ...meetings.map((meeting) => zonesOfMeeting(tree, meeting, thresholds)),
  ];
}

/** A body that may be joined to its periodic image meets that as it meets itself. */
function zonesOfMeeting(
  tree: FaceTree,
  { surfaces, shift }: Meeting,
  thresholds: Thresholds,
): FoundZone[] {
  const [first, second] = surfaces, isJoined = first === second && !!first.ends;
  const found = pairsIn(tree.gapsBetween(surfaces, shift, gapQuery(thresholds, isJoined)));
  return isJoined
    ? zonesWithin(first, found, thresholds, shift)
    : zonesBetween(surfaces, found, shift);
}
