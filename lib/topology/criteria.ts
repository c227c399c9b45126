import { type Bounds, centroid } from "../mesh/measures.ts";
import type { Body, Space, Vec3 } from "../mesh/surface.ts";
import { Triangle } from "../mesh/triangle_pair.ts";
import { Register } from "../mesh/vector_register.ts";
import { dot, subtract } from "../mesh/vectors.ts";
import type { Communicator } from "../parallel/communicator.ts";
import { overlap } from "./broad_phase.ts";
import { type Contact, type ContactZone, detectZones, plainContact } from "./detection.ts";
import type { Thresholds } from "./facing_pairs.ts";
import { isTooNarrow, pushApart } from "./keep_apart.ts";

/** A push can close another gap, so fronts are looked at again, at most this many times a step. */
const MAX_PUSHES = 8;

/** What a criterion sees of a contact. */
export interface ContactInfo extends Pick<Contact, "bodies" | "kind" | "gap" | "place"> {
  /** The time since the gap fell below the threshold. */
  duration: number;
  /**
   * Over the last step. For two bodies, how fast their centroids closed in across the gap. Within
   * one body, how fast the gap narrowed, which is 0 when the contact is new.
   */
  approachSpeed: number;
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

/** What is carried from one step to the next, as plain JSON. */
export interface ContactMemory {
  time: number;
  running: RunningContact[];
  /** By body id; kept only for a criterion. */
  centroids: Record<number, Vec3>;
}

interface RunningContact extends Pick<Contact, "bodies" | "kind" | "gap" | "shift"> {
  since: number;
  extent: Bounds;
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
  ranks?: Communicator,
): Contact[] {
  const thresholds = { breakup: rules.breakupThreshold, coalescence: rules.coalescenceThreshold };
  const accepted: ContactZone[] = [], held: ContactZone[] = [], running: RunningContact[] = [];
  for (const zone of detectZones(bodies, thresholds, space, ranks)) {
    const now = record(zone, time);
    const earlier = memory.running.filter((old) =>
      continues(now, old, travel + thresholds[zone.kind])
    );
    now.since = Math.min(time, ...earlier.map((old) => old.since));
    const describe = (): ContactInfo => ({
      bodies: [...zone.bodies],
      kind: zone.kind,
      gap: zone.gap,
      place: [...zone.place],
      duration: time - now.since,
      approachSpeed: time > memory.time
        ? approach(zone, earlier, memory) / (time - memory.time)
        : 0,
    });
    const isAllowed = mayChange(zone, time - now.since, rules) &&
      (rules.criterion?.(describe()) ?? true);
    (isAllowed ? accepted : held).push(zone);
    running.push(now);
  }
  for (
    const zone of holdApart(
      held,
      accepted,
      thresholds,
      () => detectZones(bodies, thresholds, space, ranks),
    )
  ) {
    const now = record(zone, time);
    for (const old of running) if (continues(now, old, thresholds[zone.kind])) old.gap = zone.gap;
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
): boolean {
  const isOwnImage = bodies[0] === bodies[1] && shift.some((length) => length !== 0);
  return !isOwnImage && rules[kind] && (kind === "breakup" || duration >= rules.drainageTime);
}

/** Pushes until no gap but the accepted ones is too narrow. Returns the zones as they end up. */
function holdApart(
  held: ContactZone[],
  accepted: ContactZone[],
  thresholds: Thresholds,
  detect: () => ContactZone[],
): ContactZone[] {
  const exempt = accepted.map((zone) => record(zone, 0));
  let zones = held;
  for (let push = 0; push < MAX_PUSHES; push++) {
    if (!zones.some((zone) => isTooNarrow(zone, thresholds))) return push === 0 ? [] : zones;
    pushApart(zones, thresholds);
    zones = detect().filter((zone) => {
      const now = record(zone, 0);
      return !exempt.some((other) => continues(now, other, 0));
    });
  }
  return zones;
}

function record({ bodies, kind, gap, shift, pairs }: ContactZone, since: number): RunningContact {
  const extent: Bounds = { min: [...pairs[0].place], max: [...pairs[0].place] };
  for (const { place } of pairs) {
    for (let k = 0; k < 3; k++) {
      extent.min[k] = Math.min(extent.min[k], place[k]);
      extent.max[k] = Math.max(extent.max[k], place[k]);
    }
  }
  return { bodies, kind, gap, shift, since, extent };
}

function continues(now: RunningContact, old: RunningContact, reach: number): boolean {
  return now.kind === old.kind && now.bodies.every((id, side) => id === old.bodies[side]) &&
    now.shift.every((length, k) => length === old.shift[k]) &&
    overlap(now.extent, old.extent, reach);
}

/** The distance by which the two sides have closed in since the last call; 0 if it is not known. */
function approach(zone: ContactZone, earlier: RunningContact[], memory: ContactMemory): number {
  if (zone.bodies[0] === zone.bodies[1]) {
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
  return dot(subtract(first, second), [x, y, z]);
}
