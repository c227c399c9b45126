/** The normals of a surface where it meets the box, and the ways that its vertices may move there. */
import { cross, normalizeAll, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import { next, previous } from "../connectivity.ts";
import type { Ends, Surface } from "../surface.ts";
import { Register } from "../vector_register.ts";
import { axisOf, facesIn, flattenOnFaces, inwardOf, slantedFaces, sumTwins } from "./faces.ts";

/** A line that meets its wall at under 30° moves no faster than one that meets it at 30°. */
const LEAST_SQUARED_SINE = 1 / 4;

/**
 * Turns sums over each vertex's triangles into unit normals, in place. A mirror's half of the ring
 * cancels the part across it. On a wall the ring is one-sided, so each inner neighbour's normal is
 * reflected along the edge between them, which is exact on a sphere.
 */
export function completeNormals(surface: Surface, sums: Float64Array): Float64Array {
  const { positions, triangles } = surface, ends = surface.ends!, { faces } = ends;
  const slanted = slantedFaces(ends.box);
  const normals = normalizeAll(flattenOnFaces(ends, sumTwins(surface, sums, 3), ~slanted));
  if (slanted === 0) return normals;
  const reflected = new Float64Array(normals.length), edge = new Register(), sum = new Register();
  const normal = new Register();
  for (let h = 0; h < triangles.length; h++) {
    const vertex = triangles[h];
    if (!(faces[vertex] & slanted)) continue;
    for (const other of [triangles[next(h)], triangles[previous(h)]]) {
      const squared = edge.edge(positions, vertex, other).squared();
      if (faces[other] & slanted || squared === 0) continue;
      normal.load(normals, other).addScaled(edge, -2 * normal.dot(edge) / squared);
      sum.load(reflected, vertex).addScaled(normal, 1).store(reflected, vertex);
    }
  }
  flattenOnFaces(ends, sumTwins(surface, reflected, 3), ~slanted);
  for (let v = 0; v < faces.length; v++) {
    if (sum.load(reflected, v).squared() > 0) sum.normalize().store(normals, v);
  }
  return normals;
}

/** The cosine of the angle, through the disperse phase, at which a vertex meets a face. */
export function contactCosine(normals: Float64Array, vertex: number, face: number): number {
  return inwardOf(face) * normals[3 * vertex + axisOf(face)];
}

/** For a half-edge in a face of the box, the way out of the wetted area, as long as the edge. */
export function outwardAlongWall({ positions, triangles }: Surface, h: number, face: number): Vec3 {
  const edge = subtract(vectorAt(positions, triangles[next(h)]), vectorAt(positions, triangles[h]));
  return cross(edge, [0, 0, 0].with(axisOf(face), inwardOf(face)) as Vec3);
}

/** Whether a vertex is on an inflow's rim, or on a wall at an angle that hysteresis can hold. */
export function isPinned({ box, faces }: Ends, normals: Float64Array, vertex: number): boolean {
  return faces[vertex] !== 0 && facesIn(faces[vertex]).some((face) => {
    const { kind, cosines } = box.sides[face], cosine = contactCosine(normals, vertex, face);
    return kind === "inflow" ||
      (!!cosines && cosine > cosines.advancing && cosine < cosines.receding);
  });
}

/** The moves that lift each vertex by a unit along its normal, as far as the box lets it. */
export function liftingDirections({ ends }: Surface, normals: Float64Array): Float64Array {
  if (!ends) return normals;
  const directions = flattenOnFaces(ends, normals.slice()), direction = new Register();
  for (let v = 0; v < ends.faces.length; v++) {
    if (ends.faces[v] === 0) continue;
    const squaredSine = Math.max(direction.load(directions, v).squared(), LEAST_SQUARED_SINE);
    direction.scale(isPinned(ends, normals, v) ? 0 : 1 / squaredSine).store(directions, v);
  }
  return directions;
}
