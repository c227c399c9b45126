/** The order in which a run's events are listed. */

/** These leave the topology as it was: a fragment was erased, or a front was meshed anew. */
const MINOR_KINDS = ["removed", "rebuilt"];

export function changesTopology({ kind }: { kind: string }): boolean {
  return !MINOR_KINDS.includes(kind);
}

/** First those that changed the topology, in order of time. */
export function byImportance<Event extends { kind: string }>(events: Event[]): Event[] {
  return events.toSorted((a, b) => MINOR_KINDS.indexOf(a.kind) - MINOR_KINDS.indexOf(b.kind));
}
