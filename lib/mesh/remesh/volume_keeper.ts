import { enlarged } from "../enlarged.ts";
import { type EditableMesh, FREE } from "./editable_mesh.ts";
import { IndexSet } from "../index_set.ts";
import type { LocalShape } from "./local_shape.ts";
import { type MoveRule, Ring } from "./ring.ts";
import { Register } from "../vector_register.ts";

/** How often, at the end, volume that is still owed is passed on to neighbours. */
const MAX_PASSES = 20;
const PAYMENT: MoveRule = { cosine: 0.95, judges: false };

// Scratch: nothing is kept in these between calls.
const gradient = new Register(), step = new Register(), target = new Register();
const u = new Register(), v = new Register();

/**
 * Makes the edits that change a mesh's shape, and keeps two accounts of them at each vertex: the
 * volume that it owes, and a bound on how far the surface there has moved. `settle` has the
 * vertices round each edit pay the volume back, so that it is conserved on the spot.
 */
export class VolumeKeeper {
  /** No point of the surface is farther than this from where the surface first was. */
  travel = 0;
  private debts: Float64Array;
  private drifts: Float64Array;
  /** While settling: `sweptArea` of each vertex, or 0 if it has not been worked out. */
  private areas: Float64Array;
  private readonly debtors = new IndexSet();
  private readonly ring: Ring;

  constructor(private readonly mesh: EditableMesh, private readonly shape: LocalShape) {
    this.debts = new Float64Array(mesh.leaving.length);
    this.drifts = new Float64Array(mesh.leaving.length);
    this.areas = new Float64Array(mesh.leaving.length);
    this.ring = new Ring(mesh);
  }

  /** Volume is linear in the position of one vertex, so the debt is exact. */
  move(vertex: number, to: Register): void {
    this.mesh.toward(step, to, vertex);
    this.owe(vertex, this.ring.load(vertex).volumeGradient(gradient).dot(step));
    this.place(vertex, to);
    this.shape.forget(vertex);
  }

  /** Returns the new vertex, which is on the edge. */
  split(h: number): number {
    const { mesh } = this;
    const drift = (this.drifts[mesh.triangles[h]] + this.drifts[mesh.head(h)]) / 2;
    const middle = mesh.split(h);
    if (middle >= this.debts.length) {
      this.debts = enlarged(this.debts, mesh.leaving.length);
      this.drifts = enlarged(this.drifts, mesh.leaving.length);
      this.areas = enlarged(this.areas, mesh.leaving.length);
    }
    this.drifts[middle] = drift;
    return middle;
  }

  /** Joins both ends of `h` at a point. `heir`, a free vertex that remains, takes on the debt. */
  collapse(h: number, at: Register, heir: number): void {
    const { mesh, debts, drifts } = this;
    const a = mesh.triangles[h], b = mesh.head(h);
    this.move(a, at);
    if (mesh.mobility[b] === FREE) this.move(b, at);
    mesh.collapse(h);
    drifts[b] = Math.max(drifts[a], drifts[b]);
    this.owe(heir, debts[a]);
    debts[a] = 0;
  }

  /** A flip adds or removes the tetrahedron abcd. One of a and b must be free. */
  flip(h: number): void {
    const { mesh, drifts } = this, { mobility } = mesh;
    const a = mesh.triangles[h], b = mesh.head(h);
    const c = mesh.apex(h), d = mesh.apex(mesh.opposite[h]);
    gradient.cross(mesh.edge(u, a, c), mesh.edge(v, a, d));
    const gain = gradient.dot(mesh.edge(step, a, b)) / 6;
    this.owe(mobility[a] === FREE ? a : b, -gain / 2);
    this.owe(mobility[b] === FREE ? b : a, -gain / 2);
    // Seen along ab × cd the new faces lie over the old, no higher than cd passes over ab.
    const apart = 6 * Math.abs(gain) / gradient.cross(step, mesh.edge(v, c, d)).length();
    const drift = apart + Math.max(drifts[a], drifts[b], drifts[c], drifts[d]);
    drifts[a] =
      drifts[b] =
      drifts[c] =
      drifts[d] =
        drift;
    this.travel = Math.max(this.travel, drift);
    mesh.flip(h);
  }

  /**
   * Shares each debt out among the neighbours, who pay by moving. One that cannot without turning
   * a face still owes its share. Returns whether all is paid, and the volume right to round-off.
   */
  settle(): boolean {
    const debtors = this.inDebt();
    const owed = debtors.map((vertex) => this.debts[vertex]);
    for (const vertex of debtors) this.debts[vertex] = 0;
    debtors.forEach((vertex, i) => this.shareOut(vertex, owed[i]));
    let isPaid = true;
    for (const vertex of this.debtors.drain()) isPaid = this.pay(vertex) && isPaid;
    return isPaid;
  }

  /**
   * Settles for the last time. What a corner hemmed in by slivers or fixed vertices cannot pay falls
   * to all free vertices. Returns those that still owe something.
   */
  close(): number[] {
    if (this.settleFully()) return [];
    const { mesh, debts } = this;
    const owed = debts.reduce((sum, debt) => sum + debt), free: number[] = [];
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      if (mesh.leaving[vertex] >= 0 && mesh.mobility[vertex] === FREE) free.push(vertex);
    }
    const area = free.reduce((sum, vertex) => sum + this.sweptArea(vertex), 0);
    debts.fill(0);
    for (const vertex of free) this.owe(vertex, owed * this.sweptArea(vertex) / area);
    return this.settleFully() ? [] : this.inDebt();
  }

  private settleFully(): boolean {
    for (let pass = 0; pass < MAX_PASSES; pass++) if (this.settle()) return true;
    return false;
  }

  /** Takes the vertices that owe something off the books, and returns them. */
  private inDebt(): number[] {
    return this.debtors.drain().filter((vertex) => this.debts[vertex] !== 0);
  }

  private owe(vertex: number, volume: number): void {
    this.debts[vertex] += volume;
    this.debtors.add(vertex);
  }

  /** `ring` must be the vertex's. */
  private place(vertex: number, to: Register): void {
    const { mesh, ring: { faces, count } } = this;
    this.drifts[vertex] += mesh.toward(step, to, vertex).length();
    this.travel = Math.max(this.travel, this.drifts[vertex]);
    to.store(mesh.positions, vertex);
    for (let n = 0; n < count; n++) mesh.touched.add(faces[n]);
  }

  /** Shares by area, so that a vertex and its free neighbours will all move equally far. */
  private shareOut(vertex: number, volume: number): void {
    const { mesh } = this, first = mesh.leaving[vertex];
    let total = this.sweptArea(vertex), left = volume, h = first;
    do {
      if (mesh.mobility[mesh.head(h)] === FREE) total += this.sweptArea(mesh.head(h));
    } while ((h = mesh.turn(h)) !== first);
    do {
      const neighbour = mesh.head(h);
      if (mesh.mobility[neighbour] !== FREE || total === 0) continue;
      const share = volume * this.sweptArea(neighbour) / total;
      this.owe(neighbour, share);
      left -= share;
    } while ((h = mesh.turn(h)) !== first);
    this.owe(vertex, left);
  }

  /** The volume that a vertex sweeps when it moves by a unit length. */
  private sweptArea(vertex: number): number {
    return this.areas[vertex] ||= this.ring.load(vertex).volumeGradient(gradient).length();
  }

  private pay(vertex: number): boolean {
    const { mesh, debts, ring } = this;
    this.areas[vertex] = 0;
    const squared = ring.load(vertex).volumeGradient(gradient).squared();
    target.load(mesh.positions, vertex).addScaled(gradient, debts[vertex] / squared);
    if (!ring.allows(PAYMENT, target, gradient)) {
      this.debtors.add(vertex);
      return false;
    }
    debts[vertex] = 0;
    this.place(vertex, target);
    return true;
  }
}
