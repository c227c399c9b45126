/** Gives new surfaces the volumes that they should have, without making them cross anything. */
import { crossedAxes } from "../../front/walls.ts";
import { combine } from "../../mesh/components.ts";
import { volumeOfBox } from "../../mesh/ends/faces.ts";
import { volume } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { findDefect } from "../../mesh/validity.ts";
import { vectorAt } from "../../std/vectors.ts";
import { restoreVolume } from "../../mesh/volume.ts";
import type { TopologySettings } from "./settings.ts";
import { PointTree } from "../../mesh/search/point_tree.ts";
import { crossingVertices, wallClearance } from "./surroundings.ts";

export interface Refill {
  surface: Surface;
  target: number;
  /** How far each vertex may move, relative to the others. */
  weights: Float64Array;
}

/** How often the places that went wrong are held still before giving up. */
const TRIES = 4;
/** The radius, in edges, of what is held still round such a place. */
const HOLD = 3;
const VOLUME_TOLERANCE = 1e-12;
const BOX_ROUND_OFF = 1e-14;

/** For each vertex (1 − (d / radius)²)² of its distance d from the points, and 0 past the radius. */
export function bump({ positions }: Surface, points: PointTree, radius: number): Float64Array {
  const weights = new Float64Array(positions.length / 3);
  for (let vertex = 0; vertex < weights.length; vertex++) {
    const reached = points.nearest(vectorAt(positions, vertex), radius).distance / radius;
    weights[vertex] = (1 - reached * reached) * (1 - reached * reached);
  }
  return weights;
}

function verticesInWalls(surface: Surface, { space }: TopologySettings): number[] {
  const vertices: number[] = [];
  if (crossedAxes(surface, space).length === 0) return vertices;
  surface.positions.forEach((place, n) => {
    if (wallClearance(space, n % 3, place) < 0) vertices.push(Math.floor(n / 3));
  });
  return vertices;
}

/** The volume of a surface with ends has the round-off of the box's. */
function toleranceOf({ surface: { ends }, target }: Refill): number {
  return VOLUME_TOLERANCE + (ends ? BOX_ROUND_OFF * volumeOfBox(ends.box) / Math.abs(target) : 0);
}

/** Copies of the surfaces with their target volumes; undefined if no sound ones are found. */
export function refill(parts: Refill[], settings: TopologySettings): Surface[] | undefined {
  const start = combine(parts.map(({ surface }) => surface)).positions;
  const held: number[] = [];
  for (let attempt = 0; attempt < TRIES; attempt++) {
    const stillPoints = new PointTree(start, held);
    const filled = parts.map(({ surface, target, weights }) => {
      const copy = { ...surface, positions: surface.positions.slice() };
      const still = held.length > 0 && bump(surface, stillPoints, HOLD * settings.edge);
      restoreVolume(copy, target, still ? weights.map((own, v) => own * (1 - still[v])) : weights);
      return copy;
    });
    const isFull = (surface: Surface, n: number): boolean =>
      Math.abs(volume(surface) / parts[n].target - 1) < toleranceOf(parts[n]) &&
      !findDefect(surface);
    if (!filled.every(isFull)) return undefined;
    const all = combine(filled);
    const faults = new Set([
      ...crossingVertices(all, settings.crew),
      ...verticesInWalls(all, settings),
    ]);
    if (faults.size === 0) return filled;
    for (const vertex of faults) held.push(vertex);
  }
  return undefined;
}
