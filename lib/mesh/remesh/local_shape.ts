import { previous } from "../connectivity.ts";
import { axisOf, facesIn, inwardOf } from "../ends/faces.ts";
import { enlarged } from "../enlarged.ts";
import type { EditableMesh } from "./editable_mesh.ts";
import { Register } from "../vector_register.ts";

/** A vertex is on a rim if the mean of its faces' unit normals is shorter than this. */
const RIM = 0.6;

// Scratch: nothing is kept in these between calls.
const u = new Register(), v = new Register(), w = new Register(), face = new Register();
const normal = new Register(), areaGradient = new Register();
const here = new Register(), lift = new Register();

/** Of a triangle with sides u and v: 4√3 area / Σ side², which is 1 if equilateral and 0 if flat. */
export function quality(twiceArea: number, sumOfSquares: number): number {
  return 2 * Math.sqrt(3) * twiceArea / sumOfSquares;
}

/**
 * The smooth surface that the vertices of a mesh sample. What is known of a vertex is worked out
 * from its ring when first asked for, and kept until it is forgotten.
 */
export class LocalShape {
  private normals: Float64Array;
  private curvatures: Float64Array;
  private compliances: Float64Array;
  private known: Uint8Array;

  constructor(private readonly mesh: EditableMesh) {
    const capacity = mesh.leaving.length;
    this.normals = new Float64Array(3 * capacity);
    this.curvatures = new Float64Array(capacity);
    this.compliances = new Float64Array(capacity);
    this.known = new Uint8Array(capacity);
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
    return u.load(this.normals, a).dot(v.load(this.normals, b));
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
    const { mesh } = this, { positions } = mesh, first = mesh.leaving[vertex];
    let twiceArea = 0, weights = 0, stiffness = 0, h = first;
    normal.set(0, 0, 0);
    areaGradient.set(0, 0, 0);
    mesh.toward(v, here.load(positions, vertex), mesh.head(h));
    do {
      u.copy(v);
      const size = face.cross(u, mesh.toward(v, here, mesh.apex(h))).length();
      if (size === 0 || mesh.isOnLid(h)) continue;
      const weight = 1 / (u.squared() * v.squared());
      twiceArea += size;
      weights += weight * size;
      normal.addScaled(face, weight);
      stiffness += w.difference(v, u).squared() * (0.5 / size);
      areaGradient.addScaled(w.cross(face, w), 0.5 / size);
    } while ((h = mesh.turn(h)) !== first);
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

/** The volume's gradient along the ways that a vertex may move: a third of its ring's area vector. */
export function volumeGradient(mesh: EditableMesh, vertex: number, out: Register): Register {
  const { positions } = mesh, first = mesh.leaving[vertex];
  let h = first;
  out.set(0, 0, 0);
  mesh.toward(v, here.load(positions, vertex), mesh.head(h));
  do {
    u.copy(v);
    face.cross(u, mesh.toward(v, here, mesh.apex(h)));
    if (!mesh.isOnLid(h)) out.addScaled(face, 1);
  } while ((h = mesh.turn(h)) !== first);
  return mesh.flatten(out.scale(1 / 6), mesh.bonds[vertex]);
}

/** Twice the area vector of the face of half-edge `h`. */
export function faceNormal(mesh: EditableMesh, h: number, out: Register): Register {
  const from = mesh.triangles[h];
  return out.cross(mesh.edge(u, from, mesh.head(h)), mesh.edge(v, from, mesh.apex(h)));
}

/** What moving a vertex would do to the faces round it. */
export class MoveTrial {
  /** The worst quality of a face now, and after the move. */
  before = 0.5;
  after = 0.5;

  /** A face may turn by an angle with this cosine, or else end that close to the mean normal. */
  constructor(private readonly cosine: number) {}

  /** Whether no face turns too far. Faces at `ignored`, a vertex, are about to vanish. */
  passes(mesh: EditableMesh, vertex: number, to: Register, mean: Register, ignored = -1): boolean {
    const { positions } = mesh, first = mesh.leaving[vertex];
    let h = first;
    this.before = this.after = 1;
    here.load(positions, vertex);
    do {
      if (mesh.isOnLid(h)) continue;
      const b = mesh.head(h), c = mesh.apex(h);
      const base = mesh.edge(w, b, c).squared();
      normal.cross(mesh.toward(u, here, b), w);
      const squares = base + u.squared() + mesh.toward(v, here, c).squared();
      this.before = Math.min(this.before, quality(normal.length(), squares));
      if (b === ignored || c === ignored) continue;
      face.cross(mesh.toward(u, to, b), w);
      if (!face.isAlong(normal, this.cosine) && !face.isAlong(mean, this.cosine)) return false;
      const newSquares = base + u.squared() + mesh.toward(v, to, c).squared();
      this.after = Math.min(this.after, quality(face.length(), newSquares));
    } while ((h = mesh.turn(h)) !== first);
    return true;
  }
}
