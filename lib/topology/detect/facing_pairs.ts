import { glued } from "../../mesh/ends/seams.ts";
import type { Surface } from "../../mesh/surface.ts";
import type { NearQuery } from "../../mesh/search/near_faces.ts";
import type { Vec3 } from "../../std/vectors.ts";
import { sharedCorners, TrianglePair } from "../../mesh/search/triangle_pair.ts";
import { Register } from "../../mesh/vector_register.ts";

/** What a gap holds: continuous phase ("coalescence") or disperse phase ("breakup"). */
export type ContactKind = "coalescence" | "breakup";
export const CONTACT_KINDS: readonly ContactKind[] = ["coalescence", "breakup"];

/** The widest gap of each kind that counts as a contact. With 0, that kind is not looked for. */
export type Thresholds = Record<ContactKind, number>;

/**
 * Faces of one body are opposed if their normals are over 117° apart. At the paper's 90°, true
 * distances would flag a thread twice as thick as the threshold; three-sided threads have 120°.
 */
export const SELF_OPPOSED = -0.45;
/** The line across a gap within one body is within 60° of the normals. */
export const SELF_FACING = 0.5;

/** A face, and the nearest face across a gap from it. */
export interface FacingPair {
  /** The face on the first body and the one on the second. */
  faces: [number, number];
  gap: number;
  /** The middle of the gap. */
  place: Vec3;
  /** The faces of the box in which the second is the mirror image of the first. */
  mirrors?: number;
}

/** For the faces of the first and of the second body, their nearest pair. One body has one map. */
export type Nearest = [Map<number, FacingPair>, Map<number, FacingPair>];

/** The order of pairs; their faces settle ties. */
export function narrowerFirst(a: FacingPair, b: FacingPair): number {
  return a.gap - b.gap || a.faces[0] - b.faces[0] || a.faces[1] - b.faces[1];
}

/** For each face its unit normal, then its centre. */
function framesOf({ positions, triangles }: Surface): Float64Array {
  const frames = new Float64Array(2 * triangles.length);
  const u = new Register(), v = new Register(), w = new Register();
  for (let h = 0, at = 0; h < triangles.length; h += 3, at += 2) {
    u.edge(positions, triangles[h], triangles[h + 1]);
    v.edge(positions, triangles[h], triangles[h + 2]);
    w.cross(u, v).normalize().store(frames, at);
    w.load(positions, triangles[h]).addScaled(u.addScaled(v, 1), 1 / 3).store(frames, at + 1);
  }
  return frames;
}

/** Collects from a search, for every face and kind, the nearest face within the threshold. */
export class FacingPairs implements NearQuery {
  readonly opposed: number;
  readonly reach: number;
  readonly anyTouching: boolean;
  readonly nearest: Record<ContactKind, Nearest>;
  private readonly isSelf: boolean;
  private readonly corners: Int32Array;
  private frames?: Float64Array[];
  private readonly pair = new TrianglePair();
  private readonly across = new Register();
  private readonly normal = new Register();

  /** With no `second`, the first body is tested against itself, moved by `shift` if that is given. */
  constructor(
    private readonly thresholds: Thresholds,
    private readonly first: Surface,
    private readonly second?: Surface,
    private readonly shift?: Vec3,
  ) {
    this.reach = Math.max(thresholds.breakup, thresholds.coalescence);
    this.isSelf = !second;
    this.corners = glued(first).triangles;
    this.opposed = this.isSelf ? SELF_OPPOSED : 0;
    this.anyTouching = !this.isSelf;
    this.nearest = { coalescence: this.newNearest(), breakup: this.newNearest() };
  }

  /** A crossing is noted under both kinds, since two faces alone cannot tell which it is. */
  visit(f: number, g: number, atLeast: number): void {
    const { first, pair, normal, across } = this, second = this.second ?? first;
    if (this.isSelf && sharedCorners(this.corners, f, g) !== 0) return;
    const isOpposed = this.measure(f, g) < this.opposed, kind = this.kindBetween();
    if (
      atLeast > 0 && !(isOpposed && this.isNearest(kind, f, g, atLeast))
    ) return;
    pair.first.load(first, f);
    pair.second.load(second, g, this.shift);
    const gap = isOpposed ? pair.distance() : pair.crosses() ? 0 : Infinity;
    if (gap === 0) {
      this.note("coalescence", f, g, 0);
      this.note("breakup", f, g, 0);
    } else if (gap < this.reach) {
      const ahead = across.difference(pair.onSecond, pair.onFirst).dot(normal.normalize()) / gap;
      const facing = kind === "coalescence" ? ahead : -ahead;
      if (facing > (this.isSelf ? SELF_FACING : 0)) this.note(kind, f, g, gap);
    }
  }

  private newNearest(): Nearest {
    const ofFirst = new Map<number, FacingPair>();
    return [ofFirst, this.isSelf ? ofFirst : new Map()];
  }

  /** Returns n₁ · n₂, and leaves n₁ − n₂ in `normal` and the line of centres in `across`. */
  private measure(f: number, g: number): number {
    const { first, second, normal, across, shift } = this;
    const [own, other] = this.frames ??= second
      ? [framesOf(first), framesOf(second)]
      : Array(2).fill(framesOf(first));
    const cosine = normal.load(own, 2 * f).dot(across.load(other, 2 * g));
    normal.addScaled(across, -1);
    across.load(own, 2 * f + 1).toward(across, other, 2 * g + 1);
    if (shift) across.set(across.x + shift[0], across.y + shift[1], across.z + shift[2]);
    return cosine;
  }

  /** Whether the faces just measured turn their fronts or their backs to each other. */
  private kindBetween(): ContactKind {
    return this.normal.dot(this.across) > 0 ? "coalescence" : "breakup";
  }

  /** Whether a gap would be within the threshold, and the least so far for one of the faces. */
  private isNearest(kind: ContactKind, f: number, g: number, gap: number): boolean {
    const nearest = this.nearest[kind];
    return gap < this.thresholds[kind] &&
      (gap <= (nearest[0].get(f)?.gap ?? Infinity) || gap <= (nearest[1].get(g)?.gap ?? Infinity));
  }

  private note(kind: ContactKind, f: number, g: number, gap: number): void {
    if (!this.isNearest(kind, f, g, gap)) return;
    const { x, y, z } = this.across.copy(this.pair.onFirst).addScaled(this.pair.onSecond, 1);
    this.keep(kind, { faces: [f, g], gap, place: [x / 2, y / 2, z / 2] });
  }

  /** The pairs may come in any order. */
  keep(kind: ContactKind, found: FacingPair): void {
    this.nearest[kind].forEach((nearest, side) => {
      const face = found.faces[side], old = nearest.get(face);
      if (!old || narrowerFirst(found, old) < 0) nearest.set(face, found);
    });
  }
}
