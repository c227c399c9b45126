import { coverageOn } from "../../front/surfactant/coverage.ts";
import { facesReached } from "../../mesh/ends/faces.ts";
import { type Bounds, centroid, overlap } from "../../mesh/measures.ts";
import type { Body, Space } from "../../mesh/surface.ts";
import { Triangle } from "../../mesh/search/triangle.ts";
import { Register } from "../../mesh/vector_register.ts";
import { dot, scale, subtract, type Vec3 } from "../../std/vectors.ts";
import type { Crew } from "../../parallel/tasks.ts";
import { type Contact, type ContactZone, detectZones, plainContact } from "../detect/detection.ts";
import { keepApart } from "./keep_apart.ts";

/** What a criterion sees of a contact. */
export interface ContactInfo extends Pick<Contact, "bodies" | "kind" | "gap" | "place"> {
  /** The time since the gap fell below the threshold. */
  duration: number;
  /**
   * Over the last step. For two bodies, or one and its mirror image, how fast their centroids closed in across the gap. Within
   * one body, how fast the gap narrowed, which is 0 when the contact is new.
   */
  approachSpeed: number;
  /** Of surfactant, as a share of saturation: the mean over both sides. It is 0 without any. */
  coverage?: number;
}

/** Decides whether a contact changes the topology now. If not, it is asked again at the next step. */
export type Criterion = (contact: ContactInfo) => boolean;

export interface ContactRules {
  /** Lengths. With 0, contacts of that kind are not looked for, and fronts are not kept apart. */
  breakupThreshold: number;
  coalescenceThreshold: number;
  /** Whether that kind of change may happen at all. */
  breakup: boolean;
  coalescence: boolean;
  /** The time that must pass in contact before a coalescence. */
  drainageTime: number;
  /** Asked about the contacts that the other rules allow. */
  criterion?: Criterion;
}

/** The paper's rules: whatever comes nearer than one threshold changes at once. */
export function plainRules(threshold: number): ContactRules {
  const thresholds = { breakupThreshold: threshold, coalescenceThreshold: threshold };
  return { ...thresholds, breakup: true, coalescence: true, drainageTime: 0 };
}

/** What is carried from one step to the next, as plain JSON. */
export interface ContactMemory {
  time: number;
  running: RunningContact[];
  /** By body id; kept only for a criterion. */
  centroids: Record<number, Vec3>;
}

interface RunningContact extends Pick<Contact, "bodies" | "kind" | "gap" | "shift" | "mirrors"> {
  since: number;
  extent: Bounds;
  /** Whether the rules kept it from changing the topology. */
  isHeld?: boolean;
}

export function newContactMemory(): ContactMemory {
  return { time: 0, running: [], centroids: {} };
}

/**
 * Returns the contacts that are to change the topology now. The others are pushed apart in place,
 * keeping each body's volume, so that they do not cross. `travel` bounds how far any point of any
 * front has moved since the last call: a contact within that of an earlier one continues it.
 */
export function resolveContacts(
  bodies: Body[],
  rules: ContactRules,
  space: Space,
  memory: ContactMemory,
  time: number,
  travel: number,
  crew?: Crew,
): Contact[] {
  const thresholds = { breakup: rules.breakupThreshold, coalescence: rules.coalescenceThreshold };
  const detect = (): ContactZone[] => detectZones(bodies, thresholds, space, crew);
  const accepted: ContactZone[] = [], held: ContactZone[] = [], running: RunningContact[] = [];
  for (const zone of detect()) {
    const earlier = continued(zone, memory.running, travel + thresholds[zone.kind]);
    const since = Math.min(time, ...earlier.map((old) => old.since));
    const isAllowed = mayChange(zone, time - since, rules, space) &&
      (!rules.criterion || rules.criterion(describe(zone, since, earlier, memory, time)));
    (isAllowed ? accepted : held).push(zone);
    running.push({ ...record(zone, since), isHeld: !isAllowed });
  }
  const exempt = accepted.map((zone) => record(zone, time));
  const isHeld = (zone: ContactZone): boolean =>
    !zone.mirrors && continued(zone, exempt, 0).length === 0;
  // The box itself keeps a front from crossing its mirror image.
  for (
    const zone of keepApart(
      held.filter(({ mirrors }) => !mirrors),
      thresholds,
      space,
      () => detect().filter(isHeld),
    )
  ) {
    if (held.includes(zone)) continue;
    for (const old of continued(zone, running, thresholds[zone.kind])) old.gap = zone.gap;
  }
  memory.time = time;
  memory.running = running;
  memory.centroids = Object.fromEntries(
    rules.criterion ? bodies.map((body) => [body.id, centroid(body)]) : [],
  );
  return accepted.map(plainContact);
}

function mayChange(
  { bodies, kind, shift }: Contact,
  duration: number,
  rules: ContactRules,
  { box }: Space,
): boolean {
  const isOwnImage = bodies[0] === bodies[1] && shift.some((length) => length !== 0);
  return (!isOwnImage || !!box) && rules[kind] &&
    (kind === "breakup" || duration >= rules.drainageTime);
}

function describe(
  zone: ContactZone,
  since: number,
  earlier: RunningContact[],
  memory: ContactMemory,
  time: number,
): ContactInfo {
  const step = time - memory.time;
  const [first, second] = zone.surfaces.map((body, side) => coverageOn(body, zone.triangles[side]));
  return {
    bodies: [...zone.bodies],
    kind: zone.kind,
    gap: zone.gap,
    place: [...zone.place],
    duration: time - since,
    approachSpeed: step > 0 ? approach(zone, earlier, memory) / step : 0,
    coverage: (first + second) / 2,
  };
}

function record(
  { bodies, kind, gap, shift, mirrors, pairs }: ContactZone,
  since: number,
): RunningContact {
  const extent: Bounds = { min: [...pairs[0].place], max: [...pairs[0].place] };
  for (const { place } of pairs) {
    for (let k = 0; k < 3; k++) {
      extent.min[k] = Math.min(extent.min[k], place[k]);
      extent.max[k] = Math.max(extent.max[k], place[k]);
    }
  }
  return { bodies, kind, gap, shift, ...mirrors && { mirrors }, since, extent };
}

/** The contacts of the same bodies and kind that lie within `reach` of a zone. */
export function continued(
  zone: ContactZone,
  contacts: RunningContact[],
  reach: number,
): RunningContact[] {
  const { extent } = record(zone, 0);
  return contacts.filter((old) =>
    zone.kind === old.kind && zone.mirrors === old.mirrors && zone.bodies.every((id, side) =>
      id === old.bodies[side]
    ) &&
    zone.shift.every((length, k) => length === old.shift[k]) && overlap(extent, old.extent, reach)
  );
}

/** The distance by which the two sides have closed in since the last call; 0 if it is not known. */
function approach(zone: ContactZone, earlier: RunningContact[], memory: ContactMemory): number {
  const isFreeOfMirrors = zone.mirrors && !(facesReached(zone.surfaces[0]) & zone.mirrors);
  if (zone.bodies[0] === zone.bodies[1] && !isFreeOfMirrors) {
    return earlier.length === 0 ? 0 : Math.min(...earlier.map((old) => old.gap)) - zone.gap;
  }
  if (!zone.bodies.every((id) => id in memory.centroids)) return 0;
  const [first, second] = zone.surfaces.map((body) =>
    subtract(centroid(body), memory.centroids[body.id])
  );
  const triangle = new Triangle(), mean = new Register().set(0, 0, 0);
  for (const face of zone.triangles[0]) {
    mean.addScaled(triangle.load(zone.surfaces[0], face).normal, 1);
  }
  const { x, y, z } = mean.normalize().scale(zone.kind === "coalescence" ? 1 : -1);
  const moved = zone.mirrors ? scale(first, 2) : subtract(first, second);
  return dot(moved, [x, y, z]);
}
