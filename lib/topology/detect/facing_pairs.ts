import { glued } from "../../mesh/ends/seams.ts";
import type { BoxTree } from "../../mesh/search/box_tree.ts";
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
/** In reaches: a bound may pass its gap by round-off, and must not hide the gap for that. */
const ROUND_OFF = 1e-9;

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

/** Collects from a search, for every face and kind, the nearest face within the threshold. */
export class FacingPairs implements NearQuery {
  readonly opposed: number;
  readonly reach: number;
  readonly anyTouching: boolean;
  readonly nearest: Record<ContactKind, Nearest>;
  private readonly isSelf: boolean;
  private readonly corners: Int32Array;
  private readonly pair = new TrianglePair();
  private readonly across = new Register();
  private readonly normal = new Register();

  /** With no `second`, the first body is tested against itself, moved by `shift` if that is given. */
  constructor(
    private readonly thresholds: Thresholds,
    private readonly first: BoxTree,
    private readonly second?: BoxTree,
    private readonly shift?: Vec3,
  ) {
    this.reach = Math.max(thresholds.breakup, thresholds.coalescence);
    this.isSelf = !second;
    this.corners = glued(first.surface).triangles;
    this.opposed = this.isSelf ? SELF_OPPOSED : 0;
    this.anyTouching = !this.isSelf;
    this.nearest = { coalescence: this.newNearest(), breakup: this.newNearest() };
  }

  /** A crossing is noted under both kinds, since two faces alone cannot tell which it is. */
  visit(f: number, g: number, atLeast: number): void {
    const { first, pair, normal, across } = this, second = this.second ?? first;
    if (this.isSelf && sharedCorners(this.corners, f, g) !== 0) return;
    const cosine = normal.load(first.normals, f).dotAt(second.normals, g);
    const isOpposed = cosine < this.opposed;
    const kind = this.kindBetween(f, g);
    if (
      atLeast > 0 && !(isOpposed && this.isNearest(kind, f, g, atLeast - ROUND_OFF * this.reach))
    ) return;
    pair.first.load(first.surface, f);
    pair.second.load(second.surface, g, this.shift);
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

  /** Whether the faces turn their fronts or their backs to each other. Leaves n₁ - n₂ in `normal`. */
  private kindBetween(f: number, g: number): ContactKind {
    const { first, normal, shift } = this, second = this.second ?? first;
    normal.load(first.normals, f).addScaled(this.across.load(second.normals, g), -1);
    const ahead = normal.dotAt(second.centers, g) - normal.dotAt(first.centers, f);
    return ahead + (shift ? normal.dot(this.across.set(...shift)) : 0) > 0
      ? "coalescence"
      : "breakup";
  }

  /** Whether a gap would be within the threshold, and the least so far for one of the faces. */
  private isNearest(kind: ContactKind, f: number, g: number, gap: number): boolean {
    const nearest = this.nearest[kind];
    return gap < this.thresholds[kind] &&
      (gap < (nearest[0].get(f)?.gap ?? Infinity) || gap < (nearest[1].get(g)?.gap ?? Infinity));
  }

  private note(kind: ContactKind, f: number, g: number, gap: number): void {
    if (!this.isNearest(kind, f, g, gap)) return;
    const { x, y, z } = this.across.copy(this.pair.onFirst).addScaled(this.pair.onSecond, 1);
    this.keep(kind, { faces: [f, g], gap, place: [x / 2, y / 2, z / 2] });
  }

  /** Of equally near pairs, a face keeps the first. */
  keep(kind: ContactKind, found: FacingPair): void {
    this.nearest[kind].forEach((nearest, side) => {
      const face = found.faces[side];
      if (found.gap < (nearest.get(face)?.gap ?? Infinity)) nearest.set(face, found);
    });
  }
}
