import { next, previous } from "../connectivity.ts";
import { type EditableMesh, FREE, FROZEN } from "./editable_mesh.ts";
import { IndexSet } from "../index_set.ts";
import { LONG, POOR, SHORT } from "./face_scan.ts";
import { faceNormal, LocalShape } from "./local_shape.ts";
import { type MoveRule, quality, Ring } from "./ring.ts";
import { WrinkleSmoother } from "./wrinkles.ts";
import { Register } from "../vector_register.ts";
import { VolumeKeeper } from "./volume_keeper.ts";

// Lengths are in target edges; angles are given by their cosines.
/** An edge is split if the normal turns by more than this (32°) along it... */
const CURVED = 0.85;
/** ...unless it is shorter than this. */
const FINEST_SPLIT = 0.4;
/** A collapse must leave edges clear of being split again: by this factor in length... */
const LENGTH_MARGIN = 0.95;
/** ...or with a normal that turns by less than this (26°). */
const GENTLE = 0.9;
/** An edge shorter than this is collapsed even where the normal turns by up to SHARP (53°). */
const TINY = 0.12;
const SHARP = 0.6;
/** An edge this many times shorter than the longest of its face says nothing about curvature. */
const NEEDLE = 12;
/** A face this far (37°) from a corner's normal lies at a crease, not on a smooth surface. */
const CREASE = 0.8;
/** A flip or a relaxation must improve the worst face by this factor, so that none is undone. */
const GAIN = 1.05;

const LIFTING: MoveRule = { cosine: CREASE, judges: false };
const JOINING: MoveRule = { cosine: CREASE, judges: true };
const SLIDING: MoveRule = { cosine: 0.95, judges: true };

// Scratch: nothing is kept in these between calls.
const point = new Register(), mean = new Register(), normal = new Register();
const u = new Register(), v = new Register(), w = new Register();
const firstFace = new Register(), secondFace = new Register();
const listed: number[] = [];

/** Split, collapse, flip, relaxation and smoothing: when each is wanted, and when it is valid. */
export class Edits {
  readonly keeper: VolumeKeeper;
  private readonly shape: LocalShape;
  /** Vertices that have had their turn in this round. Taking turns keeps the mesh even. */
  private readonly merged = new IndexSet();
  private readonly relaxed = new IndexSet();
  private readonly smoother: WrinkleSmoother;
  private readonly rings: [Ring, Ring];

  constructor(private readonly mesh: EditableMesh, private readonly edge: number) {
    this.rings = [new Ring(mesh), new Ring(mesh)];
    this.shape = new LocalShape(mesh);
    this.keeper = new VolumeKeeper(mesh, this.shape);
    this.smoother = new WrinkleSmoother(mesh, this.shape, this.keeper, edge);
  }

  /** Makes the first edit that the face needs and allows, if any. */
  mend(face: number): void {
    const { mesh } = this, h = 3 * face;
    if (!mesh.hasFace(face)) return;
    const ab = this.squaredLength(h),
      bc = this.squaredLength(h + 1),
      ca = this.squaredLength(h + 2);
    const shortest = ab <= bc && ab <= ca ? h : bc <= ca ? h + 1 : h + 2;
    const longest = ab >= bc && ab >= ca ? h : bc >= ca ? h + 1 : h + 2;
    const isNeedle = NEEDLE * NEEDLE * Math.min(ab, bc, ca) < Math.max(ab, bc, ca);
    if (this.collapse(shortest, isNeedle)) return;
    if (this.smoother.smoothWrinkles(face)) return;
    if (this.split(face)) return;
    const twiceArea = faceNormal(mesh, h, normal).length() / (this.edge * this.edge);
    if (quality(twiceArea, ab + bc + ca) >= POOR) return;
    if (this.flip(longest)) return;
    for (let corner = h; corner < h + 3; corner++) this.relax(mesh.triangles[corner]);
  }

  /** Splits an edge of the face if one needs it. Longer edges nearby go first, to avoid slivers. */
  split(face: number): boolean {
    const { mesh } = this;
    let h = this.longestToSplit(3 * face, false);
    if (h < 0) return false;
    h = this.longestToSplit(h, true);
    while (!mesh.isBoundary(h)) {
      const across = mesh.opposite[h], beyond = this.longestToSplit(across, true);
      if (beyond === across) break;
      h = beyond;
    }
    const isSmooth = this.findMiddle(h);
    const middle = this.keeper.split(h);
    mesh.touched.add(face);
    if (mesh.mobility[middle] !== FREE) return true;
    if (isSmooth && this.rings[0].load(middle).allows(LIFTING, point, mean)) {
      this.keeper.move(middle, point);
    }
    this.tidy(middle);
    return true;
  }

  /** Restores the volume, and gives every vertex a new turn. */
  endRound(): void {
    this.keeper.settle();
    this.shape.forgetAll();
    this.merged.drain();
    this.relaxed.drain();
    this.smoother.endRound();
  }

  /** In squared target edges. */
  private squaredLength(h: number): number {
    const { mesh, edge } = this;
    return mesh.squaredDistance(mesh.triangles[h], mesh.head(h)) / (edge * edge);
  }

  /**
   * The longest side to split in the face of `first`, or -1. If `first` is to be split anyway, it
   * wins ties, and a much longer side goes before it whether it needs a split or not.
   */
  private longestToSplit(first: number, isDue: boolean): number {
    const { mesh } = this, { mobility } = mesh;
    let found = isDue ? first : -1;
    let longest = isDue ? this.squaredLength(first) : FINEST_SPLIT * FINEST_SPLIT;
    const tooLong = isDue ? Math.min(LONG * LONG, 2 * longest) : LONG * LONG;
    for (let k = 0, h = first; k < 3; k++, h = next(h)) {
      const a = mesh.triangles[h], b = mesh.head(h), squared = this.squaredLength(h);
      if (!(squared > longest) || (mobility[a] === FROZEN && mobility[b] === FROZEN)) continue;
      const mayBend = mobility[a] === FREE || mobility[b] === FREE;
      if (squared > tooLong || (mayBend && this.shape.agreement(a, b) < CURVED)) {
        found = h;
        longest = squared;
      }
    }
    return found;
  }

  /**
   * Puts in `point` the middle of an edge: on the smooth surface if there is one, which is
   * returned, and else on the edge. Puts in `mean` the normal of its two faces.
   */
  private findMiddle(h: number): boolean {
    const { mesh, shape } = this;
    const across = mesh.opposite[h], bonds = mesh.bondsOf(h);
    faceNormal(mesh, mesh.isOnLid(h) ? across : h, firstFace);
    faceNormal(mesh, mesh.isOnLid(across) ? h : across, secondFace);
    mesh.flatten(mean.copy(firstFace).addScaled(secondFace, 1), bonds & ~mesh.slanted);
    const a = listed[0] = mesh.triangles[h], b = listed[1] = mesh.head(h);
    const isSmooth = mean.isAlong(shape.normal(a, normal), CREASE) &&
      mean.isAlong(shape.normal(b, normal), CREASE);
    if (isSmooth) shape.pointOver(listed, 2, point, bonds);
    else point.load(mesh.positions, a).addScaled(mesh.edge(u, a, b), 0.5);
    return isSmooth;
  }

  /** Returns whether the edge is dealt with: collapsed, or to be looked at in the next round. */
  private collapse(side: number, isNeedle: boolean): boolean {
    const { mesh, merged } = this, { mobility } = mesh;
    const squared = this.squaredLength(side);
    if (squared >= SHORT * SHORT) return false;
    const h = this.mayRunAlong(side) ? side : mesh.opposite[side];
    const a = mesh.triangles[h], b = mesh.head(h);
    if (!this.mayRunAlong(h)) return false;
    if (merged.has(a) || merged.has(b)) return true;
    const isTiny = isNeedle || squared < TINY * TINY;
    if (!isNeedle && this.shape.agreement(a, b) < (isTiny ? SHARP : GENTLE)) return false;
    if (this.wouldLieInFace(a, b)) return false;
    if (mobility[b] === FREE && mesh.bonds[a] === mesh.bonds[b]) this.findMiddle(h);
    else point.load(mesh.positions, b);
    if (!isTiny && (this.wouldNeedSplit(a, b) || this.wouldNeedSplit(b, a))) return false;
    const heir = mobility[b] === FREE ? b : this.freeNeighbour(a);
    if (heir < 0 || !mesh.canCollapse(h) || !this.facesSurviveJoining(a, b)) return false;
    this.keeper.collapse(h, point, heir);
    merged.add(b);
    this.tidy(b);
    return true;
  }

  /** Whether the vertex that a half-edge leaves may go to its other end. */
  private mayRunAlong(h: number): boolean {
    const { mesh } = this, vertex = mesh.triangles[h];
    return mesh.mobility[vertex] === FREE && (mesh.bonds[vertex] & ~mesh.bondsOf(h)) === 0;
  }

  /** Whether joining a to b would lay an inner edge in a face of the box. */
  private wouldLieInFace(a: number, b: number): boolean {
    const { mesh } = this, first = mesh.leaving[a];
    if (mesh.bonds[b] === 0) return false;
    let h = first;
    do {
      const other = mesh.head(h), isInFace = (mesh.bonds[other] & mesh.bonds[b]) !== 0;
      if (isInFace && other !== b && !mesh.isBoundary(h) && mesh.between(b, other) < 0) return true;
    } while ((h = mesh.turn(h)) !== first);
    return false;
  }

  /** Whether an edge of `vertex` would be split once it has joined `partner` at `point`. */
  private wouldNeedSplit(vertex: number, partner: number): boolean {
    const { mesh, shape } = this, first = mesh.leaving[vertex];
    const unit = LENGTH_MARGIN * this.edge;
    shape.normal(vertex, mean).addScaled(shape.normal(partner, normal), 1);
    let h = first;
    do {
      if (mesh.isLid(mesh.head(h))) continue;
      const length = mesh.toward(u, point, mesh.head(h)).length();
      if (length > LONG * unit) return true;
      if (length <= FINEST_SPLIT * unit) continue;
      if (!mean.isAlong(shape.normal(mesh.head(h), normal), GENTLE)) return true;
    } while ((h = mesh.turn(h)) !== first);
    return false;
  }

  /** Whether, with a and b at `point`, no face turns far or becomes much worse than the worst. */
  private facesSurviveJoining(a: number, b: number): boolean {
    const first = this.rings[0].load(a), second = this.rings[1].load(b);
    first.volumeGradient(mean).addScaled(second.volumeGradient(normal), 1);
    return first.allows(JOINING, point, mean, b) && second.allows(JOINING, point, mean, a) &&
      Math.min(first.after, second.after) > Math.min(first.before, second.before) / 2;
  }

  private freeNeighbour(vertex: number): number {
    const count = this.listRing(vertex);
    return listed.find((other, i) => i < count && this.mesh.mobility[other] === FREE) ?? -1;
  }

  /** Puts the neighbours of a vertex in `listed`, and returns how many they are. */
  private listRing(vertex: number): number {
    const { mesh } = this, first = mesh.leaving[vertex];
    let count = 0, h = first;
    do listed[count++] = mesh.head(h); while ((h = mesh.turn(h)) !== first);
    return count;
  }

  /** The same for its neighbours along the boundary. A vertex on an edge of the box has none. */
  private listLine(vertex: number): number {
    const { mesh } = this, first = mesh.leaving[vertex];
    let count = 0, h = first;
    do {
      if (mesh.bondsOf(h) === mesh.bonds[vertex]) listed[count++] = mesh.head(h);
    } while ((h = mesh.turn(h)) !== first);
    return count;
  }

  /** Evens out the faces round a vertex that has just been made. */
  private tidy(vertex: number): void {
    const { mesh } = this;
    for (let left = this.listRing(vertex), h = mesh.leaving[vertex]; left > 0; left--) {
      const following = mesh.turn(h), neighbour = mesh.head(following);
      h = this.flip(next(h)) || this.flip(previous(h))
        ? mesh.between(vertex, neighbour)
        : following;
      if (h < 0) break;
    }
    this.relax(vertex);
  }

  /** Flips an edge if that makes its faces better, and they are nearly flat both ways. */
  private flip(h: number): boolean {
    const { mesh } = this;
    const a = mesh.triangles[h], b = mesh.head(h);
    const c = mesh.apex(h), d = mesh.apex(mesh.opposite[h]);
    if (mesh.isBoundary(h) || mesh.bonds[c] & mesh.bonds[d]) return false;
    const ac = mesh.edge(u, a, c).squared(), bc = mesh.squaredDistance(b, c);
    const ad = mesh.edge(v, a, d).squared(), bd = mesh.squaredDistance(b, d);
    const ab = mesh.edge(w, a, b).squared();
    const cd = mesh.periods ? firstFace.difference(v, u).squared() : mesh.squaredDistance(c, d);
    if (ac + bc >= ab && ad + bd >= ab) return false; // With no obtuse angle, ab is Delaunay.
    if (mesh.mobility[a] !== FREE && mesh.mobility[b] !== FREE) return false;
    const abc = firstFace.cross(w, u).length(), bad = secondFace.cross(v, w).length();
    mean.copy(firstFace).addScaled(secondFace, 1);
    const adc = firstFace.cross(v, u).length();
    const bcd = secondFace.difference(mean, firstFace).length();
    const before = Math.min(quality(abc, ab + ac + bc), quality(bad, ab + ad + bd));
    const after = Math.min(quality(adc, cd + ac + ad), quality(bcd, cd + bc + bd));
    const isFlat = mean.length() > 0.95 * Math.max(abc + bad, adc + bcd) &&
      firstFace.isAlong(mean, CREASE) && secondFace.isAlong(mean, CREASE);
    if (!(after > GAIN * before) || !isFlat || !mesh.canFlip(h)) return false;
    if (cd > ab && cd > LONG * LONG * this.edge * this.edge) return false;
    this.keeper.flip(h);
    return true;
  }

  /** Slides a vertex along the smooth surface to the middle of its ring, if its faces gain by it. */
  private relax(vertex: number): void {
    const { mesh, shape } = this;
    if (mesh.mobility[vertex] !== FREE || this.relaxed.has(vertex)) return;
    this.relaxed.add(vertex);
    const bonds = mesh.bonds[vertex], count = bonds ? this.listLine(vertex) : this.listRing(vertex);
    if (count < 2) return;
    for (let i = 0; i < count; i++) if (shape.agreement(vertex, listed[i]) < CREASE) return;
    shape.pointOver(listed, count, point, bonds);
    const ring = this.rings[0].load(vertex);
    if (!ring.allows(SLIDING, point, shape.normal(vertex, mean))) return;
    if (ring.after > GAIN * ring.before) this.keeper.move(vertex, point);
  }
}
