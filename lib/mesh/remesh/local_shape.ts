import { previous } from "../connectivity.ts";
import { axisOf, facesIn, inwardOf } from "../ends/faces.ts";
import { enlarged } from "../enlarged.ts";
import type { EditableMesh } from "./editable_mesh.ts";
import { Register } from "../vector_register.ts";
import { Ring } from "./ring.ts";

/** A vertex is on a rim if the mean of its faces' unit normals is shorter than this. */
const RIM = 0.6;

// Scratch: nothing is kept in these between calls.
const u = new Register(), v = new Register(), w = new Register(), face = new Register();
const normal = new Register(), areaGradient = new Register();
const lift = new Register();

/**
 * The smooth surface that the vertices of a mesh sample. What is known of a vertex is worked out
 * from its ring when first asked for, and kept until it is forgotten.
 */
export class LocalShape {
  private normals: Float64Array;
  private curvatures: Float64Array;
  private compliances: Float64Array;
  private known: Uint8Array;
  private readonly ring: Ring;

  constructor(private readonly mesh: EditableMesh) {
    const capacity = mesh.leaving.length;
    this.normals = new Float64Array(3 * capacity);
    this.curvatures = new Float64Array(capacity);
    this.compliances = new Float64Array(capacity);
    this.known = new Uint8Array(capacity);
    this.ring = new Ring(mesh);
  }

  forget(vertex: number): void {
    this.known[vertex] = 0;
  }

  forgetAll(): void {
    this.known.fill(0);
  }

  /** The unit normal, with the weights of `vertexNormals`. */
  normal(vertex: number, out: Register): Register {
    if (this.known[vertex] !== 1) this.learn(vertex);
    return out.load(this.normals, vertex);
  }

  /** The sum of the principal curvatures: positive where the surface is convex. */
  curvature(vertex: number): number {
    if (this.known[vertex] !== 1) this.learn(vertex);
    return this.curvatures[vertex];
  }

  /** How far the vertex must move along its normal to gain a unit of curvature. */
  compliance(vertex: number): number {
    if (this.known[vertex] !== 1) this.learn(vertex);
    return this.compliances[vertex];
  }

  /** The cosine of the angle between the normals at two vertices. */
  agreement(a: number, b: number): number {
    if (this.known[a] !== 1) this.learn(a);
    if (this.known[b] !== 1) this.learn(b);
    const n = this.normals, i = 3 * a, j = 3 * b;
    return n[i] * n[j] + n[i + 1] * n[j + 1] + n[i + 2] * n[j + 2];
  }

  /**
   * The point of the smooth surface over the mean q of the first `count` vertices:
   * q + ½ mean(((xᵢ - q) · nᵢ) nᵢ). Given true normals it is exact on any paraboloid. With `bonds`,
   * it is the point of the line in which the surface meets those faces of the box.
   */
  pointOver(vertices: number[], count: number, out: Register, bonds = 0): Register {
    const { mesh } = this, { positions } = mesh;
    if (mesh.periods) out.load(positions, vertices[0]);
    else out.set(0, 0, 0);
    for (let i = 0; i < count; i++) {
      if (mesh.periods) mesh.edge(u, vertices[0], vertices[i]);
      else u.load(positions, vertices[i]);
      out.addScaled(u, 1 / count);
    }
    lift.set(0, 0, 0);
    for (let i = 0; i < count; i++) {
      this.normal(vertices[i], normal);
      if (bonds) mesh.flatten(normal, bonds).normalize();
      lift.addScaled(normal, mesh.toward(u, out, vertices[i]).dot(normal));
    }
    return mesh.bind(out.addScaled(lift, 0.5 / count), bonds);
  }

  private learn(vertex: number): void {
    if (vertex >= this.known.length) this.grow();
    const { mesh } = this, { count, spokes, isLid } = this.ring.load(vertex);
    let twiceArea = 0, weights = 0, stiffness = 0;
    let nx = 0, ny = 0, nz = 0, gx = 0, gy = 0, gz = 0;
    for (let n = 0, at = 0; n < count; n++, at += 3) {
      const ux = spokes[at], uy = spokes[at + 1], uz = spokes[at + 2];
      const vx = spokes[at + 3], vy = spokes[at + 4], vz = spokes[at + 5];
      const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
      const size = Math.sqrt(x * x + y * y + z * z);
      if (size === 0 || isLid[n]) continue;
      const weight = 1 / ((ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz));
      const wx = vx - ux, wy = vy - uy, wz = vz - uz, half = 0.5 / size;
      twiceArea += size;
      weights += weight * size;
      nx += weight * x, ny += weight * y, nz += weight * z;
      stiffness += (wx * wx + wy * wy + wz * wz) * half;
      gx += half * (y * wz - z * wy),
        gy += half * (z * wx - x * wz),
        gz += half * (x * wy - y * wx);
    }
    normal.set(nx, ny, nz);
    areaGradient.set(gx, gy, gz);
    const bonds = mesh.bonds[vertex];
    mesh.flatten(normal, bonds & ~mesh.slanted);
    mesh.flatten(areaGradient, bonds & ~mesh.slanted);
    // On a sharp rim the faces' normals cancel, but the gradient of area points straight out of it.
    if (normal.length() < RIM * weights) normal.copy(areaGradient).scale(convexity(mesh, vertex));
    normal.normalize().store(this.normals, vertex);
    this.curvatures[vertex] = bonds & mesh.slanted ? 0 : 6 * areaGradient.dot(normal) / twiceArea;
    this.compliances[vertex] = twiceArea / (6 * stiffness);
    this.known[vertex] = 1;
  }

  private grow(): void {
    const capacity = this.mesh.leaving.length;
    this.normals = enlarged(this.normals, 3 * capacity);
    this.curvatures = enlarged(this.curvatures, capacity);
    this.compliances = enlarged(this.compliances, capacity);
    this.known = enlarged(this.known, capacity);
  }
}

/** 1 if the creases at a vertex are mostly ridges, and -1 if they are mostly valleys. */
function convexity(mesh: EditableMesh, vertex: number): number {
  const first = mesh.leaving[vertex];
  let sum = 0, h = first;
  do {
    if (mesh.isOnLid(h)) continue;
    faceNormal(mesh, h, face).normalize();
    for (const side of mesh.ends ? [h, previous(h)] : []) {
      for (const wall of facesIn(mesh.bondsOf(side))) {
        // The crease with the mirror image, of which half is this surface's.
        const inward = inwardOf(wall) * [face.x, face.y, face.z][axisOf(wall)];
        sum += inward * Math.abs(inward);
      }
    }
    if (mesh.isBoundary(h)) continue;
    const bend = 1 - face.dot(faceNormal(mesh, mesh.opposite[h], w).normalize());
    const rise = face.dot(mesh.edge(u, vertex, mesh.apex(mesh.opposite[h])));
    sum += rise > 0 ? -bend : bend;
  } while ((h = mesh.turn(h)) !== first);
  return sum < 0 ? -1 : 1;
}

/** Twice the area vector of the face of half-edge `h`. */
export function faceNormal(mesh: EditableMesh, h: number, out: Register): Register {
  const from = mesh.triangles[h];
  return out.cross(mesh.edge(u, from, mesh.head(h)), mesh.edge(v, from, mesh.apex(h)));
}
