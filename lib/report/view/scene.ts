/** What the 3D view is given of one run, cut down to a number of bytes. */
import { max, mean } from "d3-array";
import { scaleLinear } from "d3-scale";
import type { Vec3 } from "../../std/vectors.ts";
import { type Box, nearestImages } from "../box.ts";
import type { Axis, Frame } from "../content.ts";
import { byImportance, changesTopology } from "../events.ts";
import { formatTime, type History, loadFrames, spread, type StoredFrame } from "../history.ts";
import { PALETTE } from "../palette.ts";
import { coverageRange } from "../pictures/coverage_strip.ts";
import { FACING } from "../pictures/eye.ts";
import { ramp } from "../pictures/ramps.ts";
import { formatIn, type Unit } from "../units.ts";
import { wettedWalls } from "../whole/walls.ts";
import { packBody, type PackedBody } from "./packing.ts";
import { thinOut } from "./thinning.ts";

/** Packed, compressed and in base 64. */
const BYTES_PER_TRIANGLE = 5;
/** Frames are dropped rather than thinned out below this many triangles. */
const FEWEST_TRIANGLES = 3000;
const MOST_FRAMES = 100;
const MOST_EVENTS = 500;
/** The size of a frame is judged from this many. */
const SAMPLES = 6;
const RAMP_COLOURS = 64;

export interface Scene {
  /** The camera's first directions: right, up and towards the eye. */
  facing: Vec3[];
  box?: Box;
  /** The faces of the box that are wetted walls. */
  walls: number[];
  lengthUnit: Unit;
  topSpeed: { value: number; text: string };
  /** Red, green and blue, from rest to the top speed. */
  speedRamp: number[][];
  /** Of surfactant, if there is any: the least, the most, and the colour of each step between. */
  coverage?: { range: number[]; ramp: number[][] };
  frames: { caption: string; bodies: (PackedBody & { colour: readonly number[] })[] }[];
  /** Each with the first frame that shows its result. */
  events: { caption: string; frame: number }[];
}

export async function makeScene(
  history: History,
  bytes: number,
  normal: Axis = "z",
): Promise<Scene> {
  const { display } = history, triangles = bytes / BYTES_PER_TRIANGLE;
  const typical = mean(await loadFrames(spread(history.frames, SAMPLES)), countTriangles) ?? 0;
  const affordable = Math.floor(triangles / Math.min(FEWEST_TRIANGLES, typical));
  const count = Math.max(2, Math.min(MOST_FRAMES, affordable));
  const frames = await loadFrames(chooseFrames(history, count));
  const bodies = frames.flatMap((frame) => frame.bodies);
  const fastest = max(bodies, ({ speed = [] }) => max(Array.from(speed))) ?? 0;
  const topSpeed = Math.max(fastest, display.leastSpan("velocity"));
  const range = coverageRange(bodies);
  const coverageStep = range &&
    scaleLinear().domain(range).rangeRound([0, RAMP_COLOURS - 1]).clamp(true);
  return {
    facing: FACING[normal],
    box: display.box,
    walls: wettedWalls(frames, display.box),
    lengthUnit: display.unit("length"),
    topSpeed: { value: topSpeed, text: formatIn(topSpeed, display.unit("velocity", topSpeed), 3) },
    speedRamp: ramp("velocity", RAMP_COLOURS),
    coverage: range && { range, ramp: ramp("coverage", RAMP_COLOURS) },
    frames: frames.map(({ time, bodies }) => ({
      caption: `t = ${formatTime(time, display)}`,
      bodies: thinOut(nearestImages(bodies, "box", display.box), triangles / frames.length).map((
        body,
      ) => (
        { ...packBody(body, topSpeed, coverageStep), colour: PALETTE[display.colourOf(body.id)] }
      )),
    })),
    events: byImportance(history.events).slice(0, MOST_EVENTS).map(({ time, kind }) => ({
      caption: `${kind} at ${formatTime(time, display)}`,
      frame: Math.min(frames.findLastIndex((frame) => frame.time < time) + 1, frames.length - 1),
    })),
  };
}

function countTriangles({ bodies }: Frame): number {
  return bodies.reduce((sum, body) => sum + body.triangles.length / 3, 0);
}

/** Up to a third of the frames are those that follow events; the rest are evenly spread. */
function chooseFrames({ frames, events }: History, count: number): StoredFrame[] {
  if (frames.length <= count) return frames;
  const afterEvents = events.filter(changesTopology)
    .map((event) => frames.find(({ time }) => time >= event.time));
  const eventful = spread([...new Set(afterEvents)], Math.floor(count / 3));
  const chosen = new Set([...eventful, ...spread(frames, count - eventful.length)]);
  return frames.filter((frame) => chosen.has(frame));
}
