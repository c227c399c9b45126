import { faceOf, next, opposites, previous, rememberOpposites } from "../connectivity.ts";
import { squaredDistance, type Vec3 } from "../../std/vectors.ts";
import { facesAcross, placeOf, slantedFaces } from "../ends/faces.ts";
import { periodsOf, withEnds } from "../ends/seams.ts";
import { enlarged } from "../enlarged.ts";
import type { Ends, Surface } from "../surface.ts";
import { Register } from "../vector_register.ts";
import { IndexSet } from "../index_set.ts";
import { LID, withLids, withoutLids } from "./lids.ts";

/** A vertex that edits may move or remove. */
export const FREE = 0;
/** A vertex that stays where it is. Its edges may still be split, without bending them. */
export const PINNED = 1;
/** A vertex that stays where it is. An edge between two of them is left alone. */
export const FROZEN = 2;

// Scratch: nothing is kept in it between calls.
const side = new Register();

/** The shortest of a length's images along an axis with this period; 0 for none. */
export function shortest(length: number, period: number): number {
  return period === 0 ? length : length - period * Math.round(length / period);
}

/**
 * A working copy of a surface, with the three edits of its connectivity. One with ends is glued and
 * has lids. Removed vertices and faces leave gaps until `finish`; arrays are replaced as they grow.
 *
 * In the edits, half-edge `h` runs from a to b in face abc, and face bad lies across it.
 */
export class EditableMesh {
  positions: Float64Array;
  triangles: Int32Array;
  opposite: Int32Array;
  /** One half-edge that leaves each vertex; -1 once the vertex is removed. */
  leaving: Int32Array;
  /** FREE, PINNED or FROZEN. */
  mobility: Uint8Array;
  /** For an input vertex its index i there; for a new one ~i of an input vertex close by. */
  source: Int32Array;
  /** For each vertex, the faces of the box that it slides in, or LID. */
  bonds: Uint8Array;
  vertexCount: number;
  faceCount: number;
  readonly ends?: Ends;
  readonly periods?: Vec3;
  /** The same, or zeros. */
  readonly period: Register = new Register();
  /** The faces of the box that are no mirrors to the surface. */
  readonly slanted: number;
  /** Faces made or reshaped since this was last drained. */
  readonly touched: IndexSet = new IndexSet();
  private readonly removedVertices: number[] = [];
  private readonly removedFaces: number[] = [];

  constructor(given: Surface, mobility: Uint8Array) {
    const lidded = given.ends && withLids(given), surface = lidded?.mesh ?? given;
    this.ends = given.ends;
    this.periods = periodsOf(given);
    this.period.set(...this.periods ?? [0, 0, 0]);
    this.slanted = given.ends ? slantedFaces(given.ends.box) : 0;
    this.vertexCount = surface.positions.length / 3;
    this.faceCount = surface.triangles.length / 3;
    const spare = 16 + (this.vertexCount >> 4), capacity = this.vertexCount + spare;
    this.positions = enlarged(surface.positions, 3 * capacity);
    this.triangles = enlarged(surface.triangles, 3 * this.faceCount + 6 * spare);
    this.opposite = enlarged(opposites(surface), this.triangles.length);
    this.bonds = enlarged(lidded?.faces ?? new Uint8Array(0), capacity);
    this.mobility = new Uint8Array(capacity);
    for (let v = 0; v < mobility.length; v++) {
      const own = given.ends?.twins?.[v] ?? v;
      if (mobility[v] > this.mobility[own]) this.mobility[own] = mobility[v];
    }
    lidded?.faces.forEach((bonds, v) => bonds === LID && (this.mobility[v] = FROZEN));
    const leaving = this.leaving = new Int32Array(capacity);
    const source = this.source = new Int32Array(capacity);
    const { triangles } = surface;
    for (let h = 0; h < triangles.length; h++) leaving[triangles[h]] = h;
    for (let v = 0; v < capacity; v++) source[v] = v;
  }

  /** The vertex that a half-edge runs to. */
  head(h: number): number {
    return this.triangles[next(h)];
  }

  /** The vertex of a half-edge's face that is not on it. */
  apex(h: number): number {
    return this.triangles[previous(h)];
  }

  /** The next half-edge, counter-clockwise, that leaves the same vertex. */
  turn(h: number): number {
    return this.opposite[previous(h)];
  }

  hasFace(face: number): boolean {
    return this.triangles[3 * face] >= 0 && !this.isOnLid(3 * face);
  }

  isLid(vertex: number): boolean {
    return this.bonds[vertex] === LID;
  }

  /** Whether the face of a half-edge is part of a lid. */
  isOnLid(h: number): boolean {
    return this.ends !== undefined && this.hasLidCorner(h);
  }

  isBoundary(h: number): boolean {
    return this.isOnLid(h) || this.isOnLid(this.opposite[h]);
  }

  /** The vector from one vertex to another. */
  edge(out: Register, from: number, to: number): Register {
    out.edge(this.positions, from, to);
    return this.periods ? this.shorten(out) : out;
  }

  /** The vector from a point to a vertex. */
  toward(out: Register, point: Register, to: number): Register {
    out.toward(point, this.positions, to);
    return this.periods ? this.shorten(out) : out;
  }

  squaredDistance(a: number, b: number): number {
    return this.periods ? this.edge(side, a, b).squared() : squaredDistance(this.positions, a, b);
  }

  /** Takes the part across some faces of the box out of a vector. */
  flatten(vector: Register, faces: number): Register {
    if (faces & facesAcross(0)) vector.x = 0;
    if (faces & facesAcross(1)) vector.y = 0;
    if (faces & facesAcross(2)) vector.z = 0;
    return vector;
  }

  /** Moves a point into some faces of the box. */
  bind(point: Register, faces: number): Register {
    if (faces & facesAcross(0)) point.x = placeOf(this.ends!.box, faces >> 1 & 1);
    if (faces & facesAcross(1)) point.y = placeOf(this.ends!.box, 2 + (faces >> 3 & 1));
    if (faces & facesAcross(2)) point.z = placeOf(this.ends!.box, 4 + (faces >> 5 & 1));
    return point;
  }

  /** The faces of the box that a half-edge lies in. */
  bondsOf(h: number): number {
    return this.isBoundary(h) ? this.bonds[this.triangles[h]] & this.bonds[this.head(h)] : 0;
  }

  forEachNeighbour(vertex: number, visit: (neighbour: number) => void): void {
    const first = this.leaving[vertex];
    let h = first;
    do {
      if (!this.isLid(this.head(h))) visit(this.head(h));
    } while ((h = this.turn(h)) !== first);
  }

  /** The half-edge from one vertex to another, or -1. */
  between(from: number, to: number): number {
    const first = this.leaving[from];
    let h = first;
    do {
      if (this.head(h) === to) return h;
    } while ((h = this.turn(h)) !== first);
    return -1;
  }

  /** The link condition: a and b share no neighbour but c and d, and abcd is no tetrahedron. */
  canCollapse(h: number): boolean {
    const b = this.head(h), last = next(this.opposite[h]);
    if (this.turn(this.turn(h)) === last) {
      return this.turn(this.turn(this.turn(next(h)))) !== next(h);
    }
    for (let spoke = this.turn(this.turn(h)); spoke !== last; spoke = this.turn(spoke)) {
      if (this.between(this.head(spoke), b) >= 0) return false;
    }
    return true;
  }

  canFlip(h: number): boolean {
    return this.between(this.apex(h), this.apex(this.opposite[h])) < 0;
  }

  /** Adds a vertex at the middle of ab, and returns it. */
  split(h: number): number {
    if (this.vertexCount === this.leaving.length) this.grow();
    const across = this.opposite[h], a = this.triangles[h], b = this.triangles[across];
    const middle = this.vertexCount++;
    const { positions, mobility, source } = this;
    for (let k = 0; k < 3; k++) {
      positions[3 * middle + k] = (positions[3 * a + k] + positions[3 * b + k]) / 2;
    }
    this.bonds[middle] = this.bondsOf(h);
    if (this.periods) {
      this.edge(side, a, b).scale(0.5).addScaled(new Register().load(positions, a), 1)
        .store(positions, middle);
    }
    mobility[middle] = mobility[a] === FREE || mobility[b] === FREE ? FREE : PINNED;
    source[middle] = source[a] < 0 ? source[a] : ~source[a];
    const toB = this.splitFace(h, middle), toA = this.splitFace(across, middle);
    this.link(h, toA);
    this.link(across, toB);
    this.leaving[middle] = toB;
    this.touchFaces(middle);
    return middle;
  }

  /** Removes a and the two faces at ab; b takes over the other edges of a. */
  collapse(h: number): void {
    const { triangles, opposite, leaving } = this;
    const across = opposite[h], a = triangles[h], b = triangles[across];
    leaving[b] = this.turn(h);
    for (let spoke = this.turn(h); spoke !== h; spoke = this.turn(spoke)) triangles[spoke] = b;
    this.removeFace(h);
    this.removeFace(across);
    leaving[a] = -1;
    this.removedVertices.push(a);
    this.touchFaces(b);
  }

  /** Replaces ab by cd. Afterwards `h` runs from d to c. */
  flip(h: number): void {
    const { triangles, opposite } = this;
    const across = opposite[h];
    const a = triangles[h], b = triangles[across], c = this.apex(h), d = this.apex(across);
    const bc = opposite[next(h)], ca = opposite[previous(h)];
    const ad = opposite[next(across)], db = opposite[previous(across)];
    this.setHalfEdge(h, d, across);
    this.setHalfEdge(next(h), c, ca);
    this.setHalfEdge(previous(h), a, ad);
    this.setHalfEdge(across, c, h);
    this.setHalfEdge(next(across), d, db);
    this.setHalfEdge(previous(across), b, bc);
    this.touched.add(faceOf(h));
    this.touched.add(faceOf(across));
  }

  touchFaces(vertex: number): void {
    const first = this.leaving[vertex];
    let h = first;
    do this.touched.add(faceOf(h)); while ((h = this.turn(h)) !== first);
  }

  /** Fills the gaps with the last vertices and faces, and returns the surface. Updates `source`. */
  finish(): Surface {
    const descending = (a: number, b: number): number => b - a;
    for (const gap of this.removedFaces.sort(descending)) this.moveFace(--this.faceCount, gap);
    for (const gap of this.removedVertices.sort(descending)) {
      this.moveVertex(--this.vertexCount, gap);
    }
    const triangles = this.triangles.slice(0, 3 * this.faceCount);
    rememberOpposites(triangles, this.opposite.subarray(0, triangles.length));
    const whole = { positions: this.positions.slice(0, 3 * this.vertexCount), triangles };
    this.source = this.source.subarray(0, this.vertexCount);
    if (!this.ends) return whole;
    const { mesh, faces, kept } = withoutLids({
      mesh: whole,
      faces: this.bonds.subarray(0, this.vertexCount),
    });
    const surface = withEnds(mesh, { ...this.ends, faces }), { source } = this;
    this.source = (surface.ends!.twins?.map((twin) => kept[twin]) ?? kept).map((old) =>
      source[old]
    );
    return surface;
  }

  private hasLidCorner(h: number): boolean {
    return this.isLid(this.triangles[h]) || this.isLid(this.head(h)) || this.isLid(this.apex(h));
  }

  private shorten(vector: Register): Register {
    const { x, y, z } = this.period;
    return vector.set(shortest(vector.x, x), shortest(vector.y, y), shortest(vector.z, z));
  }

  private link(h: number, across: number): void {
    this.opposite[h] = across;
    this.opposite[across] = h;
  }

  private setHalfEdge(h: number, from: number, across: number): void {
    this.triangles[h] = from;
    this.leaving[from] = h;
    this.link(h, across);
  }

  /** Cuts abc into amc and a new face mbc, whose half-edge mb is returned unlinked. */
  private splitFace(h: number, middle: number): number {
    const added = 3 * this.faceCount++, side = next(h);
    this.triangles[added] = middle;
    this.setHalfEdge(added + 1, this.triangles[side], this.opposite[side]);
    this.setHalfEdge(added + 2, this.apex(h), side);
    this.triangles[side] = middle;
    return added;
  }

  /** Joins the faces beyond the other two sides of the face of `h`. */
  private removeFace(h: number): void {
    const fromApex = this.opposite[next(h)];
    this.leaving[this.apex(h)] = fromApex;
    this.link(fromApex, this.opposite[previous(h)]);
    this.triangles[3 * faceOf(h)] = -1;
    this.removedFaces.push(faceOf(h));
  }

  private moveFace(from: number, to: number): void {
    for (let k = 0; from !== to && k < 3; k++) {
      this.setHalfEdge(3 * to + k, this.triangles[3 * from + k], this.opposite[3 * from + k]);
    }
  }

  private moveVertex(from: number, to: number): void {
    if (from === to) return;
    const first = this.leaving[to] = this.leaving[from];
    let h = first;
    do this.triangles[h] = to; while ((h = this.turn(h)) !== first);
    this.positions.copyWithin(3 * to, 3 * from, 3 * from + 3);
    this.source[to] = this.source[from];
    this.mobility[to] = this.mobility[from];
    this.bonds[to] = this.bonds[from];
  }

  private grow(): void {
    const capacity = 2 * this.vertexCount;
    this.positions = enlarged(this.positions, 3 * capacity);
    this.leaving = enlarged(this.leaving, capacity);
    this.mobility = enlarged(this.mobility, capacity);
    this.source = enlarged(this.source, capacity);
    this.bonds = enlarged(this.bonds, capacity);
    this.triangles = enlarged(this.triangles, 3 * this.faceCount + 6 * this.vertexCount);
    this.opposite = enlarged(this.opposite, this.triangles.length);
  }
}
