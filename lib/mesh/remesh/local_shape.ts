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
   * q + ½ mean(((xᵢ - q) · nᵢ) nᵢ). Given true normals it is exact on any paraboloid.
   */
  pointOver(vertices: number[], count: number, out: Register): Register {
    const { positions } = this.mesh;
    out.set(0, 0, 0);
    for (let i = 0; i < count; i++) out.addScaled(u.load(positions, vertices[i]), 1 / count);
    lift.set(0, 0, 0);
    for (let i = 0; i < count; i++) {
      this.normal(vertices[i], normal);
      lift.addScaled(normal, u.toward(out, positions, vertices[i]).dot(normal));
    }
    return out.addScaled(lift, 0.5 / count);
  }

  private learn(vertex: number): void {
    if (vertex >= this.known.length) this.grow();
    const { mesh } = this, { positions } = mesh, first = mesh.leaving[vertex];
    let twiceArea = 0, weights = 0, stiffness = 0, h = first;
    normal.set(0, 0, 0);
    areaGradient.set(0, 0, 0);
    v.toward(here.load(positions, vertex), positions, mesh.head(h));
    do {
      u.copy(v);
      const size = face.cross(u, v.toward(here, positions, mesh.apex(h))).length();
      if (size === 0) continue;
      const weight = 1 / (u.squared() * v.squared());
      twiceArea += size;
      weights += weight * size;
      normal.addScaled(face, weight);
      stiffness += w.difference(v, u).squared() * (0.5 / size);
      areaGradient.addScaled(w.cross(face, w), 0.5 / size);
    } while ((h = mesh.turn(h)) !== first);
    // On a sharp rim the faces' normals cancel, but the gradient of area points straight out of it.
    if (normal.length() < RIM * weights) normal.copy(areaGradient).scale(convexity(mesh, vertex));
    normal.normalize().store(this.normals, vertex);
    this.curvatures[vertex] = 6 * areaGradient.dot(normal) / twiceArea;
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
    faceNormal(mesh, h, face).normalize();
    const bend = 1 - face.dot(faceNormal(mesh, mesh.opposite[h], w).normalize());
    const rise = face.dot(u.edge(mesh.positions, vertex, mesh.apex(mesh.opposite[h])));
    sum += rise > 0 ? -bend : bend;
  } while ((h = mesh.turn(h)) !== first);
  return sum < 0 ? -1 : 1;
}

/** The gradient of the enclosed volume with respect to a vertex: a third of its ring's area vector. */
export function volumeGradient(mesh: EditableMesh, vertex: number, out: Register): Register {
  const { positions } = mesh, first = mesh.leaving[vertex];
  let h = first;
  out.set(0, 0, 0);
  v.toward(here.load(positions, vertex), positions, mesh.head(h));
  do {
    u.copy(v);
    out.addScaled(face.cross(u, v.toward(here, positions, mesh.apex(h))), 1);
  } while ((h = mesh.turn(h)) !== first);
  return out.scale(1 / 6);
}

/** Twice the area vector of the face of half-edge `h`. */
export function faceNormal(mesh: EditableMesh, h: number, out: Register): Register {
  const { positions } = mesh, from = mesh.triangles[h];
  return out.cross(u.edge(positions, from, mesh.head(h)), v.edge(positions, from, mesh.apex(h)));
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
      const b = mesh.head(h), c = mesh.apex(h);
      const base = w.edge(positions, b, c).squared();
      normal.cross(u.toward(here, positions, b), w);
      const squares = base + u.squared() + v.toward(here, positions, c).squared();
      this.before = Math.min(this.before, quality(normal.length(), squares));
      if (b === ignored || c === ignored) continue;
      face.cross(u.toward(to, positions, b), w);
      if (!face.isAlong(normal, this.cosine) && !face.isAlong(mean, this.cosine)) return false;
      const newSquares = base + u.squared() + v.toward(to, positions, c).squared();
      this.after = Math.min(this.after, quality(face.length(), newSquares));
    } while ((h = mesh.turn(h)) !== first);
    return true;
  }
}
