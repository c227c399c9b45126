import { volume } from "../measures.ts";
import { remesh } from "./remesh.ts";
import type { Surface } from "../surface.ts";
import { normalizeAll, scale, squaredDistance, type Vec3 } from "../../std/vectors.ts";

/** The angle that an edge of the icosahedron subtends at its centre: atan 2. */
const EDGE_ANGLE = 1.1071487177940904;
/** The side of an equilateral triangle with a twentieth of the unit sphere's area. */
const FACE_SIDE = Math.sqrt(4 * Math.PI / (5 * Math.sqrt(3)));
/** Up to this ratio of its axes, a stretched sphere has edges even enough to need no remeshing. */
const EVEN_ASPECT = 1.3;

/** A geodesic sphere with edges of about `edge`, scaled to hold exactly 4/3 π radius³. */
export function sphere(center: Vec3, radius: number, edge: number): Surface {
  return ellipsoid(center, [radius, radius, radius], edge);
}

/** An ellipsoid along the axes with edges of about `edge`, scaled to hold the exact volume. */
export function ellipsoid(center: Vec3, radii: Vec3, edge: number): Surface {
  const frequency = Math.max(3, Math.round(FACE_SIDE * Math.max(...radii) / edge));
  const stretched = ({ positions, triangles }: Surface, by: Vec3): Surface => ({
    positions: positions.map((x, i) => x * by[i % 3]),
    triangles,
  });
  let unit = unitSphere(frequency);
  if (Math.max(...radii) > EVEN_ASPECT * Math.min(...radii)) {
    unit = stretched(remesh(stretched(unit, radii), edge), radii.map((r) => 1 / r) as Vec3);
    normalizeAll(unit.positions);
  }
  const inflation = cubeRoot(4 / 3 * Math.PI / volume(unit));
  const { positions, triangles } = stretched(unit, scale(radii, inflation));
  return { positions: positions.map((x, i) => center[i % 3] + x), triangles };
}

/** Newton's method for a value near 1. Unlike `Math.cbrt` it has the same bits on any platform. */
function cubeRoot(value: number): number {
  let root = 1;
  for (let step = 0; step < 10; step++) root = (2 * root + value / (root * root)) / 3;
  return root;
}

/** The corners are the cyclic permutations of (0, ±1, ±φ); a face joins three that are 2 apart. */
function icosahedron(): { corners: Float64Array; faces: Vec3[] } {
  const golden = (1 + Math.sqrt(5)) / 2;
  const corners = new Float64Array(36);
  for (let v = 0; v < 12; v++) {
    corners[3 * v + (v + 1) % 3] = v & 1 ? 1 : -1;
    corners[3 * v + (v + 2) % 3] = v & 2 ? golden : -golden;
  }
  const faces: Vec3[] = [];
  const adjacent = (a: number, b: number): boolean => squaredDistance(corners, a, b) < 5;
  const withCenter = Float64Array.of(0, 0, 0, ...corners);
  for (let a = 0; a < 12; a++) {
    for (let b = a + 1; b < 12; b++) {
      for (let c = b + 1; c < 12; c++) {
        if (!adjacent(a, b) || !adjacent(b, c) || !adjacent(c, a)) continue;
        const cone = { positions: withCenter, triangles: Int32Array.of(a + 1, b + 1, c + 1) };
        faces.push(volume(cone) > 0 ? [a, b, c] : [a, c, b]);
      }
    }
  }
  return { corners, faces };
}

/** Each face of the icosahedron cut into frequency² triangles, on the unit sphere. */
function unitSphere(frequency: number): Surface {
  const { corners, faces } = icosahedron();
  const positions = new Float64Array(3 * (10 * frequency * frequency + 2));
  const triangles: number[] = [];
  const indices = new Map<number, number>();

  /** The vertex with whole barycentric coordinates (i, j, rest); faces agree on its key. */
  function vertex(face: Vec3, i: number, j: number): number {
    const shares = [i, j, frequency - i - j];
    const key = face.map((corner, k) => shares[k] && 12 * shares[k] + corner)
      .sort((a, b) => a - b).reduce((sum, digit) => sum * 12 * (frequency + 1) + digit);
    if (!indices.has(key)) {
      for (let n = 0; n < 9; n++) {
        const k = Math.floor(n / 3), weight = arcWeight(shares[k] / frequency);
        positions[3 * indices.size + n % 3] += weight * corners[3 * face[k] + n % 3];
      }
      indices.set(key, indices.size);
    }
    return indices.get(key)!;
  }

  for (const face of faces) {
    let row = Array.from({ length: frequency + 1 }, (_, j) => vertex(face, 0, j));
    for (let i = 1; i <= frequency; i++) {
      const above = row.slice(1).map((_, j) => vertex(face, i, j));
      for (let j = 0; j < above.length; j++) {
        triangles.push(row[j], above[j], row[j + 1]);
        if (j > 0) triangles.push(row[j], above[j - 1], above[j]);
      }
      row = above;
    }
  }
  return { positions: normalizeAll(positions), triangles: Int32Array.from(triangles) };
}

/** sin(share · EDGE_ANGLE) by its series. These weights space points evenly along an arc. */
function arcWeight(share: number): number {
  const angle = share * EDGE_ANGLE, square = angle * angle;
  return angle * (1 - square / 6 * (1 - square / 20));
}
