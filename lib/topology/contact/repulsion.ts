/**
 * The short-range pressure on a front that is held off a wall or another front, in units of its
 * largest value: (1 − gap / range)².
 */
import { Closure } from "../../mesh/ends/closure.ts";
import { axisOf, copyTwins, facesIn, facesReached, placeOf } from "../../mesh/ends/faces.ts";
import { bounds, vertexAreaVectors, vertexNormals, volume } from "../../mesh/measures.ts";
import type { Body, Box, Space, Surface } from "../../mesh/surface.ts";
import { Register } from "../../mesh/vector_register.ts";
import { add, norm, scale, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import type { Contact, ContactZone } from "../detect/detection.ts";
import type { Thresholds } from "../detect/facing_pairs.ts";
import { joinableFaces } from "../detect/mirrors.ts";
import { FarSide } from "./far_side.ts";

export interface Repulsion {
  /** At each vertex, towards the disperse phase. */
  pressures: Float64Array;
  /** What the pressures are to add up to: normal to each wall, and opposite between two fronts. */
  force: Vec3;
}

export interface Wall {
  axis: number;
  place: number;
  /** The sign of the way into the box. */
  inward: number;
}

/** A wall that holds a front off. `side` is 1 if the gap holds continuous phase, and else −1. */
export interface HoldingWall extends Wall {
  side: number;
}

export function pressureAt(gap: number, range: number): number {
  const squeeze = Math.min(1, 1 - gap / range);
  return squeeze > 0 ? squeeze * squeeze : 0;
}

/** The faces of the space, other than periodic ones, that are within `range` of a surface. */
export function wallsWithin(surface: Surface, space: Space, range: number): Wall[] {
  if (!space.periodic.includes(false)) return [];
  const { min, max } = bounds(surface);
  return [0, 1, 2].filter((axis) => !space.periodic[axis]).flatMap((axis) => [
    ...min[axis] < space.min[axis] + range ? [{ axis, place: space.min[axis], inward: 1 }] : [],
    ...max[axis] > space.max[axis] - range ? [{ axis, place: space.max[axis], inward: -1 }] : [],
  ]);
}

/**
 * The walls that press on a surface. One that it ends on does not. Nor does one that it may join:
 * there it has a contact with its mirror image, unless no such contacts are looked for.
 */
export function wallsTouched(
  surface: Surface,
  space: Space,
  range: number,
  thresholds?: Thresholds,
): HoldingWall[] {
  const walls = wallsWithin(surface, space, range);
  if (walls.length === 0) return [];
  const reached = facesReached(surface),
    joinable = space.box ? joinableFaces(surface, space.box) : 0;
  return walls.flatMap((wall) => {
    const face = 2 * wall.axis + +(wall.inward < 0);
    if (reached >> face & 1) return [];
    const isWetted = surface.ends ? new Closure(surface).share(face) > 1 / 2 : volume(surface) < 0;
    if (joinable >> face & 1 && thresholds?.[isWetted ? "breakup" : "coalescence"]) return [];
    return { ...wall, side: isWetted ? -1 : 1 };
  });
}

/** Whether both sides of a contact are one body, and not that body and an image of it. */
export function isWithinOneSurface(
  { bodies, shift, mirrors }: Pick<Contact, "bodies" | "shift" | "mirrors">,
): boolean {
  return bodies[0] === bodies[1] && !mirrors && shift.every((length) => length === 0);
}

/** The repulsion of one body, as its contacts add to it. */
class Tally implements Repulsion {
  readonly pressures: Float64Array;
  force: Vec3 = [0, 0, 0];
  private readonly areas: Float64Array;
  private normals?: Float64Array;

  constructor(private readonly body: Body) {
    this.pressures = new Float64Array(body.positions.length / 3);
    this.areas = vertexAreaVectors(body);
  }

  pressOnWall({ axis, place, inward, side }: HoldingWall, range: number): void {
    const { pressures, areas, body: { positions } } = this;
    for (let vertex = 0, at = axis; vertex < pressures.length; vertex++, at += 3) {
      const pressure = side * pressureAt(inward * (positions[at] - place), range);
      pressures[vertex] += pressure;
      this.force[axis] -= pressure * areas[at];
    }
  }

  /** Presses the corners of the faces that are held off their mirror images. */
  pressOnImage(
    { kind, mirrors, triangles: [flagged] }: ContactZone,
    box: Box,
    range: number,
  ): void {
    const { positions, triangles } = this.body, walls = facesIn(mirrors!);
    for (const vertex of new Set([...flagged].flatMap((face) => vectorAt(triangles, face)))) {
      const apart: Vec3 = [0, 0, 0];
      for (const wall of walls) {
        apart[axisOf(wall)] = positions[3 * vertex + axisOf(wall)] - placeOf(box, wall);
      }
      const pressure = (kind === "coalescence" ? 1 : -1) * pressureAt(2 * norm(apart), range);
      this.pressures[vertex] += pressure;
      for (const axis of walls.map(axisOf)) {
        this.force[axis] -= pressure * this.areas[3 * vertex + axis];
      }
    }
  }

  /** Presses the corners of one side's faces that are not yet `done`. Returns the force of that. */
  pressOnFront(zone: ContactZone, side: number, range: number, done: Set<number>): Vec3 {
    const { positions, triangles } = this.body, farSide = new FarSide(zone, side);
    const normals = this.normals ??= vertexNormals(this.body);
    const point = new Register(), normal = new Register();
    let force: Vec3 = [0, 0, 0];
    for (const { faces } of zone.pairs) {
      for (let corner = 3 * faces[side]; corner < 3 * faces[side] + 3; corner++) {
        const vertex = triangles[corner];
        if (done.has(vertex)) continue;
        done.add(vertex);
        farSide.approach(
          point.load(positions, vertex),
          normal.load(normals, vertex),
          faces[1 - side],
        );
        const pressure = farSide.gapSide * pressureAt(farSide.gap, range);
        this.pressures[vertex] += pressure;
        force = subtract(force, scale(vectorAt(this.areas, vertex), pressure));
      }
    }
    return force;
  }
}

/** Where the seam has cut a vertex in two, both get the pressure that either has. */
function shareAmongTwins(body: Body, pressures: Float64Array): void {
  body.ends?.twins?.forEach((twin, vertex) => pressures[twin] ||= pressures[vertex]);
  copyTwins(body, pressures);
}

/**
 * For each body its repulsion, or nothing if it touches nothing. `held` are zones among the same
 * bodies; their range is the threshold, so no pressure acts before a contact could have merged.
 */
export function findRepulsions(
  bodies: readonly Body[],
  held: readonly ContactZone[],
  thresholds: Thresholds,
  space: Space,
  wallRange: number,
): (Repulsion | undefined)[] {
  const tallies = new Map<Body, Tally>();
  const tallyOf = (body: Body): Tally =>
    tallies.get(body) ?? tallies.set(body, new Tally(body)).get(body)!;
  for (const body of bodies) {
    for (const wall of wallsTouched(body, space, wallRange, thresholds)) {
      tallyOf(body).pressOnWall(wall, wallRange);
    }
  }
  for (const zone of held) {
    const [first, second] = zone.surfaces.map(tallyOf), range = thresholds[zone.kind];
    if (zone.mirrors) {
      first.pressOnImage(zone, space.box!, range);
      continue;
    }
    // Within one body, a vertex can be listed on both sides of the gap.
    const done = new Set<number>();
    const action = first.pressOnFront(zone, 0, range, done);
    const reaction = second.pressOnFront(
      zone,
      1,
      range,
      isWithinOneSurface(zone) ? done : new Set(),
    );
    // Two meshes sample the gap differently, so their sums agree only roughly.
    const force = scale(subtract(action, reaction), 1 / 2);
    first.force = add(first.force, force);
    second.force = subtract(second.force, force);
  }
  for (const [body, { pressures }] of tallies) shareAmongTwins(body, pressures);
  return bodies.map((body) => tallies.get(body));
}
