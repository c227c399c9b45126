import { ownTeam } from "../kernels/kernels.ts";
import { Groups } from "../std/union_find.ts";
import { connectedFaces } from "./components.ts";
import { next } from "./connectivity.ts";
import { diagonalize } from "./eigen.ts";
import { Closure } from "./ends/closure.ts";
import { axisOf, facesIn, facesReached, facesWhere, placeOf } from "./ends/faces.ts";
import { boundaryOf, glued } from "./ends/seams.ts";
import { Sheet } from "./sheet.ts";
import type { Surface } from "./surface.ts";
import { add, scale, subtract, type Vec3, vectorAt } from "../std/vectors.ts";

export interface Bounds {
  min: Vec3;
  max: Vec3;
}

/**
 * Six times the signed volume of the tetrahedron between the triangle at `triangles[corner]` and
 * vertex 0. An apex on the surface keeps the digits of a small body far from the origin.
 */
function coneVolume6(p: Float64Array, triangles: Int32Array, corner: number): number {
  const a = 3 * triangles[corner], b = 3 * triangles[corner + 1], c = 3 * triangles[corner + 2];
  const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
  return (p[a] - p[0]) * (uy * vz - uz * vy) + (p[a + 1] - p[1]) * (uz * vx - ux * vz) +
    (p[a + 2] - p[2]) * (ux * vy - uy * vx);
}

export function countFaces({ triangles }: Surface): number {
  return triangles.length / 3;
}

/** The volume enclosed, with the wetted parts of the box if need be: negative for a cavity. */
export function volume(surface: Surface): number {
  if (surface.ends) return new Closure(surface).volume;
  const { positions, triangles } = surface;
  let sum = 0;
  for (let h = 0; h < triangles.length; h += 3) sum += coneVolume6(positions, triangles, h);
  return sum / 6;
}

/** For each triangle its outward normal, as long as its area. */
export function areaVectors({ positions: p, triangles }: Surface): Float64Array {
  const vectors = new Float64Array(triangles.length);
  for (let h = 0; h < triangles.length; h += 3) {
    const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2];
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
    vectors[h] = (uy * vz - uz * vy) / 2;
    vectors[h + 1] = (uz * vx - ux * vz) / 2;
    vectors[h + 2] = (ux * vy - uy * vx) / 2;
  }
  return vectors;
}

/** For each vertex a third of its triangles' area vectors: the gradient of the volume. */
export function vertexAreaVectors(surface: Surface): Float64Array {
  const { positions, triangles } = surface, faces = areaVectors(surface);
  const vectors = new Float64Array(positions.length);
  for (let h = 0; h < triangles.length; h++) {
    for (let k = 0; k < 3; k++) vectors[3 * triangles[h] + k] += faces[h - h % 3 + k] / 3;
  }
  return vectors;
}

export function area(surface: Surface): number {
  const n = areaVectors(surface);
  let sum = 0;
  for (let i = 0; i < n.length; i += 3) {
    sum += Math.sqrt(n[i] * n[i] + n[i + 1] * n[i + 1] + n[i + 2] * n[i + 2]);
  }
  return sum;
}

/** The centre of the enclosed volume. */
export function centroid(surface: Surface): Vec3 {
  const { positions: p, triangles } = surface, moment: Vec3 = [0, 0, 0];
  if (surface.ends) {
    const closure = new Closure(surface), origin = vectorAt(p, 0);
    return origin.map((place, k) =>
      place + closure.moment(powers(k), origin) / closure.volume
    ) as Vec3;
  }
  let total = 0;
  for (let h = 0; h < triangles.length; h += 3) {
    const weight = coneVolume6(p, triangles, h);
    const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2];
    for (let k = 0; k < 3; k++) {
      moment[k] += weight * (p[a + k] - p[k] + (p[b + k] - p[k]) + (p[c + k] - p[k]));
    }
    total += weight;
  }
  return add(vectorAt(p, 0), scale(moment, 1 / (4 * total)));
}

/** The exponents of x, y and z in the product of these axes' coordinates. */
function powers(...axes: number[]): Vec3 {
  return [0, 1, 2].map((axis) => axes.filter((other) => other === axis).length) as Vec3;
}

const knownBounds = new WeakMap<Float64Array, Bounds>();

/** For a surface whose positions are never written to again, so that its bounds are found once. */
export function rememberBounds(surface: Surface): void {
  knownBounds.set(surface.positions, bounds(surface));
}

export function bounds({ positions }: Surface): Bounds {
  const known = knownBounds.get(positions);
  if (known) return { min: [...known.min], max: [...known.max] };
  let x0 = Infinity, y0 = Infinity, z0 = Infinity, x1 = -Infinity, y1 = -Infinity, z1 = -Infinity;
  for (let i = 0; i < positions.length; i += 3) {
    const x = positions[i], y = positions[i + 1], z = positions[i + 2];
    if (x < x0) x0 = x;
    if (x > x1) x1 = x;
    if (y < y0) y0 = y;
    if (y > y1) y1 = y;
    if (z < z0) z0 = z;
    if (z > z1) z1 = z;
  }
  return { min: [x0, y0, z0], max: [x1, y1, z1] };
}

/** Whether two boxes are within `reach` of each other along every axis. */
export function overlap(a: Bounds, b: Bounds, reach = 0): boolean {
  for (let k = 0; k < 3; k++) {
    if (a.min[k] > b.max[k] + reach || b.min[k] > a.max[k] + reach) return false;
  }
  return true;
}

/** The handles, from V − E + F = 2 pieces − 2g − boundary loops, where 2E = 3F + boundary edges. */
export function genus(surface: Surface): number {
  const mesh = glued(surface), { triangles } = mesh, vertices = mesh.positions.length / 3;
  if (!surface.ends) return 1 - (vertices - triangles.length / 6) / 2;
  const boundary = boundaryOf(surface), lines = new Groups(vertices);
  const loops = boundary.filter((h) => !lines.join(triangles[h], triangles[next(h)])).length;
  const characteristic = vertices - triangles.length / 6 - boundary.length / 2;
  return connectedFaces(mesh).length - (characteristic + loops) / 2;
}

/** The central moments of a body together with its images, one an axis, in the mirrors that it ends on. */
function wholeMoments(surface: Surface): Float64Array {
  const moments = centralMoments(surface), box = surface.ends?.box;
  if (!box) return moments;
  const mirrors = facesReached(surface) & facesWhere(box, ({ kind }) => kind === "mirror");
  const center = centroid(surface);
  for (const face of facesIn(mirrors).filter((face, n, all) => all[n - 1] !== (face ^ 1))) {
    const k = axisOf(face), offset = center[k] - placeOf(box, face);
    moments[4 * k] += offset * offset;
    for (const j of [(k + 1) % 3, (k + 2) % 3]) moments[3 * k + j] = moments[3 * j + k] = 0;
  }
  return moments;
}

/** (L - B) / (L + B) of the ellipsoid that has the same second moments of volume as the whole body. */
export function deformation(surface: Surface): number {
  const moments = wholeMoments(surface);
  diagonalize(moments, new Float64Array(9));
  const longest = Math.sqrt(Math.max(moments[0], moments[4], moments[8]));
  const shortest = Math.sqrt(Math.max(0, Math.min(moments[0], moments[4], moments[8])));
  return (longest - shortest) / (longest + shortest);
}

/**
 * The mean of (x - centroid)(x - centroid)ᵀ over the volume. A tetrahedron with a corner at the
 * origin holds ∫ x xᵀ = V (aaᵀ + bbᵀ + ccᵀ + ssᵀ) / 20, where s = a + b + c.
 */
export function centralMoments(surface: Surface): Float64Array {
  if (surface.ends) {
    const closure = new Closure(surface), center = centroid(surface);
    return new Float64Array(9)
      .map((_, i) => closure.moment(powers(Math.floor(i / 3), i % 3), center) / closure.volume);
  }
  const { positions, triangles } = surface;
  const apex = vectorAt(positions, 0);
  const local = positions.map((value, i) => value - apex[i % 3]);
  const sums = new Float64Array(9);
  let total = 0;
  for (let h = 0; h < triangles.length; h += 3) {
    const weight = coneVolume6(positions, triangles, h);
    const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2];
    for (let i = 0; i < 3; i++) {
      const ai = local[a + i], bi = local[b + i], ci = local[c + i];
      for (let j = 0; j < 3; j++) {
        const aj = local[a + j], bj = local[b + j], cj = local[c + j];
        sums[3 * i + j] += weight *
          (ai * aj + bi * bj + ci * cj + (ai + bi + ci) * (aj + bj + cj));
      }
    }
    total += weight;
  }
  const center = subtract(centroid(surface), apex);
  return sums.map((sum, i) => sum / (20 * total) - center[Math.floor(i / 3)] * center[i % 3]);
}

/** Unit normals at the vertices, which are exact on a sphere. */
export function vertexNormals(surface: Surface): Float64Array {
  return Sheet.use(ownTeam(), surface, (sheet) => {
    const normals = sheet.reserve(3);
    sheet.findNormals(normals);
    return normals.values.slice();
  });
}
