/** The topology step of the paper's Algorithm 1: detect, then reconstruct what is flagged. */
import type { Front } from "../front/front.ts";
import { shortestImage } from "../mesh/periodic.ts";
import { add, norm, subtract, type Vec3 } from "../std/vectors.ts";
import type { Team } from "../parallel/team.ts";
import { dueContacts, forgetRests } from "./contact/back_off.ts";
import { resolveContacts } from "./contact/criteria.ts";
import type { Contact } from "./detect/detection.ts";
import { type Fronts, replaceFamily, type TopologyEvent } from "./fronts.ts";
import { type Operation, SharedSplices } from "./shared_splices.ts";
import type { Family } from "./surgery/family.ts";
import { rebuild } from "./surgery/rebuild.ts";
import type { TopologySettings } from "./surgery/settings.ts";
import { isCrease, isWithImage } from "./surgery/splice.ts";
import { shifted } from "./surgery/surroundings.ts";

export { BrokenFrontError, newFronts } from "./fronts.ts";
export type { Fronts, TopologyEvent, TopologyMemory } from "./fronts.ts";
export type { TopologySettings };

/** Rounds of splices in one call, beyond one for each contact. What is left waits for the next. */
const SPARE_ROUNDS = 8;
/** In edges: how far a splice nearby may move the narrowest place of a contact. */
const DRIFT = 3;

/** The bodies that contacts link to the one with this id, each moved to its image beside it. */
function clusterOf(id: number, contacts: Contact[], bodies: Front[]): Front[] {
  const shifts = new Map<number, Vec3>([[id, [0, 0, 0]]]);
  for (const [member, own] of shifts) {
    for (const { bodies: [first, second], shift } of contacts) {
      if (first === member && !shifts.has(second)) shifts.set(second, add(own, shift));
      if (second === member && !shifts.has(first)) shifts.set(first, subtract(own, shift));
    }
  }
  return [...shifts].map(([member, shift]) => shifted(bodies.find((b) => b.id === member)!, shift));
}

function isSameContact(a: Contact, b: Contact, { edge, space }: TopologySettings): boolean {
  const apart = shortestImage(subtract(a.place, b.place), space);
  return a.kind === b.kind && norm(apart) < DRIFT * edge;
}

/** One call's changes. */
class Changes {
  readonly events: TopologyEvent[] = [];
  /** The ids whose contacts no longer describe their triangles. */
  readonly #changed = new Set<number>();

  constructor(
    readonly team: Team,
    readonly fronts: Fronts,
    readonly settings: TopologySettings,
    readonly time: number,
  ) {}

  contacts(travel: number): Contact[] {
    const { fronts: { bodies, memory }, team, settings, time } = this;
    this.#changed.clear();
    return resolveContacts(bodies, settings, settings.space, memory.contacts, time, travel, team);
  }

  #isCurrent(contact: Contact): boolean {
    return !contact.bodies.some((id) => this.#changed.has(id));
  }

  #replace(family: Family): void {
    const ids = family.parents.map(({ id }) => id);
    for (const id of ids) this.#changed.add(id);
    forgetRests(this.fronts.memory.rests, ids);
    this.events.push(...replaceFamily(this.fronts, family, this.time));
  }

  /** Returns whether the result was kept. */
  #rebuild(parents: Front[], contacts: Contact[]): boolean {
    const { bodies, memory } = this.fronts;
    const withImages = contacts.filter((contact) =>
      isWithImage(contact) && parents.some(({ id }) => id === contact.bodies[0])
    );
    const mirrors = withImages.length > 0
      ? withImages.reduce((mask, contact) => mask | (contact.mirrors ?? 0), 0)
      : undefined;
    const rebuilt = rebuild(this.team, parents, bodies, this.settings, { mirrors });
    if (!rebuilt) return false;
    rebuilt.raw.cubeClasses.forEach((count, kind) => memory.cubeClasses[kind] += count);
    for (const family of rebuilt.families) this.#replace(family);
    return true;
  }

  /** The published method: each cluster of flagged bodies is rebuilt on a grid of its own. */
  rebuildClusters(contacts: Contact[]): void {
    while (contacts.length > 0) {
      const cluster = clusterOf(contacts[0].bodies[0], contacts, this.fronts.bodies);
      if (!this.#rebuild(cluster, contacts)) this.fronts.memory.discarded++;
      contacts = contacts.filter((contact) =>
        this.#isCurrent(contact) && !cluster.some(({ id }) => id === contact.bodies[0])
      );
    }
  }

  #operationAt(contact: Contact): Operation {
    return { contact, parents: clusterOf(contact.bodies[0], [contact], this.fronts.bodies) };
  }

  #splice(contact: Contact, splices: SharedSplices, upcoming: () => Contact[]): void {
    const { bodies, memory } = this.fronts, operation = this.#operationAt(contact);
    const result = splices.splice(
      operation,
      bodies,
      () => upcoming().map((later) => this.#operationAt(later)),
    );
    if ("family" in result) {
      memory.splices[result.outcome]++;
      this.#replace(result.family);
    } else if (result.outcome === "failed" && this.#rebuild(operation.parents, [contact])) {
      memory.splices.whole++;
    } else memory.discarded++;
  }

  /**
   * The conservative method. A splice renumbers its bodies, so their other contacts are found again
   * for the next round. Contacts that it makes wait for the flow to act, unless fronts cross.
   * Creases go last: closing the one round a neck would undo the neck.
   */
  spliceAll(due: Contact[]): void {
    const waiting = new Set(due), isTangled = due.some(({ gap }) => gap === 0);
    const originalOf = (contact: Contact): Contact | undefined =>
      waiting.values().find((old) => isSameContact(old, contact, this.settings));
    const isDue = (contact: Contact): boolean =>
      this.#isCurrent(contact) && (contact.gap === 0 || !!originalOf(contact));
    let contacts = due;
    for (let round = 0; round < due.length + SPARE_ROUNDS; round++) {
      const splices = new SharedSplices(this.team, this.settings);
      contacts.toSorted((a, b) => +isCrease(a) - +isCrease(b)).forEach((contact, n, all) => {
        if (!isDue(contact)) return;
        waiting.delete(originalOf(contact)!);
        this.#splice(contact, splices, () => all.slice(n + 1).filter(isDue));
      });
      if (this.#changed.size === 0 || (waiting.size === 0 && !isTangled)) return;
      contacts = this.contacts(Infinity);
    }
  }
}

/**
 * Merges and breaks the fronts where the contact rules say so. Other bodies keep their bytes and
 * ids. `travel` bounds how far any point has moved since the last call; Infinity if unknown.
 */
export function changeTopology(
  team: Team,
  fronts: Fronts,
  settings: TopologySettings,
  time: number,
  travel: number,
): TopologyEvent[] {
  const changes = new Changes(team, fronts, settings, time);
  const contacts = dueContacts(changes.contacts(travel), fronts.memory.rests);
  if (settings.method === "published") changes.rebuildClusters(contacts);
  else changes.spliceAll(contacts);
  return changes.events;
}
