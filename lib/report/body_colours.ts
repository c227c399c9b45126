/** One colour for each body, for its whole life, and another than its neighbours have. */
import { greatest } from "d3-array";
import { bounds } from "../mesh/measures.ts";
import type { Row } from "../simulation/diagnostics.ts";
import { type Box, excessOf } from "./box.ts";
import type { Frame } from "./content.ts";
import { PALETTE } from "./palette.ts";

/** From a body's id to its place in the palette. */
export type Colouring = (id: number) => number;

/** A body at one time, by its bounds. */
interface Sighting {
  id: number;
  time: number;
  centre: number[];
  halfSize: number[];
  volume?: number;
}

/** Pairs of sightings to compare, at most; a body's first sighting is always compared. */
const MOST_PAIRS = 3e6;
/** A new body whose volume is within this share of one that has just gone is taken for it. */
const SAME_VOLUME = 0.2;

export function colourByRows(bodies: Row[], box?: Box): Colouring {
  const triple = (row: Row, name: string): number[] => [..."xyz"].map((k) => row[`${name}_${k}`]);
  return colour(
    bodies.map((row) => ({
      id: row.id,
      time: row.time,
      volume: row.volume,
      centre: triple(row, "centroid"),
      halfSize: triple(row, "extent").map((length) => length / 2),
    })),
    box,
  );
}

export function colourByFrames(frames: Frame[]): Colouring {
  return colour(frames.flatMap(({ time, bodies }) =>
    bodies.map((body) => {
      const { min, max } = bounds(body);
      const centre = min.map((low, k) => (low + max[k]) / 2);
      return { id: body.id, time, centre, halfSize: centre.map((middle, k) => middle - min[k]) };
    })
  ));
}

/** The square of the gap between their bounds. */
function squaredGap(a: Sighting, b: Sighting, box?: Box): number {
  let sum = 0;
  for (let k = 0; k < 3; k++) {
    const apart = a.centre[k] - b.centre[k];
    const gap = Math.abs(apart - excessOf(apart, k, box)) - a.halfSize[k] - b.halfSize[k];
    if (gap > 0) sum += gap * gap;
  }
  return sum;
}

/** The body that was in this one's place and has gone, as a pool has when a drop has merged with it. */
function forerunnerOf(
  body: Sighting,
  now: Sighting[],
  before: Sighting[],
  box?: Box,
): Sighting | undefined {
  return before.find((old) =>
    Math.abs(body.volume! / old.volume! - 1) < SAME_VOLUME && squaredGap(body, old, box) === 0 &&
    !now.some(({ id }) => id === old.id)
  );
}

/** In order of birth, each body takes its forerunner's colour, or that whose bearers stay farthest from it. */
function colour(sightings: Sighting[], box?: Box): Colouring {
  const byTime = Map.groupBy(sightings, ({ time }) => time);
  const pairs = [...byTime.values()].reduce((sum, { length }) => sum + length * length, 0);
  const stride = Math.ceil(pairs / MOST_PAIRS);
  const chosen = new Map<number, number>();
  const earlier = new Map([...byTime.keys()].map((time, i, times) => [time, times[i - 1]]));
  for (const [id, life] of Map.groupBy(sightings, ({ id }) => id)) {
    const [{ time }] = life, before = byTime.get(earlier.get(time)!) ?? [];
    const forerunner = forerunnerOf(life[0], byTime.get(time)!, before, box);
    if (forerunner) {
      chosen.set(id, chosen.get(forerunner.id)!);
      continue;
    }
    const gaps = PALETTE.map(() => Infinity);
    for (let index = 0; index < life.length; index += stride) {
      for (const other of byTime.get(life[index].time)!) {
        const taken = chosen.get(other.id);
        if (taken === undefined) continue;
        gaps[taken] = Math.min(gaps[taken], squaredGap(life[index], other, box));
      }
    }
    const inTurn = PALETTE.map((_, step) => (chosen.size + step) % PALETTE.length);
    chosen.set(id, greatest(inTurn, (candidate) => gaps[candidate])!);
  }
  return (id) => chosen.get(id) ?? Math.abs(id) % PALETTE.length;
}
