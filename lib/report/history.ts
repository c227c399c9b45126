/** The frames and events of a run, how to show them, and which of the frames to show. */
import { join } from "node:path";
import { least } from "d3-array";
import { decodePvd } from "../formats/pvd.ts";
import { readRun, readSnapshot } from "../run/read_run.ts";
import { NAMES } from "../run/run_folder.ts";
import { exists, readInput } from "../std/files.ts";
import { decodeText } from "../std/text.ts";
import { colourByFrames, colourByRows, type Colouring } from "./body_colours.ts";
import { type Box, boxOf } from "./box.ts";
import type { Frame, RunView } from "./content.ts";
import { magnitudesOf } from "./magnitudes.ts";
import { formatIn, NO_UNIT, type Quantity, type Unit } from "./units.ts";
import { middleFaces, wholeBodies, wholeBox } from "./whole/whole.ts";

const DEFAULT_PANELS = 6;

/** A snapshot, which is read only if it is shown. */
export interface StoredFrame {
  time: number;
  load(): Promise<Frame>;
}

/** What all pictures of one run share. */
export interface Display {
  colourOf: Colouring;
  unit(quantity: Quantity, size?: number): Unit;
  /** A smaller difference is round-off. */
  leastSpan(quantity: Quantity): number;
  /** The run's time at which the pictures' time is zero. */
  origin: number;
  /** With its mirror images, if the run is a half, a quarter or an eighth of what is drawn. */
  box?: Box;
  /** The box as it was run, which the fields fill. */
  runBox?: Box;
}

export interface History {
  frames: StoredFrame[];
  events: { time: number; kind: string }[];
  /** The path of each snapshot's fields. */
  fieldFiles: Map<number, string>;
  display: Display;
}

export interface Panel {
  frame: Frame;
  caption: string;
}

function listed(folder: string, name: string): { time: number; file: string }[] {
  const path = join(folder, name);
  return exists(path) ? decodePvd(decodeText(readInput(path))) : [];
}

export async function readHistory({ source, timeOrigin }: RunView): Promise<History> {
  const origin = timeOrigin?.time ?? 0;
  if (typeof source !== "string") {
    return {
      frames: source.map((frame) => ({ time: frame.time, load: () => Promise.resolve(frame) })),
      events: [],
      fieldFiles: new Map(),
      display: {
        colourOf: colourByFrames(source),
        unit: () => NO_UNIT,
        leastSpan: () => 0,
        origin,
      },
    };
  }
  // The lists come first: while a run goes on, its tables then cover every frame that they name.
  const [fronts, fields] = [NAMES.front, NAMES.fields].map((name) => listed(source, name));
  const run = await readRun(source);
  const { unit, leastSpan } = magnitudesOf([run]), box = boxOf(run.case);
  const first = fronts[0] && await readSnapshot(source, fronts[0]);
  const middles = middleFaces(run.case, first?.bodies ?? [], box);
  const read = async (entry: typeof fronts[0]): Promise<Frame> => {
    const { time, bodies } = entry === fronts[0] ? first : await readSnapshot(source, entry);
    return { time, bodies: wholeBodies(bodies, box, middles) };
  };
  return {
    frames: fronts.map((entry) => {
      let frame: Promise<Frame> | undefined;
      return { time: entry.time, load: () => frame ??= read(entry) };
    }),
    events: run.events,
    fieldFiles: new Map(fields.map(({ time, file }) => [time, join(source, file)])),
    display: {
      colourOf: colourByRows(run.bodies, box),
      unit,
      leastSpan,
      origin,
      box: wholeBox(box, middles),
      runBox: box,
    },
  };
}

export async function loadFrames(stored: StoredFrame[]): Promise<Frame[]> {
  const frames: Frame[] = [];
  for (const { load } of stored) frames.push(await load());
  return frames;
}

/** At most `count` of the items, evenly spread from the first to the last. */
export function spread<T>(items: T[], count: number): T[] {
  if (items.length <= count) return items;
  const stride = (items.length - 1) / Math.max(count - 1, 1);
  return Array.from({ length: count }, (_, i) => items[Math.round(i * stride)]);
}

/** Such as "20 ms", counted from the origin. */
export function formatTime(time: number, { unit, origin }: Display): string {
  const since = Math.abs(time - origin) < 1e-12 * Math.abs(origin) ? 0 : time - origin;
  return formatIn(since, unit("time"));
}

/** The frame nearest to each key time, under the time that the frame really has. */
export async function choosePanels(
  { frames, display }: History,
  keyTimes: RunView["keyTimes"] = [],
): Promise<Panel[]> {
  const wanted: typeof keyTimes = keyTimes.length > 0 ? keyTimes : spread(frames, DEFAULT_PANELS);
  const nearest = wanted.map(({ time }) => least(frames, (frame) => Math.abs(frame.time - time))!);
  return (await loadFrames(nearest)).map((frame, i) => {
    const when = `t = ${formatTime(frame.time, display)}`;
    return { frame, caption: wanted[i].label ? `${wanted[i].label}, ${when}` : when };
  });
}
