/** The frames and events of a run, and which of the frames to show. */
import { readFronts, readRun } from "../run/read_run.ts";
import type { Frame, RunView } from "./content.ts";
import { formatCell } from "./markup.ts";
import type { Panel } from "./pictures/strip.ts";

const DEFAULT_PANELS = 6;

export interface History {
  frames: Frame[];
  events: { time: number; kind: string }[];
}

export async function readHistory(source: RunView["source"]): Promise<History> {
  if (typeof source !== "string") return { frames: source, events: [] };
  const { events } = await readRun(source);
  return { frames: await readFronts(source), events };
}

/** At most `count` of the items, evenly spread from the first to the last. */
export function spread<T>(items: T[], count: number): T[] {
  if (items.length <= count) return items;
  const stride = (items.length - 1) / Math.max(count - 1, 1);
  return Array.from({ length: count }, (_, i) => items[Math.round(i * stride)]);
}

/** The frame nearest to each key time, under the time that the frame really has. */
export function choosePanels(frames: Frame[], keyTimes: RunView["keyTimes"] = []): Panel[] {
  const wanted: NonNullable<RunView["keyTimes"]> = keyTimes.length > 0
    ? keyTimes
    : spread(frames, DEFAULT_PANELS);
  return wanted.map(({ time, label }) => {
    const distance = (frame: Frame) => Math.abs(frame.time - time);
    const frame = frames.reduce((best, next) => distance(next) < distance(best) ? next : best);
    const when = `t = ${formatCell(frame.time, 4)}`;
    return { frame, caption: label ? `${label}, ${when}` : when };
  });
}
