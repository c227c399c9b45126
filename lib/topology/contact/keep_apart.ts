import { next, opposites, previous } from "../../mesh/connectivity.ts";
import { sumTwins } from "../../mesh/ends/faces.ts";
import { liftingDirections } from "../../mesh/ends/normals.ts";
import { findSteepCrossings } from "../../mesh/search/crossings.ts";
import { vertexNormals, volume } from "../../mesh/measures.ts";
import type { Body, Space, Surface } from "../../mesh/surface.ts";
import { Register } from "../../mesh/vector_register.ts";
import { normalizeAll, squaredDistance } from "../../std/vectors.ts";
import { restoreVolume } from "../../mesh/volume.ts";
import { keepInside } from "../../front/walls.ts";
import type { ContactZone } from "../detect/detection.ts";
import type { Thresholds } from "../detect/facing_pairs.ts";
import { FarSide } from "./far_side.ts";

/** Fronts that may not join are pushed this many thresholds apart, so they stay in contact. */
const CLEARANCE = 0.5;
/** In thresholds: a narrower gap is opened. */
export const NARROWEST = CLEARANCE / 2;

/** A push can close another gap, so fronts are looked at again, at most this many times a step. */
const MAX_PUSHES = 8;
/** A push that multiplies a body's own crossings by more than this is crumpling it, and is undone. */
const CRUMPLING = 4;
/** So is one whose volume the rest of the body cannot make up. */
const VOLUME_TOLERANCE = 1e-9;
/** Vertices within this many times the longest step of a wall do not move to make up volume. */
const WALL_MARGIN = 3;

/**
 * Once a gap has lost half of its clearance, opens the zones again, in place. Each side gives way
 * by half, along its normals, and the rest of its body makes up the volume. Returns the zones as
 * they end up; `detect` finds them anew.
 */
export function keepApart(
  held: ContactZone[],
  thresholds: Thresholds,
  space: Space,
  detect: () => ContactZone[],
): ContactZone[] {
  const isNarrow = (zone: ContactZone): boolean => zone.gap < NARROWEST * thresholds[zone.kind];
  let zones = held;
  for (let push = 0; push < MAX_PUSHES && zones.some(isNarrow); push++) {
    const pressed = new Set(zones.filter(isNarrow).flatMap((zone) => zone.surfaces));
    const retreats = [...pressed].map((body) => planRetreat(body, zones, thresholds));
    if (retreats.filter((retreat) => retreat.apply(space)).length === 0) break;
    zones = detect();
  }
  return zones;
}

function planRetreat(body: Body, zones: ContactZone[], thresholds: Thresholds): Retreat {
  const retreat = new Retreat(body);
  for (const zone of zones) {
    for (const side of [0, 1]) {
      if (zone.surfaces[side] === body) {
        retreat.giveWay(zone, side, CLEARANCE * thresholds[zone.kind]);
      }
    }
  }
  return retreat;
}

/** How far each vertex of one body is to move. All is measured before anything moves. */
class Retreat {
  private readonly normals: Float64Array;
  /** Along the outward normal. */
  private readonly steps: Float64Array;
  /** 1 for a vertex clear of every zone, which may move to restore the volume. */
  private readonly clear: Uint8Array;
  private isCrossed = false;

  constructor(private readonly body: Body) {
    this.normals = liftingDirections(
      body,
      normalizeAll(neighbourMeans(body, vertexNormals(body), 3)),
    );
    this.steps = new Float64Array(body.positions.length / 3);
    this.clear = new Uint8Array(this.steps.length).fill(1);
  }

  /**
   * Floods from the flagged faces over every vertex that is too near the far side or behind it:
   * a cap that has gone deep through that side is flagged only round its edge.
   */
  giveWay(zone: ContactZone, side: number, clearance: number): void {
    const { triangles, positions } = this.body, opposite = opposites(this.body);
    this.isCrossed ||= zone.gap === 0;
    const farSide = new FarSide(zone, side), away = -farSide.gapSide;
    const point = new Register(), normal = new Register();
    const queue = new Map<number, { leaving: number; near: number }>();
    for (const { faces, gap } of zone.pairs) {
      for (let h = 3 * faces[side]; h < 3 * faces[side] + 3; h++) {
        if (!queue.has(triangles[h])) {
          queue.set(triangles[h], { leaving: h, near: faces[1 - side] });
        }
        // Edges can be too near while all their ends are clear.
        if (gap < clearance / 2) this.require(triangles[h], away, (clearance - gap) / 4);
      }
    }
    for (const [vertex, { leaving, near }] of queue) {
      this.clear[vertex] = 0;
      farSide.approach(point.load(positions, vertex), normal.load(this.normals, vertex), near);
      const { gap } = farSide;
      if (!(gap < clearance)) continue;
      this.require(vertex, away, (clearance - gap) / 2);
      let h = leaving;
      do {
        const neighbour = triangles[next(h)];
        if (!queue.has(neighbour)) queue.set(neighbour, { leaving: next(h), near: farSide.face });
      } while ((h = opposite[previous(h)]) !== leaving && h >= 0);
    }
  }

  /** Returns whether the body moved. */
  apply(space: Space): boolean {
    const { body, normals, clear } = this, { positions } = body;
    // A body that lies mostly within zones has too little elsewhere to make up the volume.
    const hasReserve = 4 * clear.reduce((sum, flag) => sum + flag, 0) > clear.length;
    if (!hasReserve && !this.isCrossed) return false;
    const before = { ...body, positions: positions.slice() };
    // Steps that differ from vertex to vertex would crumple a fine mesh.
    if (!this.isCrossed) limitToEdges(body, this.steps);
    const steps = neighbourMeans(body, neighbourMeans(body, this.steps, 1), 1);
    for (let i = 0; i < normals.length; i++) positions[i] += steps[Math.floor(i / 3)] * normals[i];
    const longest = steps.reduce((most, step) => Math.max(most, Math.abs(step)), 0);
    if (!hasReserve) clear.fill(1);
    stopAtWalls(body, space, WALL_MARGIN * longest, clear);
    restoreVolume(body, volume(before), clear);
    const crossings = findSteepCrossings(body).length;
    const isSmooth = crossings === 0 || crossings <= CRUMPLING * findSteepCrossings(before).length;
    if (isSmooth && Math.abs(volume(body) / volume(before) - 1) < VOLUME_TOLERANCE) return true;
    positions.set(before.positions);
    return false;
  }

  private require(vertex: number, away: number, distance: number): void {
    if (distance > Math.abs(this.steps[vertex])) this.steps[vertex] = away * distance;
  }
}

/** Brings vertices back inside the walls, and takes those within `margin` of one out of `clear`. */
function stopAtWalls(
  surface: Surface,
  space: Space,
  margin: number,
  clear: Uint8Array,
): void {
  keepInside(surface, space);
  for (const k of [0, 1, 2].filter((axis) => !space.periodic[axis])) {
    const low = space.min[k], high = space.max[k];
    for (let v = 0; v < clear.length; v++) {
      const x = surface.positions[3 * v + k];
      if (x < low + margin || x > high - margin) clear[v] = 0;
    }
  }
}

/** Keeps each step within a quarter of the vertex's shortest edge. */
function limitToEdges({ positions, triangles }: Surface, steps: Float64Array): void {
  for (let h = 0; h < triangles.length; h++) {
    const vertex = triangles[h];
    if (steps[vertex] === 0) continue;
    const limit = Math.sqrt(squaredDistance(positions, vertex, triangles[next(h)])) / 4;
    steps[vertex] = Math.max(-limit, Math.min(steps[vertex], limit));
  }
}

/** For values with `width` numbers a vertex, the mean over both ends of each vertex's edges. */
function neighbourMeans(surface: Surface, values: Float64Array, width: number): Float64Array {
  const { triangles } = surface, sums = new Float64Array(values.length), counts = sums.slice();
  for (let h = 0; h < triangles.length; h++) {
    const from = width * triangles[h], to = width * triangles[next(h)];
    for (let k = 0; k < width; k++) {
      sums[from + k] += values[from + k] + values[to + k];
      counts[from + k] += 2;
    }
  }
  for (const parts of [sums, counts]) sumTwins(surface, parts, width);
  for (let i = 0; i < sums.length; i++) sums[i] /= counts[i];
  return sums;
}
