import { type EditableMesh, FREE } from "./editable_mesh.ts";
import { IndexSet } from "../index_set.ts";
import type { LocalShape } from "./local_shape.ts";
import { type MoveRule, Ring } from "./ring.ts";
import { Register } from "../vector_register.ts";
import type { VolumeKeeper } from "./volume_keeper.ts";

/** A trough and a crest within two edges are a wrinkle if both curvatures exceed this / edge. */
const WRINKLE = 0.4;
/** Next to a face of lower quality than this, curvature cannot be trusted. */
const SLIVER = 0.2;
const BENDING: MoveRule = { cosine: 0.8, judges: true };

// Scratch: nothing is kept in these between calls.
const point = new Register(), normal = new Register(), mean = new Register();

/**
 * Flattens wrinkles too fine for the grid to see. Trough and crest each lose only the curvature
 * that the other matches, so a rim, a thread or a crease with no counterpart keeps its shape.
 */
export class WrinkleSmoother {
  private readonly examined = new IndexSet();
  private readonly moved = new IndexSet();
  private readonly nearby = new IndexSet();
  private readonly limit: number;
  private readonly ring: Ring;

  constructor(
    private readonly mesh: EditableMesh,
    private readonly shape: LocalShape,
    private readonly keeper: VolumeKeeper,
    edge: number,
  ) {
    this.limit = WRINKLE / edge;
    this.ring = new Ring(mesh);
  }

  /** Smooths round any trough at a corner of the face. Returns whether a corner moved in this round. */
  smoothWrinkles(face: number): boolean {
    let hasMoved = false;
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      const vertex = this.mesh.triangles[h];
      if (this.shape.curvature(vertex) < -this.limit) this.smoothTrough(vertex);
      hasMoved ||= this.moved.has(vertex);
    }
    return hasMoved;
  }

  /** Gives every vertex a new turn. */
  endRound(): void {
    this.examined.drain();
    this.moved.drain();
  }

  private smoothTrough(trough: number): void {
    if (this.examined.has(trough)) return;
    this.examined.add(trough);
    const { mesh, shape } = this, depth = -shape.curvature(trough);
    mesh.forEachNeighbour(trough, (near) => {
      mesh.forEachNeighbour(near, (far) => this.nearby.add(far));
    });
    let highest = 0;
    for (const vertex of this.nearby.drain()) {
      const height = Math.min(shape.curvature(vertex), depth);
      if (height > this.limit) this.bend(vertex, -height);
      highest = Math.max(highest, height);
    }
    if (highest > this.limit) this.bend(trough, highest);
  }

  private bend(vertex: number, change: number): void {
    const { mesh, shape } = this;
    if (mesh.mobility[vertex] !== FREE || this.moved.has(vertex)) return;
    if (mesh.bonds[vertex] & mesh.slanted) return;
    point.load(mesh.positions, vertex)
      .addScaled(shape.normal(vertex, normal), change * shape.compliance(vertex));
    const ring = this.ring.load(vertex);
    if (!ring.allows(BENDING, point, ring.volumeGradient(mean))) return;
    if (Math.min(ring.before, ring.after) < SLIVER) return;
    this.moved.add(vertex);
    this.keeper.move(vertex, point);
    mesh.forEachNeighbour(vertex, (near) => shape.forget(near));
  }
}
