/**
 * The contact angle, as a force. Where a front meets a wall at θ in place of θₑ, the line is pulled
 * along the wall by the unbalanced Young stress σ (cos θₑ − cos θ). Between the receding and the
 * advancing angle, θₑ is θ itself and the line stays where it is.
 */
import { next } from "../mesh/connectivity.ts";
import {
  axisOf,
  facesIn,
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

export interface YoungStress {
  /** The normals with which the front's curvature includes the stress. */
  tilted: Float64Array;
  /** Along the walls: ∮ σ cos θₑ m dl, where m points out of the wetted area, and ∮ σ cos θ m dl. */
  wallPull: Vec3;
  frontPull: Vec3;
}

function hasContactLine({ ends }: Surface): boolean {
  const slanted = ends ? slantedFaces(ends.box) : 0;
  return slanted !== 0 && ends!.faces.some((faces) => faces & slanted);
}

/** cos θₑ at a vertex of one face. */
function equilibriumCosine(
  { box }: Ends,
  normals: Float64Array,
  vertex: number,
  face: number,
): number {
  const cosine = contactCosine(normals, vertex, face), { cosines } = box.sides[face];
  return cosines ? Math.max(cosines.advancing, Math.min(cosines.receding, cosine)) : cosine;
}

/** The normal that a vertex would have at θₑ. `outward` is the way that its line faces. */
function equilibriumNormal(ends: Ends, normals: Float64Array, vertex: number, outward: Vec3): Vec3 {
  const across: Vec3 = [0, 0, 0], size = norm(outward);
  for (const face of facesIn(ends.faces[vertex])) {
    across[axisOf(face)] = inwardOf(face) * equilibriumCosine(ends, normals, vertex, face);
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
export function youngStress(
  surface: Surface,
  normals: Float64Array,
  tensionAt: (vertex: number) => number,
): YoungStress | undefined {
  if (!hasContactLine(surface)) return undefined;
  const { triangles } = surface, ends = surface.ends!, slanted = slantedFaces(ends.box);
  const outwards = new Float64Array(normals.length);
  let wallPull: Vec3 = [0, 0, 0], frontPull: Vec3 = [0, 0, 0];
  for (const h of boundaryOf(surface)) {
    const pair = [triangles[h], triangles[next(h)]];
    const [face] = facesIn(ends.faces[pair[0]] & ends.faces[pair[1]]);
    if (!(slanted >> face & 1)) continue;
    const outward = outwardAlongWall(surface, h, face), squared = dot(outward, outward);
    for (const vertex of pair) {
      const pull = scale(outward, tensionAt(vertex) / 2);
      wallPull = add(wallPull, scale(pull, equilibriumCosine(ends, normals, vertex, face)));
      frontPull = add(frontPull, scale(pull, contactCosine(normals, vertex, face)));
      // These weights are exact on a circle.
      outwards.set(add(vectorAt(outwards, vertex), scale(outward, 1 / (squared || 1))), 3 * vertex);
    }
  }
  flattenOnFaces(ends, sumTwins(surface, outwards, 3));

  const tilted = normals.slice();
  ends.faces.forEach((faces, vertex) => {
    if (!(faces & slanted) || isPinned(ends, normals, vertex)) return;
    const normal = vectorAt(normals, vertex);
    const wanted = equilibriumNormal(ends, normals, vertex, vectorAt(outwards, vertex));
    const toward = subtract(wanted, scale(normal, dot(wanted, normal))), size = norm(toward);
    const chord = norm(subtract(wanted, normal));
    if (size > 0) tilted.set(add(normal, scale(toward, chord / size)), 3 * vertex);
  });
  return { tilted, wallPull, frontPull };
}

/** Keeps the boundary's velocities in its faces, and stops its pinned vertices, in place. */
export function holdContactLines(surface: Surface, velocities: Float64Array): void {
  const { ends } = surface;
  if (!ends) return;
  flattenOnFaces(ends, velocities);
  if (!hasContactLine(surface)) return;
  const normals = vertexNormals(surface);
  for (let vertex = 0; vertex < ends.faces.length; vertex++) {
    if (isPinned(ends, normals, vertex)) velocities.fill(0, 3 * vertex, 3 * vertex + 3);
  }
}
