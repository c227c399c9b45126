/** Detection and the topology step alone, on plain arrays, for use with any flow solver. */
import { bodyOf, retriangulated } from "../front/front.ts";
import { startTeam } from "../kernels/kernels.ts";
import { components } from "../mesh/components.ts";
import { next } from "../mesh/connectivity.ts";
import { area, bounds, volume } from "../mesh/measures.ts";
import { refine } from "../mesh/remesh/remesh.ts";
import type { Body, Space, Surface } from "../mesh/surface.ts";
import { findDefect } from "../mesh/validity.ts";
import { norm, squaredDistance, subtract, type Vec3 } from "../std/vectors.ts";
import type { Team } from "../parallel/team.ts";
import { InputError } from "../std/errors.ts";
import { changeTopology, type TopologySettings } from "./change.ts";
import { plainRules } from "./contact/criteria.ts";
import { type Contact, detectContacts } from "./detect/detection.ts";
import { type Fronts, newFronts, replaceFamily, type TopologyEvent } from "./fronts.ts";
import { rebuild } from "./surgery/rebuild.ts";

/** Closed surfaces, whose triangles wind counter-clockwise seen from the continuous phase. */
export interface PlainSurface {
  /** x, y, z of each vertex. */
  positions: ArrayLike<number>;
  /** Three vertex indices a triangle. */
  triangles: ArrayLike<number>;
}

export interface ReconstructOptions {
  /** The marching-cubes cell. */
  cell: number;
  /** Default: conservative. */
  method?: "published" | "conservative";
  /** Fronts change where they come nearer than this. Without it, every body is rebuilt. */
  threshold?: number;
}

export interface Reconstruction {
  bodies: Body[];
  /** The input's bodies have the ids 0, 1, … in the order of their first triangles. */
  events: TopologyEvent[];
  /** How many cubes of each of the 15 classes marching cubes cut. */
  cubeClasses: number[];
  /** After marching cubes and before remeshing. With a threshold, the final volume. */
  rawVolume: number;
}

const MAX_POINTS = 2e9;
const MAX_SURFACE_CELLS = 2e6;
/** In edges: flagged bodies are split to this length, so that a contact is a small part of them. */
const LONGEST_EDGE = 2;

function requireLength(name: string, value: number): void {
  if (Number.isFinite(value) && value > 0) return;
  throw new InputError(`${name} must be a positive length, not ${value}`);
}

function checkedCopy(plain: PlainSurface): Surface {
  for (const key of ["positions", "triangles"] as const) {
    if (typeof plain?.[key]?.length !== "number" || typeof plain[key][0] === "object") {
      throw new InputError(`the surface needs ${key} as a flat array of numbers`);
    }
  }
  const positions = Float64Array.from(plain.positions),
    triangles = Int32Array.from(plain.triangles);
  const odd = triangles.findIndex((vertex, corner) => vertex !== plain.triangles[corner]);
  if (odd >= 0) throw new InputError(`triangles[${odd}] is ${plain.triangles[odd]}, not an index`);
  const defect = findDefect({ positions, triangles });
  if (defect) throw new InputError(defect);
  if (volume({ positions, triangles }) > 0) return { positions, triangles };
  throw new InputError(
    "the surface is inside out: triangles must wind counter-clockwise from outside",
  );
}

function requireAffordable(surface: Surface, cell: number): void {
  const { min, max } = bounds(surface);
  const points = subtract(max, min).reduce((count, extent) => count * (extent / cell + 1), 1);
  const cells = area(surface) / (cell * cell);
  if (points <= MAX_POINTS && cells <= MAX_SURFACE_CELLS) return;
  throw new InputError(
    `cell ${cell} is too small for this surface: the grid would have ${
      points.toPrecision(2)
    } points ` +
      `(at most ${MAX_POINTS}) and ${
        cells.toPrecision(2)
      } cells on the surface (at most ${MAX_SURFACE_CELLS})`,
  );
}

/** A box whose walls are too far away to matter. */
function openSpace(surface: Surface, cell: number): Space {
  const { min, max } = bounds(surface), room = norm(subtract(max, min)) + 8 * cell;
  return {
    min: min.map((place) => place - room) as Vec3,
    max: max.map((place) => place + room) as Vec3,
    periodic: [false, false, false],
  };
}

function meanEdge({ positions, triangles }: Surface): number {
  const length = (h: number): number =>
    Math.sqrt(squaredDistance(positions, triangles[h], triangles[next(h)]));
  return triangles.reduce((total, _, h) => total + length(h), 0) / triangles.length;
}

function contactsOf(fronts: Fronts, threshold: number, space: Space): Contact[] {
  return detectContacts(fronts.bodies, { breakup: threshold, coalescence: threshold }, space);
}

/**
 * The places where two fronts face each other less than `threshold` apart. Bodies are numbered in
 * the order of their first triangles, and each body's triangles in the order they are given.
 */
export function detect(plain: PlainSurface, threshold: number): Contact[] {
  requireLength("threshold", threshold);
  const surface = checkedCopy(plain);
  return contactsOf(newFronts(components(surface)), threshold, openSpace(surface, threshold));
}

function rebuildAll(team: Team, fronts: Fronts, settings: TopologySettings): Reconstruction {
  const { families, raw } = rebuild(team, fronts.bodies, [], settings, { always: true })!;
  const events = families.flatMap((family) => replaceFamily(fronts, family, 0));
  return {
    bodies: fronts.bodies.map(bodyOf),
    events,
    cubeClasses: raw.cubeClasses,
    rawVolume: volume(raw),
  };
}

function changeFlagged(team: Team, fronts: Fronts, settings: TopologySettings): Reconstruction {
  const flagged = contactsOf(fronts, settings.breakupThreshold, settings.space)
    .flatMap(({ bodies }) => bodies);
  const given = fronts.bodies;
  fronts.bodies = given.map((body) =>
    flagged.includes(body.id)
      ? retriangulated(body, refine(body, LONGEST_EDGE * settings.edge))
      : body
  );
  const events = changeTopology(team, fronts, settings, 0, Infinity);
  const isNew = (id: number): boolean => events.some(({ children }) => children.includes(id));
  const bodies = fronts.bodies.map((body) => isNew(body.id) ? body : given[body.id]).map(bodyOf);
  const rawVolume = bodies.reduce((total, body) => total + volume(body), 0);
  return { bodies, events, cubeClasses: fronts.memory.cubeClasses, rawVolume };
}

/** Merges and breaks the bodies of a surface. The input is not changed. */
export async function reconstruct(
  plain: PlainSurface,
  { cell, method = "conservative", threshold }: ReconstructOptions,
): Promise<Reconstruction> {
  requireLength("cell", cell);
  if (threshold !== undefined) requireLength("threshold", threshold);
  if (method !== "published" && method !== "conservative") {
    throw new InputError(`method must be "published" or "conservative", not "${method}"`);
  }
  const surface = checkedCopy(plain);
  requireAffordable(surface, cell);
  const splices = method === "conservative" && threshold !== undefined;
  const settings: TopologySettings = {
    method,
    cell,
    edge: splices ? Math.min(meanEdge(surface), LONGEST_EDGE * cell) : cell,
    space: openSpace(surface, cell),
    ...plainRules(threshold ?? 0),
  };
  const team = await startTeam();
  try {
    const change = threshold === undefined ? rebuildAll : changeFlagged;
    return change(team, newFronts(components(surface)), settings);
  } finally {
    team.close();
  }
}
