/** What the 3D view is given of one run, cut down to a number of bytes. */
import type { Vec3 } from "../../std/vectors.ts";
import type { Axis, Frame } from "../content.ts";
import { type History, spread } from "../history.ts";
import { packBody, type PackedBody } from "./packing.ts";
import { FACING } from "../pictures/strip.ts";
import { thinOut } from "./thinning.ts";

/** Packed, compressed and in base 64. */
const BYTES_PER_TRIANGLE = 5;
/** Frames are dropped rather than thinned out below this many triangles. */
const FEWEST_TRIANGLES = 3000;
const MOST_FRAMES = 100;
const MOST_EVENTS = 500;

export interface Scene {
  /** The camera's first directions: right, up and towards the eye. */
  facing: Vec3[];
  topSpeed: number;
  frames: { time: number; bodies: PackedBody[] }[];
  events: History["events"];
}

export function makeScene(history: History, bytes: number, normal: Axis = "z"): Scene {
  const triangles = bytes / BYTES_PER_TRIANGLE;
  const smallestFrame = Math.min(FEWEST_TRIANGLES, meanTriangles(history.frames));
  const count = Math.max(2, Math.min(MOST_FRAMES, Math.floor(triangles / smallestFrame)));
  const frames = chooseFrames(history, count);
  const topSpeed = frames.flatMap(({ bodies }) => bodies).reduce(
    (top, { speed = [] }) => Array.from(speed).reduce((a, b) => b > a ? b : a, top),
    0,
  );
  return {
    facing: FACING[normal],
    topSpeed,
    frames: frames.map(({ time, bodies }) => ({
      time,
      bodies: thinOut(bodies, triangles / frames.length).map((body) => packBody(body, topSpeed)),
    })),
    events: history.events.slice(0, MOST_EVENTS).map(({ time, kind }) => ({ time, kind })),
  };
}

function meanTriangles(frames: Frame[]): number {
  const bodies = frames.flatMap((frame) => frame.bodies);
  return bodies.reduce((sum, body) => sum + body.triangles.length / 3, 0) / frames.length;
}

/** Up to a third of the frames are those that follow events; the rest are evenly spread. */
function chooseFrames({ frames, events }: History, count: number): Frame[] {
  if (frames.length <= count) return frames;
  const afterEvents = new Set(events.map((event) => frames.find(({ time }) => time >= event.time)));
  const eventful = spread([...afterEvents], Math.floor(count / 3));
  const chosen = new Set([...eventful, ...spread(frames, count - eventful.length)]);
  return frames.filter((frame) => chosen.has(frame));
}
