/** Bodies that stay flagged while nothing comes of it are tried less and less often. */
import type { Contact } from "../detect/detection.ts";

interface Rest {
  /** In calls: the length of this rest, and what is left of it. */
  length: number;
  left: number;
  /** The number of contacts, and their least gap, at the last try. */
  count: number;
  gap: number;
}

/** By pair of ids. */
export type Rests = Record<string, Rest>;

const LONGEST_REST = 8;

function byPair(contacts: Contact[]): Map<string, Contact[]> {
  return Map.groupBy(contacts, ({ bodies }) => bodies.join());
}

function leastGap(contacts: Contact[]): number {
  return Math.min(...contacts.map(({ gap }) => gap));
}

/**
 * The contacts to try now. A rest ends early when a contact is added or the gap has halved. Those
 * that are tried start a rest twice as long; `forgetRests` cancels it if they do change.
 */
export function dueContacts(contacts: Contact[], rests: Rests): Contact[] {
  const pairs = byPair(contacts), due: Contact[] = [];
  for (const pair of Object.keys(rests)) if (!pairs.has(pair)) delete rests[pair];
  for (const [pair, own] of pairs) {
    const rest = rests[pair], gap = leastGap(own);
    if (rest && rest.left-- > 0 && own.length <= rest.count && gap > rest.gap / 2) continue;
    const length = rest ? Math.min(2 * rest.length, LONGEST_REST) : 1;
    rests[pair] = { length, left: length - 1, count: own.length, gap };
    due.push(...own);
  }
  return due;
}

export function forgetRests(rests: Rests, ids: number[]): void {
  for (const pair of Object.keys(rests)) {
    if (pair.split(",").some((id) => ids.includes(Number(id)))) delete rests[pair];
  }
}
