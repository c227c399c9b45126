/** The order in which a run's events are listed, and their marks on plots. */
import type { Plot } from "./content.ts";

/** These leave the topology as it was: a fragment was erased, or a front was meshed anew. */
const MINOR_KINDS = ["removed", "rebuilt"];

export function changesTopology({ kind }: { kind: string }): boolean {
  return !MINOR_KINDS.includes(kind);
}

/** First those that changed the topology, in order of time. */
export function byImportance<Event extends { kind: string }>(events: Event[]): Event[] {
  return events.toSorted((a, b) => MINOR_KINDS.indexOf(a.kind) - MINOR_KINDS.indexOf(b.kind));
}

/** The kinds that plots mark, each in its own colour. */
const MARK_COLOURS: Record<string, string> = {
  coalescence: "#1c2530",
  breakup: "#b3362b",
  burst: "#7d5a12",
  wetting: "#1f7a5a",
  dewetting: "#8a3f9c",
  rupture: "#7a8594",
};
export const MARKED_KINDS = Object.keys(MARK_COLOURS);
const MOST_MARKS = 8;

/** Of a kind that has many events, only the first is marked. */
export function marksOf(events: { time: number; kind: string }[], end: number): Plot["marks"] {
  return Object.entries(MARK_COLOURS).flatMap(([kind, colour]) => {
    const x = events.filter((event) => event.kind === kind && event.time <= end).map(({ time }) =>
      time
    );
    if (x.length > MOST_MARKS) return { label: `first ${kind}`, colour, x: x.slice(0, 1) };
    return x.length > 0 ? { label: kind, colour, x } : [];
  });
}
