/** Counting drops and bubbles. Only what holds over 0.1% of the first volume counts as one. */
import type { FinishedRun, Row, RunSettings } from "../mod.ts";

const LEAST_SHARE = 1e-3;

export interface Scene {
  time: number;
  /** Rows of `bodies.csv`, from low x to high. */
  drops: Row[];
}

/** The drops at each series row. */
export function scenes({ series, bodies }: FinishedRun): Scene[] {
  const counted = bodies.filter((body) => body.volume > LEAST_SHARE * series[0].volume);
  const byTime = Map.groupBy(counted, (body) => body.time);
  return series.map(({ time }) => ({
    time,
    drops: (byTime.get(time) ?? []).sort((a, b) => a.centroid_x - b.centroid_x),
  }));
}

export function finalDrops(run: FinishedRun): Row[] {
  return scenes(run).at(-1)!.drops;
}

/** The rows of the one drop between two times. If `until` is NaN, for never, to the end. */
export function loneDrop(run: FinishedRun, from: number, until: number): Row[] {
  return scenes(run)
    .filter(({ time, drops }) => drops.length === 1 && time >= from && !(time >= until))
    .map(({ drops }) => drops[0]);
}

/**
 * When the drops first look as `test` asks, later than `after`: the time of the first event since
 * the row before, which is finer than the rows are. NaN if they never do.
 */
export function firstTime(run: FinishedRun, test: (drops: Row[]) => boolean, after = 0): number {
  const all = scenes(run);
  const index = all.findIndex(({ time, drops }) => time > after && test(drops));
  if (index < 0) return NaN;
  const [from, to] = [Math.max(after, all[index - 1].time), all[index].time];
  return run.events.find(({ time }) => time > from && time <= to)?.time ?? to;
}

type Event = FinishedRun["events"][number];

/** By id. That of a body which lived between two rows follows from the event that ended it. */
function volumesOf({ bodies, events }: FinishedRun): Map<number, number> {
  const volumes = new Map(bodies.toReversed().map(({ id, volume }) => [id, volume]));
  const total = (ids: number[]) => ids.reduce((sum, id) => sum + (volumes.get(id) ?? 0), 0);
  for (const { parents, children, volume_change } of events.toReversed()) {
    const unseen = parents.filter((id) => !volumes.has(id));
    const rest = total(children) - volume_change - total(parents);
    for (const id of unseen) volumes.set(id, rest / unseen.length);
  }
  return volumes;
}

/** The breakups into, or the coalescences of, at least two drops. */
export function countedEvents(run: FinishedRun, kind: "breakup" | "coalescence"): Event[] {
  const volumes = volumesOf(run), least = LEAST_SHARE * run.series[0].volume;
  return run.events.filter((event) => {
    const ids = kind === "breakup" ? event.children : event.parents;
    return event.kind === kind && ids.filter((id) => volumes.get(id)! > least).length > 1;
  });
}

/** Stops a run that has several drops, once `delay` has passed since its last breakup. */
export function stopAfterBreakup(delay: number): RunSettings["stop"] {
  return (simulation, events) => {
    const last = events.findLast(({ kind }) => kind === "breakup");
    if (!last || simulation.time < last.time + delay) return false;
    const { series, bodies } = simulation.measure();
    return bodies.filter(({ volume }) => volume > LEAST_SHARE * series.volume).length > 1;
  };
}

/** Such as "three, the middle one largest". */
export function describeDrops(drops: Row[]): string {
  if (drops.length !== 3) return `${drops.length} of them`;
  const [left, middle, right] = drops.map((drop) => drop.volume);
  if (middle > Math.max(left, right)) return "three, the middle one largest";
  if (middle < Math.min(left, right)) return "three, the middle one smallest";
  return "three, in order of size";
}
