/**
 * The contact angle, as a force. Where a front meets a wall at θ in place of θₑ, the line is pulled
 * along the wall by the unbalanced Young stress σ (cos θₑ − cos θ). A line with hysteresis stays where
 * it is while some θₑ between its two angles can balance the front beside it. A nozzle's rim always does.
 */
import { next, previous } from "../mesh/connectivity.ts";
import {
  axisOf,
  facesIn,
  facesWhere,
  flattenOnFaces,
  inwardOf,
  slantedFaces,
  sumTwins,
} from "../mesh/ends/faces.ts";
import { contactCosine, isPinned, outwardAlongWall } from "../mesh/ends/normals.ts";
import { boundaryOf } from "../mesh/ends/seams.ts";
import { vertexNormals } from "../mesh/measures.ts";
import type { Ends, Surface } from "../mesh/surface.ts";
import { add, dot, norm, scale, subtract, type Vec3, vectorAt } from "../std/vectors.ts";
import { curvaturesFrom } from "./ripples.ts";

export interface YoungStress {
  /** At each vertex, the front's curvature, with the stress as a part of it on the line. */
  curvatures: Float64Array;
  /** The vertices that are to stay where they are. */
  pinned: number[];
  /** Along the walls: ∮ σ cos θₑ m dl, where m points out of the wetted area, and ∮ σ cos θ m dl. */
  wallPull: Vec3;
  frontPull: Vec3;
}

type Limit = "advancing" | "receding";

/** An edge of a contact line, with the way out of the wetted area, as long as the edge. */
interface LineEdge {
  vertices: number[];
  face: number;
  outward: Vec3;
}

/** The cosines of all the angles that a rim can hold. */
const RIM = { advancing: -1, receding: 1 };

/** The vertices on walls with a contact angle, and on the rims of nozzles. */
function lineVertices({ ends }: Surface): number[] {
  const slanted = ends ? slantedFaces(ends.box) : 0, found: number[] = [];
  for (let v = 0; slanted && v < ends!.faces.length; v++) {
    if (ends!.faces[v] & slanted) found.push(v);
  }
  return found;
}

function lineEdges(surface: Surface): LineEdge[] {
  const { triangles } = surface, { box, faces } = surface.ends!, slanted = slantedFaces(box);
  return [...boundaryOf(surface)].flatMap((h) => {
    const vertices = [triangles[h], triangles[next(h)]];
    const [face] = facesIn(faces[vertices[0]] & faces[vertices[1]]);
    return slanted >> face & 1
      ? { vertices, face, outward: outwardAlongWall(surface, h, face) }
      : [];
  });
}

/** At each vertex, the way that its line faces. The weights are exact on a circle. */
function outwardsOf(surface: Surface, edges: LineEdge[]): Float64Array {
  const outwards = new Float64Array(surface.positions.length);
  for (const { vertices, outward } of edges) {
    const part = scale(outward, 1 / (dot(outward, outward) || 1));
    for (const vertex of vertices) outwards.set(add(vectorAt(outwards, vertex), part), 3 * vertex);
  }
  return flattenOnFaces(surface.ends!, sumTwins(surface, outwards, 3));
}

/** The normal that a vertex would have at one of the limiting angles of each of its faces. */
function normalAt({ box, faces }: Ends, vertex: number, limit: Limit, outward: Vec3): Vec3 {
  const across: Vec3 = [0, 0, 0], size = norm(outward);
  for (const face of facesIn(faces[vertex])) {
    const { kind, cosines = kind === "inflow" ? RIM : undefined } = box.sides[face];
    across[axisOf(face)] = inwardOf(face) * (cosines?.[limit] ?? 0);
  }
  const sine = Math.sqrt(Math.max(0, 1 - dot(across, across)));
  const normal = add(across, scale(outward, size > 0 ? sine / size : 0));
  return scale(normal, 1 / (norm(normal) || 1));
}

/**
 * Curvature is linear in a vertex's normal. Tilting that by the chord 2 sin(Δθ/2) towards the normal
 * at θₑ adds the force σ (cos θₑ − cos θ) / sin θ̄ across the front, whose work is the Young stress's.
 * A spherical cap at θₑ then has one curvature everywhere, and so is at rest.
 */
function tiltTowards(normal: Vec3, wanted: Vec3): Vec3 {
  const toward = subtract(wanted, scale(normal, dot(wanted, normal))), size = norm(toward);
  return scale(toward, size > 0 ? norm(subtract(wanted, normal)) / size : 0);
}

/** The unit normal that a tilt stands for. */
function turnedBy(normal: Vec3, tilt: Vec3): Vec3 {
  const squared = Math.min(4, dot(tilt, tilt));
  return add(scale(normal, 1 - squared / 2), scale(tilt, Math.sqrt(1 - squared / 4)));
}

/** For each vertex of a line, the mean of the values at its neighbours off the line; NaN if it has none. */
function meansBeside(surface: Surface, values: Float64Array): Float64Array {
  const { triangles } = surface, { box, faces } = surface.ends!, slanted = slantedFaces(box);
  const sums = new Float64Array(values.length), counts = sums.slice();
  for (let h = 0; h < triangles.length; h++) {
    if (!(faces[triangles[h]] & slanted)) continue;
    for (const other of [triangles[next(h)], triangles[previous(h)]]) {
      if (!(faces[other] & slanted)) sums[triangles[h]] += values[other], counts[triangles[h]]++;
    }
  }
  sumTwins(surface, counts);
  return sumTwins(surface, sums).map((total, vertex) => total / counts[vertex]);
}

/** `pressures` has all at each vertex but the tension's. Undefined for a front with no contact line. */
export function youngStress(
  surface: Surface,
  normals: Float64Array,
  tensionAt: (vertex: number) => number,
  pressures: Float64Array,
): YoungStress | undefined {
  const line = lineVertices(surface);
  if (line.length === 0) return undefined;
  const ends = surface.ends!, edges = lineEdges(surface), outwards = outwardsOf(surface, edges);
  const [receding, advancing] = (["receding", "advancing"] as const).map((limit) => {
    const tilted = normals.slice(),
      tilts = line.map((vertex) => {
        const normal = vectorAt(normals, vertex);
        const tilt = tiltTowards(normal, normalAt(ends, vertex, limit, vectorAt(outwards, vertex)));
        tilted.set(add(normal, tilt), 3 * vertex);
        return tilt;
      });
    return { tilts, curvatures: curvaturesFrom(surface, tilted) };
  });

  const curvatures = receding.curvatures.slice(), held = normals.slice(), pinned: number[] = [];
  const beside = meansBeside(
    surface,
    pressures.map((other, v) => other + tensionAt(v) * curvatures[v]),
  );
  line.forEach((vertex, n) => {
    const least = receding.curvatures[vertex], range = advancing.curvatures[vertex] - least;
    const needed = ((beside[vertex] - pressures[vertex]) / tensionAt(vertex) - least) / range;
    const share = range > 0 ? Math.max(0, Math.min(1, Number.isNaN(needed) ? 1 / 2 : needed)) : 0;
    if (share > 0 && share < 1) pinned.push(vertex);
    curvatures[vertex] += share * range;
    const tilt = add(scale(receding.tilts[n], 1 - share), scale(advancing.tilts[n], share));
    held.set(turnedBy(vectorAt(normals, vertex), tilt), 3 * vertex);
  });
  const pullAt = (at: Float64Array): Vec3 =>
    edges.flatMap(({ vertices, face, outward }) =>
      vertices.map((vertex) =>
        scale(outward, tensionAt(vertex) * contactCosine(at, vertex, face) / 2)
      )
    ).reduce(add, [0, 0, 0]);
  return { curvatures, pinned, wallPull: pullAt(held), frontPull: pullAt(normals) };
}

/** Keeps the boundary's velocities in its faces, and stops it on the rims of nozzles, in place. */
export function bindVelocities({ ends }: Surface, velocities: Float64Array): void {
  if (!ends) return;
  const inflows = facesWhere(ends.box, ({ kind }) => kind === "inflow");
  flattenOnFaces(ends, velocities);
  if (inflows) {
    stop(
      velocities,
      [...ends.faces.keys()].filter((vertex) => ends.faces[vertex] & inflows),
    );
  }
}

export function stop(velocities: Float64Array, vertices: number[]): void {
  for (const vertex of vertices) velocities.fill(0, 3 * vertex, 3 * vertex + 3);
}

/** The vertices that look pinned by their angles alone. That is enough for a prediction. */
export function pinnedByAngle(surface: Surface): number[] {
  const line = lineVertices(surface),
    normals = line.length > 0 ? vertexNormals(surface) : undefined;
  return line.filter((vertex) => isPinned(surface.ends!, normals!, vertex));
}
